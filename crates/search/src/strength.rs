//! Which of the faults in the code that a test could reach it catches.

use std::collections::{BTreeMap, HashSet};

use stub::{Exposure, FailureKind, Fault, FaultId, Observation};

use crate::context::hash_of;
use crate::evaluator::Stop;
use crate::facts::draft::Draft;
use crate::session::Session;

/// About as many as a method under test has, at a few milliseconds each.
const SAMPLE: usize = 30;
/// Enough to tell a test that checks nothing.
const SAMPLE_OF_A_SLOW_TEST: usize = 4;
/// A run that waits in vain costs a quarter of a second.
const WAITS: usize = 3;

/// How a test ends with a fault planted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Detection {
    Missed,
    /// The code crashed or hung, which a test without any oracle would notice too.
    ByCrash,
    ByOracle,
}

#[derive(Clone, Debug, Default)]
pub struct Strength {
    /// How many faults made the test fail.
    pub caught: usize,
    /// Those that it passed with, or that could not show in its run, the most telling first.
    pub missed: Vec<Fault>,
}

impl Strength {
    /// Plants a sample of the live faults. Those that any other draft of this test could reach count too, so that
    /// skipping code does not make a test look strong.
    pub(crate) fn measure(session: &Session, draft: &Draft) -> Result<Self, Stop> {
        let detections = plant(session, draft, &sample(&draft.run))?;
        let mut faults = draft.run.faults.clone();
        let others = session.known_faults().into_iter().filter(|it| draft.run.faults.iter().all(|own| own.id != it.id));
        faults.extend(others.map(|it| Fault { exposure: Exposure::Unreached, ..it }));
        faults.retain(|it| it.exposure != Exposure::Live || detections.get(&it.id) == Some(&Detection::Missed));
        let callers = callers(&draft.run);
        faults.sort_by_key(|it| (!callers.contains(it.place.file.as_str()), it.exposure));
        Ok(Self { caught: detections.values().filter(|it| **it != Detection::Missed).count(), missed: faults })
    }
}

/// The faults that would change the run. Those in the files that call the mocks come first, since those hold the code
/// under test. Within that, the order is spread over the code, and the same for every run.
pub(crate) fn live(run: &Observation) -> Vec<FaultId> {
    let (callers, mut faults) =
        (callers(run), Vec::from_iter(run.faults.iter().filter(|it| it.exposure == Exposure::Live)));
    faults.sort_by_key(|fault| (!callers.contains(fault.place.file.as_str()), hash_of(&fault.id)));
    faults.into_iter().map(|fault| fault.id).collect()
}

pub(crate) fn sample(run: &Observation) -> Vec<FaultId> {
    live(run).into_iter().take(if run.is_slow() { SAMPLE_OF_A_SLOW_TEST } else { SAMPLE }).collect()
}

/// Runs the draft with each of the faults that is live in its run.
pub(crate) fn plant(
    session: &Session,
    draft: &Draft,
    faults: &[FaultId],
) -> Result<BTreeMap<FaultId, Detection>, Stop> {
    let (mut detections, mut waits) = (BTreeMap::new(), 0);
    for fault in live(&draft.run).into_iter().filter(|it| faults.contains(it)) {
        let ending = session.runner.run_with_fault(&draft.program, fault)?;
        let detection = match ending {
            // The fault is in a constructor that only the stubs call, or the guard stopped what it did.
            Some(FailureKind::Invalid | FailureKind::SideEffect) => continue,
            None => Detection::Missed,
            Some(FailureKind::Assertion) => Detection::ByOracle,
            Some(_) => Detection::ByCrash,
        };
        detections.insert(fault, detection);
        waits += usize::from(ending == Some(FailureKind::Blocked));
        if waits == WAITS {
            break;
        }
    }
    Ok(detections)
}

fn callers(run: &Observation) -> HashSet<&str> {
    run.calls.iter().filter_map(|call| Some(call.place.as_ref()?.file.as_str())).collect()
}
