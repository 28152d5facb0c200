//! Judges a repair that passes: does it only follow an interface, or does it change what the test says?

pub(crate) mod changes;
pub(crate) mod earlier;
mod flows;
mod git;
pub(crate) mod judgement;
pub(crate) mod overloads;
pub(crate) mod reasons;
pub(crate) mod reviewer;
pub(crate) mod summary;
