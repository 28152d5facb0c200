//! Asks Gradle through an init script, which adds tasks and changes no file of the build.

mod jdks;

use std::path::{Path, PathBuf};
use std::{env, fs};

pub use jdks::on_a_fitting_jdk;
use serde::de::DeserializeOwned;
use walkdir::{DirEntry, WalkDir};

use crate::build_tool::{GRADLE_SETTINGS_FILES, has_gradle_settings};
use crate::question::{Asker, Question};
use crate::{BuildTool, ProjectError, cache};

pub const SCRIPT: &str = include_str!("answer.gradle");
pub const BUILD_FILES: [&str; 2] = ["build.gradle", "build.gradle.kts"];

/// The script reads every project from one task, which most of these features forbid; watching files forbids a
/// project cache of our own. As properties rather than flags, they are ignored by versions that lack them.
const FEATURES_OFF: [&str; 7] = [
    "-Dorg.gradle.vfs.watch=false",
    "-Dorg.gradle.isolated-projects=false",
    "-Dorg.gradle.configuration-cache=false",
    "-Dorg.gradle.unsafe.configuration-cache=false",
    "-Dorg.gradle.unsafe.isolated-projects=false",
    "-Dorg.gradle.configureondemand=false",
    "-Dorg.gradle.parallel=false",
];

pub fn ask<T: DeserializeOwned>(root: &Path, question: &Question, asker: &Asker) -> Result<T, ProjectError> {
    on_a_fitting_jdk(root, asker, |asker| ask_on_jdk(root, question, asker))
}

fn ask_on_jdk<T: DeserializeOwned>(root: &Path, question: &Question, asker: &Asker) -> Result<T, ProjectError> {
    let (gradle, _) = asker.working_program(BuildTool::Gradle, root)?;
    let scratch = cache::scratch_folder()?;
    let script = scratch.path().join("answer.gradle");
    fs::write(&script, SCRIPT).map_err(ProjectError::io("write to the cache folder"))?;
    let command = || {
        let mut command = gradle.command();
        command.current_dir(root).arg("--init-script").arg(&script);
        command.arg("--project-cache-dir").arg(scratch.path().join("project-cache"));
        command.args(FEATURES_OFF).args(["--no-daemon", "--console=plain", "--continue", "stubcoderAnswer"]);
        command
    };
    asker.ask(BuildTool::Gradle, question, command, first_error)
}

pub fn root_above(module: &Path) -> PathBuf {
    module
        .ancestors()
        .find(|folder| has_gradle_settings(folder) || folder.ends_with("buildSrc"))
        .unwrap_or(module)
        .to_owned()
}

/// The files, other than the projects' own, that bear on Gradle's answer.
pub fn settings_files(root: &Path) -> Vec<PathBuf> {
    let user_home =
        env::var_os("GRADLE_USER_HOME").map(PathBuf::from).or_else(|| Some(env::home_dir()?.join(".gradle")));
    let of_user = user_home.iter().flat_map(|home| ["gradle.properties", "init.gradle"].map(|name| home.join(name)));
    let expected = GRADLE_SETTINGS_FILES.iter().chain(&["gradle/libs.versions.toml"]).map(|name| root.join(name));

    let is_output = |entry: &DirEntry| ["build", ".gradle", ".kotlin"].iter().any(|name| entry.file_name() == *name);
    let logic = ["gradle", "buildSrc", "build-logic"]
        .into_iter()
        .flat_map(|name| WalkDir::new(root.join(name)).into_iter().filter_entry(|entry| !is_output(entry)).flatten());
    let is_script = |entry: &DirEntry| entry.path().extension().is_some_and(|it| it == "gradle" || it == "kts");
    let applied = WalkDir::new(root).max_depth(1).into_iter().flatten().filter(is_script);
    let found = logic.chain(applied).filter(|entry| entry.file_type().is_file()).map(DirEntry::into_path);
    expected.chain(of_user).chain(found).collect()
}

/// The first paragraph under "What went wrong", which runs from the failed step down to its cause.
fn first_error(output: &str) -> Option<String> {
    let (_, report) = output.split_once("* What went wrong:")?;
    let lines = report.trim_start().lines().take_while(|line| !line.trim().is_empty() && !line.starts_with("* "));
    let steps = lines.map(|line| line.trim_start_matches([' ', '>']).trim_end());
    // These only lead from our own task to the step that failed.
    let steps = steps.filter(|step| !step.starts_with("Could not determine the dependencies of task"));
    Some(steps.take(4).collect::<Vec<_>>().join(" "))
}
