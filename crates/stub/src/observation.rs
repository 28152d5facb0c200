//! What one run of the test showed. It holds facts; judging them is the search's job.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::{
    Branch, DirectCall, Expr, Failure, FailureKind, Fault, Matcher, Method, MockKind, Origin, OriginId, Parse, Place,
    Reaction, Shape, SiteId, StatementId, StubCall, Type, Typed, Value, Var,
};

/// How much a run reports beyond its outcome.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "SCREAMING_SNAKE_CASE")]
pub enum Detail {
    /// No values are traced.
    Brief,
    /// The origins of values, and the constants of the code that ran for the first time.
    NewConstants,
    /// Also the faults, and the operands of every oracle: all that the score reads.
    Scored,
    /// Also the constants of all code that ran, and the variables.
    Full,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Observation {
    /// Nothing, if every test passed.
    pub failure: Option<Failure>,
    /// How many sites were passed: the progress through the test's statements.
    pub sites_passed: u32,
    pub calls: Vec<Call>,
    pub oracles: Vec<Oracle>,
    pub comparisons: Vec<Comparison>,
    /// The first few times that each branch went each way, in order. A run with a fault has none.
    pub path: Vec<Branch>,
    /// Only in a traced run: where its values came from. An [`OriginId`] is an index into this.
    pub origins: Vec<Origin>,
    /// Getters that were called on the objects that the program made.
    pub reads: Vec<(Var, String)>,
    /// Keys that were looked for in vain in the maps that the program made, which are told by their size.
    pub missed_keys: Vec<(usize, Value)>,
    /// Only in a traced run: the first few, in order.
    pub parses: Vec<Parse>,
    /// Only in a run of [`Detail::Full`] that fails: the last call of each instruction, in order.
    pub direct_calls: Vec<DirectCall>,
    /// The basic blocks of production code that ran.
    pub coverage: Vec<i32>,
    /// From [`Detail::Scored`] on: the faults of that code in the order in which it ran, then the unreached ones.
    pub faults: Vec<Fault>,
    /// How many of the blocks start a catch clause.
    pub caught: u32,
    /// The user's stubs that were reached, and those of them that no call used and that are not lenient.
    pub stubbed: Vec<StatementId>,
    pub unused: Vec<StatementId>,
    /// The runner refuses unused stubs, but does not look for them in a run of one test.
    pub strict_runner: bool,
    /// The project's code asked `java.time` for the present, without a clock of its own.
    pub reads_clock: bool,
    /// Only in a traced run: the values of stubs that a branch or an oracle weighed against something from outside. The
    /// flag says whether that was the clock.
    pub decisions: Vec<(OriginId, bool)>,
    /// The pieces of the oracles' expected texts that came from outside the project's text. No stub may spell one.
    pub withheld: Vec<String>,
    /// By how many milliseconds the JVM's zone is ahead of UTC.
    pub zone_offset: i64,
    /// Production code drew a random number.
    pub draws_at_random: bool,
    /// The side effects that the guard stopped.
    pub stopped: Vec<String>,
    /// The first thing that it did to a file, a database or a service of the user's, as in `appending to /a/b`.
    pub store: Option<String>,
    /// The classes loaded so far that could not be instrumented, so that nothing is known of what they do.
    pub uninstrumented: Vec<String>,
    /// Only when asked for: the literals, constants and caught exception classes of the code that ran.
    pub constants: Vec<Typed>,
    /// Only in a run of [`Detail::Full`] in which Spring served a request: the exceptions that it turns into a response,
    /// each with the status, or with zero if a handler chooses that.
    pub mapped_exceptions: Vec<(Type, i64)>,
    /// Only when asked for: the variables in scope at the last site.
    pub variables: Vec<(String, Value)>,
    /// Only of a probe whose act did not crash.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub act: Option<crate::Act>,
    /// How long the run took, in microseconds.
    pub micros: u64,
}

/// A call on a mock that the test can name.
#[derive(Clone, Debug, Serialize, Deserialize)]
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
    /// The line of the project's code that made it. Only in a traced run.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub place: Option<Place>,
    pub returned: Value,
    /// The test made it on a spy: it is the act, and must not be stubbed.
    #[serde(default)]
    pub is_act: bool,
    /// A thread other than the test's made it.
    #[serde(default)]
    pub is_on_other_thread: bool,
    /// The mock refuses a call that differs in its arguments from a stub that is still unused.
    #[serde(default)]
    pub strict: bool,
    /// The line of the test file's stub that answered it. Only in an audit.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub stub_line: Option<u32>,
    /// The class of what it threw.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub thrown: Option<Type>,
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

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Answerer {
    Default,
    /// The program's element at this index.
    Program(usize),
    Statement(StatementId),
    /// A stub that is not ours to change.
    Elsewhere,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Oracle {
    /// Zero outside the test file.
    pub line: u32,
    pub name: String,
    pub passed: bool,
    /// Operands are recorded only for an oracle that failed, or from [`Detail::Scored`] on.
    #[serde(default)]
    pub expected: Vec<Value>,
    #[serde(default)]
    pub actual: Option<Value>,
    #[serde(default)]
    pub wanted: Option<Wanted>,
}

/// The call that a `verify` asks for. An argument is absent where a matcher does not name one value. Variable arguments
/// stand in their array, or one by one if they have matchers.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Wanted {
    pub mock: Option<Expr>,
    pub method: Arc<Method>,
    pub arguments: Vec<Option<Value>>,
}

impl Wanted {
    /// Each of the call's arguments for which one value is wanted, with that value.
    pub fn beside<'c>(&self, call: &'c Call) -> impl Iterator<Item = (&'c Value, &Value)> {
        let is_array =
            |last: &Option<Value>| matches!(last, Some(Value { shape: Shape::Items(Type::Array(_), _), .. }));
        let is_packed = self.arguments.len() == call.arguments.len() && self.arguments.last().is_some_and(is_array);
        let had: Vec<&Value> = match call.arguments.split_last() {
            Some((last, fixed)) if self.method.varargs && !is_packed => fixed.iter().chain(last.parts()).collect(),
            _ => call.arguments.iter().collect(),
        };
        had.into_iter().zip(&self.arguments).filter_map(|(had, due)| Some((had, due.as_ref()?)))
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Comparison {
    pub id: i32,
    /// How many of the run's calls came before it.
    #[serde(default)]
    pub after: usize,
    pub test: Relation,
    pub left: Value,
    pub right: Value,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Relation {
    Equal,
    Order,
    StartsWith,
    EndsWith,
    Contains,
    /// The left was split at the right.
    Split,
    /// The right is a class literal.
    InstanceOf,
    /// The right is a key that was looked up in a parsed document. The left is that as JSON, or else its keys.
    Member,
}

impl Observation {
    /// Whether a probe's act has ended in an exception that a test may expect.
    pub fn has_thrown(&self) -> bool {
        self.act.as_ref().is_some_and(|it| it.has_thrown)
    }

    pub fn failed(failure: Failure) -> Self {
        Self { failure: Some(failure), ..Self::default() }
    }

    pub fn failure_kind(&self) -> Option<FailureKind> {
        self.failure.as_ref().map(|failure| failure.kind)
    }

    /// Whether the test sleeps or polls, so that few runs of it can be afforded.
    pub fn is_slow(&self) -> bool {
        self.micros > 300_000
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
