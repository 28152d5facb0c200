//! A test as the JDK's own tools see it, without the engine: compiled by `javac`, run by JUnit in a new JVM.

use std::env::join_paths;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;
use project::Module;
use tempfile::TempDir;

use crate::sample::Case;
use crate::subject::Subject;
use crate::tools::Probe;
use crate::{process, scratch};

pub struct Plain<'a> {
    pub case: &'a Case,
    pub module: &'a Module,
    pub probe: &'a Probe,
    pub jvm_args: Vec<String>,
    scratch: TempDir,
    working_folder: PathBuf,
}

impl<'a> Plain<'a> {
    /// The test as the build compiled it, until [`Plain::compile`] is given another text.
    pub fn new(subject: &'a Subject, case: &'a Case, probe: &'a Probe) -> Result<Self> {
        let (module, scratch) = (&subject.module, scratch::folder()?);
        fs::create_dir(scratch.path().join("classes"))?;
        let working_folder = subject.in_copy(&module.working_folder)?;
        Ok(Self { case, module, probe, jvm_args: subject.jvm_args(), scratch, working_folder })
    }

    /// Returns the seconds that it took.
    pub fn compile(&self, text: &str) -> Result<f64> {
        let source = self.scratch.path().join(self.case.file.file_name().unwrap_or_default());
        fs::write(&source, text)?;
        let mut javac = self.tool("javac");
        javac.env("CLASSPATH", join_paths(&self.module.classpath)?).args(["-g", "-encoding", "UTF-8"]);
        javac.args(self.module.compiler_args.iter().filter(|argument| *argument == "-parameters"));
        javac.args((!text.contains("lombok")).then_some("-proc:none"));
        process::run(javac.arg("-d").arg(self.file("classes")).arg(source))
    }

    /// A JVM that runs the test once, or at length if it is given the probe's further arguments.
    pub fn junit(&self, jvm_args: &[String]) -> Result<Command> {
        let mut java = self.tool("java");
        java.env("CLASSPATH", join_paths(self.classpath())?);
        java.args(&self.jvm_args).args(jvm_args).arg("dev.stubcoder.probe.Plain");
        java.args([if self.case.is_jupiter() { "jupiter" } else { "junit4" }, &self.case.class, &self.case.method]);
        Ok(java)
    }

    pub fn classpath(&self) -> impl Iterator<Item = PathBuf> {
        [self.file("classes")].into_iter().chain(self.module.classpath.iter().cloned()).chain([self.probe.jar.clone()])
    }

    /// A program of the module's JDK.
    pub fn tool(&self, name: &str) -> Command {
        let mut command = Command::new(self.module.jdk.home.join("bin").join(name));
        command.current_dir(&self.working_folder).envs(self.module.environment.iter().cloned());
        command
    }

    /// A path that lasts as long as this does.
    pub fn file(&self, name: &str) -> PathBuf {
        self.scratch.path().join(name)
    }
}
