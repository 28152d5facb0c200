//! From a program that passes to the one that the test's author would have written. Every change is checked by a run.

mod fuller_path;
mod matchers;
mod minimise;
mod placing;
mod restoring;
mod wording;

use stub::{Answerer, Detail, Observation, Program};

use crate::lab::Lab;
use crate::passes;

pub struct Polished {
    pub program: Program,
    pub observation: Observation,
    /// The oracles would hold for other stubs that lead the code another way, or hardly run it.
    pub weak_oracle: bool,
}

/// Why a winner is none after all.
#[derive(Debug)]
pub enum Flaw {
    /// It failed when it was run again.
    Unrepeatable(stub::Failure),
    /// It fails with the user's own statements back in their place.
    AtOddsWithSoundStubs,
}

/// A passing program, in normal form, and its run.
struct Draft<'a, 'l> {
    lab: &'a Lab<'l>,
    program: Program,
    observation: Observation,
}

pub(crate) fn polish(lab: &Lab, winner: Program) -> Result<Polished, Flaw> {
    let mut draft = match lab.run(&winner, Detail::Full) {
        Ok(observation) => Draft { lab, program: winner, observation },
        Err(_) => Draft { lab, program: winner, observation: Observation::default() },
    };
    if let Some(failure) = draft.observation.failure {
        return Err(Flaw::Unrepeatable(failure));
    }
    draft.inline_literals();
    draft.revive_broken_stubs();
    draft.revert_needless_mends();
    draft.minimise();
    draft.move_unused_stubs();
    draft.rehome_orphans();
    let weak_oracle = draft.take_the_fuller_path();
    draft.prefer_real_objects();
    draft.narrow_matchers();
    draft.place();
    draft.name_values();
    draft.order_setters();
    draft.drop_unused_stubs();
    draft.restore_sound_stubs()?;
    draft.satisfy_strict_stubs();
    let weak_oracle = weak_oracle
        || crate::directed::merely_throws(lab, &draft.program, &draft.observation)
            && draft.observation.oracles.len() <= 1;
    Ok(Polished { program: draft.program, observation: draft.observation, weak_oracle })
}

impl Draft<'_, '_> {
    /// Adopts the program if it passes.
    fn attempt(&mut self, program: Program) -> bool {
        self.attempt_if(program, |_, _| true)
    }

    fn attempt_if(&mut self, program: Program, is_good: impl FnOnce(&Program, &Observation) -> bool) -> bool {
        let program = program.normalised();
        if program == self.program || !self.lab.model.admits(&program) {
            return false;
        }
        let Ok(observation) = self.lab.run(&program, Detail::Brief) else { return false };
        let is_adopted = passes(self.lab.model, &observation) && is_good(&program, &observation);
        if is_adopted {
            (self.program, self.observation) = (program, observation);
        }
        is_adopted
    }

    /// Adopts the program if it passes on the same path.
    fn attempt_alike(&mut self, program: Program) -> bool {
        let (blocks, answered) = (self.observation.coverage.len(), answered_calls(&self.observation));
        self.attempt_if(program, |_, observation| {
            observation.coverage.len() >= blocks && answered_calls(observation) >= answered
        })
    }

    /// Tries the variants of the current program, and begins again after each that is adopted.
    fn improve(&mut self, variants: impl Fn(&Self) -> Vec<Program>, attempt: impl Fn(&mut Self, Program) -> bool) {
        let mut refused = 0;
        for _ in 0..4 * Program::LIMIT {
            let Some(variant) = variants(self).into_iter().nth(refused) else { return };
            refused += usize::from(!attempt(self, variant));
        }
    }
}

fn answered_calls(observation: &Observation) -> usize {
    observation.calls.iter().filter(|call| matches!(call.answer, Answerer::Program(_))).count()
}
