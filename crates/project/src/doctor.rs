//! What a request would find at a path, as a list for a person to read.

use std::path::{Path, PathBuf};

use tokio_util::sync::CancellationToken;
use walkdir::WalkDir;

use crate::build::Build;
use crate::given::is_jar;
use crate::question::Asker;
use crate::resolve::survey;
use crate::{BuildTool, Frameworks, Jdk, Module, ProjectError, Query, cache_folder, gradle, other_languages};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Check {
    pub subject: String,
    pub found: Option<String>,
    /// Present if there is a problem.
    pub remedy: Option<String>,
}

impl Check {
    fn new(subject: &str, finding: Result<String, impl ToString>) -> Self {
        let remedy = finding.as_ref().err().map(ToString::to_string);
        Self { subject: subject.to_owned(), found: finding.ok(), remedy }
    }

    fn found(subject: &str, finding: impl ToString) -> Self {
        Self { subject: subject.to_owned(), found: Some(finding.to_string()), remedy: None }
    }
}

/// The path is a file or a folder. The list ends at a problem that hides the rest.
pub fn diagnose(path: &Path, classpath: &[PathBuf], java_home: Option<&Path>) -> Vec<Check> {
    let mut checks = vec![Check::new("Cache", cache_folder().map(|folder| folder.display().to_string()))];
    let jdk = match Jdk::find(java_home) {
        Ok(jdk) => jdk,
        Err(error) => return ending_with(checks, "JDK", &error),
    };
    let jdk_index = checks.len();
    checks.push(jdk_check(&jdk));

    let Some(path) = std::path::absolute(path).ok().filter(|path| path.exists()) else {
        let remedy = format!("{} does not exist. Name a test's file or a project's folder.", path.display());
        return ending_with(checks, "Path", &remedy);
    };
    let file = if path.is_dir() { test_below(&path) } else { path.clone() };
    let cancel = CancellationToken::new();
    if classpath.is_empty() {
        let build = Build::around(&file).ok_or(ProjectError::NoBuildFile(path));
        match build.and_then(|build| tool_version(&build, &Asker { jdk: &jdk, cancel: &cancel })) {
            Ok(version) => checks.push(Check::found("Build tool", version)),
            Err(error) => return ending_with(checks, "Build tool", &error),
        }
    } else {
        checks.push(Check::found("Build tool", "a given classpath"));
    }

    match survey(&Query { file: &file, classpath, java_home, cancel: &cancel }) {
        Ok(module) => {
            checks[jdk_index] = Check { remedy: module.cannot_mock_classes.clone(), ..jdk_check(&module.jdk) };
            checks.extend(module_checks(&module));
            checks
        }
        Err(error) => ending_with(checks, "Module", &error),
    }
}

fn ending_with(mut checks: Vec<Check>, subject: &str, remedy: &impl ToString) -> Vec<Check> {
    checks.push(Check::new(subject, Err(remedy.to_string())));
    checks
}

fn jdk_check(jdk: &Jdk) -> Check {
    Check::found("JDK", format!("{} in {}", jdk.version, jdk.home.display()))
}

/// A folder stands for its own tests or, if it only gathers modules, for the first of those that has tests.
fn test_below(folder: &Path) -> PathBuf {
    let conventional = Path::new("src").join("test").join("java");
    let own = folder.join(&conventional);
    let modules = WalkDir::new(folder).max_depth(3).sort_by_file_name().into_iter().flatten();
    let mut test_folders = modules.map(|module| module.path().join(&conventional));
    let found = Build::around(&own).and_then(|_| test_folders.find(|tests| tests.is_dir()));
    found.unwrap_or(own).join("Test.java")
}

fn tool_version(build: &Build, asker: &Asker) -> Result<String, ProjectError> {
    let find = |asker: &Asker| asker.working_program(build.tool, &build.root);
    let (program, report) = match build.tool {
        BuildTool::Gradle => gradle::on_a_fitting_jdk(&build.root, asker, find)?,
        BuildTool::Maven => find(asker)?,
    };
    let name = build.tool.to_string();
    let version = report.lines().find(|line| line.trim_start_matches("Apache ").starts_with(&name));
    let version = version.and_then(|line| line.split(" (").next()).unwrap_or(&name);
    Ok(format!("{version} at {}", program.path.display()))
}

fn module_checks(module: &Module) -> Vec<Check> {
    let frameworks = &module.frameworks;
    let mockito = frameworks.mockito.as_ref().map(ToString::to_string).unwrap_or_default();
    let mut checks = vec![Check::found("Module", module.root.display())];
    checks.extend(module.release.map(|release| Check::found("Language level", release)));
    checks.extend(module.encoding.iter().map(|encoding| Check::found("Encoding", encoding)));
    checks.push(Check::new("Classpath", classpath_finding(module)));
    let stale = Check::found("Sources newer than their classes", module.stale_sources().len());
    checks.push(Check { remedy: other_languages::require_compiled(module).err().map(|it| it.to_string()), ..stale });
    checks.push(Check::new("Mockito", frameworks.require_mockito().map(|()| mockito)));
    checks.push(Check::new("Test framework", test_frameworks(frameworks)));
    checks
}

fn classpath_finding(module: &Module) -> Result<String, String> {
    let is_lost_jar = |entry: &&PathBuf| is_jar(entry) && !entry.exists();
    match module.classpath.iter().find(is_lost_jar) {
        Some(jar) => Err(format!("{} does not exist. Build it, or take it off the classpath.", jar.display())),
        None => Ok(format!("{} entries", module.classpath.len())),
    }
}

fn test_frameworks(frameworks: &Frameworks) -> Result<String, &'static str> {
    let known = [("JUnit", &frameworks.junit4), ("JUnit Jupiter", &frameworks.jupiter), ("TestNG", &frameworks.testng)];
    let found: Vec<_> =
        known.iter().filter_map(|(name, version)| Some(format!("{name} {}", version.as_ref()?))).collect();
    if found.is_empty() {
        return Err("Neither JUnit nor TestNG is on the test classpath. Add one as a test dependency.");
    }
    Ok(found.join(", "))
}
