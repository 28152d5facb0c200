//! How an author would write an argument in a matcher: by the test's name for it, or spelled out if it is short and the
//! project's text alone decides it.

use stub::{
    Container, Expr, Literal, Matcher, Method, Operation, Receiver, Shape, SiteId, Source, Type, Typed, Usage, Value,
};

use crate::facts::draft::Draft;
use crate::intent::vocabulary::is_usual_factory;
use crate::intent::words::affinity;
use crate::times;
use crate::tuning::limit;
use crate::values::{ValueRequest, name_for, rebuilt};

/// A longer text is output that no author would spell out.
const LONGEST_TEXT: usize = 100;
/// A number of more digits is such a result too. A text of fewer letters reads as well as the getter that gave it.
const SHORT: usize = 12;

/// The test's expressions that may yield the value. A run tells which does.
pub(super) fn named(draft: &Draft, value: &Value, request: &ValueRequest) -> Vec<Expr> {
    let name = variable_behind(draft, value, request)
        .or_else(|| name_for(draft.pool, value, request))
        .or_else(|| value.names.iter().find(|it| matches!(it, Expr::Local(_))).cloned())
        .or_else(|| property_of_a_variable(draft, value, request));
    name.map_or_else(|| in_the_tests_terms(draft, value, request), |name| vec![name])
}

/// By its name, or else spelled out.
pub(super) fn written(draft: &Draft, value: &Value, request: &ValueRequest) -> Option<Expr> {
    let spelled = || if let Matcher::Eq(it) = spelled(draft, value, request, false)? { Some(it) } else { None };
    named(draft, value, request).into_iter().next().or_else(spelled).filter(|it| *it != Expr::NULL)
}

/// Of several variables that hold the value, the one that it came from.
fn variable_behind(draft: &Draft, value: &Value, request: &ValueRequest) -> Option<Expr> {
    let variables: Vec<_> =
        value.names.iter().filter_map(|it| if let Expr::Named(name) = it { Some(name) } else { None }).collect();
    // Equal texts are one object, so a trace may not tell them apart where the parameter's name does.
    if variables.len() < 2 || variables.iter().any(|name| affinity(name, &request.label) == 1.0) {
        return None;
    }
    let Source::Variable { name, path } = draft.origins().source(value.origin?) else { return None };
    let fits =
        draft.pool.model.variable(request.site, name).is_some_and(|it| draft.pool.types.fits(&it.ty, &request.ty));
    (fits && path.is_empty() && variables.contains(&name)).then(|| Expr::Named(name.clone()))
}

/// The getter of the test's own object that gave a collection, an object or a long text, as in `request.lines()`.
fn property_of_a_variable(draft: &Draft, value: &Value, request: &ValueRequest) -> Option<Expr> {
    let is_long = matches!(value.literal(), Some(Literal::String(text)) if text.len() >= SHORT);
    if value.parts().is_empty() && !is_long {
        return None;
    }
    draft.pool.model.variables(request.site).filter(|it| it.usage == Usage::Used).find_map(|variable| {
        let Shape::Object(_, fields) = draft.pool.history.value_of(&variable.name)?.shape else { return None };
        let is_it = |field: &Value| {
            (field.ty(), field.parts().len(), field.literal()) == (value.ty(), value.parts().len(), value.literal())
        };
        let (name, _) = fields.iter().find(|(_, field)| is_it(field))?;
        let info = draft.pool.types.describe(&variable.ty);
        let getter = info.methods.iter().find(|it| {
            it.parameters.is_empty() && it.property() == *name && draft.pool.types.fits(&it.returns, &request.ty)
        })?;
        Some(Expr::call(Receiver::Value(Box::new(Expr::Named(variable.name.clone()))), getter, Vec::new()))
    })
}

/// A date or time as the test itself writes it, or by its distance from a variable, as in `today.minusDays(1)`.
fn in_the_tests_terms(draft: &Draft, value: &Value, request: &ValueRequest) -> Vec<Expr> {
    let model = draft.pool.model;
    let is_steady =
        |expr: &Expr| !expr.contains(|it| it.method().is_some_and(|it| it.name == "now" || !it.owner.is_jdk()));
    let own = model
        .expressions
        .iter()
        .filter(|it| it.ty == request.ty && it.expr.method().is_some() && times::millis(&value.shape).is_some());
    let own = own.filter(|it| model.can_name(request.site, &it.expr) && is_steady(&it.expr)).map(|it| it.expr.clone());
    own.take(limit::TWO).chain(days_from_a_variable(draft, value, request)).collect()
}

