//! The search takes the first value that works, which may be an odd one. A plainer one stands in for it.

use stub::{Expr, Hole, Literal, Operation, Primitive, Program, Shape, Slot, Source};

use super::samples::label_of;
use crate::facts::draft::Draft;
use crate::intent::samples::sample;
use crate::intent::vocabulary::Topic;
use crate::rules::assignment::assigned;
use crate::tuning::limit;
use crate::values::{Choice, TRIED_TEXTS};

/// A smaller number reads well enough, and is more often meant exactly.
const LARGE_NUMBER: i64 = 100_000;
/// A minute in milliseconds, and more in any larger unit.
const WIDE_SPAN: i64 = 60_000;

/// A word that says what it is for, in place of one that was only tried. A text that the search joined from its own word
/// and a piece that the code looked for may do with the piece alone.
pub(super) fn plain_text(draft: &Draft, slot: &Slot) -> Option<Expr> {
    let (Expr::Literal(Literal::String(text)), word) = (&slot.expr, sample(&slot.label)) else { return None };
    let whole = draft.program.slots().into_iter().nth(slot.index.wrapping_sub(1)).filter(|_| !slot.outermost);
    let is_parsed = whole.is_some_and(|it| it.ty.is_jdk() && it.expr.method().is_some());
    let is_singular = word.strip_suffix('s') == Some(text.trim_end_matches(char::is_numeric));
    if is_parsed || is_singular || text == "false" || text.ends_with(" failed") || draft.pool.model.spells(&slot.expr) {
        return None;
    }
    let message = text.split_once(" failed").map(|(_, rest)| rest.trim_start());
    let before = text.strip_suffix(&word).filter(|rest| rest.ends_with(char::is_alphanumeric));
    match text.strip_prefix(&word).or(message).or(before) {
        // What is left must be a text in its own right: not the number of a sample, nor a separator and a second item.
        Some(rest) => {
            let stands_alone = rest.starts_with(|it: char| it.is_alphanumeric() || "/{[".contains(it));
            (stands_alone && !rest.chars().all(|it| it.is_ascii_digit())).then(|| Expr::string(rest))
        }
        None => (text.len() < limit::TELLING_TEXT || TRIED_TEXTS.iter().any(|(_, tried)| tried == text))
            .then(|| Choice::of(Expr::string(word)).varied(&draft.program).expr),
    }
}

/// A text that the code tests for a prefix such as `"bio-"` goes on after that.
pub(super) fn more_than_a_prefix(draft: &Draft, slot: &Slot) -> Option<Expr> {
    let Expr::Literal(Literal::String(text)) = &slot.expr else { return None };
    let is_prefix = text.trim_end_matches(['-', '_', ':', '.', ' ']).len() + 1 == text.len()
        && text.starts_with(char::is_alphabetic)
        && !text.trim_end().contains(' ');
    (is_prefix && !draft.pool.model.spells(&slot.expr))
        .then(|| Expr::string(text.clone() + &sample(&label_of(draft, slot))))
}

/// A comparison leads to the number next to its bound. An author writes the first HTTP status of a range, a large number
/// with one digit, and a 1 where the only number of its type has to be positive and no more.
pub(super) fn plain_number(draft: &Draft, slot: &Slot) -> Option<Expr> {
    let Expr::Literal(Literal::Integer(kind, number)) = slot.expr else { return None };
    let is_passed_on =
        draft.run.calls.iter().flat_map(|it| &it.arguments).any(|it| it.literal() == slot.expr.literal());
    let plain = match number {
        299 | 399 | 499 | 599 if Topic::Status.is_in(&slot.label) => number - 99,
        2..100
            if slot.outermost
                && draft.run.act.is_none()
                && draft.values().iter().filter(|it| it.ty == slot.ty).count() == 1 =>
        {
            1
        }
        LARGE_NUMBER.. if !is_passed_on && !draft.pool.model.spells(&slot.expr) => {
            let unit = 10_i64.pow(number.ilog10());
            (number - number % unit).checked_add(unit).filter(|_| number % (unit / 10) != 0)?
        }
        _ => return None,
    };
    Literal::Integer(Primitive::Long, plain).converted(&stub::Type::Primitive(kind)).map(Expr::from)
}

/// Code that parses a flag, or compares it with `"true"`, takes any word for false. Such a text is written as `"false"`.
pub(super) fn spell_flags(draft: &Draft) -> Vec<Program> {
    let (origins, is_false) = (draft.origins(), Some(Shape::Literal(Literal::Boolean(false))));
    let parsed = draft.run.origins.iter().filter(|it| it.shape == is_false).filter_map(|origin| match &origin.source {
        Source::Computed { operation: Operation::Convert, operands, .. } => origins.answer_behind(*operands.first()?),
        _ => None,
    });
    let with_true = draft.run.comparisons.iter().flat_map(|it| [(&it.left, &it.right), (&it.right, &it.left)]);
    let with_true = with_true
        .filter(|(own, other)| other.literal() == Some(&Literal::String("true".into())) && own.shape != other.shape);
    let texts = parsed
        .chain(with_true.filter_map(|(own, _)| origins.answer_behind(own.origin?)))
        .filter(|leaf| matches!(origins.shape(*leaf), Some(Shape::Literal(Literal::String(_)))));
    texts.map(|leaf| assigned(&draft.facts(), &[(leaf, "false".to_owned())])).collect()
}

/// A setting has the default that the code declares for it, unless the test needs another value.
pub(super) fn keep_declared_defaults(draft: &Draft) -> Vec<Program> {
    let with_default = |hole: &Hole| {
        let mut program = draft.program.clone();
        program.holes.get_mut(&hole.id)?.expr = Some(hole.written.expr.clone()).filter(|it| *it != Expr::NULL)?;
        Some(program)
    };
    draft.pool.model.holes.iter().filter_map(with_default).collect()
}

/// Stubs that read the clock must leave a slow machine time to come to the comparison. So a sample that is a span of time
/// is a wide one, and so is an offset from the present.
pub(super) fn wide_margin(draft: &Draft, slot: &Slot) -> Option<Expr> {
    let (wide, mut expr) =
        (Literal::int(WIDE_SPAN), Some(slot.expr.clone()).filter(|_| draft.program.reads_the_clock())?);
    let is_the_clock = |it: &Expr| it.method().is_some_and(|method| method.name == "currentTimeMillis");
    let is_narrow = |it: &Expr| it.literal().and_then(Literal::number).is_some_and(|it| it < WIDE_SPAN as f64);
    match &mut expr {
        Expr::Literal(span @ Literal::Integer(_, 1)) if Topic::Span.is_in(&slot.label) => {
            *span = wide.converted(&slot.ty)?
        }
        Expr::Binary { left, right, .. } if is_the_clock(left) && is_narrow(right) => **right = wide.into(),
        _ => return None,
    }
    Some(expr)
}
