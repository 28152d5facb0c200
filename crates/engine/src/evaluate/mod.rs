//! Runs the search's candidates on workers.

pub(crate) mod batch;
pub(crate) mod evaluator;
mod leaks;
pub(crate) mod runner;
