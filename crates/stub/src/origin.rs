//! Where the values of a traced run came from: a graph whose leaves are the answers of mocks and the test's variables.

use serde::{Deserialize, Serialize};

use crate::Shape;

/// An index into a run's origins. An origin's operands have smaller ones than it has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct OriginId(pub usize);

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Origin {
    pub source: Source,
    /// What the value was at that point, if it was a literal, an enum's constant or a value class of the JDK.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub shape: Option<Shape>,
}

/// A `path` leads from a value to a part of it, by the names of fields or properties and the indexes of items.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Source {
    /// What the run's call at this position returned or threw, whether a stub answered it or not.
    Answer { call: usize, path: Vec<String> },
    /// A variable of the test, which reached the code by another way than a mock's answer.
    Variable { name: String, path: Vec<String> },
    /// An operand in which neither had a part, such as a constant of the code.
    Constant,
    Computed {
        operation: Operation,
        operands: Vec<OriginId>,
        /// Nothing in test code.
        #[serde(default, skip_serializing_if = "Option::is_none")]
        place: Option<Place>,
    },
}

/// An instruction, or a summary of a method of the JDK. A method's receiver is its first operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Operation {
    /// Of numbers; or of a time or a duration and an amount, which is a `Duration` or a `Period` or counts days.
    Add,
    Subtract,
    Multiply,
    Divide,
    Negate,
    /// The same value as another type or as text: a cast, parsing, printing, an enum's name.
    Convert,
    /// To some scale, in any mode.
    Round,
    Min,
    Max,
    /// The texts of the operands in order, be it by `+`, a builder, `join` or a format.
    Concatenate,
    /// A piece of its first operand's text: by `substring`, `split` or `trim`.
    Slice,
    ChangeCase,
    /// How many items or characters its operand has.
    Size,
    /// The result depends on the operands in some other way.
    Other,
}

/// A line of the project's code.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Place {
    /// The source file's path below its root, as its package gives it: `shop/Till.java`.
    pub file: String,
    pub line: u32,
}

impl std::fmt::Display for Place {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{}:{}", self.file.rsplit('/').next().unwrap_or_default(), self.line)
    }
}
