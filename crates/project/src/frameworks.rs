//! Which test and mocking libraries a classpath holds, told from the names of its jars.

use std::fmt;
use std::path::{Path, PathBuf};

use crate::ProjectError;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Frameworks {
    pub mockito: Option<Version>,
    pub junit4: Option<Version>,
    pub jupiter: Option<Version>,
    pub testng: Option<Version>,
    pub easymock: bool,
    pub powermock: bool,
}

/// For a jar without a version in its name, the number is zero and the text is "unknown".
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Version {
    pub major: u32,
    pub text: String,
}

impl Version {
    fn parse(text: &str) -> Self {
        let major = text.split(['.', '-']).next().and_then(|number| number.parse().ok());
        Self { major: major.unwrap_or_default(), text: text.into() }
    }

    pub fn is_known(&self) -> bool {
        self.major > 0
    }
}

impl fmt::Display for Version {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.text)
    }
}

/// One jar with all of JUnit in it.
pub const JUNIT_STANDALONE: &str = "junit-platform-console-standalone";

impl Frameworks {
    pub(crate) fn on(classpath: &[PathBuf]) -> Self {
        let version = |artifacts: &[&str]| find_jar(classpath, artifacts).map(|(_, version)| version);
        let bundled = |major| version(&[JUNIT_STANDALONE]).map(|_| Version::parse(major));
        Self {
            mockito: version(&["mockito-core", "mockito-all", "mockito"]),
            junit4: version(&["junit", "junit4", "junit-dep"]).or_else(|| bundled("4.13")),
            jupiter: version(&["junit-jupiter-api"]).or_else(|| bundled("unknown")),
            testng: version(&["testng"]),
            easymock: version(&["easymock"]).is_some(),
            powermock: version(&["powermock-core"]).is_some(),
        }
    }

    pub(crate) fn require_mockito(&self) -> Result<(), ProjectError> {
        match &self.mockito {
            Some(version) if version.major == 1 => Err(ProjectError::MockitoTooOld(version.text.clone())),
            Some(_) => Ok(()),
            None if self.powermock => Err(ProjectError::OtherMockingLibrary("PowerMock")),
            None if self.easymock => Err(ProjectError::OtherMockingLibrary("EasyMock")),
            None => Err(ProjectError::NoMockito),
        }
    }
}

/// The first jar that is one of these artifacts, which is the one that a JVM would load from.
pub fn find_jar<'a>(classpath: &'a [PathBuf], artifacts: &[&str]) -> Option<(&'a Path, Version)> {
    classpath.iter().find_map(|entry| {
        let name = entry.file_name()?.to_str()?.strip_suffix(".jar")?;
        let version = artifacts.iter().find_map(|artifact| match name.strip_prefix(artifact)? {
            "" => Some("unknown"),
            rest => rest.strip_prefix('-').filter(|rest| rest.starts_with(|c: char| c.is_ascii_digit())),
        })?;
        Some((entry.as_path(), Version::parse(version)))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn on(jars: &[&str]) -> Frameworks {
        Frameworks::on(&jars.iter().map(PathBuf::from).collect::<Vec<_>>())
    }

    #[test]
    fn a_longer_name_is_another_artifact() {
        let found =
            on(&["mockito-junit-jupiter-4.0.0.jar", "junit-jupiter-api-6.0.0-M1.jar", "mockito-core-5.14.2.jar"]);
        assert_eq!(found.mockito, Some(Version { major: 5, text: "5.14.2".into() }));
        assert_eq!(found.jupiter, Some(Version { major: 6, text: "6.0.0-M1".into() }));
        assert_eq!(found.junit4, None);
    }

    #[test]
    fn the_refusal_names_the_library_that_was_found_instead() {
        let refusal = |jars| on(jars).require_mockito().unwrap_err().to_string();
        assert!(refusal(&["easymock-5.2.0.jar"]).contains("EasyMock"));
        assert!(refusal(&["easymock-5.2.0.jar", "powermock-core-2.0.9.jar"]).contains("PowerMock"));
        assert!(refusal(&["mockito-all-1.10.19.jar"]).contains("Mockito 1.10.19"));
        assert!(refusal(&["junit-4.13.2.jar"]).contains("Add org.mockito:mockito-core"));
        assert!(on(&["mockito-core.jar"]).require_mockito().is_ok());
    }
}
