//! The real binary, on copies of the bundled example, with real JVMs.

mod audit;
mod background;
mod clients;
mod command_line;
mod concurrent_edits;
mod cover;
mod editor;
mod example;
mod files;
mod held_repairs;
mod jdks;
mod manual;
#[cfg(target_os = "linux")]
mod processes;
mod protocol;
mod searches;
