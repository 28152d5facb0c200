//! The objects that a run showed.

use std::hash::{Hash, Hasher};

use serde::{Deserialize, Serialize};

use crate::{Expr, Literal, OriginId, Type};

/// A snapshot of an object, and the expressions by which the test could name it.
#[derive(Clone, Debug, Eq, Serialize, Deserialize)]
pub struct Value {
    pub shape: Shape,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub names: Vec<Expr>,
    /// Nothing if the run was not traced, or if neither a mock nor a variable of the test had a part in it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub origin: Option<OriginId>,
    /// Nothing if it follows from the test's text, the code's constants and the stubs' answers. Each part has its own.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub provenance: Option<Provenance>,
}

/// Why a value that a run showed may not be written into a test.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Provenance {
    /// A time that came from the clock or the zone. A stub may answer with it, counted from the present or written locally.
    Time,
    /// It came from this machine or this moment in another way, or from a library, or it is a hash.
    Foreign,
    /// It came from the environment or from a file. No message shows it either.
    Private,
}

/// Values are equal wherever they came from.
impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        self.shape == other.shape && self.names == other.names
    }
}

impl Hash for Value {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.shape, &self.names).hash(state);
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Shape {
    Literal(Literal),
    Constant(Type, String),
    /// A collection, an array, an `Optional` or a completed future.
    Items(Type, Vec<Value>),
    Entries(Vec<(Value, Value)>),
    /// A value class of the JDK, by its `toString`.
    Text(Type, String),
    Object(Type, Vec<(String, Value)>),
    Mock(Type),
}

impl From<Literal> for Value {
    fn from(literal: Literal) -> Self {
        Shape::Literal(literal).into()
    }
}

impl From<Shape> for Value {
    fn from(shape: Shape) -> Self {
        Self { shape, names: Vec::new(), origin: None, provenance: None }
    }
}

impl Value {
    pub fn literal(&self) -> Option<&Literal> {
        if let Shape::Literal(literal) = &self.shape { Some(literal) } else { None }
    }

    /// Whether a test may spell it out, with all its parts.
    pub fn is_known(&self) -> bool {
        self.provenance.is_none() && self.parts().into_iter().all(Value::is_known)
    }

    /// The same with every part opaque that no stub may copy. It keeps the names by which the test could say it.
    pub fn withheld(&self) -> Value {
        let shape = match (&self.shape, self.provenance) {
            (_, Some(Provenance::Foreign | Provenance::Private)) => {
                Shape::Object(self.ty().unwrap_or_else(Type::string), Vec::new())
            }
            (Shape::Items(ty, items), _) => Shape::Items(ty.clone(), items.iter().map(Value::withheld).collect()),
            (Shape::Entries(all), _) => Shape::Entries(all.iter().map(|(k, v)| (k.withheld(), v.withheld())).collect()),
            (Shape::Object(ty, fields), _) => {
                Shape::Object(ty.clone(), fields.iter().map(|(name, it)| (name.clone(), it.withheld())).collect())
            }
            (shape, _) => shape.clone(),
        };
        Value { shape, names: self.names.clone(), ..*self }
    }

    pub fn is_null(&self) -> bool {
        self.literal() == Some(&Literal::Null)
    }

    pub fn has_no_items(&self) -> bool {
        matches!(&self.shape, Shape::Items(_, items) if items.is_empty())
    }

    /// Its class, or the nearest above it that the test may name.
    pub fn ty(&self) -> Option<Type> {
        match &self.shape {
            Shape::Literal(literal) => literal.ty(),
            Shape::Entries(_) => Some(Type::class("java.util.Map")),
            Shape::Constant(ty, _)
            | Shape::Items(ty, _)
            | Shape::Text(ty, _)
            | Shape::Object(ty, _)
            | Shape::Mock(ty) => Some(ty.clone()),
        }
    }

    /// Itself, and all inside it.
    pub fn with_all_parts(&self) -> Vec<&Value> {
        [self].into_iter().chain(self.parts().into_iter().flat_map(Value::with_all_parts)).collect()
    }

    pub fn parts(&self) -> Vec<&Value> {
        match &self.shape {
            Shape::Items(_, items) => items.iter().collect(),
            Shape::Entries(entries) => entries.iter().flat_map(|(key, value)| [key, value]).collect(),
            Shape::Object(_, fields) => fields.iter().map(|(_, value)| value).collect(),
            _ => Vec::new(),
        }
    }
}

impl std::fmt::Display for Value {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let list = |parts: Vec<String>| parts.join(", ");
        match &self.shape {
            _ if self.provenance == Some(Provenance::Private) => f.write_str("a value from the environment or a file"),
            Shape::Object(..) if self.provenance.is_some() => f.write_str("a value from outside the test"),
            Shape::Literal(Literal::String(text)) => write!(f, "{text:?}"),
            Shape::Literal(literal) => f.write_str(&literal.text()),
            Shape::Constant(_, text) | Shape::Text(_, text) => f.write_str(text),
            Shape::Items(ty, items) if ty.is("java.util.Optional") => match items.first() {
                Some(item) => write!(f, "Optional[{item}]"),
                None => f.write_str("Optional.empty"),
            },
            Shape::Items(_, items) => write!(f, "[{}]", list(items.iter().map(Value::to_string).collect())),
            Shape::Entries(all) => write!(f, "{{{}}}", list(all.iter().map(|(k, v)| format!("{k}={v}")).collect())),
            Shape::Object(ty, fields) => {
                write!(f, "{}({})", ty.simple_name(), list(fields.iter().map(|(k, v)| format!("{k}={v}")).collect()))
            }
            Shape::Mock(ty) => match self.names.first() {
                Some(Expr::Named(name)) => f.write_str(name),
                _ => write!(f, "a mock of {}", ty.simple_name()),
            },
        }
    }
}
