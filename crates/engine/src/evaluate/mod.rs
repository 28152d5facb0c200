//! Runs the search's candidates on workers.

pub(crate) mod batch;
pub(crate) mod evaluator;
pub(crate) mod runner;
