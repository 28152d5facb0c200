//! Logs all that a search is given, as lines of JSON. The rules' unit tests replay such lines without a JVM.

use serde::{Deserialize, Serialize};
use stub::{Observation, Program, TestModel, Type, TypeInfo};

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) enum Entry {
    /// The test, and its run as it is.
    Start(Box<TestModel>, Observation),
    Run(Program, Observation),
    /// The flag says whether members were asked for.
    Type(Type, bool, TypeInfo),
}

pub(crate) fn log(entry: impl FnOnce() -> Entry) {
    tracing::trace!(target: "transcript", "{}", serde_json::json!(entry()));
}
