//! How far two values are from being equal, from 0 to 1, after the paper's distance for `assertEquals`.

use stub::{Literal, Primitive, Shape, Value};

use crate::tuning::{distance as scale, limit};

pub(crate) fn between(expected: &Value, actual: &Value) -> f64 {
    let mean = |distances: Vec<f64>, count: usize| {
        (distances.iter().sum::<f64>() + (count - distances.len()) as f64) / count.max(1) as f64
    };
    match (&expected.shape, &actual.shape) {
        (Shape::Mock(_), Shape::Mock(_)) if expected.names != actual.names => scale::NEAR,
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
            scale::NEAR
                * mean(
                    wanted.iter().zip(&got).map(|(a, b)| scale::NEAR * between(a, b)).collect(),
                    wanted.len().max(got.len()),
                )
        }
        _ if actual.is_null() => 1.0,
        _ => scale::UNLIKE,
    }
}

fn literals(expected: &Literal, actual: &Literal) -> f64 {
    match (expected.number(), actual.number()) {
        // Far numbers would all be at tanh's limit, which leaves nothing to descend, so the ratio is damped first.
        (Some(a), Some(b)) if a.is_finite() && b.is_finite() => {
            scale::NEAR * ((a - b).abs() / if a == 0.0 { 1.0 } else { a.abs() }).ln_1p().ln_1p().tanh()
        }
        _ if *actual == Literal::Null || *expected == Literal::Null || matches!(expected, Literal::Boolean(_)) => 1.0,
        _ => texts(&expected.text(), &actual.text()),
    }
}

pub(crate) fn texts(expected: &str, actual: &str) -> f64 {
    let shared = expected.chars().zip(actual.chars()).take_while(|(a, b)| a == b).count();
    let rest = |text: &str| text.chars().skip(shared).take(limit::COMPARED_CHARACTERS).collect::<String>();
    (levenshtein::levenshtein(&rest(expected), &rest(actual)) as f64 / expected.chars().count().max(1) as f64).tanh()
        * scale::NEAR
}

/// The lower-case words of a camel-case or snake-case name, without those that say nothing.
pub(crate) fn words(name: &str) -> Vec<String> {
    let mut words = vec![String::new()];
    let mut after_lower = false;
    for letter in name.chars() {
        if !letter.is_alphabetic() || letter.is_uppercase() && after_lower {
            words.push(String::new());
        }
        after_lower = letter.is_lowercase();
        if let Some(word) = words.last_mut().filter(|_| letter.is_alphabetic()) {
            word.extend(letter.to_lowercase());
        }
    }
    words.retain(|word| {
        !["", "get", "set", "is", "some", "the", "a", "mock", "test", "find", "by"].contains(&word.as_str())
    });
    words
}

/// How much two names share, from 0 to 1.
pub(crate) fn affinity(a: &str, b: &str) -> f64 {
    let (a, b) = (words(a), words(b));
    let shared =
        a.iter().filter(|word| b.iter().any(|other| other.trim_end_matches('s') == word.trim_end_matches('s'))).count();
    shared as f64 / a.len().max(b.len()).max(1) as f64
}

/// How far a method's name is from an earlier one, from 0 to 1.
pub(crate) fn names(old: &str, new: &str) -> f64 {
    let edits = levenshtein::levenshtein(old, new) as f64 / old.len().max(new.len()).max(1) as f64;
    f64::midpoint(edits, if old == new { 0.0 } else { 1.0 - affinity(old, new) })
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

    #[test]
    fn a_renamed_method_is_nearer_than_another() {
        assert!(names("fetchUser", "findUser") < names("fetchUser", "countOrders"));
    }
}
