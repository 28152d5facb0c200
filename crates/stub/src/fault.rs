//! Small faults that the harness can plant in the production code, one at a time, to see whether a test notices.

use serde::{Deserialize, Serialize};

use crate::Place;

/// The same in every JVM that has loaded the same classes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct FaultId(pub i32);

/// One that could be planted in code that a run reached, or could have.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Fault {
    pub id: FaultId,
    pub kind: FaultKind,
    pub place: Place,
    pub exposure: Exposure,
}

/// What a fault would have done to a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Exposure {
    /// It would have changed a value or the path, which the test may or may not notice.
    Live,
    /// It would have changed nothing: its branch always went that way, or its argument was always null.
    Inert,
    /// Its code did not run, though it is in a method that did, or in one of the same class which that calls.
    Unreached,
    /// A class's initialiser came to it, where no fault can be tried. Only an audit is told of these.
    Initial,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum FaultKind {
    /// A condition or a filter always goes one way, or a switch takes its next case.
    Condition,
    /// A sum becomes a difference, a product a quotient, and the reverse.
    Operator,
    /// A number is one more, or a text has another letter.
    Constant,
    /// A call whose result is not used is not made.
    DroppedCall,
    /// An argument is null, or one more if it is a number.
    Argument,
    /// Of the items that are summed up, only one counts.
    Sum,
    /// `<` becomes `<=`, and the like. Only an audit and a probe plant this kind and the next.
    Boundary,
    /// A method returns an empty value or null, zero, always true or always false.
    Result,
}
