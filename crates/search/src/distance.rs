//! How far two values are from being equal, from 0 to 1, after the paper's distance for `assertEquals`.

use stub::{Literal, Primitive, Shape, Value};

/// Values of one kind are nearer than values of two.
const NEAR: f64 = 0.9;
/// Any value is nearer than null.
const UNLIKE: f64 = 0.95;
/// The edit distance is quadratic.
const COMPARED_CHARACTERS: usize = 300;

pub(crate) fn between(expected: &Value, actual: &Value) -> f64 {
    let mean = |distances: Vec<f64>, count: usize| {
        (distances.iter().sum::<f64>() + (count - distances.len()) as f64) / count.max(1) as f64
    };
    match (&expected.shape, &actual.shape) {
        (Shape::Mock(_), Shape::Mock(_)) if expected.names != actual.names => NEAR,
        (a, b) if a == b => 0.0,
        (Shape::Literal(a), Shape::Literal(b)) => literals(a, b),
        (Shape::Text(ty, a), Shape::Text(_, b)) if ty.name().starts_with("java.math.") => {
            let number = |text: &String| Literal::Real(Primitive::Double, text.clone());
            literals(&number(a), &number(b))
        }
        (Shape::Text(_, a), Shape::Text(_, b)) => texts(a, b),
        (Shape::Items(..), Shape::Items(..))
        | (Shape::Entries(_), Shape::Entries(_))
        | (Shape::Object(..), Shape::Object(..)) => {
            let (wanted, got) = (expected.parts(), actual.parts());
            NEAR * mean(
                wanted.iter().zip(&got).map(|(a, b)| NEAR * between(a, b)).collect(),
                wanted.len().max(got.len()),
            )
        }
        _ if actual.is_null() => 1.0,
        _ => UNLIKE,
    }
}

fn literals(expected: &Literal, actual: &Literal) -> f64 {
    match (expected.number(), actual.number()) {
        // Far numbers would all be at tanh's limit, which leaves nothing to descend, so the ratio is damped first.
        (Some(a), Some(b)) if a.is_finite() && b.is_finite() => {
            NEAR * ((a - b).abs() / if a == 0.0 { 1.0 } else { a.abs() }).ln_1p().ln_1p().tanh()
        }
        _ if *actual == Literal::Null || *expected == Literal::Null || matches!(expected, Literal::Boolean(_)) => 1.0,
        _ => texts(&expected.text(), &actual.text()),
    }
}

pub(crate) fn texts(expected: &str, actual: &str) -> f64 {
    let shared = expected.chars().zip(actual.chars()).take_while(|(a, b)| a == b).count();
    let rest = |text: &str| text.chars().skip(shared).take(COMPARED_CHARACTERS).collect::<String>();
    (levenshtein::levenshtein(&rest(expected), &rest(actual)) as f64 / expected.chars().count().max(1) as f64).tanh()
        * NEAR
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nearer_values_are_at_a_smaller_distance() {
        let text = |text: &str| Value::from(Literal::String(text.into()));
        let number = |value| Value::from(Literal::int(value));
        assert!(between(&text("/a/health"), &text("/a/hea")) < between(&text("/a/health"), &text("zzz")));
        assert!(between(&number(10), &number(5_000)) < between(&number(10), &number(9_000)));
        assert!(between(&number(10), &number(9_000)) < between(&number(10), &Literal::Null.into()));
        assert_eq!(between(&number(3), &number(3)), 0.0);
    }
}
