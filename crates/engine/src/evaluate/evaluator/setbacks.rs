//! Finds out why a program fails in a new way: by chance, or for state in the project's classes or in the worker.

use jvm::Run;
use stub::{Detail, Failure, Observation, Program};

use super::JvmEvaluator;
use crate::evaluate::leaks::Ending;
use crate::report::progress::Phase;

/// So many setbacks of one test are looked into. Each may cost a new worker, and a flaky test has any number.
const MAX_INQUIRIES: u32 = 4;

impl JvmEvaluator<'_> {
    /// Notes how these runs ended, and stops the search if state has made one end worse than its program's first.
    pub(super) fn watch_for_setbacks(&self, programs: &[Program], patience: u32, runs: &[Observation]) {
        for (program, run) in programs.iter().zip(runs).filter(|(it, _)| it.fault.is_none() && it.elsewhere.is_none()) {
            let setback = self.leaks.borrow_mut().setback_in(program, patience, run);
            if let Some(first) = setback
                && self.context.tracker.phase() == Phase::Searching
                && self.inquiries.replace(self.inquiries.get() + 1) < MAX_INQUIRIES
                && self.explains_setback(program, patience, &first, Ending::of(run))
            {
                self.has_leaked.set(true);
            }
        }
    }

    /// A run elsewhere may load the classes anew, and an initialiser that registers something with a library then fails,
    /// in that run or in the next one here.
    /// Returns whether that has just happened for the first time. From now on such a run gets a new worker.
    pub(super) fn finds_initialisers_that_run_once(&self, programs: &[Program], runs: &[Observation]) -> bool {
        let mut runner = self.runner.borrow_mut();
        let elsewhere =
            programs.iter().zip(runs).filter(|(program, _)| program.elsewhere.is_some() || runner.baseline_spoils);
        let mut failed = elsewhere.filter(|(_, run)| run.failure.as_ref().is_some_and(Failure::is_in_an_initialiser));
        let ending = failed.next().map(|(_, run)| Ending::of(run));
        let Some(ending) = ending.filter(|it| !runner.spoilt_endings.contains(it)) else { return false };
        runner.spoilt_endings.push(ending);
        runner.baseline_spoils = true;
        self.context.worker.borrow_mut().is_spoilt = true;
        true
    }

    /// An earlier test of this worker may have run such an initialiser, which only a candidate gets to now. Returns whether
    /// a new worker has just let one of the programs past it.
    pub(super) fn renews_for_an_initialiser(&self, programs: &[Program], runs: &[Observation]) -> bool {
        let mut failed = programs.iter().zip(runs).filter(|(program, run)| {
            program.fault.is_none() && run.failure.as_ref().is_some_and(Failure::is_in_an_initialiser)
        });
        let Some((program, _)) = failed.next().filter(|_| !self.has_a_broken_initialiser.get()) else { return false };
        let (runner, mut worker) = (self.runner.borrow(), self.context.worker.borrow_mut());
        let programs = std::slice::from_ref(program);
        let run = Run { programs, detail: Detail::Brief, patience: 1, limit: 0, learn: false, isolated: false };
        let again = runner.observe_in_new_worker(&mut worker, run, self.deadline.get()).unwrap_or_else(|error| {
            self.error.replace(Some(error.into()));
            Vec::new()
        });
        let is_past = again.first().is_some_and(|run| !run.failure.as_ref().is_some_and(Failure::is_in_an_initialiser));
        self.has_a_broken_initialiser.set(!is_past);
        is_past
    }

    /// Finds out why a program that ended as `first` now ends as `later`. Returns whether state is the cause.
    fn explains_setback(&self, program: &Program, patience: u32, first: &Ending, later: Ending) -> bool {
        let ending = |isolated| self.run_alone(program, patience, isolated).as_ref().map(Ending::of);
        // State lasts, and chance does not.
        if ending(self.isolated.get()).as_ref() != Some(&later) {
            return false;
        }
        if !self.isolated.get() {
            let on_new_classes = ending(true);
            if on_new_classes.as_ref() != Some(&later) {
                return on_new_classes.as_ref() == Some(first);
            }
        }
        self.finds_leftovers(program, patience, first, later)
    }

    /// Whether a program that now ends as `later`, on new classes too, ends as `first` again in a new worker. If so, the
    /// JDK or a library keeps something of a run, and from now on every run that ends as `later` gets a new worker.
    pub(super) fn finds_leftovers(&self, program: &Program, patience: u32, first: &Ending, later: Ending) -> bool {
        let (mut runner, mut worker) = (self.runner.borrow_mut(), self.context.worker.borrow_mut());
        let is_baseline = *program == search::untouched(self.model);
        let clean = if is_baseline {
            worker.renew().and_then(|()| runner.baseline(&mut worker, self.deadline.get())).map(Some)
        } else {
            let programs = std::slice::from_ref(program);
            // The test as it is runs there first, and what that leaves in the project's classes must not count.
            let run = Run { programs, detail: Detail::Brief, patience, limit: 0, learn: false, isolated: true };
            runner.observe_in_new_worker(&mut worker, run, self.deadline.get()).map(|mut runs| runs.pop())
        };
        let clean = clean.unwrap_or_else(|error| {
            self.error.replace(Some(error.into()));
            None
        });
        let is_found = clean.is_some_and(|run| Ending::of(&run) == *first);
        if is_found {
            tracing::debug!(%program, ?later, "a run leaves state in its worker");
            runner.spoilt_endings.push(later);
            runner.baseline_spoils |= is_baseline;
            worker.is_spoilt = true;
            self.spares.borrow_mut().iter_mut().for_each(|spare| spare.lease.is_spoilt = true);
        }
        is_found
    }
}
