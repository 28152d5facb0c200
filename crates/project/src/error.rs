//! What can be wrong with the user's set-up, each with its cause and its remedy.

use std::io;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use crate::BuildTool;

#[derive(Debug, thiserror::Error)]
pub enum ProjectError {
    #[error("Cancelled.")]
    Cancelled,

    #[error("No JDK was found. Install JDK 11 or later, and put it on the PATH or set `javaHome`.")]
    NoJdk,

    #[error("There is no Java in {}. Set `javaHome` to the folder that holds a JDK's bin/javac.", .0.display())]
    NotAJavaHome(PathBuf),

    #[error("{} is only a JRE and cannot compile. Put a JDK on the PATH, or set `javaHome` to one.", .0.display())]
    OnlyJre(PathBuf),

    #[error("{} is JDK {found}, but {needed} or later is needed. Set `javaHome` to a newer JDK.", .home.display())]
    JdkTooOld { home: PathBuf, found: u32, needed: u32 },

    #[error(
        "No pom.xml or Gradle build file was found above {}. Move the file into a project, or set `classpath`.",
        .0.display()
    )]
    NoBuildFile(PathBuf),

    #[error("{0} is not on the PATH, and the project has no wrapper that works. Install {0}, or set `classpath`.")]
    NoBuildTool(BuildTool),

    #[error("{tool} failed in {}: {error}\nMend the build, or set `classpath`.", .folder.display())]
    BuildFailed { tool: BuildTool, folder: PathBuf, error: String },

    #[error(
        "Gradle {version} is made for JDK {} to {}, and failed on JDK {found}: {error}\nInstall such a JDK, or use a \
         Gradle that runs on this one.",
        .jdks.start(),
        .jdks.end()
    )]
    NoJdkForGradle { version: String, jdks: RangeInclusive<u32>, found: u32, error: String },

    #[error(
        "{} was edited after it was last compiled, and only the build can compile it. Run `mvn compile` or `gradle \
         classes`, with `--rerun-tasks` if Gradle finds nothing to do.",
        .0.display()
    )]
    OnlyTheBuildCompiles(PathBuf),

    #[error(
        "{program} printed nothing for {seconds} seconds and was stopped. Run the build in a terminal to see what \
         it waits for, or set `classpath`."
    )]
    BuildHangs { program: String, seconds: u64 },

    #[error("Mockito is not on the test classpath. Add org.mockito:mockito-core as a test dependency.")]
    NoMockito,

    #[error("Mockito {0} is not supported. Upgrade org.mockito:mockito-core to version 2 or later.")]
    MockitoTooOld(String),

    #[error(
        "The tests use {0}, which is not supported. Only Mockito is: add org.mockito:mockito-core and mock with it."
    )]
    OtherMockingLibrary(&'static str),

    #[error("Running JUnit needs {artifacts}, which could not be fetched ({cause}). Add that to the test classpath.")]
    NoLauncher { artifacts: String, cause: String },

    #[error("No private cache folder could be made. Set STUBCODER_CACHE to a folder that you can write to.")]
    NoCacheFolder,

    #[error("Could not {action}: {source}. Check the permissions and the free space.")]
    Io { action: String, source: io::Error },
}

impl ProjectError {
    /// For `map_err`. The action completes "Could not …".
    pub(crate) fn io(action: impl Into<String>) -> impl FnOnce(io::Error) -> Self {
        move |source| Self::Io { action: action.into(), source }
    }
}
