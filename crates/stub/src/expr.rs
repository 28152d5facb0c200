//! The expressions that a stub program is made of. The harness can evaluate all but the last two kinds.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::{Literal, Method, Type};

/// A variable that the program itself defines.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Var(pub u32);

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Expr {
    Literal(Literal),
    /// A local variable or a field of the test.
    Named(String),
    Local(Var),
    Field {
        receiver: Receiver,
        name: String,
    },
    /// With `spread`, the variable arguments are listed one by one.
    Call {
        receiver: Receiver,
        method: Arc<Method>,
        arguments: Vec<Expr>,
        spread: bool,
    },
    New {
        ty: Type,
        method: Arc<Method>,
        arguments: Vec<Expr>,
        spread: bool,
    },
    Mock(Type),
    /// An argument of the call that is being answered. It stands only in a [`crate::Reaction::ReturnFresh`].
    Argument(usize),
    Container {
        kind: Container,
        element: Type,
        items: Vec<Expr>,
        mutable: bool,
    },
    Map {
        key: Type,
        value: Type,
        entries: Vec<(Expr, Expr)>,
        mutable: bool,
    },
    /// One of `+ - * /`, giving a `ty`.
    Binary {
        operator: char,
        ty: Type,
        left: Box<Expr>,
        right: Box<Expr>,
    },
    Cast {
        ty: Type,
        inner: Box<Expr>,
    },
    /// The user's own text, which the prepared test evaluates for us under this number.
    Opaque {
        offer: u32,
        text: String,
    },
    /// A call of a member of `owner` that does not compile.
    Unresolved {
        owner: Type,
        receiver: Receiver,
        name: String,
        arguments: Vec<Typed>,
    },
    Unknown,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Receiver {
    Static(Type),
    /// The test class, or one around it, left unnamed.
    Test,
    Value(Box<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Container {
    List,
    Set,
    Array,
    Stream,
    Iterator,
    Enumeration,
    Optional,
    Future,
    Mono,
    Flux,
}

impl Container {
    /// The container that can stand for a type, and the type of its items.
    pub fn of(ty: &Type) -> Option<(Container, Type)> {
        let kind = match ty.name() {
            "java.util.List" | "java.util.Collection" | "java.lang.Iterable" => Self::List,
            "java.util.Set" => Self::Set,
            "java.util.stream.Stream" => Self::Stream,
            "java.util.Iterator" => Self::Iterator,
            "java.util.Enumeration" => Self::Enumeration,
            "java.util.Optional" => Self::Optional,
            "reactor.core.publisher.Mono" => Self::Mono,
            "reactor.core.publisher.Flux" => Self::Flux,
            "java.util.concurrent.Future"
            | "java.util.concurrent.CompletableFuture"
            | "java.util.concurrent.CompletionStage" => Self::Future,
            _ => return if let Type::Array(element) = ty { Some((Self::Array, element.bound())) } else { None },
        };
        Some((kind, ty.argument(0)))
    }

    pub fn holds_one(self) -> bool {
        matches!(self, Self::Optional | Self::Future | Self::Mono)
    }

    pub fn is_single_use(self) -> bool {
        matches!(self, Self::Stream | Self::Iterator | Self::Enumeration)
    }
}

/// An expression and its static type. The type of `null`, and of what does not compile, is `Object`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Typed {
    pub ty: Type,
    pub expr: Expr,
    /// Its value, if javac knows it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub constant: Option<Literal>,
}

impl Typed {
    pub fn new(ty: Type, expr: Expr) -> Self {
        Self { ty, expr, constant: None }
    }
}

impl From<Literal> for Expr {
    fn from(literal: Literal) -> Self {
        Self::Literal(literal)
    }
}

impl Expr {
    pub const NULL: Expr = Expr::Literal(Literal::Null);

    pub fn string(text: impl Into<String>) -> Self {
        Literal::String(text.into()).into()
    }

    /// A call of a constructor.
    pub fn new(ty: &Type, constructor: &Arc<Method>, arguments: Vec<Expr>) -> Self {
        Self::New { ty: ty.clone(), method: constructor.clone(), arguments, spread: false }
    }

    pub fn call(receiver: Receiver, method: &Arc<Method>, arguments: Vec<Expr>) -> Self {
        Self::Call { receiver, method: method.clone(), arguments, spread: false }
    }

    pub fn literal(&self) -> Option<&Literal> {
        if let Self::Literal(literal) = self { Some(literal) } else { None }
    }

    /// Whether it is null, or has no letters, items or entries.
    pub fn is_empty(&self) -> bool {
        match self {
            Self::Literal(Literal::String(text)) => text.is_empty(),
            Self::Container { items, .. } => items.is_empty(),
            Self::Map { entries, .. } => entries.is_empty(),
            _ => *self == Self::NULL,
        }
    }

    /// Whether it is empty, false or zero, as a mock's own answers are.
    pub fn is_blank(&self) -> bool {
        self.is_empty() || self.literal().is_some_and(|it| *it == Literal::Boolean(false) || it.number() == Some(0.0))
    }

    /// The method or constructor that it calls, at its top.
    pub fn method(&self) -> Option<&Arc<Method>> {
        if let Self::Call { method, .. } | Self::New { method, .. } = self { Some(method) } else { None }
    }

    /// Visits it and all inside it, outermost first.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        if let Self::Field { receiver, .. } | Self::Call { receiver, .. } | Self::Unresolved { receiver, .. } = self
            && let Receiver::Value(value) = receiver
        {
            value.walk(visit);
        }
        match self {
            Self::Call { arguments: inner, .. }
            | Self::New { arguments: inner, .. }
            | Self::Container { items: inner, .. } => inner.iter().for_each(|expr| expr.walk(visit)),
            Self::Map { entries, .. } => entries.iter().flat_map(|(k, v)| [k, v]).for_each(|expr| expr.walk(visit)),
            Self::Binary { left, right, .. } => [left, right].into_iter().for_each(|expr| expr.walk(visit)),
            Self::Cast { inner, .. } => inner.walk(visit),
            Self::Unresolved { arguments, .. } => arguments.iter().for_each(|argument| argument.expr.walk(visit)),
            _ => {}
        }
    }

    pub fn contains(&self, mut test: impl FnMut(&Expr) -> bool) -> bool {
        let mut found = false;
        self.walk(&mut |expr| found = found || test(expr));
        found
    }

    pub fn takes_an_argument(&self) -> bool {
        self.contains(|expr| matches!(expr, Self::Argument(_)))
    }

    pub fn can_be_evaluated(&self) -> bool {
        !self.contains(|expr| matches!(expr, Self::Unknown | Self::Unresolved { .. }))
    }

    /// The expressions directly inside it, each with the type that its place wants if another value could stand there.
    pub fn children_mut(&mut self) -> Vec<(&mut Expr, Option<Type>)> {
        fn receiver_of(receiver: &mut Receiver) -> Option<(&mut Expr, Option<Type>)> {
            if let Receiver::Value(value) = receiver { Some((&mut **value, None)) } else { None }
        }
        fn typed<'a>(
            method: &Method,
            arguments: &'a mut [Expr],
            spread: bool,
        ) -> impl Iterator<Item = (&'a mut Expr, Option<Type>)> {
            arguments.iter_mut().enumerate().map(move |(i, argument)| (argument, Some(method.parameter(i, spread))))
        }
        match self {
            Self::Field { receiver, .. } => receiver_of(receiver).into_iter().collect(),
            Self::Call { receiver, method, arguments, spread } => {
                let (receiver, arguments) = (receiver_of(receiver).into_iter(), typed(method, arguments, *spread));
                // Of bytes or characters that are spelled as a text, only the text is free.
                if method.owner.is_string() && ["getBytes", "toCharArray"].contains(&method.name.as_str()) {
                    receiver
                        .map(|(text, _)| (text, Some(Type::string())))
                        .chain(arguments.map(|(it, _)| (it, None)))
                        .collect()
                } else {
                    receiver.chain(arguments).collect()
                }
            }
            Self::New { method, arguments, spread, .. } => typed(method, arguments, *spread).collect(),
            Self::Container { element, items, .. } => items.iter_mut().map(|it| (it, Some(element.clone()))).collect(),
            Self::Map { key, value, entries, .. } => {
                entries.iter_mut().flat_map(|(k, v)| [(k, Some(key.clone())), (v, Some(value.clone()))]).collect()
            }
            Self::Binary { left, right, .. } => [&mut **left, &mut **right]
                .into_iter()
                .map(|side| {
                    let ty = side.literal().and_then(Literal::ty);
                    (side, ty)
                })
                .collect(),
            Self::Cast { inner, .. } => vec![(&mut **inner, None)],
            Self::Unresolved { receiver, arguments, .. } => {
                receiver_of(receiver).into_iter().chain(arguments.iter_mut().map(|it| (&mut it.expr, None))).collect()
            }
            _ => Vec::new(),
        }
    }

    /// Changes it and all inside it, innermost first.
    pub fn rewrite(&mut self, change: &mut impl FnMut(&mut Expr)) {
        self.children_mut().into_iter().for_each(|(child, _)| child.rewrite(change));
        change(self);
    }
}
