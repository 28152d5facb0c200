//! Judges a repair that passes: does it only follow an interface, or does it change what the test says?

pub(crate) mod changes;
mod class_file;
pub(crate) mod earlier;
mod flows;
pub(crate) mod git;
pub(crate) mod judgement;
mod new_stubs;
pub(crate) mod overloads;
mod placement;
pub(crate) mod reasons;
pub(crate) mod reviewer;
pub(crate) mod signatures;
pub(crate) mod summary;
mod versions;
