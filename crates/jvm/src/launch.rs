//! The command that starts a worker.

use std::path::PathBuf;
use std::process::Command;

use encoding_rs::Encoding;

use crate::JvmError;
use crate::folder::WorkerFolder;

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
    /// The one in which `java` reads a file of arguments.
    pub encoding: &'static Encoding,
    /// Changes when a jar of the classpath does, since a JVM keeps its jars open.
    pub stamp: u64,
}

impl Launch {
    /// Leaves a file of arguments in the worker's folder.
    pub(crate) fn command(&self, own: &WorkerFolder) -> Result<Command, JvmError> {
        let mut command = Command::new(&self.java);
        // An argument file cannot name another, so the user's own stand between ours.
        let parts = self.arguments(own);
        for (index, part) in parts.chunk_by(|one, next| !one.starts_with('@') && !next.starts_with('@')).enumerate() {
            if part[0].starts_with('@') {
                command.arg(&part[0]);
            } else {
                let file = own.path().join(format!("arguments-{index}"));
                std::fs::write(&file, argument_file(part, self.encoding)?)?;
                command.arg(format!("@{}", file.display()));
            }
        }
        command.envs(self.environment.iter().map(|(name, value)| (name, value))).current_dir(&self.folder);
        command.envs(["TMPDIR", "TMP", "TEMP"].map(|name| (name, own.temp())));
        Ok(command)
    }

    fn arguments(&self, own: &WorkerFolder) -> Vec<String> {
        // A search is short and the machine is shared with an editor: quick compilation and a small heap suit it best.
        let ours = [
            "-XX:TieredStopAtLevel=1",
            "-XX:+DisplayVMOutputToStderr",
            "-XX:-UsePerfData",
            "-XX:-OmitStackTraceInFastThrow",
            // Mockito's caches hold the classes of earlier requests softly. This frees them in seconds, not minutes.
            "-XX:SoftRefLRUPolicyMSPerMB=4",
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
        arguments.push(format!("-XX:ErrorFile={}", own.path().join("crash.log").display()));
        arguments.push(format!("-Dstubcoder.scratch={}", own.path().display()));
        // The guard does not see what Netty's native transports send.
        let native = ["io.netty", "io.grpc.netty.shaded.io.netty"].map(|it| format!("-D{it}.transport.noNative=true"));
        arguments.extend(native);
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
            format!("-Djava.io.tmpdir={}", own.temp().display()),
            "-cp".to_owned(),
            classpath.join(if cfg!(windows) { ";" } else { ":" }),
            "dev.stubcoder.harness.Worker".to_owned(),
        ]);
        arguments
    }
}

/// No limit on command lines binds such a file. `java` unescapes its bytes before it decodes them, so the second
/// byte of a letter is escaped too if it reads as a backslash.
fn argument_file(arguments: &[String], encoding: &'static Encoding) -> Result<Vec<u8>, JvmError> {
    let mut file = Vec::new();
    for argument in arguments {
        let (bytes, _, is_lossy) = encoding.encode(argument);
        if is_lossy {
            let entry = argument.split(';').find(|entry| encoding.encode(entry).2).unwrap_or(argument);
            return Err(JvmError::BeyondCodePage { path: entry.to_owned(), code_page: encoding.name() });
        }
        file.push(b'"');
        for &byte in bytes.iter() {
            match byte {
                b'\\' | b'"' => file.extend([b'\\', byte]),
                b'\n' => file.extend(br"\n"),
                b'\r' => file.extend(br"\r"),
                _ => file.push(byte),
            }
        }
        file.extend(b"\"\n");
    }
    Ok(file)
}

#[cfg(test)]
mod tests {
    use encoding_rs::{SHIFT_JIS, WINDOWS_1252};

    use super::*;

    #[test]
    fn arguments_are_written_in_the_code_page_and_then_escaped() {
        assert_eq!(argument_file(&[r"C:\Zoë".into()], WINDOWS_1252).unwrap(), b"\"C:\\\\Zo\xEB\"\n");
        assert_eq!(argument_file(&["表".into()], SHIFT_JIS).unwrap(), b"\"\x95\\\\\"\n");
    }

    #[test]
    fn a_path_that_the_code_page_cannot_spell_is_named() {
        let error = argument_file(&[r"C:\a.jar;C:\表\b.jar".into()], WINDOWS_1252).unwrap_err().to_string();
        assert!(error.starts_with(r"Java cannot be given C:\表\b.jar, "), "{error}");
    }
}
