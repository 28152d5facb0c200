//! Changes a passing program so that the test catches more faults. Those that survive show what it lacks.

use stub::{
    Answerer, Call, Element, Expr, FaultKind, Literal, Observation, OriginId, Program, Reaction, Relation, Role, Shape,
    Slot, Source, Value,
};

use super::draft::Draft;
use super::matchers::{make_exact, narrow_matchers};
use super::{blanks, idiom, items, open_calls, operands};
use crate::evaluator::Stop;
use crate::facts::Facts;
use crate::facts::origins::text_of;
use crate::rules::assignment::{assigned, supplied};
use crate::rules::matchers::among_others;
use crate::schedule::Directed;
use crate::strength::Strength;
use crate::times;
use crate::tuning::limit;
use crate::values::{Choice, ValueRequest, is_sample_value};

/// A null that the code passes on to a stubbed call could be any other null, so a property that nothing set gets a
/// value.
pub(super) fn replace_null_arguments(draft: &mut Draft) {
    let holds_null = |value: &Value| value.is_null() || text_of(&value.shape).is_some_and(|text| text.contains("null"));
    let is_stubbed_null = |run: &Observation| {
        run.calls
            .iter()
            .any(|call| matches!(call.answer, Answerer::Program(_)) && call.arguments.iter().any(holds_null))
    };
    let Some(run) = is_stubbed_null(&draft.run).then(|| draft.traced().ok()).flatten() else { return };
    let facts = Facts::of(draft.pool, &draft.program, &run);
    let (mut program, mut given) = (draft.program.clone(), Vec::new());
    for call in run.calls.iter().filter(|call| matches!(call.answer, Answerer::Program(_))) {
        let origins = call.arguments.iter().filter(|it| holds_null(it)).filter_map(|it| it.origin);
        let is_null =
            |leaf: &OriginId| facts.origins.shape(*leaf).is_none_or(|it| *it == Shape::Literal(Literal::Null));
        let nulls = origins
            .flat_map(|origin| facts.origins.leaves(origin).filter(move |leaf| *leaf == origin || is_null(leaf)));
        for leaf in nulls {
            // A call that is made again gets the same answer.
            let Source::Answer { call, path } = facts.origins.source(leaf) else { continue };
            let place = (run.calls.get(*call).map(|it| (it.callee(), &it.arguments)), path);
            if given.contains(&place) {
                continue;
            }
            given.push(place);
            let sample = |request: &ValueRequest| {
                let is_plain = |it: &&Choice| it.elements.is_empty() && it.expr != Expr::NULL;
                draft.pool.values(request).iter().find(is_plain).map(|it| it.varied(&program))
            };
            program = supplied(&facts, &program, leaf, &sample).unwrap_or(program);
        }
    }
    draft.attempt_alike(program);
}

/// A sample date that the code compares with another moves to the day beside that one, where the comparison matters.
pub(super) fn move_dates_to_their_bounds(draft: &mut Draft) {
    let is_time = |slot: &Slot| times::print(slot.ty.name(), 0.0).is_some() && matches!(slot.expr, Expr::Call { .. });
    let Some(run) = draft.program.slots().iter().any(is_time).then(|| draft.traced().ok()).flatten() else { return };
    let program = draft.program.clone();
    let facts = Facts::of(draft.pool, &program, &run);
    for constraint in facts.constraints.iter().filter(|it| it.relation == Relation::Order) {
        let (actual, bound) = (&constraint.actual, &constraint.wanted.shape);
        let Some((leaf, gap)) =
            actual.origin.zip(times::millis(&actual.shape).zip(times::millis(bound)).map(|(a, b)| a - b))
        else {
            continue;
        };
        let is_sample = facts.inputs_behind(leaf).iter().any(|it| is_time(&it.slot)) && is_sample_value(&actual.shape);
        let beside = times::plus_days(bound, gap.signum() as i64).as_ref().and_then(text_of).filter(|_| is_sample);
        if beside.is_some_and(|text| draft.attempt_alike(assigned(&facts, &[(leaf, text)]))) {
            return;
        }
    }
}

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
        strength = draft.strength()?;
    }

    let measured = draft.program.clone();
    answer_an_open_call(draft, &run, open_calls::empty_list(draft, &run), &mut strength)?;
    for _ in 0..limit::FEW_VALUES {
        if !replace_a_neutral_operand(draft, &mut strength)? {
            break;
        }
    }
    let summed = if draft.program == measured { run.clone() } else { draft.traced()? };
    replace_a_sample_term(draft, &summed)?;
    let has_open_conditions = strength.unnoticed().any(|fault| fault.kind == FaultKind::Condition);
    if has_open_conditions {
        answer_an_open_call(draft, &run, open_calls::named_null(draft, &run), &mut strength)?;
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
        idiom::prefer_real_objects(draft);
        move_dates_to_their_bounds(draft);
        blanks::fill_blanks(draft);
        narrow_matchers(draft);
        strength = draft.strength()?;
    }
    Ok(strength)
}

