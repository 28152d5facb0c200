//! Asks Maven through a small core extension, compiled here against the user's own Maven.
//!
//! Plugins such as `dependency:build-classpath` would have to be downloaded, and would find a sibling that was never
//! installed only after running the lifecycle, with its style checks and its writes to `target`.

mod pom;

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

pub use pom::{declared_encoding, root_above};
use serde::de::DeserializeOwned;

use crate::question::{Asker, Question};
use crate::{BuildTool, ProjectError, cache};

pub const EXTENSION: [(&str, &str); 11] = [
    ("Surefire.java", include_str!("extension/Surefire.java")),
    ("CompilerPlugin.java", include_str!("extension/CompilerPlugin.java")),
    ("Participant.java", include_str!("extension/Participant.java")),
    ("Describer.java", include_str!("extension/Describer.java")),
    ("Dependencies.java", include_str!("extension/Dependencies.java")),
    ("PluginSettings.java", include_str!("extension/PluginSettings.java")),
    ("FirstBuild.java", include_str!("extension/FirstBuild.java")),
    ("Processors.java", include_str!("extension/Processors.java")),
    ("Toolchains.java", include_str!("extension/Toolchains.java")),
    ("Json.java", include_str!("extension/Json.java")),
    ("META-INF/plexus/components.xml", include_str!("extension/components.xml")),
];

/// The extension replaces this with a real phase. Should it ever fail to load, Maven stops instead of building.
const NO_PHASE: &str = "stubcoder-extension-did-not-load";

pub fn ask<T: DeserializeOwned>(
    root: &Path,
    module: &Path,
    question: &Question,
    asker: &Asker,
) -> Result<T, ProjectError> {
    let (maven, version_report) = asker.working_program(BuildTool::Maven, root)?;
    let mut extension_option = OsString::from("-Dmaven.ext.class.path=");
    extension_option.push(compiled_extension(&version_report, root, asker)?);
    let ask_in = |folder: &Path| {
        let command = || {
            let mut command = maven.command();
            command.current_dir(folder).arg(&extension_option);
            command.env("STUBCODER_INTEGRATION_TEST", is_integration_test(question.file).to_string());
            command.args(["--batch-mode", "--fail-never", "-Dmaven.compiler.failOnError=false", NO_PHASE]);
            if env::var_os("MAVEN_OPTS").is_none() {
                // A run this short is over before the optimising compiler pays off.
                command.env("MAVEN_OPTS", "-XX:TieredStopAtLevel=1");
            }
            command
        };
        asker.ask(BuildTool::Maven, question, command, first_error)
    };
    match ask_in(root) {
        // The module may be outside the active profiles, or the fault may lie in an unrelated one.
        Err(error @ ProjectError::BuildFailed { .. }) if module != root => {
            ask_in(module).map_err(|second| if matches!(second, ProjectError::Cancelled) { second } else { error })
        }
        answer => answer,
    }
}

pub fn fetch_without_project(artifacts: &[String], asker: &Asker) -> Result<Vec<PathBuf>, ProjectError> {
    let scratch = cache::scratch_folder()?;
    let pom = "<project><modelVersion>4.0.0</modelVersion><groupId>dev.stubcoder</groupId>\
               <artifactId>empty</artifactId><version>1</version></project>";
    fs::write(scratch.path().join("pom.xml"), pom).map_err(ProjectError::io("write to the cache folder"))?;
    ask(scratch.path(), scratch.path(), &Question { file: scratch.path(), fetch: artifacts }, asker)
}

/// Whether Failsafe, where a build has it, runs the file's tests by default.
pub fn is_integration_test(file: &Path) -> bool {
    let name = file.file_stem().unwrap_or_default().to_string_lossy();
    name.ends_with("IT") || name.ends_with("ITCase") || name.starts_with("IT") && !name.ends_with("Test")
}

/// The files, other than POMs, that bear on Maven's answer.
pub fn settings_files(root: &Path) -> Vec<PathBuf> {
    let names = ["maven.config", "jvm.config", "extensions.xml", "settings.xml", "wrapper/maven-wrapper.properties"];
    let user_settings = env::home_dir().map(|home| home.join(".m2/settings.xml"));
    names.iter().map(|name| root.join(".mvn").join(name)).chain(user_settings).collect()
}

pub fn default_repository() -> Option<PathBuf> {
    Some(env::home_dir()?.join(".m2").join("repository"))
}

fn compiled_extension(version_report: &str, root: &Path, asker: &Asker) -> Result<PathBuf, ProjectError> {
    let failed = |error| ProjectError::BuildFailed { tool: BuildTool::Maven, folder: root.to_owned(), error };
    let home = version_report.lines().find_map(|line| line.strip_prefix("Maven home: "));
    let home = Path::new(home.ok_or_else(|| failed("`mvn --version` names no Maven home".into()))?.trim());
    let version = version_report.lines().find(|line| line.starts_with("Apache Maven"));
    let key = cache::key(&(home, version, EXTENSION));

    cache::remember(&key, || {
        let scratch = cache::scratch_folder()?;
        let written = fs::create_dir_all(scratch.path().join("META-INF/plexus"))
            .and_then(|()| EXTENSION.iter().try_for_each(|(name, text)| fs::write(scratch.path().join(name), text)));
        written.map_err(ProjectError::io("write to the cache folder"))?;

        let mut javac = Command::new(asker.jdk.home.join("bin").join("javac"));
        javac.current_dir(scratch.path()).env("CLASSPATH", home.join("lib").join("*"));
        javac.args(["-J-XX:TieredStopAtLevel=1", "--release", "11", "-proc:none", "-nowarn", "-d", "."]);
        javac.args(EXTENSION.iter().map(|(name, _)| name).filter(|name| name.ends_with(".java")));
        let finished = asker.run(javac)?;
        if !finished.succeeded {
            let error = finished.output.lines().find(|line| line.contains("error")).unwrap_or_default();
            return Err(failed(format!("{} is not supported ({error})", version.unwrap_or("this version"))));
        }
        // Under a name of its own, so that two servers never write to the same folder.
        let unique = scratch.path().file_name().unwrap_or_default().to_string_lossy().replace("scratch", "maven");
        let folder = scratch.path().with_file_name(unique);
        fs::rename(scratch.path(), &folder).map_err(ProjectError::io("write to the cache folder"))?;
        let files = walkdir::WalkDir::new(&folder).into_iter().flatten().map(walkdir::DirEntry::into_path).collect();
        Ok((folder, cache::Grounds { unchanged: Vec::new(), present: files }))
    })
}

fn first_error(output: &str) -> Option<String> {
    const HEADINGS: [&str; 3] = ["Some problems were encountered", "The build could not read", "The project "];
    let errors = output.lines().filter_map(|line| Some(line.rsplit_once("[ERROR]").or(line.rsplit_once("[FATAL]"))?.1));
    let is_heading =
        |line: &str| line.is_empty() || line.ends_with(':') || HEADINGS.iter().any(|it| line.starts_with(it));
    let error = errors.map(str::trim).find(|line| !is_heading(line))?;
    Some(error.split(" -> [Help").next()?.trim_end_matches([' ', '@']).to_owned())
}
