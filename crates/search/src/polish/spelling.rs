//! The arguments that an author would spell out in a matcher: short values that the project's text alone decides.

use std::sync::Arc;

use stub::{Container, Expr, Literal, Matcher, Method, Receiver, Shape, SiteId, Type, Typed, Usage, Value};

use super::draft::Draft;
use crate::tuning::limit;
use crate::values::{ValueRequest, name_for, rebuilt};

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
            let item = |item| match name_for(draft.pool, item, &part)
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
            rebuilt(draft.pool, value, request)
                .filter(|_| text.len() <= limit::SPELLED_NUMBER)
                .map(|it| Matcher::Eq(it.expr))
        }
        Shape::Text(ty, text) if ty.is("java.net.URI") => {
            rebuilt(draft.pool, value, request).map(|it| Matcher::Eq(it.expr))
        }
        Shape::Literal(Literal::String(text)) if request.ty.is_string() => {
            Some(Matcher::Eq(joined_from_variables(draft, text, request.site)))
        }
        Shape::Object(ty, fields) if value.is_known() => value_object(draft, ty, fields).map(Matcher::Eq),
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

/// An object that is equal by its value and made from one literal, such as an id.
fn value_object(draft: &Draft, ty: &Type, fields: &[(String, Value)]) -> Option<Expr> {
    let (info, literal) = (draft.pool.types.describe(ty), fields.first()?.1.literal()?);
    let is_simple = fields.len() <= limit::VALUE_OBJECT_FIELDS && fields.iter().all(|(_, it)| it.literal().is_some());
    if !info.has_equals || *literal == Literal::Null || !is_simple {
        return None;
    }
    let is_namesake = |it: &&Typed| matches!(&it.expr, Expr::Field { name, .. } if *name == literal.text());
    if let Some(constant) = info.constants.iter().find(is_namesake) {
        return Some(constant.expr.clone());
    }
    let takes_it = |it: &&Arc<Method>| matches!(&it.parameters[..], [only] if literal.fits(only));
    let factory = info.statics.iter().filter(takes_it).find(|it| ["of", "valueOf"].contains(&it.name.as_str()));
    let by_factory = factory.map(|it| Expr::call(Receiver::Static(ty.erased()), it, vec![literal.clone().into()]));
    by_factory
        .or_else(|| info.constructors.iter().find(takes_it).map(|it| Expr::new(ty, it, vec![literal.clone().into()])))
}

/// A path or a key may be twice as long, if that is for the test's own texts in it.
fn is_too_long(draft: &Draft, text: &str) -> bool {
    let own = draft.pool.model.expressions.iter().filter_map(|it| it.expr.literal().or(it.constant.as_ref()));
    let pieces = own.map(Literal::text).filter(|piece| piece.len() > limit::TELLING_TEXT && piece.len() < text.len());
    let rest = pieces.fold(text.to_owned(), |rest, piece| rest.replace(&piece, ""));
    let is_a_key = !text.contains([' ', '"', '\n']) && text.len() <= 2 * limit::SPELLED_ARGUMENT;
    text.len() > limit::SPELLED_ARGUMENT && (!is_a_key || rest.len() > limit::SPELLED_ARGUMENT)
}
