//! What one run of the test showed. It holds facts; judging them is the search's job.

use std::sync::Arc;

use serde::Deserialize;

use crate::{Expr, Literal, Matcher, Method, MockKind, Reaction, SiteId, StatementId, StubCall, Type, Typed, Var};

/// How much a run reports beyond its outcome.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "SCREAMING_SNAKE_CASE")]
pub enum Detail {
    Brief,
    /// The constants of the code that ran for the first time.
    NewConstants,
    /// The constants of all code that ran, and the variables.
    Full,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Observation {
    /// Nothing, if every test passed.
    pub failure: Option<Failure>,
    /// How many sites were passed: the progress through the test's statements.
    pub sites_passed: u32,
    pub calls: Vec<Call>,
    pub oracles: Vec<Oracle>,
    pub comparisons: Vec<Comparison>,
    /// Getters that were called on the objects that the program made.
    pub reads: Vec<(Var, String)>,
    /// Keys that were looked for in vain in the maps that the program made, which are told by their size.
    pub missed_keys: Vec<(usize, Value)>,
    /// The basic blocks of production code that ran.
    pub coverage: Vec<i32>,
    /// How many of them start a catch clause.
    pub caught: u32,
    /// The user's stubs that were reached, and those of them that no call used and that are not lenient.
    pub stubbed: Vec<StatementId>,
    pub unused: Vec<StatementId>,
    /// The runner refuses unused stubs, but does not look for them in a run of one test.
    pub strict_runner: bool,
    /// The side effects that the guard stopped.
    pub stopped: Vec<String>,
    /// Only when asked for: the literals, constants and caught exception classes of the code that ran.
    pub constants: Vec<Typed>,
    /// Only when asked for: the variables in scope at the last site.
    pub variables: Vec<(String, Value)>,
    /// How long the run took, in microseconds.
    pub micros: u64,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Failure {
    pub kind: FailureKind,
    #[serde(default)]
    pub class: String,
    #[serde(default)]
    pub message: String,
    /// The line of the test file on which it happened.
    #[serde(default)]
    pub line: Option<u32>,
    /// A cast that failed on the way wanted this type.
    #[serde(default)]
    pub cast: Option<Type>,
}

impl Failure {
    pub fn new(kind: FailureKind, message: impl Into<String>) -> Self {
        Self { kind, class: String::new(), message: message.into(), line: None, cast: None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum FailureKind {
    Assertion,
    Exception,
    /// Strict stubs found one that nothing used.
    UnusedStub,
    /// Strict stubs found a call with other arguments than its stub's.
    ArgumentMismatch,
    /// Mockito refused a reaction that does not suit its method, such as `doNothing` where a value is due.
    UnfitReaction,
    /// The program's own code threw, or could not be evaluated.
    Invalid,
    /// It waited for too long.
    Blocked,
    /// It looped, overflowed its stack or heap, exited, or took its JVM with it.
    Runaway,
    SideEffect,
    /// It is disabled, or an assumption failed.
    Skipped,
    /// No runner knows it.
    NotFound,
}

impl FailureKind {
    pub fn did_not_run(self) -> bool {
        matches!(self, Self::Skipped | Self::NotFound)
    }
}

/// A call on a mock that the test can name.
#[derive(Clone, Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Call {
    pub mock: Expr,
    pub kind: MockKind,
    pub method: Arc<Method>,
    /// One for each declared parameter.
    pub arguments: Vec<Value>,
    /// The last site before it.
    pub site: SiteId,
    pub answer: Answerer,
    pub returned: Value,
    /// The test made it on a spy: it is the act, and must not be stubbed.
    #[serde(default)]
    pub is_act: bool,
    /// The mock refuses a call that differs in its arguments from a stub that is still unused.
    #[serde(default)]
    pub strict: bool,
}

impl Call {
    /// What is called, whatever the arguments.
    pub fn callee(&self) -> (&Expr, &Method) {
        (&self.mock, &self.method)
    }

    /// A new stub for this call, just before it.
    pub fn stub(&self, matchers: Vec<Matcher>, reactions: Vec<Reaction>) -> StubCall {
        let (mock, method) = (self.mock.clone(), self.method.clone());
        StubCall { site: self.site, mock, kind: self.kind, method, matchers, reactions, mends: None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Answerer {
    Default,
    /// The program's element at this index.
    Program(usize),
    Statement(StatementId),
    /// A stub that is not ours to change.
    Elsewhere,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Oracle {
    /// Zero outside the test file.
    pub line: u32,
    pub name: String,
    pub passed: bool,
    /// Operands are recorded only for an oracle that failed.
    #[serde(default)]
    pub expected: Vec<Value>,
    #[serde(default)]
    pub actual: Option<Value>,
    #[serde(default)]
    pub wanted: Option<Wanted>,
}

/// The call that a `verify` asks for. An argument is absent where a matcher does not name one value.
#[derive(Clone, Debug, Deserialize)]
pub struct Wanted {
    pub mock: Option<Expr>,
    pub method: Arc<Method>,
    pub arguments: Vec<Option<Value>>,
}

#[derive(Clone, Debug, Deserialize)]
pub struct Comparison {
    pub id: i32,
    /// How many of the run's calls came before it.
    #[serde(default)]
    pub after: usize,
    pub test: Test,
    pub left: Value,
    pub right: Value,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Test {
    Equal,
    Order,
    StartsWith,
    EndsWith,
    Contains,
    /// The left was split at the right.
    Split,
    /// The right is a class literal.
    InstanceOf,
}

/// A snapshot of an object, and the expressions by which the test could name it.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Deserialize)]
pub struct Value {
    pub shape: Shape,
    #[serde(default)]
    pub names: Vec<Expr>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Deserialize)]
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
        Self { shape: Shape::Literal(literal), names: Vec::new() }
    }
}

impl Value {
    pub fn literal(&self) -> Option<&Literal> {
        if let Shape::Literal(literal) = &self.shape { Some(literal) } else { None }
    }

    pub fn is_null(&self) -> bool {
        self.literal() == Some(&Literal::Null)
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
            Shape::Literal(Literal::String(text)) => write!(f, "{text:?}"),
            Shape::Literal(literal) => f.write_str(&literal.text()),
            Shape::Constant(_, text) | Shape::Text(_, text) => f.write_str(text),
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

impl Observation {
    pub fn failed(failure: Failure) -> Self {
        Self { failure: Some(failure), ..Self::default() }
    }

    pub fn failure_kind(&self) -> Option<FailureKind> {
        self.failure.as_ref().map(|failure| failure.kind)
    }

    pub fn oracles_met(&self) -> usize {
        self.oracles.iter().filter(|oracle| oracle.passed).count()
    }

    /// The oracle at which the test stopped.
    pub fn failing_oracle(&self) -> Option<&Oracle> {
        self.failure.as_ref().and(self.oracles.iter().rev().find(|oracle| !oracle.passed))
    }

    /// The calls that the program's element at `index` answered.
    pub fn answered_by(&self, index: usize) -> impl Iterator<Item = &Call> {
        self.calls.iter().filter(move |call| call.answer == Answerer::Program(index))
    }
}
