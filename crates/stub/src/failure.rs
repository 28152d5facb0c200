//! Why a run failed, as typed data. The harness reads the exception; nothing on this side does.

use serde::{Deserialize, Serialize};

use crate::{OriginId, Place, Type, Value, Var};

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Failure {
    pub kind: FailureKind,
    #[serde(default)]
    pub class: String,
    /// For people only. All that the search may rely on is in the other fields.
    #[serde(default)]
    pub message: String,
    /// The line of the test file on which it happened.
    #[serde(default)]
    pub line: Option<u32>,
    /// The innermost line of the project's production code on the way to it.
    #[serde(default)]
    pub place: Option<Place>,
    /// The first few of those lines, the outermost first.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub trail: Vec<Place>,
    #[serde(default)]
    pub cause: Option<Cause>,
    /// What a failed assertion expected and what it got, as the exception itself tells them.
    #[serde(default)]
    pub operands: Option<(Value, Value)>,
}

/// What went wrong, where it is something that a stub could put right.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Cause {
    /// A cast wanted this type.
    Cast(Type),
    IndexOutOfBounds {
        index: usize,
        length: usize,
    },
    /// A null was dereferenced, unboxed or refused. Its origin is known only in a traced run.
    Null {
        origin: Option<OriginId>,
    },
    /// The code used this field of its own, which is null and came from no mock.
    UnsetField(String),
    /// Mockito cannot mock this class.
    Unmockable(Type),
    /// The object of one of the program's variables refused to be built. One of the words may name a property that it
    /// insists on.
    Refused {
        var: Var,
        names: Vec<String>,
    },
    /// A `verify` wanted its call another number of times.
    CallCount {
        wanted: u32,
        made: u32,
    },
    /// A captor was read before anything filled it.
    NothingCaptured,
    /// A JSON path, by these keys, leads to nothing.
    MissingKeys(Vec<String>),
    /// A JSON parser refused its input.
    MalformedJson,
    /// A mock was called while another call was being stubbed.
    UnfinishedStubbing,
    /// Spring found no bean of this type to inject.
    MissingBean(Type),
}

impl Failure {
    /// A class whose initialiser has failed once fails in the second way from then on. An oracle may wrap either.
    pub fn is_in_an_initialiser(&self) -> bool {
        let is_it = |class: &&str| self.class == *class || self.message.contains(&format!("Caused by {class}"));
        ["java.lang.ExceptionInInitializerError", "java.lang.NoClassDefFoundError"].iter().any(is_it)
    }

    pub fn new(kind: FailureKind, message: impl Into<String>) -> Self {
        Self {
            kind,
            class: String::new(),
            message: message.into(),
            line: None,
            place: None,
            trail: Vec::new(),
            cause: None,
            operands: None,
        }
    }

    /// The type that a failed cast wanted.
    pub fn cast(&self) -> Option<&Type> {
        if let Some(Cause::Cast(ty)) = &self.cause { Some(ty) } else { None }
    }

    /// The class that Mockito refused to mock.
    pub fn unmockable(&self) -> Option<&Type> {
        if let Some(Cause::Unmockable(class)) = &self.cause { Some(class) } else { None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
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
