//! What the engine tells its caller: progress, outcomes, edits and errors, and their wording.

pub(crate) mod audit;
pub(crate) mod cover;
pub(crate) mod edit;
pub(crate) mod error;
pub(crate) mod explain;
pub(crate) mod obstacle;
pub(crate) mod outcome;
pub(crate) mod progress;
pub(crate) mod strength;
pub(crate) mod test_run;
pub(crate) mod unsolved;
