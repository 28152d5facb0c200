//! What a build says about a module, before anything is filtered or added. The Maven extension and the Gradle
//! script write it as JSON, and the cache keeps it.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use crate::SourceSet;

#[derive(Debug, Default, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Description {
    pub root: PathBuf,
    pub project_root: PathBuf,
    pub build_folder: PathBuf,
    pub working_folder: PathBuf,
    /// The JDK that the build itself chooses for its tests.
    pub toolchain: Option<PathBuf>,
    /// If the build only says which versions will do.
    #[serde(default)]
    pub toolchain_versions: Vec<u32>,
    pub classpath: Vec<PathBuf>,
    /// What javac needs besides, for this module or for a sibling.
    pub compile_only: Vec<PathBuf>,
    /// The entries of the classpath that the tests are not compiled against.
    pub run_only: Vec<PathBuf>,
    pub jvm_args: Vec<String>,
    pub environment: BTreeMap<String, String>,
    /// As the build spells it: "1.8" or "17".
    pub release: Option<String>,
    pub encoding: Option<String>,
    pub processor_path: Vec<PathBuf>,
    pub compiler_args: Vec<String>,
    pub source_sets: Vec<SourceSet>,
    /// The files whose change makes this description out of date. They need not exist.
    pub build_files: Vec<PathBuf>,
}
