//! Time and memory, each figure beside a baseline from the same run and with its target.

mod audit;
mod figure;
mod latency;
mod memory;
mod scale;

pub use audit::audit;
pub use figure::Figure;
pub use latency::latency;
pub use memory::memory;
pub use scale::scale;
