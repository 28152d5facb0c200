//! Booleans, numbers and strings: a sample first, then the constants of the code that ran.

use stub::{Expr, Literal, Primitive, Receiver, Type};

use super::{Choice, ValuePool, ValueRequest};
use crate::tuning::{cost, limit};

pub(super) fn scalars(pool: &ValuePool, request: &ValueRequest, choices: &mut Vec<Choice>) {
    let mut offer =
        |cost: f64, literal: Literal| choices.extend(literal.converted(&request.ty).map(|it| Choice::new(cost, it)));
    let text = |text: &str| Literal::String(text.to_owned());
    match request.ty.unboxed() {
        Some(Primitive::Boolean) => cost::BOOLEANS.into_iter().for_each(|(cost, it)| offer(cost, Literal::Boolean(it))),
        Some(Primitive::Char) => offer(cost::SAMPLE, text("a")),
        Some(_) => cost::NUMBERS.into_iter().for_each(|(cost, it)| offer(cost, Literal::int(it))),
        None if text("").fits(&request.ty) => {
            let cost = if request.ty.is_object() { cost::SAMPLE_AS_OBJECT } else { cost::SAMPLE };
            offer(cost, text(&sample(&request.label)));
            cost::STRINGS.into_iter().for_each(|(cost, it)| offer(cost, text(it)));
            if request.ty.is_object() {
                offer(cost::NUMBER_AS_OBJECT, Literal::int(1));
                offer(cost::BOOLEAN_AS_OBJECT, Literal::Boolean(true));
            }
        }
        None if request.ty.is("java.lang.Number") => offer(cost::SAMPLE, Literal::int(1)),
        None if request.ty.is("java.lang.Class") => offer(
            cost::CLASS_LITERAL,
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
    for (rank, constant) in fitting.take(limit::CODE_CONSTANTS).enumerate() {
        let is_prose = matches!(constant.expr.literal(), Some(Literal::String(text)) if text.contains(' '));
        let base = if constant.expr.literal().is_none() {
            cost::CODE_CONSTANT
        } else if is_prose {
            cost::CODE_PROSE
        } else {
            cost::CODE_LITERAL
        };
        choices.push(Choice::new(base + cost::by_rank(rank), constant.expr.clone()));
    }
    drop(constants);
    let is_time = crate::distance::words(&request.label).last().is_some_and(|it| it == "time" || it == "timestamp");
    if request.ty.unboxed() == Some(Primitive::Long) {
        choices.extend(now(pool).map(|now| Choice::new(if is_time { cost::NOW_BY_NAME } else { cost::NOW }, now)));
    } else if request.ty.is_string() && is_time {
        choices.extend(now(pool).and_then(|now| printed(pool, now)).map(|it| Choice::new(cost::NOW_BY_NAME, it)));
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

/// A string that says what it is for: `city` for `findCityById`.
pub(crate) fn sample(label: &str) -> String {
    const VERBS: [&str; 22] = [
        "execute",
        "call",
        "invoke",
        "apply",
        "load",
        "extract",
        "read",
        "fetch",
        "query",
        "select",
        "build",
        "create",
        "generate",
        "resolve",
        "look",
        "up",
        "to",
        "next",
        "filter",
        "normalize",
        "list",
        "all",
    ];
    let ends = ["By", "From", "For", "With", "Of"]
        .into_iter()
        .filter_map(|word| label.find(word).filter(|at| !label[at + word.len()..].starts_with(char::is_lowercase)));
    let mut words = crate::distance::words(&label[..ends.min().unwrap_or(label.len())]);
    // In `queryString`, the first word is no verb.
    if words != ["query", "string"] {
        words.retain(|word| !VERBS.contains(&word.as_str()));
    }
    if words.len() > limit::SAMPLE_WORDS {
        words.drain(..words.len() - 2);
    }
    let capitalised = words
        .iter()
        .skip(1)
        .flat_map(|word| word.chars().take(1).flat_map(char::to_uppercase).chain(word.chars().skip(1)));
    let noun: String = words.first().into_iter().flat_map(|word| word.chars()).chain(capitalised).collect();
    match words.last().map(String::as_str) {
        // A servlet's request has only the path there.
        Some("uri") if noun == "requestUri" => format!("/{noun}"),
        Some("url" | "uri") => format!("http://localhost/{noun}"),
        Some("path") => format!("/{noun}"),
        last if last == Some("ip") || ["hostAddress", "remoteAddr", "ipAddress"].contains(&noun.as_str()) => {
            "10.0.0.1".to_owned()
        }
        Some("email") => "user1@example.com".to_owned(),
        _ if noun.chars().count() < 2 => "value".to_owned(),
        _ => noun,
    }
}
