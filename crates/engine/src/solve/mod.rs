//! The pipeline itself, for one test and for a file.

mod arrangement;
mod collaborators;
mod conclusion;
pub(crate) mod generation;
mod known_renames;
mod platform;
mod preparation;
pub(crate) mod repair;
pub(crate) mod single_test;
pub(crate) mod upper_bounds;
pub(crate) mod whole_class;
pub(crate) mod whole_file;
