//! The exchange with code that we inject into a build: a question in the environment, and a JSON file in answer.
//! Nothing is parsed from the tool's own output, except the error when there is no answer.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde::de::DeserializeOwned;
use tokio_util::sync::CancellationToken;

use crate::build_tool::has_gradle_settings;
use crate::process::{self, Finished};
use crate::{BuildTool, Jdk, ProjectError, cache};

/// Answered with the description of the module that owns the file.
pub struct Question<'a> {
    pub file: &'a Path,
    /// If there are any, the answer is instead the paths of these jars, each given as `group:artifact:version`.
    pub fetch: &'a [String],
}

pub struct Asker<'a> {
    pub jdk: &'a Jdk,
    pub cancel: &'a CancellationToken,
}

impl Asker<'_> {
    pub fn run(&self, mut command: Command) -> Result<Finished, ProjectError> {
        command.env("JAVA_HOME", &self.jdk.home).envs(process::unicode_locale());
        process::run(&mut command, self.cancel, process::SILENCE_LIMIT)
    }

    /// Asks offline, then online if that did not do. An answer counts even if the build went on to fail,
    /// since sources that do not compile are the usual state when we are asked.
    pub fn ask<T: DeserializeOwned>(
        &self,
        tool: BuildTool,
        question: &Question,
        command: impl Fn() -> Command,
        first_error: fn(&str) -> Option<String>,
    ) -> Result<T, ProjectError> {
        let scratch = cache::scratch_folder()?;
        let answer_file = scratch.path().join("answer.json");
        let attempt = |flags: &[&str]| {
            let mut command = command();
            command.args(flags).env("STUBCODER_ANSWER", &answer_file);
            command.env("STUBCODER_FILE", question.file).env("STUBCODER_FETCH", question.fetch.join(","));
            self.run(command)
        };
        let mut finished = attempt(&["--offline"])?;
        if !answer_file.exists() || finished.output.contains("offline mode") {
            // A plain console hears of Gradle's downloads only at this level, and silence is taken for a hang.
            finished = attempt(if tool == BuildTool::Gradle { &["--info"] } else { &[] })?;
        }

        let error = match fs::read(&answer_file).map(|json| serde_json::from_slice(&json)) {
            Ok(Ok(answer)) => return Ok(answer),
            Ok(Err(error)) => format!("its answer could not be read: {error}"),
            Err(_) => first_error(&finished.output).unwrap_or_else(|| finished.last_line()),
        };
        let folder = command().get_current_dir().map(Path::to_owned).unwrap_or_default();
        Err(ProjectError::BuildFailed { tool, folder, error })
    }

    /// The first that reports its version, of the project's wrapper and the tool on the PATH, with that report.
    pub fn working_program(&self, tool: BuildTool, root: &Path) -> Result<(process::Program, String), ProjectError> {
        let (wrapper, installed) = match tool {
            BuildTool::Gradle => ("gradlew", "gradle"),
            BuildTool::Maven => ("mvnw", "mvn"),
        };
        // A build that another includes shares its wrapper.
        let is_build = |folder: &&Path| *folder == root || tool == BuildTool::Gradle && has_gradle_settings(folder);
        let wrapper = root.ancestors().filter(is_build).find_map(|folder| process::Program::wrapper(folder, wrapper));
        let mut failure = ProjectError::NoBuildTool(tool);
        for program in wrapper.into_iter().chain(process::Program::on_path(installed)) {
            let mut command = program.command();
            command.arg("--version").current_dir(root);
            failure = match self.run(command) {
                Ok(finished) if finished.succeeded => return Ok((program, finished.output)),
                Ok(finished) => {
                    ProjectError::BuildFailed { tool, folder: root.to_owned(), error: finished.last_line() }
                }
                Err(ProjectError::Cancelled) => return Err(ProjectError::Cancelled),
                Err(error) => error,
            };
            tracing::info!("{} does not work: {failure}", program.path.display());
            remove_failed_download(&root.join(".mvn/wrapper/maven-wrapper.jar"));
        }
        Err(failure)
    }
}

/// Without a network, Maven's wrapper leaves an empty jar, and from then on fails for the user too.
fn remove_failed_download(jar: &Path) {
    if jar.metadata().is_ok_and(|metadata| metadata.len() == 0)
        && let Err(error) = fs::remove_file(jar)
    {
        tracing::warn!("could not remove the empty {}: {error}", jar.display());
    }
}
