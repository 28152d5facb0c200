//! The engine on real JVMs, with copies of the projects in `tests/projects`.

mod current_code;
mod faults;
mod fixtures;
mod matrix;
mod project;
mod refusals;
mod saved_files;
mod shared_stubs;
mod strategies;
mod workers;
