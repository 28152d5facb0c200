//! Turns a value that a run showed into an expression that yields it. One from outside the project's text can only be named.

use stub::{Container, Expr, Literal, Primitive, Program, Provenance, Receiver, Shape, Type, Usage, Value};

use super::content::{bytes, content, spelled_by};
use super::properties::property_type;
use super::scalars::now;
use super::{Choice, ValuePool, ValueRequest, with_properties};
use crate::intent::words::affinity;
use crate::times;
use crate::tuning::cost;

/// A time in seconds is not an offset from the time in milliseconds.
const CLOCK_RATIO: i64 = 100;
/// A smaller number equals a variable by chance.
const COMMON_NUMBER: f64 = 3.0;

const DAY: i64 = 86_400_000;

/// The ways to write it: by a name, then from scratch.
pub(crate) fn reified(pool: &ValuePool, value: &Value, request: &ValueRequest) -> Vec<Choice> {
    let named = name_for(pool, value, request).map(Choice::of);
    let cost = if named.is_some() { cost::WEAK } else { 0.0 };
    named.into_iter().chain(rebuilt(pool, value, request).map(|choice| choice.plus(cost))).collect()
}

/// As [`reified`], and also as the one item of whatever containers the wanted type is.
pub(crate) fn reified_or_wrapped(pool: &ValuePool, value: &Value, request: &ValueRequest) -> Vec<Choice> {
    let mut choices = reified(pool, value, request);
    if let Some((kind, element)) = Container::of(&request.ty).filter(|_| !value.is_null()) {
        let items = reified_or_wrapped(pool, value, &request.part(&element, &request.label));
        choices.extend(items.iter().map(|item| Choice::container(item.cost + cost::SLIGHT, kind, &element, &[item])));
    }
    choices
}

/// The variable or constant that holds it. A small number or a class is too often equal by chance, so its name must fit too.
pub(crate) fn name_for(pool: &ValuePool, value: &Value, request: &ValueRequest) -> Option<Expr> {
    let is_common = value.literal().is_some_and(|it| {
        matches!(it, Literal::Class(_))
            || it.text().len() < 2
            || it.number().is_some_and(|number| number.abs() < COMMON_NUMBER)
    });
    let variables = value
        .names
        .iter()
        .filter_map(|name| if let Expr::Named(name) = name { pool.model.variable(request.site, name) } else { None });
    let variable = variables
        .filter(|it| pool.types.fits(&it.ty, &request.ty) && !it.holds_results())
        .map(|it| (it, affinity(&it.name, &request.label)))
        .filter(|(it, likeness)| !is_common || *likeness > 0.0 || it.usage != Usage::Unmentioned)
        .min_by(|(a, x), (b, y)| y.total_cmp(x).then(a.usage.cmp(&b.usage)));
    if let Some((variable, _)) = variable {
        return Some(Expr::Named(variable.name.clone()));
    }
    // Where the test spells the value out, a constant of the code may be equal by chance.
    let is_spelled = value.literal().is_some_and(|it| pool.model.spells(&it.clone().into()));
    let own = pool
        .model
        .expressions
        .iter()
        .chain(pool.model.constants.iter().filter(|it| !is_spelled && it.ty.is_string()))
        .find(|it| {
            it.constant.is_some()
                && it.constant.as_ref() == value.literal()
                && pool.types.fits(&it.ty, &request.ty)
                && pool.model.can_name(request.site, &it.expr)
        });
    let is_fitting = |name: &&Expr| {
        matches!(name, Expr::Field { .. })
            && pool
                .type_of_name(name, &Program::default(), request.site)
                .is_some_and(|ty| pool.types.fits(&ty, &request.ty))
    };
    own.map(|it| it.expr.clone())
        .or_else(|| value.names.iter().find(is_fitting).filter(|_| value.literal().is_none()).cloned())
}

