//! The engine on real JVMs, with copies of the projects in `tests/projects`.

mod arrangements;
mod audit;
mod bank;
mod billing;
mod cover;
mod cover_set_up;
mod cover_wording;
mod current_code;
mod faults;
mod frameworks;
#[cfg(unix)]
mod gradle;
mod held_repairs;
mod leftovers;
mod local_values;
mod matrix;
mod mockito;
mod new_stubs;
mod project;
mod reach;
mod refactorings;
mod refusals;
mod run_tests;
mod saved_files;
mod shared_stubs;
mod side_effects;
mod signatures;
mod slow_starts;
mod spring;
mod strategies;
mod strength;
mod unsolved;
mod whole_class;
mod workers;
#[cfg(unix)]
#[path = "../../../../tests/tools/wrapper.rs"]
mod wrapper;
