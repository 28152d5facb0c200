//! A test as the JDK's own tools see it, without the engine: compiled by `javac`, run by JUnit in a new JVM.

use std::env::join_paths;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use anyhow::Result;
use project::Module;
use tempfile::TempDir;

use crate::sample::Case;
use crate::subject::Subject;
use crate::tools::Probe;
use crate::{process, scratch};

/// These JVMs are short-lived and not timed. Without the last flag Mockito starts yet another to attach its agent.
pub const QUICK_START: [&str; 3] = ["-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Djdk.attach.allowAttachSelf=true"];

const HANG: Duration = Duration::from_secs(90);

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

    pub fn compile(&self, text: &str) -> Result<()> {
        self.compile_into(&self.file("classes"), &self.case.file, text)
    }

    /// Compiles this text in place of a file of the module.
    pub fn compile_into(&self, classes: &Path, file: &Path, text: &str) -> Result<()> {
        let source = self.scratch.path().join(file.file_name().unwrap_or_default());
        fs::write(&source, text)?;
        let mut javac = self.tool("javac");
        javac.env("CLASSPATH", join_paths(self.module.classpath.iter().chain(&self.module.compile_only))?);
        javac.args(QUICK_START.map(|flag| format!("-J{flag}"))).args(["-g", "-encoding", "UTF-8"]);
        javac.args(self.module.compiler_args.iter().filter(|argument| *argument == "-parameters"));
        javac.args((!text.contains("lombok")).then_some("-proc:none"));
        process::run(javac.arg("-d").arg(classes).arg(source)).map(drop)
    }

    /// Whether it passes with these classes in place of the module's. One that hangs does not.
    pub fn passes(&self, replaced: Option<&Path>) -> Result<bool> {
        let mut java = self.junit(&QUICK_START.map(String::from))?;
        java.env("CLASSPATH", join_paths(replaced.map(Path::to_owned).into_iter().chain(self.classpath()))?);
        Ok(process::within(&mut java, HANG)?.is_some_and(|run| run.succeeded))
    }

    /// A JVM that runs the test once.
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
