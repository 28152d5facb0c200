//! The parts of the JUnit Platform that a build tool adds only when it runs the tests, at the project's versions.

use std::path::{Path, PathBuf};

use crate::build::Build;
use crate::frameworks::{JUNIT_STANDALONE, find_jar};
use crate::question::Asker;
use crate::{ProjectError, Version, cache, maven};

struct Artifact {
    group: &'static str,
    name: &'static str,
    version: Version,
}

impl Artifact {
    fn coordinates(&self) -> String {
        format!("{}:{}:{}", self.group, self.name, self.version)
    }

    fn in_repository(&self, repository: &Path) -> PathBuf {
        let folder: PathBuf = self.group.split('.').chain([self.name, &self.version.text]).collect();
        repository.join(folder).join(format!("{}-{}.jar", self.name, self.version))
    }
}

/// From the local Maven repository if they are there, else through the project's build tool, else through Maven.
pub fn missing_jars(classpath: &[PathBuf], build: Option<&Build>, asker: &Asker) -> Result<Vec<PathBuf>, ProjectError> {
    let missing = missing_artifacts(classpath);
    if missing.is_empty() {
        return Ok(Vec::new());
    }
    let coordinates: Vec<_> = missing.iter().map(Artifact::coordinates).collect();
    let unavailable = |cause: &str| ProjectError::NoLauncher { artifacts: coordinates.join(", "), cause: cause.into() };
    if !missing.iter().all(|artifact| artifact.version.is_known()) {
        return Err(unavailable("JUnit's jars have no version in their names"));
    }
    for repository in repository_of_junit(classpath).into_iter().chain(maven::default_repository()) {
        let jars: Vec<_> = missing.iter().map(|artifact| artifact.in_repository(&repository)).collect();
        if jars.iter().all(|jar| jar.is_file()) {
            return Ok(jars);
        }
    }
    let fetched = cache::remember(&cache::key(&coordinates), || {
        let jars = match build {
            Some(build) => build.fetch(&coordinates, asker)?,
            None => maven::fetch_without_project(&coordinates, asker)?,
        };
        Ok((jars.clone(), cache::Grounds { unchanged: Vec::new(), present: jars }))
    });
    fetched.map_err(|error| match error {
        ProjectError::BuildFailed { error, .. } => unavailable(&error),
        ProjectError::NoBuildTool(tool) => unavailable(&format!("{tool} is not installed")),
        other => other,
    })
}

fn missing_artifacts(classpath: &[PathBuf]) -> Vec<Artifact> {
    let version = |name| find_jar(classpath, &[name]).map(|(_, version)| version);
    let (Some(jupiter), Some(platform), None) =
        (version("junit-jupiter-api"), version("junit-platform-commons"), version(JUNIT_STANDALONE))
    else {
        return Vec::new();
    };
    let needed = [
        Artifact { group: "org.junit.jupiter", name: "junit-jupiter-engine", version: jupiter },
        Artifact { group: "org.junit.platform", name: "junit-platform-engine", version: platform.clone() },
        Artifact {
            group: "org.junit.platform",
            name: "junit-platform-launcher",
            version: version("junit-platform-engine").unwrap_or(platform),
        },
    ];
    needed.into_iter().filter(|artifact| version(artifact.name).is_none()).collect()
}

/// A repository that the settings moved elsewhere shows in the path of a jar that came from it.
fn repository_of_junit(classpath: &[PathBuf]) -> Option<PathBuf> {
    let (jar, _) = find_jar(classpath, &["junit-jupiter-api"])?;
    let group = jar.ancestors().find(|folder| folder.ends_with("org/junit/jupiter"))?;
    group.ancestors().nth(3).map(Path::to_owned)
}