fn days_from_a_variable(draft: &Draft, value: &Value, request: &ValueRequest) -> Option<Expr> {
    let (origins, origin) = (draft.origins(), value.origin.filter(|_| request.ty.is("java.time.LocalDate"))?);
    let Source::Computed { operation: Operation::Add | Operation::Subtract, operands, .. } = origins.source(origin)
    else {
        return None;
    };
    let &[start, amount] = &operands[..] else { return None };
    let Source::Variable { name, path } = origins.source(start) else { return None };
    let days = (times::millis(&value.shape)? - origins.number(start)?) / times::DAY;
    if !path.is_empty() || origins.number(amount)?.abs() != days.abs() {
        return None;
    }
    let (info, verb) = (draft.pool.types.describe(&request.ty), if days < 0.0 { "minusDays" } else { "plusDays" });
    let variable = draft.pool.model.variable(request.site, name).map(|it| Box::new(Expr::Named(it.name.clone())))?;
    let method = info.methods.iter().find(|it| it.name == verb)?;
    Some(Expr::call(Receiver::Value(variable), method, vec![Literal::int(days.abs() as i64).into()]))
}

pub(super) fn spelled(draft: &Draft, value: &Value, request: &ValueRequest, is_varargs: bool) -> Option<Matcher> {
    match &value.shape {
        _ if value.provenance.is_some() => None,
        Shape::Items(_, items) if is_varargs => {
            let Type::Array(element) = &request.ty else { return None };
            let part = request.part(element, "");
            let matcher = |item| {
                name_for(draft.pool, item, &part).map(Matcher::Eq).or_else(|| spelled(draft, item, &part, false))
            };
            items.iter().map(matcher).collect::<Option<_>>().map(Matcher::Spread)
        }
        Shape::Items(ty, items) if (1..=limit::SEQUENCE).contains(&items.len()) => {
            let is_ordered = |(kind, _): &(Container, Type)| matches!(kind, Container::Array | Container::List);
            let (kind, element) = Container::of(&request.ty).filter(is_ordered)?;
            let part = request.part(&element, "");
            let local = |item: &Value| item.names.iter().find(|it| matches!(it, Expr::Local(_))).cloned();
            let item = |item| match name_for(draft.pool, item, &part)
                .or_else(|| local(item))
                .map(Matcher::Eq)
                .or_else(|| spelled(draft, item, &part, false))
            {
                Some(Matcher::Eq(expr)) if expr != Expr::NULL || kind == Container::Array => Some(expr),
                _ => None,
            };
            // Bytes and characters are content, which nobody lists.
            let items = items.iter().map(item).collect::<Option<_>>().filter(|_| !element.is_primitive())?;
            let is_equal_by_items = kind == Container::Array || draft.pool.types.is_a(ty, "java.util.List");
            is_equal_by_items.then_some(Matcher::Eq(Expr::Container { kind, element, items, mutable: false }))
        }
        Shape::Literal(Literal::String(text)) if is_too_long(draft, text) => None,
        Shape::Text(ty, text)
            if ty.is("java.math.BigDecimal") || ty.is("java.math.BigInteger") || ty.is("java.time.Duration") =>
        {
            rebuilt(draft.pool, value, request).filter(|_| text.len() <= SHORT).map(|it| Matcher::Eq(it.expr))
        }
        Shape::Text(ty, _)
            if ty.is("java.net.URI") || ty.is("java.util.UUID") || ty.name().starts_with("java.time.") =>
        {
            rebuilt(draft.pool, value, request).map(|it| Matcher::Eq(it.expr))
        }
        Shape::Literal(Literal::String(text)) if request.ty.is_string() => {
            Some(Matcher::Eq(joined_from_variables(draft, text, request.site)))
        }
        Shape::Object(ty, fields) => value_object(draft, ty, fields, request).map(Matcher::Eq),
        Shape::Literal(_) | Shape::Constant(..) => {
            rebuilt(draft.pool, value, request).map(|choice| Matcher::Eq(choice.expr))
        }
        _ => None,
    }
}

