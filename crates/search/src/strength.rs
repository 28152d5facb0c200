//! How many of the faults that are planted in the code a passing test catches.

use std::cmp::Ordering;
use std::collections::{BTreeMap, HashSet};

use stub::{FailureKind, Fault, FaultId, FaultKind, Observation, Program};

use crate::context::hash_of;
use crate::evaluator::Stop;
use crate::session::Session;
use crate::tuning::limit;

#[derive(Clone, Debug, Default)]
pub struct Strength {
    /// All that the run reached, the most telling first.
    reached: Vec<Fault>,
    /// For those that were planted, whether the test failed.
    results: BTreeMap<FaultId, bool>,
}

impl Strength {
    /// Plants a sample of the faults that `run`, of full detail, reached.
    pub(crate) fn measure(session: &Session, program: &Program, run: &Observation) -> Result<Self, Stop> {
        let mut strength = Self::unmeasured(run);
        let most = if run.micros > limit::SLOW_RUN_MICROS { limit::FAULTS_OF_A_SLOW_TEST } else { limit::FAULTS };
        let sample: Vec<_> = strength.live().map(|fault| fault.id).take(most).collect();
        strength.plant(session, program, &sample)?;
        Ok(strength)
    }

    /// Faults in the files that call the mocks come first, since those hold the code under test. Within that, the
    /// order is spread over the code, and the same for every program.
    pub(crate) fn unmeasured(run: &Observation) -> Self {
        let callers: HashSet<_> = run.calls.iter().filter_map(|call| Some(&call.place.as_ref()?.file)).collect();
        let mut reached = run.faults.clone();
        reached.sort_by_key(|fault| (!callers.contains(&fault.place.file), hash_of(&fault.id)));
        Self { reached, results: BTreeMap::new() }
    }

    /// Runs the program with each of these faults that can change its run and that was not planted yet.
    pub(crate) fn plant(&mut self, session: &Session, program: &Program, faults: &[FaultId]) -> Result<(), Stop> {
        let due: Vec<_> =
            self.live().map(|it| it.id).filter(|id| faults.contains(id) && !self.results.contains_key(id)).collect();
        let mut waits = 0;
        for fault in due {
            let ending = session.runner.run_with_fault(program, fault)?;
            // The fault may be in a constructor or a builder that only the stubs call. And what the guard stopped, the
            // test did not catch.
            if !matches!(ending, Some(FailureKind::Invalid | FailureKind::SideEffect)) {
                self.results.insert(fault, ending.is_some());
            }
            waits += usize::from(ending == Some(FailureKind::Blocked));
            if waits == limit::WAITS_IN_POLISHING {
                break;
            }
        }
        Ok(())
    }

    /// For the same program with narrower matchers, which catch all that the wider ones did.
    pub(crate) fn plant_survivors_again(&mut self, session: &Session, program: &Program) -> Result<(), Stop> {
        let survivors: Vec<_> = self.survivors().map(|fault| fault.id).collect();
        self.results.retain(|_, is_caught| *is_caught);
        self.plant(session, program, &survivors)
    }

    /// Orders two programs by the faults that they catch. Each is first tried on those that the other caught,
    /// so that both are judged on the same ones.
    pub(crate) fn compare(
        &mut self,
        session: &Session,
        program: &Program,
        (other, others): (&mut Self, &Program),
    ) -> Result<Ordering, Stop> {
        self.plant(session, program, &other.caught_ids())?;
        other.plant(session, others, &self.caught_ids())?;
        Ok(self.caught().cmp(&other.caught()))
    }

    pub fn planted(&self) -> usize {
        self.results.len()
    }

    pub fn caught(&self) -> usize {
        self.caught_ids().len()
    }

    /// Whether it catches a fault of this kind in code that the other run does not reach.
    pub(crate) fn catches_beyond(&self, other: &Self, kind: FaultKind) -> bool {
        self.beyond(other).iter().any(|fault| fault.kind == kind && self.results.get(&fault.id) == Some(&true))
    }

    /// The faults that can change this run, in code that the other does not reach.
    pub(crate) fn beyond(&self, other: &Self) -> Vec<Fault> {
        self.live().filter(|fault| other.reached.iter().all(|it| it.id != fault.id)).cloned().collect()
    }

    pub(crate) fn caught_ids(&self) -> Vec<FaultId> {
        self.results.iter().filter(|(_, is_caught)| **is_caught).map(|(id, _)| *id).collect()
    }

    /// The planted faults that the test passed with.
    pub fn survivors(&self) -> impl Iterator<Item = &Fault> {
        self.reached.iter().filter(|fault| self.results.get(&fault.id) == Some(&false))
    }

    /// The survivors, and the faults that the test's data gives no chance to show.
    pub(crate) fn unnoticed(&self) -> impl Iterator<Item = &Fault> {
        self.reached.iter().filter(|fault| fault.is_inert || self.results.get(&fault.id) == Some(&false))
    }

    fn live(&self) -> impl Iterator<Item = &Fault> {
        self.reached.iter().filter(|fault| !fault.is_inert)
    }
}
