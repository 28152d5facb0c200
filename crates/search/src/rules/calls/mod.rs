//! Rules that give a call on a mock a stub, or change how its stub reacts.

pub(super) mod advance_clock;
pub(super) mod answer_all;
pub(super) mod answer_by_arguments;
pub(super) mod answer_call;
pub(super) mod answer_later_act;
pub(super) mod answer_with_fixture;
pub(super) mod change_reaction;
pub(super) mod choose_among_calls;
pub(super) mod copy_neighbour;
pub(super) mod extend_callback;
pub(super) mod extend_sequence;
pub(super) mod fill_argument;
pub(super) mod fill_captor;
pub(super) mod return_fresh;
pub(super) mod stub_again;
pub(super) mod throw_in_later_act;
pub(super) mod throw_mapped;

use stub::{Answerer, MockKind, StubCall};

use crate::facts::Facts;
use crate::facts::calls::CallGroup;
use crate::tuning::cost;

/// The calls that a new stub could answer, each group with the cost of that.
fn open_groups<'a>(facts: &'a Facts) -> impl Iterator<Item = (&'a CallGroup<'a>, f64)> {
    facts.calls.iter().filter_map(|group| {
        let is_shared = group.stub.and_then(|(_, stub)| stub.mends).is_some_and(|id| facts.model.existing(id).shared);
        let cost = match group.first().answer {
            Answerer::Default if group.first().kind == MockKind::Live && !group.first().method.is_abstract => {
                group.cost + cost::GUESS
            }
            Answerer::Default => group.cost,
            Answerer::Program(_) if is_shared => group.cost + cost::POOR,
            Answerer::Program(_) => return None,
            Answerer::Statement(_) | Answerer::Elsewhere => group.cost.min(cost::LIKELY) + cost::WEAK,
        };
        Some((group, cost))
    })
}

/// The calls that the program answered, each group with its stub and that stub's index.
fn stubbed_groups<'a>(facts: &'a Facts) -> impl Iterator<Item = (&'a CallGroup<'a>, usize, &'a StubCall)> {
    facts.calls.iter().filter_map(|group| group.stub.map(|(index, stub)| (group, index, stub)))
}
