//! How a caller follows and stops a request, and where the request's time went.

use std::cell::{Cell, RefCell};
use std::time::Instant;

use tokio_util::sync::CancellationToken;

use crate::report::outcome::{Effort, Nearest};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    ResolvingProject,
    Compiling,
    Searching,
    Minimising,
    Proving,
    /// Tests run as they are, and with planted faults.
    Auditing,
    /// Tests run as they are, and no more.
    Running,
    /// The ways through a method are sought.
    Exploring,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Progress {
    pub phase: Phase,
    /// The test in hand, once it is known.
    pub test: Option<String>,
    pub runs: usize,
    pub oracles_met: usize,
    pub oracles: usize,
    /// How the best run fails, once no run has got further for some seconds.
    pub stuck_on: Option<String>,
    /// Only in the last report of a search that was cancelled.
    pub nearest: Option<Nearest>,
}

/// Progress may be reported after every run: a face throttles it.
#[derive(Clone, Copy)]
pub struct Watch<'a> {
    pub progress: &'a (dyn Fn(Progress) + Sync),
    pub cancel: &'a CancellationToken,
}

/// Reports a request's progress, and adds up the effort for the test in hand.
pub(crate) struct Tracker<'a> {
    listener: &'a (dyn Fn(Progress) + Sync),
    progress: RefCell<Progress>,
    effort: Cell<Effort>,
    phase_start: Cell<Instant>,
}

impl<'a> Tracker<'a> {
    pub fn start(watch: Watch<'a>) -> Self {
        let progress = Progress {
            phase: Phase::ResolvingProject,
            test: None,
            runs: 0,
            oracles_met: 0,
            oracles: 0,
            stuck_on: None,
            nearest: None,
        };
        (watch.progress)(progress.clone());
        Self {
            listener: watch.progress,
            progress: RefCell::new(progress),
            effort: Cell::default(),
            phase_start: Cell::new(Instant::now()),
        }
    }

    pub fn phase(&self) -> Phase {
        self.progress.borrow().phase
    }

    /// Adds the time since the last change of phase to the effort, and reports the new phase.
    pub fn enter(&self, phase: Phase) {
        let (left, spent) = (self.phase(), self.phase_start.replace(Instant::now()).elapsed());
        tracing::debug!(phase = ?left, ?spent, runs = self.effort().runs);
        self.record(|effort| {
            *match left {
                Phase::ResolvingProject => &mut effort.resolving,
                Phase::Compiling => &mut effort.compiling,
                Phase::Searching | Phase::Auditing | Phase::Exploring => &mut effort.searching,
                Phase::Minimising => &mut effort.minimising,
                Phase::Proving | Phase::Running => &mut effort.proving,
            } += spent
        });
        self.report(|progress| progress.phase = phase);
    }

    pub fn report(&self, change: impl FnOnce(&mut Progress)) {
        change(&mut self.progress.borrow_mut());
        (self.listener)(self.progress.borrow().clone());
    }

    pub fn effort(&self) -> Effort {
        self.effort.get()
    }

    pub fn record(&self, change: impl FnOnce(&mut Effort)) {
        let mut effort = self.effort.get();
        change(&mut effort);
        self.effort.set(effort);
    }

    /// The effort for the test that is now done. That for the next starts from nothing.
    pub fn finish_test(&self) -> Effort {
        self.enter(Phase::Proving);
        self.effort.take()
    }
}