/// The text with the test's variables in it named, as in `"/orders/" + orderId`.
pub(super) fn joined_from_variables(draft: &Draft, text: &str, site: SiteId) -> Expr {
    let is_edge = |letter: Option<char>| letter.is_none_or(|it| !it.is_alphanumeric());
    let mentioned = draft.pool.model.variables(site).filter(|it| it.usage != Usage::Unmentioned && it.ty.is_string());
    let places = mentioned.filter_map(|variable| {
        let value = draft.pool.history.value_of(&variable.name)?;
        let Some(Literal::String(piece)) = value.literal() else { return None };
        let mut places = text.match_indices(piece.as_str()).map(|(at, _)| at..at + piece.len());
        let place =
            places.find(|it| is_edge(text[..it.start].chars().last()) && is_edge(text[it.end..].chars().next()));
        // A word of a sentence or a query is a variable's by chance.
        place.filter(|_| piece.len() > limit::TELLING_TEXT && !text.contains(' ')).map(|it| (it, &variable.name))
    });
    let mut places: Vec<_> = places.collect();
    places.sort_by_key(|(place, _)| (place.start, std::cmp::Reverse(place.end)));
    let (mut pieces, mut end) = (Vec::new(), 0);
    for (place, name) in places {
        if place.start >= end {
            pieces.extend([Expr::string(&text[end..place.start]), Expr::Named(name.clone())]);
            end = place.end;
        }
    }
    pieces.push(Expr::string(&text[end..]));
    let join =
        |left, right| Expr::Binary { operator: '+', ty: Type::string(), left: Box::new(left), right: Box::new(right) };
    pieces.into_iter().filter(|it| *it != Expr::string("")).reduce(join).unwrap_or_else(|| Expr::string(text))
}

/// An object that is equal by its value and has few parts, such as an id, a command or the request for a page: a constant
/// of its class, or a call of the factory or the constructor that takes most of its fields.
fn value_object(draft: &Draft, ty: &Type, fields: &[(String, Value)], request: &ValueRequest) -> Option<Expr> {
    let info = draft.pool.types.describe(ty);
    if !info.has_equals || fields.len() > limit::FEW {
        return None;
    }
    let name = fields.iter().filter_map(|(_, it)| it.literal()).find(|it| **it != Literal::Null).map(Literal::text);
    let is_namesake = |it: &&Typed| matches!(&it.expr, Expr::Field { name: own, .. } if Some(own) == name.as_ref());
    if let Some(constant) = info.constants.iter().find(is_namesake) {
        return Some(constant.expr.clone());
    }
    let factories = info.statics.iter().filter(|it| is_usual_factory(&it.name) && it.returns.name() == ty.name());
    let makers = info.constructors.iter().chain(factories).filter(|it| !it.parameters.is_empty() && !it.varargs);
    let calls = makers.filter_map(|maker| Some((maker, arguments_for(draft, maker, fields, request)?)));
    let (maker, arguments) =
        calls.max_by_key(|(_, arguments)| arguments.iter().filter(|it| **it != Expr::NULL).count())?;
    Some(match maker.name == Method::CONSTRUCTOR {
        true => Expr::new(ty, maker, arguments),
        false => Expr::call(Receiver::Static(ty.erased()), maker, arguments),
    })
}

/// Each parameter gets the field of its name, or else the first that is left and fits it.
fn arguments_for(
    draft: &Draft,
    maker: &Method,
    fields: &[(String, Value)],
    request: &ValueRequest,
) -> Option<Vec<Expr>> {
    let mut left: Vec<_> = fields.iter().collect();
    let argument = |(position, ty): (usize, &Type)| {
        let namesake = left.iter().position(|(name, _)| Some(name) == maker.parameter_names.get(position));
        let fits = |(_, value): &&(String, Value)| value.ty().is_some_and(|it| draft.pool.types.fits(&it, ty));
        let (name, value) = left.remove(namesake.or_else(|| left.iter().position(fits))?);
        if value.is_null() { Some(Expr::NULL) } else { written(draft, value, &request.part(ty, name)) }
    };
    maker.parameters.iter().enumerate().map(argument).collect()
}

/// A path or a key may be twice as long, if that is for the test's own texts in it.
fn is_too_long(draft: &Draft, text: &str) -> bool {
    let own = draft.pool.model.expressions.iter().filter_map(|it| it.expr.literal().or(it.constant.as_ref()));
    let pieces = own.map(Literal::text).filter(|piece| piece.len() > limit::TELLING_TEXT && piece.len() < text.len());
    let rest = pieces.fold(text.to_owned(), |rest, piece| rest.replace(&piece, ""));
    let is_a_key = !text.contains([' ', '"', '\n']) && text.len() <= 2 * LONGEST_TEXT;
    text.len() > LONGEST_TEXT && (!is_a_key || rest.len() > LONGEST_TEXT)
}
