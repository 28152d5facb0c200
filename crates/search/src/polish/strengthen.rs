//! Changes a passing program so that the test catches more faults. Those that survive show what it lacks.

use stub::{Expr, FaultKind, Observation, Program, Role};

use super::challenge::{Challenge, count, nulls, root_stubs};
use super::draft::Draft;
use super::matchers::{make_exact, narrow_matchers};
use super::telling_values::{move_dates_to_their_bounds, replace_null_arguments};
use super::{blanks, found_rows, items, open_calls, operands, real_objects, samples};
use crate::evaluator::Stop;
use crate::schedule::Directed;
use crate::strength::Strength;
use crate::tuning::limit;

/// Measures the draft, and mends what the surviving faults point to.
pub(super) fn strengthen(draft: &mut Draft) -> Result<Strength, Stop> {
    let run = draft.traced()?;
    let mut strength = Strength::measure(draft.session, &draft.program, &run)?;
    let before = draft.program.clone();
    for (index, _) in before.stubs().filter(|(_, stub)| stub.mends.is_none()) {
        if run.answered_by(index).any(|call| strength.survivors().any(|it| Some(&it.place) == call.place.as_ref())) {
            make_exact(draft, index);
        }
    }
    if draft.program != before {
        strength.plant_survivors_again(draft.session, &draft.program)?;
    }

    let measured = draft.program.clone();
    open_calls::fill_an_empty_list(draft, &run, &mut strength)?;
    for _ in 0..limit::FEW_VALUES {
        if !replace_a_neutral_operand(draft, &mut strength)? {
            break;
        }
    }
    let summed = if draft.program == measured { run.clone() } else { draft.traced()? };
    replace_a_sample_term(draft, &summed)?;
    operands::share_a_total(draft);
    operands::share_among_calls(draft);
    let has_open_conditions = strength.unnoticed().any(|fault| fault.kind == FaultKind::Condition);
    if has_open_conditions {
        open_calls::answer_a_named_null(draft, &run, &mut strength)?;
    }
    open_calls::answer_a_missing_text(draft, &run, &mut strength)?;
    open_calls::answer_a_zero_limit(draft, &run, &mut strength)?;
    for text in items::unwanted_texts(draft) {
        let slot = items::collections(&draft.program).into_iter().next();
        for root in slot.map(|slot| items::with_a_text(draft, &slot, &text)).unwrap_or_default() {
            if add_items(draft, vec![root], 0, &mut strength)? {
                break;
            }
        }
    }
    let mut collections = items::collections(&draft.program).into_iter();
    if let Some(program) = collections.find_map(|slot| items::with_an_unwanted_sibling(draft, &slot)) {
        draft.attempt_alike(program);
    }
    for slot in items::collections(&draft.program) {
        if add_items(draft, items::with_the_other_kinds(draft, &slot), 0, &mut strength)?
            || has_open_conditions && add_items(draft, items::with_an_odd_one(draft, &slot), 0, &mut strength)?
            || has_open_conditions
                && add_items(draft, items::with_one_more(draft, &slot), limit::RUNS_FOR_A_LOSER, &mut strength)?
        {
            break;
        }
    }
    if draft.program != measured {
        real_objects::prefer_real_objects(draft);
        replace_null_arguments(draft);
        samples::prefer_samples(draft);
        move_dates_to_their_bounds(draft);
        blanks::fill_blanks(draft);
        found_rows::give_rows_their_keys(draft);
        narrow_matchers(draft);
        strength = draft.strength()?;
    }
    Ok(strength)
}

/// Gives a filter a row to drop, a choice a candidate that loses, or a switch its other cases: more items, changed in so
/// many `runs` until the test passes again. They stay only if the test then catches more faults.
fn add_items(draft: &mut Draft, roots: Vec<Program>, runs: usize, strength: &mut Strength) -> Result<bool, Stop> {
    // The new item could be the one that is drawn.
    if draft.run.draws_at_random {
        return Ok(false);
    }
    let least = roots.first().map_or(0, items);
    let most_nulls = nulls(&draft.program);
    let stubs = root_stubs(&draft.program);
    let keeps_it =
        |program: &Program| items(program) >= least && root_stubs(program) == stubs && nulls(program) <= most_nulls;
    let (mut rival, mut stronger) = (draft.clone(), strength.clone());
    let challenge = Challenge { roots, allows: &keeps_it, runs: runs.max(1), aim: None };
    // A mock that the code never asks loses its stubs, and would stand there without a meaning.
    let is_adopted = challenge.adopt_if_stronger(&mut rival, &mut stronger)? && idle_mocks(&rival) <= idle_mocks(draft);
    if is_adopted {
        (*draft, *strength) = (rival, stronger);
    }
    Ok(is_adopted)
}

/// How many of the program's mocks have stubs, and get no call.
fn idle_mocks(draft: &Draft) -> usize {
    let mocks = draft.program.definitions().map(|it| Expr::Local(it.var));
    let stubbed = mocks.filter(|mock| draft.program.has_stubs_on(mock));
    stubbed.filter(|mock| draft.run.calls.iter().all(|call| call.mock != *mock)).count()
}

/// The new number stays, and the other answers are solved for again.
fn replace_a_neutral_operand(draft: &mut Draft, strength: &mut Strength) -> Result<bool, Stop> {
    if strength.unnoticed().all(|fault| fault.kind != FaultKind::Operator) {
        return Ok(false);
    }
    let Some(root) = operands::without_a_neutral_one(draft, &draft.traced()?) else { return Ok(false) };
    let (allows, runs) = (keeping_new_values(draft, &root), limit::RUNS_FOR_AN_OPERAND);
    Challenge { roots: vec![root], allows: &allows, runs, aim: None }.adopt_if_stronger(draft, strength)
}

/// As for a neutral operand, but the code must run the same, and need not show more faults.
fn replace_a_sample_term(draft: &mut Draft, run: &Observation) -> Result<(), Stop> {
    if let Some(root) = operands::without_a_sample_term(draft, run) {
        let allows = keeping_new_values(draft, &root);
        let found = Directed::new(vec![root], &draft.run).find(draft.session, limit::RUNS_FOR_AN_OPERAND, &allows)?;
        if let Some(program) = found {
            draft.attempt_on_the_same_path(program);
        }
    }
    Ok(())
}

/// Allows the programs that have the values which `root` has and the draft has not.
fn keeping_new_values(draft: &Draft, root: &Program) -> impl Fn(&Program) -> bool + use<> {
    let values = |program: &Program| -> Vec<_> {
        program.slots().into_iter().filter(|it| it.role == Role::Value).map(|it| (it.label, it.expr)).collect()
    };
    let (old, mut new) = (values(&draft.program), values(root));
    new.retain(|value| !old.contains(value) && !matches!(value.1, Expr::Local(_)));
    move |program| new.iter().all(|value| values(program).contains(value))
}

fn items(program: &Program) -> usize {
    count(program, |expr| if let Expr::Container { items, .. } = expr { items.len() } else { 0 })
}
