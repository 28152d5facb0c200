//! The engine on real JVMs, with copies of the projects in `tests/projects`.

mod current_code;
mod faults;
mod fixtures;
mod frameworks;
mod gradle;
mod matrix;
mod mockito;
mod project;
mod refusals;
mod saved_files;
mod shared_stubs;
mod strategies;
mod workers;
