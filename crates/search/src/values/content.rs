//! Bytes, characters, streams and readers around a text. The text stays a slot of its own, which other rules can change.

use std::sync::Arc;

use stub::{Expr, Method, Primitive, Receiver, Type, Value};

use super::{Choice, ValuePool, ValueRequest};
use crate::tuning::{cost, limit};

pub(super) fn contents(pool: &ValuePool, request: &ValueRequest, choices: &mut Vec<Choice>) {
    if holding(&request.ty, Expr::NULL).is_some() {
        let texts = pool.values(&request.part(&Type::string(), &request.label));
        let texts = texts.iter().filter(|text| text.expr != Expr::NULL).take(limit::TWO);
        choices.extend(texts.filter_map(|text| content(&request.ty, text)).map(|it| it.plus(cost::PROBABLE)));
    }
}

/// The text as a value of that type, if it is one that carries text.
pub(crate) fn content(ty: &Type, text: &Choice) -> Option<Choice> {
    Some(Choice { expr: holding(ty, text.expr.clone())?, ..text.clone() })
}

/// Whether it makes a stream or a reader, which can be read once.
pub(crate) fn is_stream(expr: &Expr) -> bool {
    matches!(expr, Expr::New { ty, .. } if ty.name().starts_with("java.io.") && holding(ty, Expr::NULL).is_some())
}

/// What the bytes spell, if they are readable text.
pub(super) fn spelled_by(items: &[Value]) -> Option<String> {
    let byte = |item: &Value| match item.literal()? {
        stub::Literal::Integer(Primitive::Byte, value) => Some(*value as u8),
        _ => None,
    };
    let text = String::from_utf8(items.iter().map(byte).collect::<Option<_>>()?).ok()?;
    let is_readable = text.chars().all(|it| !it.is_control() || it.is_whitespace());
    (is_readable && text.len() >= limit::TELLING_TEXT).then_some(text)
}

pub(crate) fn bytes() -> Type {
    Type::Array(Box::new(Type::Primitive(Primitive::Byte)))
}

pub(super) fn characters() -> Type {
    Type::Array(Box::new(Type::Primitive(Primitive::Char)))
}

fn holding(ty: &Type, text: Expr) -> Option<Expr> {
    let (stream, reader) = (Type::class("java.io.InputStream"), Type::class("java.io.Reader"));
    Some(match ty.name() {
        _ if *ty == bytes() => {
            let owner = Receiver::Static(Type::class("java.nio.charset.StandardCharsets"));
            let charset = Expr::Field { receiver: owner, name: "UTF_8".to_owned() };
            let method = member(&Type::string(), "getBytes", Type::class("java.nio.charset.Charset"), ty);
            Expr::call(Receiver::Value(Box::new(text)), &method, vec![charset])
        }
        _ if *ty == characters() => {
            let method = Method::new(Type::string(), "toCharArray", Vec::new(), ty.clone());
            Expr::call(Receiver::Value(Box::new(text)), &Arc::new(method), Vec::new())
        }
        "java.io.InputStream" | "java.io.ByteArrayInputStream" => {
            around("java.io.ByteArrayInputStream", bytes(), text)?
        }
        "java.io.Reader" | "java.io.StringReader" => {
            let class = Type::class("java.io.StringReader");
            Expr::new(&class, &member(&class, Method::CONSTRUCTOR, Type::string(), &class), vec![text])
        }
        "java.io.BufferedReader" => around(ty.name(), reader, text)?,
        "java.io.BufferedInputStream" | "java.io.DataInputStream" => around(ty.name(), stream, text)?,
        "java.nio.ByteBuffer" => {
            Expr::call(Receiver::Static(ty.clone()), &member(ty, "wrap", bytes(), ty), vec![holding(&bytes(), text)?])
        }
        "java.nio.channels.ReadableByteChannel" => {
            let (owner, inner) = (Type::class("java.nio.channels.Channels"), holding(&stream, text)?);
            Expr::call(Receiver::Static(owner.clone()), &member(&owner, "newChannel", stream, ty), vec![inner])
        }
        _ => return None,
    })
}

/// A new object of the class, around the text as an `inner`.
fn around(class: &str, inner: Type, text: Expr) -> Option<Expr> {
    let (class, argument) = (Type::class(class), holding(&inner, text)?);
    Some(Expr::new(&class, &member(&class, Method::CONSTRUCTOR, inner, &class), vec![argument]))
}

fn member(owner: &Type, name: &str, parameter: Type, returns: &Type) -> Arc<Method> {
    Arc::new(Method { is_abstract: false, ..Method::new(owner.clone(), name, vec![parameter], returns.clone()) })
}
