//! Booleans, numbers and strings: a sample first, then the constants of the code that ran.

use stub::{Expr, Literal, Primitive, Receiver, Type};

use super::{Choice, ValuePool, ValueRequest};
use crate::intent::samples::sample;
use crate::intent::vocabulary::Topic;
use crate::tuning::cost;

/// A plain 1 or a word gets past most checks.
const SAMPLE: f64 = 1.2;
/// An `Object` is most often a string.
const SAMPLE_AS_OBJECT: f64 = 1.7;
/// Next a number.
const NUMBER_AS_OBJECT: f64 = 2.9;
/// Least often a boolean.
const BOOLEAN_AS_OBJECT: f64 = 3.3;
/// Any class of the bound is as good as another.
const CLASS_LITERAL: f64 = 2.0;
/// The code compares with its named constants.
const CODE_CONSTANT: f64 = 2.4;
/// Its bare literals have many other uses.
const CODE_LITERAL: f64 = 3.8;
/// A literal with spaces is a message.
const CODE_PROSE: f64 = 5.5;
/// Few longs are times.
const NOW: f64 = 3.4;
/// Those that are named so are, and code compares them with its clock.
const NOW_BY_NAME: f64 = 1.3;
/// False is the default already.
const BOOLEANS: [(f64, bool); 2] = [(0.3, true), (1.0, false)];
/// Small counts first, then the boundaries.
const NUMBERS: [(f64, i64); 6] = [(SAMPLE, 1), (2.4, 2), (2.8, 3), (3.0, 0), (3.0, -1), (3.6, 100)];
/// The first code that ran is nearest to the test.
const CODE_CONSTANTS: usize = 16;

/// Texts that code parses or tests for, with their costs.
pub(crate) const TRIED_TEXTS: [(f64, &str); 4] = [(3.2, "1"), (3.6, "true"), (3.6, ""), (4.0, "false")];

pub(super) fn scalars(pool: &ValuePool, request: &ValueRequest, choices: &mut Vec<Choice>) {
    let mut offer =
        |cost: f64, literal: Literal| choices.extend(literal.converted(&request.ty).map(|it| Choice::new(cost, it)));
    let text = |text: &str| Literal::String(text.to_owned());
    match request.ty.unboxed() {
        Some(Primitive::Boolean) => BOOLEANS.into_iter().for_each(|(cost, it)| offer(cost, Literal::Boolean(it))),
        Some(Primitive::Char) => offer(SAMPLE, text("a")),
        Some(_) => NUMBERS.into_iter().for_each(|(cost, it)| offer(cost, Literal::int(it))),
        None if text("").fits(&request.ty) => {
            let cost = if request.ty.is_object() { SAMPLE_AS_OBJECT } else { SAMPLE };
            offer(cost, text(&sample(&request.label)));
            TRIED_TEXTS.into_iter().for_each(|(cost, it)| offer(cost, text(it)));
            if request.ty.is_object() {
                offer(NUMBER_AS_OBJECT, Literal::int(1));
                offer(BOOLEAN_AS_OBJECT, Literal::Boolean(true));
            }
        }
        None if request.ty.is("java.lang.Number") => offer(SAMPLE, Literal::int(1)),
        None if request.ty.is("java.lang.Class") => offer(
            CLASS_LITERAL,
            Literal::Class(match request.ty.argument(0).erased() {
                any if any.is_object() => Type::string(),
                class => class,
            }),
        ),
        None => {}
    }
    let constants = pool.history.constants();
    let fitting = constants
        .iter()
        .filter(|it| !request.ty.is_object() && !it.ty.is("java.lang.Class") && pool.types.fits(&it.ty, &request.ty));
    for (rank, constant) in fitting.take(CODE_CONSTANTS).enumerate() {
        let is_prose = matches!(constant.expr.literal(), Some(Literal::String(text)) if text.contains(' '));
        let base = if constant.expr.literal().is_none() {
            CODE_CONSTANT
        } else if is_prose {
            CODE_PROSE
        } else {
            CODE_LITERAL
        };
        choices.push(Choice::new(base + cost::by_rank(rank), constant.expr.clone()));
    }
    drop(constants);
    let is_time = Topic::Moment.ends(&request.label);
    if request.ty.unboxed() == Some(Primitive::Long) {
        choices.extend(now(pool).map(|now| Choice::new(if is_time { NOW_BY_NAME } else { NOW }, now)));
    } else if request.ty.is_string() && is_time {
        choices.extend(now(pool).and_then(|now| printed(pool, now)).map(|it| Choice::new(NOW_BY_NAME, it)));
    }
}

/// `String.valueOf` a long.
fn printed(pool: &ValuePool, number: Expr) -> Option<Expr> {
    let info = pool.types.describe(&Type::string());
    let method =
        info.statics.iter().find(|it| it.name == "valueOf" && it.erased == [Type::Primitive(Primitive::Long)])?;
    Some(Expr::call(Receiver::Static(Type::string()), method, vec![number]))
}

/// `System.currentTimeMillis()`.
pub(crate) fn now(pool: &ValuePool) -> Option<Expr> {
    let system = Type::class("java.lang.System");
    let method = pool.types.describe(&system).statics.iter().find(|it| it.name == "currentTimeMillis").cloned()?;
    Some(Expr::call(Receiver::Static(system), &method, Vec::new()))
}

/// A round number below the other term, which stays positive when it makes up for this one.
pub(crate) fn round_share(rest: f64) -> f64 {
    10_f64.powf((rest / 2.0).log10().floor().max(0.0))
}