pub(crate) fn rebuilt(pool: &ValuePool, value: &Value, request: &ValueRequest) -> Option<Choice> {
    match &value.shape {
        _ if matches!(value.provenance, Some(Provenance::Foreign | Provenance::Private)) => None,
        Shape::Literal(Literal::Class(class)) if !pool.types.is_visible(class) => None,
        Shape::Literal(Literal::String(name)) if request.ty.is("java.lang.Class") => {
            let is_name = name.contains('.') && name.chars().all(|it| it.is_alphanumeric() || "._$".contains(it));
            let class = is_name.then(|| Type::class(name)).filter(|class| pool.types.is_visible(class))?;
            Some(Choice::new(cost::SLIGHT, Literal::Class(class)))
        }
        Shape::Literal(literal) if is_near_now(pool, literal) => {
            let offset = literal.text().parse::<i64>().ok()? - pool.model.clock;
            let (ty, right) =
                (Type::Primitive(Primitive::Long), Box::new(Literal::int(offset.abs() / 1000 * 1000 + 1000).into()));
            let sum = Expr::Binary {
                operator: if offset < 0 { '-' } else { '+' },
                ty: ty.clone(),
                left: Box::new(now(pool)?),
                right,
            };
            (request.ty.unboxed() == Some(Primitive::Long) && pool.model.clock / offset.abs().max(1) > CLOCK_RATIO)
                .then(|| Choice::new(cost::FAIR, sum))
        }
        Shape::Literal(_) if !value.is_known() && request.ty.unboxed().is_none() => None,
        Shape::Literal(literal) => match literal.converted(&request.ty) {
            Some(converted) => Some(Choice::new(
                if literal.fits(&request.ty) || literal.number().is_some() && !request.ty.is_string() {
                    0.0
                } else {
                    cost::FAIR
                },
                converted,
            )),
            None if *literal == Literal::Null => None,
            None => content(&request.ty, &Choice::new(cost::PROBABLE, Expr::string(literal.text())))
                .filter(|_| literal.fits(&Type::string()))
                .or_else(|| parsed(pool, &request.ty, &literal.text())),
        },
        Shape::Constant(ty, name) if pool.types.fits(ty, &request.ty) => {
            Some(Choice::of(Expr::Field { receiver: Receiver::Static(ty.clone()), name: name.clone() }))
        }
        Shape::Text(ty, text) if pool.types.fits(ty, &request.ty) => parsed(pool, ty, text),
        Shape::Constant(_, text) | Shape::Text(_, text) if value.is_known() => {
            rebuilt(pool, &Literal::String(text.clone()).into(), request).map(|it| it.plus(cost::FAIR))
        }
        Shape::Items(ty, items) => {
            let text = spelled_by(items).filter(|_| *ty == bytes() && value.is_known());
            if let Some(choice) = text
                .and_then(|text| rebuilt(pool, &Literal::String(text).into(), request))
                .filter(|_| !request.ty.is_object())
            {
                return Some(choice);
            }
            let (kind, element) =
                Container::of(&request.ty).or_else(|| Container::of(ty).filter(|_| request.ty.is_object()))?;
            let items: Vec<_> =
                items.iter().map(|item| part(pool, item, request, &element, &request.label)).collect::<Option<_>>()?;
            (items.len() <= 1 || !kind.holds_one())
                .then(|| Choice::container(0.0, kind, &element, &items.iter().collect::<Vec<_>>()))
        }
        Shape::Entries(entries) if request.ty.is("java.util.Map") || request.ty.is_object() => {
            let (key, item) = (request.ty.argument(0), request.ty.argument(1));
            let parts = entries
                .iter()
                .flat_map(|(k, v)| [part(pool, k, request, &key, "key"), part(pool, v, request, &item, "value")]);
            let parts: Vec<_> = parts.collect::<Option<_>>()?;
            Some(Choice::map(0.0, &request.ty, &parts.iter().collect::<Vec<_>>()))
        }
        Shape::Object(ty, fields) if !fields.is_empty() && pool.types.fits(ty, &request.ty) => {
            rebuilt_object(pool, ty, fields, request)
        }
        _ => None,
    }
}