/// Gives a filter a row to drop, a choice a candidate that loses, or a switch its other cases: more items, changed in so
/// many `runs` until the test passes again. They stay only if the test then catches more faults.
fn add_items(draft: &mut Draft, roots: Vec<Program>, runs: usize, strength: &mut Strength) -> Result<bool, Stop> {
    let least = roots.first().map_or(0, items);
    let most_nulls = nulls(&draft.program);
    let stubs = root_stubs(&draft.program);
    let keeps_it =
        |program: &Program| items(program) >= least && root_stubs(program) == stubs && nulls(program) <= most_nulls;
    adopt_if_stronger(draft, roots, &keeps_it, runs.max(1), strength)
}

/// The new number stays, and the other answers are solved for again.
fn replace_a_neutral_operand(draft: &mut Draft, strength: &mut Strength) -> Result<bool, Stop> {
    if strength.unnoticed().all(|fault| fault.kind != FaultKind::Operator) {
        return Ok(false);
    }
    let Some(root) = operands::without_a_neutral_one(draft, &draft.traced()?) else { return Ok(false) };
    let (allows, runs) = (keeping_new_values(draft, &root), limit::RUNS_FOR_AN_OPERAND);
    adopt_if_stronger(draft, vec![root], &allows, runs, strength)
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

/// The call gets this answer, or another that is neither null nor empty.
fn answer_an_open_call(
    draft: &mut Draft,
    run: &Observation,
    open: Option<(&Call, Choice)>,
    strength: &mut Strength,
) -> Result<bool, Stop> {
    let Some((call, value)) = open else { return Ok(false) };
    let mut root = draft.program.clone();
    let reactions = vec![Reaction::Return(value.add_to(&mut root))];
    root.elements.push(Element::Stub(call.stub(among_others(draft.pool, run, call), reactions)));
    let stubs = root_stubs(&root);
    let is_empty =
        |value: &Expr| *value == Expr::NULL || matches!(value, Expr::Container { items, .. } if items.is_empty());
    let keeps_it = |program: &Program| {
        root_stubs(program) == stubs
            && program.stubs().any(|(_, it)| {
                it.method == call.method && matches!(&it.reactions[..], [Reaction::Return(it)] if !is_empty(it))
            })
    };
    adopt_if_stronger(draft, vec![root.normalised()], &keeps_it, limit::RUNS_FOR_A_NAMED_CALL, strength)
}

/// Searches from the roots for a program that passes, and adopts it if it catches more faults than the present one.
fn adopt_if_stronger(
    draft: &mut Draft,
    roots: Vec<Program>,
    allows: &dyn Fn(&Program) -> bool,
    runs: usize,
    present: &mut Strength,
) -> Result<bool, Stop> {
    let session = draft.session;
    let mut search = Directed::new(roots, &draft.run);
    for _ in 0..limit::PART_VARIANTS {
        let Some(program) = search.find(session, runs, allows)? else { break };
        let run = draft.trace(&program)?;
        let mut strength = Strength::measure(session, &program, &run)?;
        let aimed_at = present.unnoticed().filter(|fault| fault.kind == FaultKind::Condition).map(|fault| fault.id);
        strength.plant(session, &program, &aimed_at.take(limit::CONDITIONS_AIMED_AT).collect::<Vec<_>>())?;
        if strength.compare(session, &program, (present, &draft.program))?.is_gt() && draft.attempt(program) {
            *present = strength;
            return Ok(true);
        }
    }
    Ok(false)
}

/// How many stubs it has on the test's own mocks.
fn root_stubs(program: &Program) -> usize {
    program.stubs().filter(|(_, it)| !matches!(it.mock, Expr::Local(_))).count()
}

fn items(program: &Program) -> usize {
    count(program, |expr| if let Expr::Container { items, .. } = expr { items.len() } else { 0 })
}

fn nulls(program: &Program) -> usize {
    count(program, |expr| usize::from(*expr == Expr::NULL))
}

fn count(program: &Program, weigh: impl Fn(&Expr) -> usize) -> usize {
    program.slots().iter().filter(|slot| slot.role == Role::Value).map(|slot| weigh(&slot.expr)).sum()
}
