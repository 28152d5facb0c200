//! A failure of the request, the set-up or our own machinery. Finding no stubs is not one.

/// Every message names the cause and the remedy.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("Cancelled.")]
    Cancelled,
    /// The request itself is at fault: not in a test, no such test, a file past the limits.
    #[error("{0}")]
    Usage(String),
    /// The project is: no JDK, no Mockito, a failed build, code that does not compile.
    #[error("{0}")]
    Setup(String),
    #[error("{0}")]
    Internal(String),
}

impl From<jvm::JvmError> for Error {
    fn from(error: jvm::JvmError) -> Self {
        match error {
            jvm::JvmError::Cancelled => Self::Cancelled,
            jvm::JvmError::Harness(_) => Self::Internal(error.to_string()),
            _ => Self::Setup(error.to_string()),
        }
    }
}

impl From<project::ProjectError> for Error {
    fn from(error: project::ProjectError) -> Self {
        if matches!(error, project::ProjectError::Cancelled) { Self::Cancelled } else { Self::Setup(error.to_string()) }
    }
}

impl From<source::TooLarge> for Error {
    fn from(error: source::TooLarge) -> Self {
        Self::Usage(error.to_string())
    }
}

impl From<std::io::Error> for Error {
    fn from(error: std::io::Error) -> Self {
        jvm::JvmError::from(error).into()
    }
}
