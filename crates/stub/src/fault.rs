//! Small faults that the harness can plant in the production code, one at a time, to see whether a test notices.

use serde::{Deserialize, Serialize};

use crate::Place;

/// The same in every JVM that has loaded the same classes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct FaultId(pub i32);

/// One that could be planted in code that a run reached.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Fault {
    pub id: FaultId,
    pub kind: FaultKind,
    pub place: Place,
    /// In this run it would have changed nothing: its branch always went that way, or its argument was always null.
    #[serde(default)]
    pub is_inert: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum FaultKind {
    /// A branch always goes one way. Each condition has two of these.
    Condition,
    /// A sum becomes a difference, a product a quotient, and the reverse.
    Operator,
    /// A number is one more, or a text has another letter.
    Constant,
    /// A call whose result is not used is not made.
    DroppedCall,
    /// An argument is null, or one more if it is a number.
    Argument,
}
