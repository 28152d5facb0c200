//! One change often breaks several stubs, of which the test needs all before it gets any further. Each is aimed at the
//! call that most resembles it, all at once.

use stub::{Program, StatementId};

use crate::facts::Facts;
use crate::rules::Proposal;
use crate::rules::repair::retarget::{close_retargetings, suspects};

/// Several close matches point to one change.
const RETARGET_ALL: f64 = -0.8;
/// And more so with each.
const EACH_RETARGETED: f64 = -1.0;

pub(crate) fn propose(facts: &Facts) -> Vec<Proposal> {
    let (mut all, mut mended) = (facts.program.clone(), 0);
    for existing in suspects(facts) {
        if let Some(program) = close_retargetings(facts, existing, &all).find(|it| has_own_call(it, existing.id)) {
            (all, mended) = (program, mended + 1);
        }
    }
    Vec::from_iter((mended > 1).then(|| Proposal::new(RETARGET_ALL + EACH_RETARGETED * f64::from(mended), all)))
}

/// Whether no other stub is on the call of the one that mends this statement.
fn has_own_call(program: &Program, id: StatementId) -> bool {
    let mended = program.mending(id).and_then(|index| program.stub(index));
    mended.is_none_or(|mended| program.stubs().filter(|(_, it)| it.is_on_same_call(mended)).count() == 1)
}

#[cfg(test)]
mod tests {
    use super::propose;
    use crate::recording::proposals;

    #[test]
    fn three_stubs_get_the_new_argument_at_once() {
        let proposed = proposals(
            propose,
            "repairStubsThatAreOnlyOfUseTogether",
            r#"store.stock("pen") -> 3; store.stock("ink") -> 5; store.stock("pad") -> 7"#,
        );
        assert_eq!(
            proposed[0],
            r#"store.stock("pen", true) -> 3; store.stock("ink", true) -> 5; store.stock("pad", true) -> 7"#
        );
    }
}
