//! Keeps workers warm between requests. Every request gets one at once; more are lent only while they are spare.

use std::ops::{Deref, DerefMut};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError, Weak};
use std::time::{Duration, Instant};

use tokio_util::sync::CancellationToken;

use crate::{JvmError, Launch, Rest, Worker};

/// The most idle workers that are kept, over all modules.
const MAX_IDLE: usize = 4;
/// A request waits this long for a warm worker that is nearly free before it starts a cold one.
const WORTH_WAITING: Duration = Duration::from_secs(8);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Urgency {
    /// A search, for which the user waits.
    Search,
    /// Brief work, for whose worker others would rather wait.
    Errand,
}

pub struct Pool {
    state: Mutex<State>,
    changed: Condvar,
    idle_limit: Duration,
}

#[derive(Default)]
struct State {
    idle: Vec<(Arc<Launch>, Worker, Instant)>,
    lent: Vec<(Arc<Launch>, Urgency)>,
    is_closed: bool,
}

impl Pool {
    /// Workers that have been idle for `idle_limit` are ended.
    pub fn new(idle_limit: Duration) -> Arc<Pool> {
        let pool = Arc::new(Pool { state: Mutex::default(), changed: Condvar::new(), idle_limit });
        let watched = Arc::downgrade(&pool);
        std::thread::spawn(move || reap(&watched, idle_limit / 20));
        pool
    }

    pub fn lease(
        self: &Arc<Self>,
        launch: &Arc<Launch>,
        urgency: Urgency,
        cancel: &CancellationToken,
    ) -> Result<Lease, JvmError> {
        let (start, mut state) = (Instant::now(), self.lock());
        while state.lent.contains(&(launch.clone(), Urgency::Errand)) && start.elapsed() < WORTH_WAITING {
            if cancel.is_cancelled() {
                return Err(JvmError::Cancelled);
            }
            state =
                self.changed.wait_timeout(state, Duration::from_millis(50)).unwrap_or_else(PoisonError::into_inner).0;
        }
        self.lend(state, launch, urgency)
    }

    /// Another worker, if fewer than `most` are in use for this launch.
    pub fn spare(self: &Arc<Self>, launch: &Arc<Launch>, most: usize) -> Option<Lease> {
        let state = self.lock();
        (state.lent.iter().filter(|(lent, _)| lent == launch).count() < most)
            .then(|| self.lend(state, launch, Urgency::Search).ok())?
    }

    pub fn has_worker(&self, launch: &Arc<Launch>) -> bool {
        let state = self.lock();
        state.idle.iter().any(|(idle, ..)| idle == launch) || state.lent.iter().any(|(lent, _)| lent == launch)
    }

    /// Ends the idle workers now, and the others as they come back.
    pub fn close(&self) {
        let mut state = self.lock();
        state.is_closed = true;
        state.idle.clear();
    }

    fn lend(
        self: &Arc<Self>,
        mut state: MutexGuard<State>,
        launch: &Arc<Launch>,
        urgency: Urgency,
    ) -> Result<Lease, JvmError> {
        state.idle.retain_mut(|(_, worker, _)| worker.is_alive());
        let warmest = (0..state.idle.len())
            .filter(|index| state.idle[*index].0 == *launch)
            .max_by_key(|index| state.idle[*index].1.answered);
        let worker = warmest.map_or_else(|| Worker::start(launch), |index| Ok(state.idle.remove(index).1))?;
        state.lent.push((launch.clone(), urgency));
        Ok(Lease { pool: self.clone(), launch: launch.clone(), urgency, worker: Some(worker), is_spoilt: false })
    }

    fn settle(&self, launch: &Arc<Launch>, urgency: Urgency, change: impl FnOnce(&mut State)) {
        let mut state = self.lock();
        if let Some(index) = state.lent.iter().position(|lent| *lent == (launch.clone(), urgency)) {
            state.lent.remove(index);
        }
        change(&mut state);
        self.changed.notify_all();
    }

    /// Lets a worker tidy up, and replaces it if it is worn, while the user already has the result.
    fn take_back(&self, launch: &Arc<Launch>, mut worker: Worker) {
        let rested =
            worker.is_alive.then(|| worker.ask(&Rest {}, WORTH_WAITING, &CancellationToken::new()).ok()).flatten();
        worker.has_rested = true;
        let next = match rested {
            Some(rested) if rested.worn && !self.lock().is_closed => Worker::start(launch).ok(),
            Some(_) => Some(worker),
            None => None,
        };
        self.settle(launch, Urgency::Errand, |state| {
            state.idle.extend(next.filter(|_| !state.is_closed).map(|worker| (launch.clone(), worker, Instant::now())));
            state.idle.drain(..state.idle.len().saturating_sub(MAX_IDLE));
        });
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn reap(pool: &Weak<Pool>, period: Duration) {
    loop {
        std::thread::sleep(period);
        let Some(pool) = pool.upgrade() else { return };
        pool.lock().idle.retain(|(_, _, since)| since.elapsed() < pool.idle_limit);
    }
}

/// A worker, which goes back to the pool when this is dropped.
pub struct Lease {
    pool: Arc<Pool>,
    launch: Arc<Launch>,
    urgency: Urgency,
    worker: Option<Worker>,
    /// The test at hand leaves state in the JDK or a library that fails later runs, so its worker is not lent again.
    pub is_spoilt: bool,
}

impl Lease {
    /// Swaps the worker for a new one.
    pub fn renew(&mut self) -> Result<(), JvmError> {
        self.stop();
        self.worker = Some(Worker::start(&self.launch)?);
        Ok(())
    }

    /// The worker, or a new one if it has ended.
    pub fn living(&mut self) -> Result<&mut Worker, JvmError> {
        if !self.is_alive() {
            self.renew()?;
        }
        Ok(self)
    }
}

impl Deref for Lease {
    type Target = Worker;

    fn deref(&self) -> &Worker {
        self.worker.as_ref().expect("a lease holds its worker until it is dropped")
    }
}

impl DerefMut for Lease {
    fn deref_mut(&mut self) -> &mut Worker {
        self.worker.as_mut().expect("a lease holds its worker until it is dropped")
    }
}

impl Drop for Lease {
    fn drop(&mut self) {
        if self.is_spoilt {
            self.stop();
        }
        let (pool, launch, worker) = (self.pool.clone(), self.launch.clone(), self.worker.take());
        pool.settle(&launch, self.urgency, |state| state.lent.push((launch.clone(), Urgency::Errand)));
        std::thread::spawn(move || worker.map(|worker| pool.take_back(&launch, worker)));
    }
}
