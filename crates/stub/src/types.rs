//! Java types, as javac and the JVM describe them.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Primitive {
    Boolean,
    Byte,
    Short,
    Char,
    Int,
    Long,
    Float,
    Double,
    Void,
}

const PRIMITIVES: [(Primitive, &str, &str); 9] = [
    (Primitive::Boolean, "boolean", "java.lang.Boolean"),
    (Primitive::Byte, "byte", "java.lang.Byte"),
    (Primitive::Short, "short", "java.lang.Short"),
    (Primitive::Char, "char", "java.lang.Character"),
    (Primitive::Int, "int", "java.lang.Integer"),
    (Primitive::Long, "long", "java.lang.Long"),
    (Primitive::Float, "float", "java.lang.Float"),
    (Primitive::Double, "double", "java.lang.Double"),
    (Primitive::Void, "void", "java.lang.Void"),
];

impl Primitive {
    pub fn keyword(self) -> &'static str {
        PRIMITIVES[self as usize].1
    }

    pub fn boxed(self) -> &'static str {
        PRIMITIVES[self as usize].2
    }
}

/// Written as Java writes it, with binary class names, and `?Bound` for a bounded wildcard. Type variables arrive resolved.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub enum Type {
    Primitive(Primitive),
    Class(Arc<str>, Vec<Type>),
    Array(Box<Type>),
    Wildcard(Option<Box<Type>>),
}

impl Type {
    pub fn class(name: &str) -> Self {
        Self::Class(name.into(), Vec::new())
    }

    pub fn object() -> Self {
        Self::class("java.lang.Object")
    }

    pub fn string() -> Self {
        Self::class("java.lang.String")
    }

    /// The binary name of a class type, else nothing.
    pub fn name(&self) -> &str {
        if let Self::Class(name, _) = self { name } else { "" }
    }

    pub fn simple_name(&self) -> &str {
        self.name().rsplit(['.', '$']).next().unwrap_or_default()
    }

    pub fn is(&self, class: &str) -> bool {
        self.name() == class
    }

    pub fn is_object(&self) -> bool {
        self.is("java.lang.Object")
    }

    pub fn is_string(&self) -> bool {
        self.is("java.lang.String")
    }

    pub fn is_void(&self) -> bool {
        *self == Self::Primitive(Primitive::Void)
    }

    pub fn is_primitive(&self) -> bool {
        matches!(self, Self::Primitive(_))
    }

    /// Mockito works by these, and fails for the rest of the JVM's life once one is mocked.
    pub fn is_reflected_member(&self) -> bool {
        let class = self.name().strip_prefix("java.lang.reflect.");
        class.is_some_and(|it| ["Method", "Field", "Constructor", "Executable", "AccessibleObject"].contains(&it))
    }

    pub fn is_jdk(&self) -> bool {
        self.name().starts_with("java.")
    }

    pub fn arguments(&self) -> &[Type] {
        if let Self::Class(_, arguments) = self { arguments } else { &[] }
    }

    /// The type of a value that can stand for the type argument at `index`.
    pub fn argument(&self, index: usize) -> Type {
        self.arguments().get(index).map_or_else(Self::object, Self::bound)
    }

    /// The type itself, or what bounds a wildcard or a variable.
    pub fn bound(&self) -> Type {
        match self {
            Self::Wildcard(Some(bound)) => bound.bound(),
            Self::Wildcard(None) => Self::object(),
            other => other.clone(),
        }
    }

    pub fn erased(&self) -> Type {
        match self.bound() {
            Self::Class(name, _) => Self::Class(name, Vec::new()),
            Self::Array(element) => Self::Array(Box::new(element.erased())),
            other => other,
        }
    }

    /// The primitive that this type is or boxes.
    pub fn unboxed(&self) -> Option<Primitive> {
        match self {
            Self::Primitive(primitive) => Some(*primitive),
            _ => PRIMITIVES.iter().find(|(_, _, boxed)| self.is(boxed)).map(|(primitive, ..)| *primitive),
        }
    }

    pub fn boxed(&self) -> Type {
        if let Self::Primitive(primitive) = self { Self::class(primitive.boxed()) } else { self.clone() }
    }

    pub fn replaced(&self, old: &Type, new: &Type) -> Type {
        match self {
            _ if self == old => new.clone(),
            Self::Class(name, arguments) => {
                Self::Class(name.clone(), arguments.iter().map(|argument| argument.replaced(old, new)).collect())
            }
            Self::Array(element) => Self::Array(Box::new(element.replaced(old, new))),
            Self::Wildcard(Some(bound)) => Self::Wildcard(Some(Box::new(bound.replaced(old, new)))),
            other => other.clone(),
        }
    }

    fn parse(text: &mut &str, depth: usize) -> Option<Type> {
        let depth = depth.checked_sub(1)?;
        if let Some(rest) = text.strip_prefix('?') {
            *text = rest;
            let unbounded = rest.is_empty() || rest.starts_with([',', '>']);
            return Some(Self::Wildcard(if unbounded { None } else { Some(Box::new(Self::parse(text, depth)?)) }));
        }
        let (name, rest) = text.split_at(text.find(['<', '>', ',', '[']).unwrap_or(text.len()));
        *text = rest;
        let mut arguments = Vec::new();
        while text.starts_with(if arguments.is_empty() { '<' } else { ',' }) {
            *text = &text[1..];
            arguments.push(Self::parse(text, depth)?);
        }
        if !arguments.is_empty() {
            *text = text.strip_prefix('>')?;
        }
        let mut parsed = match PRIMITIVES.iter().find(|(_, keyword, _)| *keyword == name) {
            _ if name.is_empty() => return None,
            Some((primitive, ..)) => Self::Primitive(*primitive),
            _ => Self::Class(name.into(), arguments),
        };
        for _ in 0..depth {
            let Some(rest) = text.strip_prefix("[]") else { break };
            *text = rest;
            parsed = Self::Array(Box::new(parsed));
        }
        Some(parsed)
    }
}

impl FromStr for Type {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let mut rest = text;
        Self::parse(&mut rest, 64).filter(|_| rest.is_empty()).ok_or_else(|| format!("`{text}` is not a type"))
    }
}

impl TryFrom<String> for Type {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

impl From<Type> for String {
    fn from(ty: Type) -> String {
        ty.to_string()
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Primitive(primitive) => f.write_str(primitive.keyword()),
            Self::Class(name, arguments) => {
                f.write_str(name)?;
                for (index, argument) in arguments.iter().enumerate() {
                    write!(f, "{}{argument}", if index == 0 { '<' } else { ',' })?;
                }
                f.write_str(if arguments.is_empty() { "" } else { ">" })
            }
            Self::Array(element) => write!(f, "{element}[]"),
            Self::Wildcard(None) => f.write_str("?"),
            Self::Wildcard(Some(bound)) => write!(f, "?{bound}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_type_reads_back_as_it_was_written() {
        for text in ["int[][]", "java.util.Map<a.B$C,java.util.List<?a.D>>[]", "a.B<?,int[]>"] {
            assert_eq!(text.parse::<Type>().unwrap().to_string(), text);
        }
    }

    #[test]
    fn malformed_and_bottomless_types_are_refused() {
        for text in ["", "a<", "a<b", "a>", "a<>", &"a<".repeat(100_000)] {
            assert!(text.parse::<Type>().is_err());
        }
    }
}
