//! Finds a JDK and its version from its files, without starting it.

use std::path::{Path, PathBuf};
use std::{env, fs};

use crate::ProjectError;
use crate::process::{Program, executable_in};

const OLDEST_SUPPORTED: u32 = 11;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Jdk {
    pub home: PathBuf,
    pub java: PathBuf,
    /// The feature version, such as 17.
    pub version: u32,
}

impl Jdk {
    /// The chosen one. Without a choice, the first that will do of `JAVA_HOME`, the PATH and the installed ones.
    pub fn find(chosen: Option<&Path>) -> Result<Self, ProjectError> {
        if let Some(home) = chosen {
            return Self::at(home);
        }
        let mut complaint = None;
        for home in named_homes() {
            match Self::at(&home) {
                Ok(jdk) => return Ok(jdk),
                Err(ProjectError::NotAJavaHome(_)) => {}
                Err(error) => complaint = complaint.or(Some(error)),
            }
        }
        installed().max_by_key(|jdk| jdk.version).ok_or(complaint.unwrap_or(ProjectError::NoJdk))
    }

    pub(crate) fn at(folder: &Path) -> Result<Self, ProjectError> {
        let not_java = || ProjectError::NotAJavaHome(folder.to_owned());
        let bundled = folder.join("Contents/Home");
        let home = std::path::absolute(if bundled.is_dir() { &bundled } else { folder }).map_err(|_| not_java())?;
        let java = executable_in(&home.join("bin"), "java").ok_or_else(not_java)?;
        if executable_in(&home.join("bin"), "javac").is_none() {
            return Err(ProjectError::OnlyJre(home));
        }
        let release = fs::read_to_string(home.join("release")).map_err(|_| not_java())?;
        let version = release.lines().find_map(|line| line.strip_prefix("JAVA_VERSION="));
        let version = version.and_then(|text| feature_version(text.trim_matches('"'))).ok_or_else(not_java)?;
        Self { home, java, version }.at_least(OLDEST_SUPPORTED)
    }

    pub(crate) fn at_least(self, needed: u32) -> Result<Self, ProjectError> {
        if self.version < needed {
            return Err(ProjectError::JdkTooOld { home: self.home, found: self.version, needed });
        }
        Ok(self)
    }

    /// This one if it is new enough, else the oldest installed one that is.
    pub(crate) fn or_installed(self, needed: u32) -> Result<Self, ProjectError> {
        self.at_least(needed)
            .or_else(|error| installed().filter(|jdk| jdk.version >= needed).min_by_key(|jdk| jdk.version).ok_or(error))
    }
}

/// 8 for "1.8.0_392", 17 for "17.0.2" and for "17-ea".
pub fn feature_version(text: &str) -> Option<u32> {
    let text = text.trim();
    text.strip_prefix("1.").unwrap_or(text).split(|c: char| !c.is_ascii_digit()).next()?.parse().ok()
}

/// By `JAVA_HOME`, then by the PATH.
fn named_homes() -> impl Iterator<Item = PathBuf> {
    let from_variable = env::var_os("JAVA_HOME").filter(|home| !home.is_empty()).map(PathBuf::from);
    let from_path = ["java", "javac"].into_iter().filter_map(|name| {
        let program = dunce::canonicalize(Program::on_path(name)?.path).ok()?;
        Some(program.parent()?.parent()?.to_owned())
    });
    from_variable.into_iter().chain(from_path)
}

/// The JDKs that the environment names, then those in the folders where installers, IDEs and version managers put them.
pub fn installed() -> impl Iterator<Item = Jdk> {
    let mut folders = vec![PathBuf::from("/usr/lib/jvm"), PathBuf::from("/Library/Java/JavaVirtualMachines")];
    if let Some(home) = env::home_dir() {
        folders
            .extend([".jdks", ".sdkman/candidates/java", "Library/Java/JavaVirtualMachines"].map(|it| home.join(it)));
    }
    if let Some(programs) = env::var_os("ProgramFiles") {
        folders.extend(["Java", "Eclipse Adoptium", "Microsoft"].map(|vendor| Path::new(&programs).join(vendor)));
    }
    let mut homes: Vec<_> = folders.iter().flat_map(fs::read_dir).flatten().flatten().map(|it| it.path()).collect();
    homes.sort();
    named_homes().chain(homes).filter_map(|home| Jdk::at(&home).ok())
}
