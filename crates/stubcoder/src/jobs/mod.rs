//! The engine's requests on saved files, as the command line and the server for agents both make them.

pub mod audit;
pub mod bulk;
pub mod cover;
pub mod json;
pub mod report;

use engine::Error;
use tokio_util::sync::CancellationToken;

/// A terminal sends Ctrl-C to the JVMs as well, and whatever the engine made of their death is not to be trusted.
pub fn unless_interrupted<T>(result: Result<T, Error>, cancel: &CancellationToken) -> Result<T, Error> {
    if cancel.is_cancelled() { Err(Error::Cancelled) } else { result }
}
