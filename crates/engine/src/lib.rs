//! Generate and repair as one pipeline. Knows nothing of LSP or terminals.

mod outcome;
mod request;
mod settings;

pub use outcome::*;
pub use request::*;
pub use settings::*;
