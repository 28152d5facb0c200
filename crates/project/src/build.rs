//! Finds the build that a file belongs to, from the folders above it, and puts questions to its tool.

use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;

use crate::build_tool::GRADLE_SETTINGS_FILES;
use crate::description::Description;
use crate::question::{Asker, Question};
use crate::{BuildTool, ProjectError, cache, gradle, maven};

/// Variables that can change a build tool's answer.
const OPTION_VARIABLES: [&str; 4] = ["MAVEN_ARGS", "MAVEN_OPTS", "GRADLE_OPTS", "GRADLE_USER_HOME"];

/// A Maven or Gradle build, seen from one file. Paths are real, except for `module_as_given`.
pub struct Build {
    pub tool: BuildTool,
    pub file: PathBuf,
    /// The nearest folder with a build file. The tool has the last word on which module owns the file.
    pub module: PathBuf,
    pub module_as_given: PathBuf,
    pub root: PathBuf,
}

impl Build {
    /// The file's path must be absolute.
    pub fn around(file: &Path) -> Option<Self> {
        Self::above(file).or_else(|| Self::above(&dunce::canonicalize(file).ok()?))
    }

    fn above(file: &Path) -> Option<Self> {
        let (folder, tool) = file.ancestors().find_map(|folder| Some((folder, tool_in(folder)?)))?;
        let module = dunce::canonicalize(folder).ok()?;
        let root = match tool {
            BuildTool::Maven => maven::root_above(&module),
            BuildTool::Gradle => gradle::root_above(&module),
        };
        let file = module.join(file.strip_prefix(folder).ok()?);
        Some(Self { tool, file, module, module_as_given: folder.to_owned(), root })
    }

    pub fn describe(&self, asker: &Asker) -> Result<Description, ProjectError> {
        let options = OPTION_VARIABLES.map(std::env::var_os);
        let scripts = (maven::EXTENSION, gradle::SCRIPT);
        let tests = (self.source_folder(), self.tool == BuildTool::Maven && maven::is_integration_test(&self.file));
        let key = cache::key(&(self.tool as u8, &self.root, tests, &asker.jdk.home, options, scripts));
        cache::remember(&key, || {
            let mut description: Description = self.ask(&[], asker)?;
            description.build_files.extend(match self.tool {
                BuildTool::Gradle => gradle::settings_files(&self.root),
                BuildTool::Maven => maven::settings_files(&self.root),
            });
            let outputs = description.classpath.iter().chain(&description.processor_path);
            let grounds = cache::Grounds {
                unchanged: description.build_files.clone(),
                present: outputs.chain(&description.toolchain).cloned().collect(),
            };
            Ok((description, grounds))
        })
    }

    pub fn fetch(&self, artifacts: &[String], asker: &Asker) -> Result<Vec<PathBuf>, ProjectError> {
        self.ask(artifacts, asker)
    }

    fn ask<T: DeserializeOwned>(&self, fetch: &[String], asker: &Asker) -> Result<T, ProjectError> {
        let question = &Question { file: &self.file, fetch };
        match self.tool {
            BuildTool::Gradle => gradle::ask(&self.root, question, asker),
            BuildTool::Maven => maven::ask(&self.root, &self.module, question, asker),
        }
    }

    /// Files that share this folder share an answer: `src/test` and `src/integrationTest` may differ.
    fn source_folder(&self) -> &Path {
        let within_module = self.file.ancestors().skip(1).take_while(|folder| *folder != self.module);
        let below_src = within_module.filter(|folder| folder.parent().is_some_and(|parent| parent.ends_with("src")));
        below_src.last().or(self.file.parent()).unwrap_or(&self.module)
    }
}

/// Whether the folder has a build file of any tool.
pub fn is_module(folder: &Path) -> bool {
    tool_in(folder).is_some()
}

/// A project that has both builds is taken to use the one that has left its output.
fn tool_in(folder: &Path) -> Option<BuildTool> {
    let has_gradle = gradle::BUILD_FILES.iter().chain(&GRADLE_SETTINGS_FILES).any(|name| folder.join(name).is_file());
    let only_gradle_ran = || folder.join("build/classes").is_dir() && !folder.join("target").is_dir();
    if folder.join("pom.xml").is_file() && !(has_gradle && only_gradle_ran()) {
        Some(BuildTool::Maven)
    } else {
        has_gradle.then_some(BuildTool::Gradle)
    }
}
