//! What the tools take. The doc comments are the descriptions that a model reads.

use std::path::PathBuf;

use schemars::JsonSchema;
use serde::Deserialize;

pub const LONGEST_TIMEOUT: u64 = 600;

#[derive(Deserialize, JsonSchema)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct RunTests {
    /// Java files or folders. A production file stands for the tests that use it.
    #[schemars(length(min = 1))]
    pub paths: Vec<PathBuf>,
    /// Only these tests, each as `method` or `Class#method`.
    #[serde(default)]
    pub tests: Vec<String>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct GenerateStubs {
    /// Files of tests, or folders of them.
    #[schemars(length(min = 1))]
    pub paths: Vec<PathBuf>,
    /// Only these tests, each as `method` or `Class#method`. By default it is all that fail.
    #[serde(default)]
    pub tests: Vec<String>,
    /// Apply the edit to the files. Otherwise it is only returned.
    #[serde(default)]
    pub write: bool,
    /// The time for the search of each test.
    #[schemars(with = "Option<i32>", range(min = 1, max = LONGEST_TIMEOUT))]
    pub timeout_seconds: Option<u64>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct RepairStubs {
    /// Files of tests, or folders of them.
    #[schemars(length(min = 1))]
    pub paths: Vec<PathBuf>,
    /// Only this test, as `method` or `Class#method`. By default it is all that fail.
    pub test: Option<String>,
    /// The git revision on which the tests passed. By default it is the last build, or else the latest commits.
    pub since: Option<String>,
    /// Apply the edit to the files. Otherwise it is only returned.
    #[serde(default)]
    pub write: bool,
    /// The time for the search of each test.
    #[schemars(with = "Option<i32>", range(min = 1, max = LONGEST_TIMEOUT))]
    pub timeout_seconds: Option<u64>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct AuditTests {
    /// Test or production files, or folders of them.
    #[schemars(length(min = 1))]
    pub paths: Vec<PathBuf>,
    /// Only the production lines and the tests that differ from this git revision, such as `HEAD` or `main`.
    pub since: Option<String>,
    /// Apply the better stubs to the files. Otherwise they are only returned.
    #[serde(default)]
    pub write: bool,
}

#[derive(Deserialize, JsonSchema)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct GenerateTests {
    /// Production files or folders of them; or, with `test`, one file of tests.
    #[schemars(length(min = 1))]
    pub paths: Vec<PathBuf>,
    /// Only this method of a single production file.
    pub method: Option<String>,
    /// Only the lines that differ from this git revision, such as `HEAD` or `main`.
    pub since: Option<String>,
    /// A test that ends in its call of the code. It gets its stubs and its assertions, and no other is written.
    pub test: Option<String>,
    /// Apply the edit to the files. Otherwise it is only returned.
    #[serde(default)]
    pub write: bool,
    /// The time for the search of each method.
    #[schemars(with = "Option<i32>", range(min = 1, max = LONGEST_TIMEOUT))]
    pub timeout_seconds: Option<u64>,
}
