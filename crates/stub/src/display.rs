//! Programs in a compact notation, for logs and for the expectations of tests. It is not Java.

use std::fmt::{Display, Formatter, Result};

use crate::{Afterwards, Element, Expr, Literal, Matcher, Program, Reaction, Receiver, Type};

fn list<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

impl Type {
    /// With simple names: `List<User>`.
    pub fn short(&self) -> String {
        match self {
            Self::Class(_, arguments) if arguments.is_empty() => self.simple_name().to_owned(),
            Self::Class(_, arguments) => format!("{}<{}>", self.simple_name(), list(arguments.iter().map(Self::short))),
            Self::Array(element) => element.short() + "[]",
            Self::Wildcard(Some(bound)) => format!("? extends {}", bound.short()),
            other => other.to_string(),
        }
    }
}

impl Display for Receiver {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match self {
            Self::Static(ty) => write!(f, "{}.", ty.simple_name()),
            Self::Test => Ok(()),
            Self::Value(value) => write!(f, "{value}."),
        }
    }
}

impl Display for Expr {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match self {
            Self::Literal(Literal::String(text)) => write!(f, "{text:?}"),
            Self::Literal(literal) => f.write_str(&literal.text()),
            Self::Named(name) | Self::Opaque { text: name, .. } => f.write_str(name),
            Self::Argument(index) => write!(f, "argument {index}"),
            Self::Local(var) => write!(f, "v{}", var.0),
            Self::Field { receiver, name } => write!(f, "{receiver}{name}"),
            Self::Call { receiver, method, arguments, .. } => {
                write!(f, "{receiver}{}({})", method.name, list(arguments))
            }
            Self::New { ty, arguments, .. } => write!(f, "new {}({})", ty.simple_name(), list(arguments)),
            Self::Mock(ty) => write!(f, "mock({})", ty.simple_name()),
            Self::Container { kind, items, .. } => write!(f, "{kind:?}[{}]", list(items)),
            Self::Map { entries, .. } => write!(f, "{{{}}}", list(entries.iter().map(|(k, v)| format!("{k}: {v}")))),
            Self::Binary { operator, left, right, .. } => write!(f, "({left} {operator} {right})"),
            Self::Cast { inner, .. } => inner.fmt(f),
            Self::Unresolved { .. } | Self::Unknown => f.write_str("?"),
        }
    }
}

impl Display for Matcher {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match self {
            Self::Any => f.write_str("_"),
            Self::Typed(ty) => write!(f, "any {}", ty.short()),
            Self::Eq(expr) | Self::Written(expr) => expr.fmt(f),
            Self::Opaque(text) => f.write_str(text),
            Self::Spread(matchers) => f.write_str(&list(matchers)),
        }
    }
}

impl Display for Reaction {
    fn fmt(&self, f: &mut Formatter) -> Result {
        match self {
            Self::Return(expr) | Self::Answer(expr) => expr.fmt(f),
            Self::ReturnFresh(expr) => write!(f, "new each time {expr}"),
            Self::Throw(exception) => write!(f, "throw {exception}"),
            Self::Invoke { argument, then, .. } => {
                let steps = self.steps();
                let call =
                    list(steps.iter().map(|it| format!("${argument}.{}({})", it.method.name, list(&it.arguments))));
                match then {
                    Afterwards::Result => f.write_str(&call),
                    Afterwards::Wrapped(kind) => write!(f, "{kind:?}[{call}]"),
                    Afterwards::Argument => write!(f, "{call} then ${argument}"),
                }
            }
            other => write!(f, "{other:?}"),
        }
    }
}

impl Display for Program {
    fn fmt(&self, f: &mut Formatter) -> Result {
        let elements = self.elements.iter().map(|element| match element {
            Element::Define(it) => {
                let steps: String =
                    it.steps.iter().map(|step| format!(".{}({})", step.method.name, list(&step.arguments))).collect();
                format!("v{} = {}{steps}", it.var.0, it.init)
            }
            Element::Stub(it) => {
                format!("{}.{}({}) -> {}", it.mock, it.method.name, list(&it.matchers), list(&it.reactions))
            }
        });
        let holes = self.holes.iter().map(|(id, filling)| format!("hole {} = {}", id.0, filling.expr));
        f.write_str(&elements.chain(holes).collect::<Vec<_>>().join("; "))
    }
}
