//! Java files as they are saved: finding them, reading them, and turning edits into diffs and writes.

pub mod changes;
pub mod discovery;
pub mod language;
pub mod roots;
pub mod saved_file;
