//! The command that starts a worker.

use std::path::{Path, PathBuf};
use std::process::Command;

/// An argument file may hold any option.
const HEAP_OPTIONS: [&str; 6] = ["-Xms", "-Xmx", "-Xmn", "-XX:InitialHeapSize", "-XX:MaxHeapSize", "@"];

/// How a module's JVMs are started. Workers are shared between requests whose launches are equal.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Launch {
    pub java: PathBuf,
    pub java_version: u32,
    pub harness: PathBuf,
    pub classpath: Vec<PathBuf>,
    pub jvm_args: Vec<String>,
    pub environment: Vec<(String, String)>,
    pub folder: PathBuf,
    /// Changes when a jar of the classpath does, since a JVM keeps its jars open.
    pub stamp: u64,
}

impl Launch {
    /// Leaves a file of arguments in `scratch`.
    pub(crate) fn command(&self, scratch: &Path) -> std::io::Result<Command> {
        let mut command = Command::new(&self.java);
        // An argument file cannot name another, so the user's own stand between ours.
        let parts = self.arguments(scratch);
        for (index, part) in parts.chunk_by(|one, next| !one.starts_with('@') && !next.starts_with('@')).enumerate() {
            if part[0].starts_with('@') {
                command.arg(&part[0]);
            } else {
                let file = scratch.join(format!("arguments-{index}"));
                std::fs::write(&file, part.iter().map(|argument| quoted(argument)).collect::<String>())?;
                command.arg(format!("@{}", file.display()));
            }
        }
        command.envs(self.environment.iter().map(|(name, value)| (name, value))).current_dir(&self.folder);
        Ok(command)
    }

    fn arguments(&self, scratch: &Path) -> Vec<String> {
        // A search is short and the machine is shared with an editor: quick compilation and a small heap suit it best.
        let ours = [
            "-XX:TieredStopAtLevel=1",
            "-XX:+DisplayVMOutputToStderr",
            "-XX:-UsePerfData",
            "-XX:-OmitStackTraceInFastThrow",
            "-XX:+IgnoreUnrecognizedVMOptions",
        ];
        let mut arguments = ours.map(str::to_owned).to_vec();
        if !self.jvm_args.iter().any(|argument| argument.starts_with("-XX:+Use") && argument.ends_with("GC")) {
            arguments.push("-XX:+UseSerialGC".to_owned());
        }
        // Either of our bounds could contradict the other one of the user's.
        if !self.jvm_args.iter().any(|argument| HEAP_OPTIONS.iter().any(|option| argument.starts_with(option))) {
            arguments.extend(["-Xms96m", "-Xmx1g"].map(str::to_owned));
        }
        if self.java_version >= 21 {
            arguments.push("-XX:+EnableDynamicAgentLoading".to_owned());
        }
        arguments.push(format!("-XX:ErrorFile={}", scratch.join("crash.log").display()));
        arguments.push("-Dspring.test.context.cache.maxSize=2".to_owned());
        // Left to itself, Byte Buddy starts another JVM to attach its agent.
        let byte_buddy = self
            .classpath
            .iter()
            .find(|entry| entry.file_name().is_some_and(|name| name.to_string_lossy().starts_with("byte-buddy-agent")));
        arguments.extend(
            [&self.harness].into_iter().chain(byte_buddy).map(|agent| format!("-javaagent:{}", agent.display())),
        );
        arguments.extend(self.jvm_args.iter().cloned());
        let classpath: Vec<_> =
            self.classpath.iter().chain([&self.harness]).map(|entry| entry.to_string_lossy()).collect();
        arguments.extend([
            "-cp".to_owned(),
            classpath.join(if cfg!(windows) { ";" } else { ":" }),
            "dev.stubcoder.harness.Worker".to_owned(),
        ]);
        arguments
    }
}

/// An argument as a Java argument file has it, which no limit on command lines binds.
fn quoted(argument: &str) -> String {
    format!("\"{}\"\n", argument.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n").replace('\r', "\\r"))
}
