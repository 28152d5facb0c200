//! A whole test, as data. It is found by running a probe: a test that has an act and no oracles, and that asks a mock
//! for the act's arguments. So those are found as any other stubs are.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::{Container, Expr, Matcher, Method, Place, Program, StubCall, Type, Value, Var};

/// The probe's variable whose getters give the arguments.
pub const ARGUMENTS: &str = "stubcoderArguments";
/// The one of those getters that gives the object under test, if the file has no field for that.
pub const SUBJECT: &str = "getObjectUnderTest";

/// What an oracle could see after a probe's act. An object's parts are named after its getters.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Act {
    /// What it returned, or the exception that it meant to throw.
    pub result: Value,
    #[serde(default)]
    pub has_thrown: bool,
    /// That of the exception.
    #[serde(default)]
    pub message: Option<Value>,
    /// The first frames of the exception.
    #[serde(default)]
    pub stack: Vec<Place>,
    /// How many of the run's calls were made before it began.
    #[serde(default)]
    pub calls_before: usize,
    /// The code has made no thread, which could go on calling the mocks.
    #[serde(default)]
    pub is_alone: bool,
    /// Those of each of the run's calls, as the act left them.
    #[serde(default)]
    pub arguments: Vec<Vec<Value>>,
    /// The program's real objects, as the act left them.
    #[serde(default)]
    pub objects: Vec<(Var, Value)>,
    /// The same as it found them. Only from [`crate::Detail::Scored`] on.
    #[serde(default)]
    pub objects_before: Vec<(Var, Value)>,
}

#[derive(Clone, Debug)]
pub struct Case {
    pub program: Program,
    pub thrown: Option<Type>,
    /// That of the exception, if it is checked.
    pub message: Option<Expr>,
    pub assertions: Vec<Assertion>,
    pub verifications: Vec<Verification>,
    /// The getters of the probe's settings that make no difference to it.
    pub idle_settings: Vec<String>,
}

#[derive(Clone, Debug)]
pub struct Assertion {
    pub root: Root,
    /// [`Expr::Unknown`] stands for the root in it.
    pub actual: Expr,
    pub ty: Type,
    pub expected: Expected,
    /// It is of what this getter gives for each item of a collection.
    pub each: Option<Arc<Method>>,
    /// The test's own object had that value before the act.
    pub is_kept: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Root {
    /// Or the exception.
    Result,
    Object(Var),
    /// The argument at a position, in the `nth` of the calls that a verification counts.
    Argument {
        verification: usize,
        position: usize,
        nth: usize,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub enum Expected {
    Equal(Expr),
    Same(Expr),
    /// Of a collection, a map or an array.
    Size(usize),
    /// A collection, an array or an `Optional` has just these.
    Items {
        kind: Container,
        element: Type,
        items: Vec<Expr>,
        is_ordered: bool,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub struct Verification {
    pub mock: Expr,
    pub method: Arc<Method>,
    pub matchers: Vec<Matcher>,
    pub times: usize,
}

impl Act {
    pub fn thrown(&self) -> Option<Type> {
        self.result.ty().filter(|_| self.has_thrown)
    }
}

impl Expr {
    /// Whether it is the mock that gives a probe's arguments.
    pub fn is_arguments(&self) -> bool {
        matches!(self, Self::Named(name) if name == ARGUMENTS)
    }
}

impl Case {
    /// Those that the test will have, which the stubs of its arguments are not.
    pub fn stubs(&self) -> impl Iterator<Item = &StubCall> {
        self.program.stubs().map(|(_, stub)| stub).filter(|stub| !stub.mock.is_arguments())
    }

    /// The outermost expressions of its oracles.
    pub fn oracle_exprs(&self) -> Vec<Expr> {
        let asserted = self.assertions.iter().flat_map(|it| {
            let root = if let Root::Object(var) = it.root { Some(Expr::Local(var)) } else { None };
            root.into_iter().chain([it.actual.clone()]).chain(it.expected.exprs().iter().cloned())
        });
        let verified = self.verifications.iter();
        let verified = verified.flat_map(|it| it.matchers.iter().flat_map(Matcher::exprs).chain([&it.mock]).cloned());
        asserted.chain(verified).collect()
    }
}

impl Expected {
    pub fn exprs(&self) -> &[Expr] {
        match self {
            Self::Equal(expr) | Self::Same(expr) => std::slice::from_ref(expr),
            Self::Items { items, .. } => items,
            Self::Size(_) => &[],
        }
    }

    /// Whether it is what an object has of which nothing was set.
    pub fn is_blank(&self) -> bool {
        match self {
            Self::Equal(expr) | Self::Same(expr) => expr.is_blank(),
            Self::Items { items, .. } => items.is_empty(),
            Self::Size(size) => *size == 0,
        }
    }

    /// A value that is equal to any which meets it.
    pub fn value(&self) -> Option<Expr> {
        match self {
            Self::Equal(expr) | Self::Same(expr) => Some(expr.clone()),
            Self::Items { kind, element, items, is_ordered } if *is_ordered || *kind == Container::Set => {
                Some(Expr::Container { kind: *kind, element: element.clone(), items: items.clone(), mutable: false })
            }
            Self::Items { .. } | Self::Size(_) => None,
        }
    }
}
