//! From a test's file to everything needed to compile and run it: module, JDK, classpath and JVM arguments.
//!
//! The build tool is asked once and its answer is cached until a build file changes. All calls block. This crate
//! knows nothing of stubs.

mod arguments;
mod build;
mod build_tool;
mod byte_buddy;
mod cache;
mod class_files;
mod code_page;
mod description;
mod doctor;
mod encoding;
mod error;
mod frameworks;
mod given;
mod gradle;
mod jdk;
mod jdk_choice;
mod launcher;
mod maven;
mod module;
mod other_languages;
pub mod process;
mod question;
mod removed;
mod resolve;
mod sources;
mod spelling;
pub mod text;
pub mod xml;

pub use build::is_module;
pub use build_tool::BuildTool;
pub use cache::cache_folder;
pub use code_page::system_encoding;
pub use doctor::{Check, diagnose};
pub use encoding::declared_encoding;
pub use error::ProjectError;
pub use frameworks::{Frameworks, Version};
pub use jdk::Jdk;
pub use module::Module;
pub use resolve::{Query, resolve, resolve_any};
pub use sources::{SourceSet, StaleSource};