/// Whether it is the current time, in milliseconds or seconds, and not a number of the test's own.
pub(crate) fn is_near_now(pool: &ValuePool, literal: &Literal) -> bool {
    let near = |number: i64| {
        number.abs_diff(pool.model.clock) < DAY as u64 || number.abs_diff(pool.model.clock / 1000) < (DAY / 1000) as u64
    };
    let text = literal.text();
    let mut numbers = text
        .split(|it: char| !it.is_ascii_digit())
        .filter(|digits| digits.len() >= 10)
        .filter_map(|digits| digits.parse().ok());
    numbers.any(near) && !pool.model.spells(&literal.clone().into())
}

fn part(pool: &ValuePool, value: &Value, whole: &ValueRequest, ty: &Type, label: &str) -> Option<Choice> {
    reified(pool, value, &whole.part(ty, label)).into_iter().next()
}

fn rebuilt_object(pool: &ValuePool, ty: &Type, fields: &[(String, Value)], request: &ValueRequest) -> Option<Choice> {
    let info = pool.types.describe(ty);

    let is_set =
        |value: &Value| value.literal().is_none_or(|it| it.ty().is_some_and(|ty| *it != Literal::default_of(&ty)));
    let properties = fields.iter().filter(|(_, value)| is_set(value));
    let properties: Vec<_> = properties
        .filter_map(|(name, value)| {
            Some((name.clone(), part(pool, value, request, property_type(&info, name)?, name)?))
        })
        .collect();
    with_properties(pool, request, ty, &properties).map(|choice| choice.plus(cost::LIKELY))
}

/// A value class of the JDK, or an enum's constant, from its text.
fn parsed(pool: &ValuePool, ty: &Type, text: &str) -> Option<Choice> {
    if !matches!(ty, Type::Class(..))
        || ty.unboxed().is_some()
        || Container::of(ty).is_some()
        || times::is_malformed(ty.name(), text)
        || is_near_now(pool, &Literal::String(text.into()))
    {
        return None;
    }
    let info = pool.types.describe(ty);
    let is_named = |expr: &Expr| matches!(expr, Expr::Field { name, .. } if name.eq_ignore_ascii_case(text));
    if let Some(constant) = info.constants.iter().find(|constant| is_named(&constant.expr)) {
        return Some(Choice::new(cost::SLIGHT, constant.expr.clone()));
    }
    if !ty.is_jdk() || ty.name().starts_with("java.io.") || info.kind == stub::Kind::Enum {
        return None;
    }
    if pool.types.is_a(ty, "java.util.Date") {
        let constructor = info.constructors.iter().find(|it| it.parameters == [Type::Primitive(Primitive::Long)])?;
        return Some(Choice::of(Expr::new(
            ty,
            constructor,
            vec![Literal::Integer(Primitive::Long, text.parse().ok()?).into()],
        )));
    }
    let takes_text = |it: &&std::sync::Arc<stub::Method>| matches!(&it.parameters[..], [only] if only.is_string() || only.is("java.lang.CharSequence"));
    let factory = info
        .statics
        .iter()
        .filter(takes_text)
        .find(|it| ["parse", "fromString", "create", "of"].contains(&it.name.as_str()));
    let by_factory = factory.map(|it| Expr::call(Receiver::Static(ty.erased()), it, vec![Expr::string(text)]));
    let is_value = ty.name().starts_with("java.math.") && text.parse::<f64>().is_ok() || ty.is("java.net.URL");
    let by_constructor = || {
        info.constructors
            .iter()
            .find(takes_text)
            .filter(|_| is_value)
            .map(|it| Expr::new(ty, it, vec![Expr::string(text)]))
    };
    by_factory.or_else(by_constructor).map(Choice::of)
}
