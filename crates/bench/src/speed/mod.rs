//! Time and memory, each figure beside a baseline from the same run and with its target.

mod figure;
mod latency;
mod memory;
mod scale;
mod throughput;

pub use figure::{Figure, Target};
pub use latency::latency;
pub use memory::memory;
pub use scale::scale;
pub use throughput::throughput;
