//! The pipeline itself, for one test and for a file.

pub(crate) mod single_test;
pub(crate) mod whole_file;
