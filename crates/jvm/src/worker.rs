//! One JVM. It ends when this is dropped, and by itself when our end of its input closes.

use std::io::{BufReader, Read, Write};
use std::path::PathBuf;
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::time::{Duration, Instant};

use tokio_util::sync::CancellationToken;

use crate::JvmError;
use crate::protocol::{self, Request};

const POLL: Duration = Duration::from_millis(50);
/// After a cancellation a reply is awaited for this long, which usually saves the warm JVM.
const LINGER: Duration = Duration::from_millis(500);
const KEPT_OUTPUT: usize = 2000;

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
    fn arguments(&self, scratch: &std::path::Path) -> Vec<String> {
        // A search is short and the machine is shared with an editor: quick compilation and a small heap suit it best.
        let ours = [
            "-XX:TieredStopAtLevel=1",
            "-Xms96m",
            "-Xmx1g",
            "-XX:-UsePerfData",
            "-XX:-OmitStackTraceInFastThrow",
            "-XX:+IgnoreUnrecognizedVMOptions",
        ];
        let mut arguments = ours.map(str::to_owned).to_vec();
        if !self.jvm_args.iter().any(|argument| argument.starts_with("-XX:+Use") && argument.ends_with("GC")) {
            arguments.push("-XX:+UseSerialGC".to_owned());
        }
        if self.jvm_args.iter().any(|argument| argument.starts_with("-Xmx")) {
            arguments.retain(|argument| !argument.starts_with("-Xms"));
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

pub struct Worker {
    child: Child,
    input: ChildStdin,
    replies: Receiver<Vec<u8>>,
    last_words: Receiver<String>,
    /// How many requests it has answered: the more, the warmer.
    pub(crate) answered: u64,
    pub(crate) is_alive: bool,
    pub(crate) has_rested: bool,
    _scratch: tempfile::TempDir,
}

impl Worker {
    pub fn start(launch: &Launch) -> Result<Worker, JvmError> {
        let scratch = tempfile::Builder::new().prefix("stubcoder-worker").tempdir()?;
        let file = scratch.path().join("arguments");
        std::fs::write(
            &file,
            launch.arguments(scratch.path()).iter().map(|argument| quoted(argument)).collect::<String>(),
        )?;
        let mut child = Command::new(&launch.java)
            .arg(format!("@{}", file.display()))
            .envs(launch.environment.iter().map(|(name, value)| (name, value)))
            .current_dir(&launch.folder)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .map_err(|error| JvmError::Start { java: launch.java.display().to_string(), cause: error.to_string() })?;
        let pipes = child.stdin.take().zip(child.stdout.take()).zip(child.stderr.take());
        let ((input, output), mut errors) = pipes.expect("all three were piped");
        let ((reply, replies), (last_word, last_words)) = (sync_channel(1), sync_channel(1));
        std::thread::spawn(move || {
            let mut output = BufReader::with_capacity(1 << 16, output);
            while protocol::next_reply(&mut output).is_some_and(|line| reply.send(line).is_ok()) {}
        });
        std::thread::spawn(move || {
            let mut head = Vec::new();
            let drained = errors
                .by_ref()
                .take(KEPT_OUTPUT as u64)
                .read_to_end(&mut head)
                .and_then(|_| std::io::copy(&mut errors, &mut std::io::sink()));
            drained.ok().and_then(|_| last_word.send(String::from_utf8_lossy(&head).trim().to_owned()).ok());
        });
        tracing::debug!(pid = child.id(), "started a worker");
        Ok(Worker {
            child,
            input,
            replies,
            last_words,
            answered: 0,
            is_alive: true,
            has_rested: false,
            _scratch: scratch,
        })
    }

    /// After any error but [`JvmError::Harness`] and a quick [`JvmError::Cancelled`], the worker is gone.
    pub fn ask<R: Request>(
        &mut self,
        request: &R,
        patience: Duration,
        cancel: &CancellationToken,
    ) -> Result<R::Reply, JvmError> {
        if cancel.is_cancelled() {
            return Err(JvmError::Cancelled);
        }
        let start = Instant::now();
        let mut cancelled_at = None;
        let is_sent = self.input.write_all(&protocol::encode(request)?).and_then(|()| self.input.flush()).is_ok();
        let error = loop {
            match self.replies.recv_timeout(POLL) {
                Ok(_) if cancelled_at.is_some() => return Err(JvmError::Cancelled),
                Ok(line) => {
                    self.answered += 1;
                    tracing::trace!(request = R::NAME, bytes = line.len(), elapsed = ?start.elapsed());
                    return protocol::decode(&line);
                }
                Err(RecvTimeoutError::Timeout) if is_sent && cancel.is_cancelled() => {
                    if cancelled_at.get_or_insert_with(Instant::now).elapsed() > LINGER {
                        break JvmError::Cancelled;
                    }
                }
                Err(RecvTimeoutError::Timeout) if is_sent && start.elapsed() > patience => break JvmError::Silent,
                Err(RecvTimeoutError::Timeout) if is_sent => {}
                Err(_) => {
                    self.stop();
                    break JvmError::Died(self.last_words.recv_timeout(LINGER).unwrap_or_default());
                }
            }
        };
        self.stop();
        Err(error)
    }

    pub fn stop(&mut self) {
        self.is_alive = false;
        // Both fail only if it has ended already.
        self.child.kill().and_then(|()| self.child.wait()).ok();
    }

    /// Whether it served an earlier request, whose tests may have left state in the libraries.
    pub fn has_run_tests(&self) -> bool {
        self.has_rested
    }

    pub fn is_alive(&mut self) -> bool {
        self.is_alive && matches!(self.child.try_wait(), Ok(None))
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.stop();
    }
}
