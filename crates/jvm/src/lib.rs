//! A pool of warm JVMs that compile and run a project's tests for us, and the protocol that they speak over stdio.
//! It knows nothing of how the search works.

mod folder;
mod jar;
mod launch;
mod pool;
mod protocol;
mod worker;

pub use jar::harness_jar;
pub use launch::Launch;
pub use pool::{Lease, Pool, Urgency};
pub use protocol::*;
pub use worker::Worker;

#[derive(Debug, thiserror::Error)]
pub enum JvmError {
    #[error("Cancelled.")]
    Cancelled,
    #[error("The JVM `{java}` did not start: {cause}. Check the settings javaHome and jvmArgs.")]
    Start { java: String, cause: String },
    #[error(
        "Java cannot be given {path}, which has a letter that the system's code page {code_page} lacks. Rename the folder, or switch on UTF-8 in the system's region settings."
    )]
    BeyondCodePage { path: String, code_page: &'static str },
    /// It is gone, with what it last printed.
    #[error("The JVM that runs the test ended unexpectedly. Check the settings javaHome and jvmArgs. It said: {0}")]
    Died(String),
    #[error("The JVM that runs the test stopped answering, and was ended. Try again, or raise timeoutSeconds.")]
    Silent,
    #[error("StubCoder's harness failed. Please report this: {0}")]
    Harness(String),
    #[error(
        "StubCoder could not write its own files: {0}. Set STUBCODER_CACHE and TMPDIR to folders that you can write."
    )]
    Files(#[from] std::io::Error),
}
