//! Java literals, and the conversions between them that keep a value.

use serde::{Deserialize, Serialize};

use crate::{Primitive, Type};

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Literal {
    Null,
    Boolean(bool),
    /// A `char` too, by its code unit.
    Integer(Primitive, i64),
    /// Kept as text, which is exact, can be hashed, and can say `NaN`.
    Real(Primitive, String),
    /// A surrogate that Rust cannot hold stands as a private-use character: see [`Literal::code_units`].
    String(String),
    Class(Type),
}

/// Where the harness moves lone surrogates to. It splits real characters of this block into their two surrogates.
const MOVED_SURROGATES: u32 = 0x10_F800;

impl Literal {
    pub fn int(value: i64) -> Self {
        Self::Integer(Primitive::Int, value)
    }

    /// The UTF-16 code units that a character of a [`Literal::String`] stands for.
    pub fn code_units(character: char) -> Vec<u16> {
        match u32::from(character).checked_sub(MOVED_SURROGATES) {
            Some(offset) => vec![0xD800 + offset as u16],
            None => character.encode_utf16(&mut [0; 2]).to_vec(),
        }
    }

    /// What Mockito returns from an unstubbed method of that type, where that is a literal.
    pub fn default_of(ty: &Type) -> Self {
        match ty.unboxed() {
            Some(Primitive::Boolean) => Self::Boolean(false),
            Some(Primitive::Void) | None => Self::Null,
            Some(_) => Self::int(0).converted(ty).unwrap_or(Self::Null),
        }
    }

    pub fn ty(&self) -> Option<Type> {
        match self {
            Self::Null => None,
            Self::Boolean(_) => Some(Type::Primitive(Primitive::Boolean)),
            Self::Integer(primitive, _) | Self::Real(primitive, _) => Some(Type::Primitive(*primitive)),
            Self::String(_) => Some(Type::string()),
            Self::Class(class) => Some(Type::Class("java.lang.Class".into(), vec![class.boxed()])),
        }
    }

    pub fn number(&self) -> Option<f64> {
        match self {
            Self::Integer(_, value) => Some(*value as f64),
            Self::Real(_, text) => text.parse().ok(),
            _ => None,
        }
    }

    /// The value as string concatenation shows it.
    pub fn text(&self) -> String {
        match self {
            Self::Null => "null".to_owned(),
            Self::Boolean(value) => value.to_string(),
            Self::Integer(Primitive::Char, unit) => String::from_utf16_lossy(&[*unit as u16]),
            Self::Integer(_, value) => value.to_string(),
            Self::Real(_, text) | Self::String(text) => text.clone(),
            Self::Class(class) => class.to_string(),
        }
    }

    /// Whether it can be written, as it is, where a `ty` is wanted.
    pub fn fits(&self, ty: &Type) -> bool {
        let Some(own) = self.ty() else { return !ty.is_primitive() };
        own.boxed().erased() == ty.boxed().erased()
            || ["java.lang.Object", "java.io.Serializable", "java.lang.Comparable"].contains(&ty.name())
            || own.is_string() && ty.is("java.lang.CharSequence")
            || matches!(self, Self::Class(_)) && ty.is("java.lang.reflect.Type")
            || self.number().is_some() && ty.is("java.lang.Number")
    }

    /// The same value as a literal of another type, parsing or printing it if need be.
    pub fn converted(&self, ty: &Type) -> Option<Self> {
        if self.fits(ty) {
            return Some(self.clone());
        }
        if matches!(self, Self::Null | Self::Class(_)) {
            return None;
        }
        if ty.is_string() {
            return Some(Self::String(self.text()));
        }
        let primitive = ty.unboxed()?;
        let range = match primitive {
            Primitive::Void => return None,
            Primitive::Boolean => return self.text().parse().ok().map(Self::Boolean),
            Primitive::Float | Primitive::Double => {
                let value = self.text().parse::<f64>().ok().filter(|value| value.is_finite())?;
                return Some(Self::Real(primitive, format!("{value:?}")));
            }
            Primitive::Byte => i8::MIN.into()..=i8::MAX.into(),
            Primitive::Short => i16::MIN.into()..=i16::MAX.into(),
            Primitive::Char => 0..=u16::MAX.into(),
            Primitive::Int => i32::MIN.into()..=i32::MAX.into(),
            Primitive::Long => i64::MIN..=i64::MAX,
        };
        let value = match self {
            Self::Integer(_, value) => *value,
            Self::String(text) if primitive == Primitive::Char => match text.encode_utf16().collect::<Vec<_>>()[..] {
                [unit] => unit.into(),
                _ => return None,
            },
            Self::String(text) => text.parse().ok()?,
            _ => self.number().filter(|value| value.fract() == 0.0)? as i64,
        };
        range.contains(&value).then_some(Self::Integer(primitive, value))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_conversion_keeps_the_value_or_refuses() {
        let to = |literal: Literal, ty: &str| literal.converted(&ty.parse().unwrap());
        assert_eq!(to(Literal::int(7), "java.lang.Long"), Some(Literal::Integer(Primitive::Long, 7)));
        assert_eq!(to(Literal::String("12".into()), "int"), Some(Literal::int(12)));
        assert_eq!(to(Literal::int(2), "double"), Some(Literal::Real(Primitive::Double, "2.0".into())));
        assert_eq!(to(Literal::int(300), "byte"), None);
        assert_eq!(to(Literal::Real(Primitive::Double, "2.5".into()), "int"), None);
        assert_eq!(to(Literal::Null, "int"), None);
    }
}
