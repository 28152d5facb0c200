//! What one run of one program shows, in the form in which rules read it. Nothing here proposes or runs a candidate.

pub(crate) mod awaited;
pub(crate) mod calls;
mod constraints;
pub(crate) mod draft;
pub(crate) mod existing;
pub(crate) mod forms;
mod inputs;
pub(crate) mod inversion;
pub(crate) mod items;
pub(crate) mod last_act;
pub(crate) mod local_answers;
pub(crate) mod oracles;
pub(crate) mod origins;
pub(crate) mod path;
pub(crate) mod progress;
pub(crate) mod templates;

use stub::{Cause, Observation, Program, Role, Slot, TestModel, Type};

use crate::values::ValuePool;
use calls::CallGroup;
pub(crate) use constraints::Constraint;
pub(crate) use inputs::{Input, Trail, leads_to, parsed_text, written_literal};
use origins::Origins;

pub(crate) struct Facts<'a, 'p> {
    pub model: &'a TestModel,
    pub pool: &'a ValuePool<'p>,
    pub program: &'a Program,
    pub run: &'a Observation,
    pub origins: Origins<'a>,
    pub calls: Vec<CallGroup<'a>>,
    pub constraints: Vec<Constraint>,
    /// How many more calls the test verifies of methods that the run called.
    pub missing_calls: usize,
    /// The classes that values were cast to, or tested for, in vain.
    pub classes: Vec<Type>,
    /// The places in the program that supply values to the code.
    pub inputs: Vec<Input>,
    /// The indexes of the elements that can have had an effect on the run.
    pub live: Vec<usize>,
}

impl<'a, 'p> Facts<'a, 'p> {
    pub fn of(pool: &'a ValuePool<'p>, program: &'a Program, run: &'a Observation) -> Self {
        let live = inputs::live_elements(program, run);
        let is_input = |slot: &Slot| slot.role == Role::Value && slot.element.is_none_or(|index| live.contains(&index));
        // The text inside a decimal or a time changes only with the whole, which is the slot before it.
        let all = program.slots();
        let is_inner_text =
            |slot: &Slot| !slot.outermost && slot.index > 0 && inputs::parsed_text(&all[slot.index - 1].expr).is_some();
        let slots = all.iter().filter(|slot| is_input(slot) && !is_inner_text(slot)).cloned();
        let awaited = awaited::Awaited::of(pool, run);
        Self {
            model: pool.model,
            pool,
            program,
            run,
            origins: Origins(&run.origins),
            calls: calls::groups(pool, program, run),
            constraints: constraints::of(run, &awaited),
            missing_calls: awaited.missing,
            classes: constraints::classes(run),
            inputs: slots.map(|slot| Input::new(pool, slot)).collect(),
            live,
        }
    }

    pub fn cause(&self) -> Option<&'a Cause> {
        self.run.failure.as_ref()?.cause.as_ref()
    }
}
