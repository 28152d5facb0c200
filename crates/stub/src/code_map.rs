//! The faults and the basic blocks of one production file, whether or not any test comes to them.

use serde::Deserialize;

use crate::{FaultId, FaultKind};

#[derive(Clone, Debug, Default, Deserialize)]
pub struct CodeMap {
    /// In the order in which the source evaluates them, with a lambda's where it is written.
    pub faults: Vec<FaultSite>,
    /// None are of generated code.
    pub blocks: Vec<Block>,
}

/// Bytecode has lines but no columns, so the `token` helps to find a fault in the source.
///
/// | Kind | Token | Becomes |
/// |---|---|---|
/// | Condition | The relation that always holds, as `<`; or a filter's name and verdict, as `anyMatch true` | |
/// | Operator | `+`, or a method's name | The other one |
/// | Constant | The number, or `"` and the text | The other number |
/// | Dropped call | The method's name | |
/// | Argument | `name/count/position` | `null` or `+ 1` |
/// | Sum | `total`, or the name of the method that ends a stream | |
/// | Result | `true`, `false` or nothing | The value |
#[derive(Clone, Debug, Deserialize)]
pub struct FaultSite {
    pub id: FaultId,
    pub kind: FaultKind,
    pub line: u32,
    pub token: String,
    pub becomes: String,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Block {
    /// As a run's coverage has it.
    pub id: i32,
    pub lines: Vec<u32>,
    pub starts_lambda: bool,
}
