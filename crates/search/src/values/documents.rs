//! JSON documents that stand in a program's strings. A part of one is known by its JSON pointer.

use serde_json::{Map, Value as Json};
use stub::{
    Comparison, Container, Element, Expr, Kind, Literal, Observation, Primitive, Program, Relation, Shape, Type, Value,
};

use super::ValuePool;
use super::choice::SHALLOW_DEPTH;
use crate::intent::words::words;
use crate::tuning::limit;

/// How the name of a field becomes a key.
pub(crate) type Naming = fn(&str) -> String;

/// As it is, and in snake case.
pub(crate) const NAMINGS: [Naming; 2] = [str::to_owned, |name| words(name).join("_")];

/// The object or array that a string literal spells just as we would write it. Any other is somebody's own text.
pub(crate) fn written_in(expr: &Expr) -> Option<Json> {
    let Literal::String(text) = expr.literal()? else { return None };
    let document: Json = serde_json::from_str(text).ok().filter(|it: &Json| it.is_object() || it.is_array())?;
    serde_json::to_string(&document).is_ok_and(|written| written == *text).then_some(document)
}

/// The keys that the run asked for, if the program has a document to answer them.
pub(crate) fn lookups<'a>(program: &Program, run: &'a Observation) -> impl Iterator<Item = &'a Comparison> {
    let mut values = program.elements.iter().flat_map(Element::exprs);
    let has_document = values.any(|value| value.contains(|it| written_in(it).is_some()));
    run.comparisons.iter().filter(move |it| has_document && it.test == Relation::Member)
}

/// The document and all inside it, outermost first.
pub(crate) fn parts(document: &Json) -> Vec<(String, &Json)> {
    let mut found = vec![(String::new(), document)];
    let mut next = 0;
    while let Some((pointer, part)) = found.get(next).cloned() {
        let members = part.as_object().into_iter().flatten();
        found.extend(members.map(|(key, it)| (format!("{pointer}/{}", key.replace('~', "~0").replace('/', "~1")), it)));
        let items = part.as_array().into_iter().flatten().enumerate();
        found.extend(items.map(|(index, it)| (format!("{pointer}/{index}"), it)));
        next += 1;
    }
    found
}

pub(crate) fn replaced(document: &Json, pointer: &str, new: Json) -> Json {
    let mut changed = document.clone();
    if let Some(part) = changed.pointer_mut(pointer) {
        *part = new;
    }
    changed
}

/// Each document that lacks one member of this one.
pub(crate) fn without_a_member(document: &Json) -> Vec<Json> {
    let mut smaller = Vec::new();
    for (pointer, object) in parts(document).into_iter().filter_map(|(pointer, it)| Some((pointer, it.as_object()?))) {
        for key in object.keys() {
            let mut rest = object.clone();
            rest.remove(key);
            smaller.push(replaced(document, &pointer, rest.into()));
        }
    }
    smaller
}

/// A value that a run showed, as a parser would have to read it.
pub(crate) fn of_value(value: &Value, naming: Naming) -> Json {
    match &value.shape {
        Shape::Literal(Literal::String(text)) | Shape::Constant(_, text) => text.as_str().into(),
        Shape::Literal(literal) => serde_json::from_str(&literal.text()).unwrap_or_else(|_| literal.text().into()),
        Shape::Text(_, text) => text.parse().map_or_else(|_| text.as_str().into(), Json::Number),
        Shape::Items(_, items) => items.iter().map(|item| of_value(item, naming)).collect(),
        Shape::Entries(entries) => {
            let key = |key: &Value| key.literal().map_or_else(|| key.to_string(), Literal::text);
            entries.iter().map(|(name, value)| (key(name), of_value(value, naming))).collect()
        }
        Shape::Object(_, fields) => {
            let set = fields.iter().filter(|(_, value)| !value.is_null());
            set.map(|(name, value)| (naming(name), of_value(value, naming))).collect()
        }
        Shape::Mock(_) => Json::Null,
    }
}

/// Where two texts that are both documents differ: what the first has there, and what the second has.
pub(crate) fn differences(actual: &Value, expected: &Value) -> Vec<(Value, Value)> {
    let parsed = |value: &Value| match value.literal() {
        Some(Literal::String(text)) if text.starts_with(['{', '[']) => serde_json::from_str::<Json>(text).ok(),
        _ => None,
    };
    let Some((had, due)) = parsed(actual).zip(parsed(expected)) else { return Vec::new() };
    let differing = |(pointer, part): (String, &Json)| {
        let own = had.pointer(&pointer).unwrap_or(&Json::Null);
        as_value(own).zip(as_value(part)).filter(|_| own != part)
    };
    parts(&due).into_iter().filter_map(differing).collect()
}

/// A plain value, or an array of them.
fn as_value(part: &Json) -> Option<Value> {
    Some(match part {
        Json::Null => Literal::Null.into(),
        Json::Bool(flag) => Literal::Boolean(*flag).into(),
        Json::String(text) => Literal::String(text.clone()).into(),
        Json::Number(number) => {
            number.as_i64().map_or_else(|| Literal::Real(Primitive::Double, number.to_string()), Literal::int).into()
        }
        Json::Array(items) => {
            Shape::Items(Type::class("java.util.List"), items.iter().map(as_value).collect::<Option<_>>()?).into()
        }
        Json::Object(_) => return None,
    })
}

/// A document that binds to the class, with a sample for each property. Nothing, if it has none.
pub(crate) fn of_class(pool: &ValuePool, class: &Type, naming: Naming) -> Option<Json> {
    Sampler { pool, naming, numbers: 0 }.object(class, 0)
}

/// A sample of any type, plain ones too.
pub(crate) fn of_type(pool: &ValuePool, ty: &Type) -> Option<Json> {
    Sampler { pool, naming: NAMINGS[0], numbers: 0 }.sample(ty, "value", 0)
}

/// No two of its numbers are equal, so that each can be told where it turns up.
struct Sampler<'a, 'p> {
    pool: &'a ValuePool<'p>,
    naming: Naming,
    numbers: i64,
}

impl Sampler<'_, '_> {
    fn object(&mut self, class: &Type, depth: usize) -> Option<Json> {
        let info = (depth <= SHALLOW_DEPTH && !class.is_jdk()).then(|| self.pool.types.describe(class))?;
        let member = |(name, ty): &(String, Type)| Some(((self.naming)(name), self.sample(ty, name, depth)?));
        let members: Map<_, _> = info.state.iter().take(limit::MANY).filter_map(member).collect();
        (!members.is_empty()).then(|| members.into())
    }

    fn sample(&mut self, ty: &Type, name: &str, depth: usize) -> Option<Json> {
        if let Some((kind, element)) = Container::of(ty) {
            let item = self.sample(&element, name.strip_suffix('s').unwrap_or(name), depth)?;
            return Some(if kind.holds_one() { item } else { vec![item].into() });
        }
        if ty.is("java.util.Map") {
            return Some(Json::from_iter([("key", self.sample(&ty.argument(1).bound(), "value", depth)?)]));
        }
        match ty.unboxed() {
            Some(Primitive::Boolean) => Some(true.into()),
            None if ty.is_string() => Some(name.into()),
            None if self.pool.types.supertypes(ty).kind == Kind::Enum => {
                let info = self.pool.types.describe(ty);
                let Expr::Field { name, .. } = &info.constants.first()?.expr else { return None };
                Some(name.as_str().into())
            }
            None if !ty.is("java.math.BigDecimal") => self.object(ty, depth + 1),
            _ => {
                self.numbers += 1;
                Some(self.numbers.into())
            }
        }
    }
}
