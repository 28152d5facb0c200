//! What an audit reads from syntax: where a fault of the bytecode stands, what nobody would test, and what a test checks.

mod arid;
mod checks;
mod flows;
mod spots;
mod unrun;
mod wording;

pub(crate) use arid::is_accessor;
pub use checks::Checks;
pub use flows::Raise;
pub use spots::SourceFault;
pub use unrun::{Coverage, Unrun};
pub use wording::quoted;
