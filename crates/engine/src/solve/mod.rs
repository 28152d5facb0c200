//! The pipeline itself, for one test and for a file.

mod collaborators;
mod conclusion;
mod known_renames;
mod platform;
mod preparation;
pub(crate) mod repair;
pub(crate) mod single_test;
pub(crate) mod upper_bounds;
pub(crate) mod whole_class;
pub(crate) mod whole_file;
