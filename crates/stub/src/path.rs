//! The path of a run: the decisions that the production code made, in order.

use serde::{Deserialize, Serialize};

use crate::{OriginId, Place};

/// A condition, a switch or a filter of the production code. It is the same in every JVM that has the same classes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct BranchId(pub i32);

/// One decision. Only a traced run says what it was made on.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Branch {
    pub id: BranchId,
    pub place: Place,
    /// Zero or one for a condition, and the selector for a switch.
    pub outcome: i32,
    /// The positions of the run's comparisons that led to it. Each has its operator, its operands and their origins.
    #[serde(default)]
    pub comparisons: Vec<usize>,
    /// The origins of what the jump itself tested, or of the item that a filter was asked about.
    #[serde(default)]
    pub operands: Vec<OriginId>,
    #[serde(default)]
    pub is_on_other_thread: bool,
}
