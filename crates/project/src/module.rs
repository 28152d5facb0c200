//! The answer to a query: one module of a project, as its tests see it.

use std::path::PathBuf;

use crate::{Frameworks, Jdk, SourceSet, StaleSource, sources};

/// Paths are absolute, and go through the same symbolic links as the file that was asked about.
#[derive(Clone, Debug, PartialEq)]
pub struct Module {
    pub root: PathBuf,
    /// The top of a build with several modules, otherwise the same as `root`.
    pub project_root: PathBuf,
    pub build_folder: PathBuf,
    pub working_folder: PathBuf,
    pub jdk: Jdk,
    /// The cause and its remedy, if the JDK is too new for the project's Mockito and no other would do.
    pub cannot_mock_classes: Option<String>,
    /// Test classes, classes, then siblings' folders and jars, then whichever of the JUnit Platform's launcher and
    /// engine were missing. The folders of code that was never compiled do not exist.
    pub classpath: Vec<PathBuf>,
    /// What javac needs besides, for this module or for a sibling.
    pub compile_only: Vec<PathBuf>,
    /// The entries of the classpath that the tests are not compiled against.
    pub run_only: Vec<PathBuf>,
    /// What the build passes to the tests' JVM, system properties included, less coverage and debugging agents.
    pub jvm_args: Vec<String>,
    pub environment: Vec<(String, String)>,
    /// The language level. A build that sets only `-source` may use newer APIs than `--release` would allow.
    pub release: Option<u32>,
    pub encoding: Option<String>,
    /// Empty when annotation processors are to be found on the classpath.
    pub processor_path: Vec<PathBuf>,
    /// The javac options that change what the code means, such as `-parameters` or `-Akey=value`.
    pub compiler_args: Vec<String>,
    /// This module's, tests first, then those of the siblings on its classpath.
    pub source_sets: Vec<SourceSet>,
    pub frameworks: Frameworks,
}

impl Module {
    /// The Java files that are newer than their class file or have none, sorted by path.
    pub fn stale_sources(&self) -> Vec<StaleSource> {
        sources::stale(&self.source_sets)
    }

    /// The qualified names of the built classes whose sources are gone.
    pub fn removed_classes(&self) -> Vec<String> {
        crate::removed::classes(&self.source_sets)
    }
}
