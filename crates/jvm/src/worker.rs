//! One JVM. It ends when this is dropped, and by itself when our end of its input closes.

use std::io::{BufReader, Read, Write};
use std::process::{Child, ChildStdin, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::time::{Duration, Instant};

use tokio_util::sync::CancellationToken;

use crate::folder::WorkerFolder;
use crate::protocol::{self, Request};
use crate::{JvmError, Launch};

const POLL: Duration = Duration::from_millis(50);
/// After a cancellation a reply is awaited for this long, which usually saves the warm JVM.
const LINGER: Duration = Duration::from_millis(500);
const KEPT_OUTPUT: usize = 2000;

pub struct Worker {
    child: Child,
    input: ChildStdin,
    replies: Receiver<Vec<u8>>,
    last_words: Receiver<String>,
    /// How many requests it has answered: the more, the warmer.
    pub(crate) answered: u64,
    pub(crate) is_alive: bool,
    pub(crate) has_rested: bool,
    folder: WorkerFolder,
}

impl Worker {
    pub fn start(launch: &Launch) -> Result<Worker, JvmError> {
        let folder = WorkerFolder::create()?;
        let mut child = launch
            .command(&folder)?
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
        Ok(Worker { child, input, replies, last_words, answered: 0, is_alive: true, has_rested: false, folder })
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
        self.folder.undo();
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
