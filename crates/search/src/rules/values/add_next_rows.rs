//! Rows of several lists refer to each other, so a new one helps only beside its partners. Each list gets a copy of its
//! last item, with `anotherId` for `someId` and so on.

use stub::{Expr, Program, Slot};

use crate::facts::Facts;
use crate::rules::Proposal;
use crate::tuning::cost;
use crate::values::{Choice, with_the_next_marks};

pub(crate) fn propose(facts: &Facts) -> Vec<Proposal> {
    let lists = facts.inputs.iter().filter_map(|input| Some((&input.slot, next_row(facts, &input.slot)?)));
    let (mut program, mut count) = (facts.program.clone(), 0);
    // A longer list moves the slots after it.
    for (slot, row) in lists.rev() {
        let (mut grown, mut list) = (program.clone(), slot.expr.clone());
        if let Expr::Container { items, .. } = &mut list {
            items.push(row.add_to(&mut grown));
        }
        (program, count) = (program.filled_from(&grown, slot, list), count + 1);
    }
    Vec::from_iter((count > 1).then(|| Proposal::new(cost::LIKELY, program)))
}

/// Nothing, if the list has that row already.
fn next_row(facts: &Facts, slot: &Slot) -> Option<Choice> {
    let Expr::Container { kind, items, .. } = &slot.expr else { return None };
    let last = Choice::copied(0.0, facts.program, items.last().filter(|_| !kind.holds_one())?, slot.site);
    let (row, names) = with_the_next_marks(facts.pool, &last, slot.site)?;
    let present = Program::of(facts.program.slice_of(&slot.expr)).slots();
    let is_used = |name: &Expr| items.contains(name) || present.iter().any(|slot| slot.expr == *name);
    (!names.iter().any(is_used)).then(|| row.varied(facts.program))
}
