//! The searches under way: at most one for a test, each with the token that cancels it.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use tokio::sync::{Semaphore, SemaphorePermit};
use tokio_util::sync::CancellationToken;

/// More than this only slow each other down until their time runs out.
const AT_ONCE: usize = 4;

#[derive(Clone)]
pub struct Ticket {
    /// The progress token: a string, because LSP4IJ loses track of numbers.
    pub token: String,
    pub cancel: CancellationToken,
    file: PathBuf,
    /// `None` for the whole file.
    method: Option<String>,
}

pub struct Searches {
    running: Mutex<Vec<Ticket>>,
    begun: AtomicU64,
    turns: Semaphore,
}

impl Default for Searches {
    fn default() -> Self {
        Self { running: Mutex::default(), begun: AtomicU64::new(0), turns: Semaphore::new(AT_ONCE) }
    }
}

impl Searches {
    /// `None` if that method, or for no method that file, is being searched already.
    pub fn begin(&self, file: &Path, method: Option<String>, cancel: CancellationToken) -> Option<Ticket> {
        let mut running = self.running();
        if running.iter().any(|other| other.file == file && other.method == method && !other.cancel.is_cancelled()) {
            return None;
        }
        let token = format!("stubcoder/{}", self.begun.fetch_add(1, Ordering::Relaxed));
        running.push(Ticket { token, cancel, file: file.to_owned(), method });
        running.last().cloned()
    }

    /// `None` if the search is cancelled while it waits.
    pub async fn turn(&self, ticket: &Ticket) -> Option<SemaphorePermit<'_>> {
        ticket.cancel.run_until_cancelled(self.turns.acquire()).await?.ok()
    }

    pub fn end(&self, ticket: &Ticket) {
        self.running().retain(|other| other.token != ticket.token);
    }

    pub fn cancel(&self, token: &str) {
        self.running().iter().filter(|ticket| ticket.token == token).for_each(|ticket| ticket.cancel.cancel());
    }

    pub fn cancel_in(&self, file: &Path) {
        self.running().iter().filter(|ticket| ticket.file == file).for_each(|ticket| ticket.cancel.cancel());
    }

    pub fn any_in(&self, file: &Path) -> bool {
        self.running().iter().any(|ticket| ticket.file == file)
    }

    fn running(&self) -> MutexGuard<'_, Vec<Ticket>> {
        self.running.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
