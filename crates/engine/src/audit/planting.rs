//! Plants each fault in the tests that it could change, until one catches it.

use std::collections::{BTreeSet, HashMap, HashSet};

use source::SourceFault;
use stub::{Exposure, FaultId, FaultKind};

use super::trials::{Examined, Flaw, Outcome, Trials};
use crate::report::error::Error;

/// What the tests of one file make of a fault that could change them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fate {
    /// By the test at this position.
    Caught(usize),
    Survived,
    Untried,
    /// A more telling fault of its line has survived.
    Needless,
}

/// Of two faults, the one that a maintainer would rather hear of has the smaller number.
pub(super) fn rank(kind: FaultKind) -> usize {
    use FaultKind::{Argument, Boundary, Condition, Constant, DroppedCall, Operator, Sum};
    let order = [Operator, Sum, Condition, DroppedCall, FaultKind::Result, Boundary, Argument, Constant];
    order.iter().position(|it| *it == kind).unwrap_or(order.len())
}

/// `lines` has the faults of each line, the most telling first. If these tests are `all` there are, one survivor settles
/// its line. A test that turns out to be flaky is marked so, and has no part in the result.
pub(super) fn plant(
    trials: &mut Trials,
    tests: &mut [Examined],
    lines: &[Vec<&SourceFault>],
    are_all: bool,
) -> Result<HashMap<FaultId, Fate>, Error> {
    let mut care = false;
    loop {
        let fates = match pass(trials, tests, lines, are_all, care)? {
            Ok(fates) => fates,
            Err(flaky) => {
                tests[flaky].flaw = Some(Flaw::Flaky);
                continue;
            }
        };
        let catchers = fates.values().filter_map(|it| if let Fate::Caught(test) = it { Some(*test) } else { None });
        let mut is_sound = true;
        for at in BTreeSet::from_iter(catchers).into_iter().filter(|_| !care) {
            is_sound &= trials.passes(&tests[at])?;
        }
        if is_sound {
            return Ok(fates);
        }
        // A fault has left something in a library or the JDK, or a test is flaky.
        trials.renew();
        care = true;
    }
}

/// The inner error is the position of a flaky test.
fn pass(
    trials: &mut Trials,
    tests: &[Examined],
    lines: &[Vec<&SourceFault>],
    are_all: bool,
    care: bool,
) -> Result<Result<HashMap<FaultId, Fate>, usize>, Error> {
    let mut changed: HashMap<FaultId, Vec<usize>> = HashMap::new();
    for (at, test) in tests.iter().enumerate().filter(|(_, it)| it.flaw.is_none()) {
        let live = test.faults.iter().filter(|it| it.exposure == Exposure::Live).map(|it| it.id);
        HashSet::<FaultId>::from_iter(live).into_iter().for_each(|id| changed.entry(id).or_default().push(at));
    }
    let (mut fates, mut catches) = (HashMap::new(), vec![0_usize; tests.len()]);
    for line in lines {
        let mut is_settled = false;
        for fault in line {
            let Some(mut users) = changed.remove(&fault.id) else { continue };
            // The test that caught the fault before is likely to catch this one too.
            users.sort_by_key(|at| (std::cmp::Reverse(catches[*at]), tests[*at].run.observation.is_slow()));
            let mut fate = if is_settled { Fate::Needless } else { Fate::Survived };
            // What earlier runs left may hide a fault too, so a survivor is tried again on new classes.
            let rounds = if users.iter().any(|at| tests[*at].reads_lasting_state) { 2 } else { 1 };
            for round in 0..rounds {
                if fate != Fate::Survived {
                    break;
                } else if round > 0 {
                    trials.reload();
                }
                let mut refused = HashSet::new();
                for at in users.iter().copied() {
                    match trials.plant(&tests[at], fault.id, care)? {
                        Outcome::Flaky => return Ok(Err(at)),
                        Outcome::Untried => fate = Fate::Untried,
                        Outcome::Survived(lines) => {
                            refused.extend(lines.iter().map(|line| (at, *line)));
                            if lines.iter().any(|line| is_left_unused(tests, *line, &refused)) {
                                fate = Fate::Caught(at);
                                break;
                            }
                        }
                        Outcome::Caught => {
                            (fate, catches[at]) = (Fate::Caught(at), fates.len() + 1);
                            break;
                        }
                    }
                }
            }
            is_settled |= are_all && fate == Fate::Survived;
            fates.insert(fault.id, fate);
        }
    }
    Ok(Ok(fates))
}

/// The strict runner fails a class if none of its tests uses a stub. `refused` has the positions of the tests that leave
/// one unused with the fault, each with the stub's line.
fn is_left_unused(tests: &[Examined], line: u32, refused: &HashSet<(usize, u32)>) -> bool {
    let mut users = (0..tests.len()).filter(|at| tests[*at].run.stubs.contains(&(line, true))).peekable();
    users.peek().is_some() && users.all(|at| refused.contains(&(at, line)))
}
