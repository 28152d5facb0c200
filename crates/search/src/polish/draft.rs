//! A program that passes, while it is being polished. It changes only to another that passes.

use std::cell::OnceCell;

use stub::{Answerer, Call, Detail, Element, Elsewhere, Failure, Observation, Program, Reaction};

use crate::evaluator::{Stop, passes};
use crate::rules::matchers::among_others;
use crate::session::Session;
use crate::strength::Strength;
use crate::tuning::limit;
use crate::values::{Choice, ValuePool};

/// Why a winner is none after all.
#[derive(Debug)]
pub enum Flaw {
    /// It failed when it was run again.
    Unrepeatable(Box<Failure>),
    /// It fails with the user's own statements back in their place.
    AtOddsWithSoundStubs,
    /// It holds something of this machine or this moment, and fails with this difference.
    FailsElsewhere(Elsewhere),
}

#[derive(Clone)]
pub(super) struct Draft<'a, 'p> {
    pub session: &'a Session<'p>,
    pub pool: &'a ValuePool<'p>,
    /// In normal form.
    pub program: Program,
    pub run: Observation,
    /// Further runs, made when first needed. Other matchers do not change the arguments that they show.
    pub repeats: OnceCell<Vec<Observation>>,
}

impl<'a, 'p> Draft<'a, 'p> {
    /// Its run is empty if there is no time for one.
    pub fn of(session: &'a Session<'p>, winner: Program) -> Result<Self, Flaw> {
        let run = session.run(&winner, Detail::Full).unwrap_or_default();
        match run.failure {
            Some(failure) => Err(Flaw::Unrepeatable(Box::new(failure))),
            None => Ok(Self { session, pool: &session.pool, program: winner, run, repeats: OnceCell::new() }),
        }
    }

    /// A run of the program in full detail.
    pub fn traced(&self) -> Result<Observation, Stop> {
        self.trace(&self.program)
    }

    /// Runs a variant of the program in full detail.
    pub fn trace(&self, program: &Program) -> Result<Observation, Stop> {
        // Tracing is slow, and says nothing of how slow the test is.
        Ok(Observation { micros: self.run.micros, ..self.session.trace(program)? })
    }

    pub fn strength(&self) -> Result<Strength, Stop> {
        Strength::measure(self.session, &self.program, &self.traced()?)
    }

    /// Whether the test catches a fault with the present program that it would miss with the `smaller` one.
    pub fn would_lose_a_fault(&self, smaller: &Program) -> Result<bool, Stop> {
        let caught = self.strength()?.caught_ids();
        let mut strength = Strength::unmeasured(&self.session.run(smaller, Detail::Full)?);
        strength.plant(self.session, smaller, &caught)?;
        Ok(strength.caught() < caught.len())
    }

    /// The program with one more stub, which returns the value from this call of the run.
    pub fn answering(&self, run: &Observation, call: &Call, value: &Choice) -> Program {
        let mut program = self.program.clone();
        let reactions = vec![Reaction::Return(value.add_to(&mut program))];
        program.elements.push(Element::Stub(call.stub(among_others(self.pool, run, call), reactions)));
        program.normalised()
    }

    /// Adopts the program if it passes.
    pub fn attempt(&mut self, program: Program) -> bool {
        self.attempt_if(program, |_, _| true)
    }

    /// The same, with what its objects insist on.
    pub fn attempt_completed(&mut self, program: Program) -> bool {
        let mut program = program.normalised();
        let is_new = program != self.program && self.pool.model.admits(&program);
        let run = is_new.then(|| self.session.run_completed(&mut program, Detail::Brief, false).ok()).flatten();
        self.adopt(run.filter(|run| passes(self.pool.model, run)).map(|run| (program, run)))
    }

    pub fn attempt_if(&mut self, program: Program, is_good: impl FnOnce(&Program, &Observation) -> bool) -> bool {
        let tried = self.passing(program).filter(|(program, run)| is_good(program, run));
        self.adopt(tried)
    }

    /// A new program in normal form, with its run, if it passes.
    fn passing(&self, program: Program) -> Option<(Program, Observation)> {
        let program = Some(program.normalised()).filter(|it| *it != self.program && self.pool.model.admits(it))?;
        let run = self.session.run(&program, Detail::Brief).ok().filter(|run| passes(self.pool.model, run))?;
        Some((program, run))
    }

    fn adopt(&mut self, tried: Option<(Program, Observation)>) -> bool {
        tried.map(|tried| (self.program, self.run) = tried).is_some()
    }

    /// Whether the test passes with another program, which is not adopted.
    pub fn passes_with(&self, program: Program) -> bool {
        self.passing(program).is_some()
    }

    /// Adopts the program if it passes, and runs the very same code.
    pub fn attempt_on_the_same_path(&mut self, program: Program) -> bool {
        self.attempt_beside(program, |old, new| {
            new.coverage == old.coverage && answered_calls(new) == answered_calls(old)
        })
    }

    /// Adopts the program if it passes on a path that is no shorter, and on which the code catches no more exceptions.
    pub fn attempt_alike(&mut self, program: Program) -> bool {
        self.attempt_beside(program, |old, new| {
            new.coverage.len() >= old.coverage.len()
                && answered_calls(new) >= answered_calls(old)
                && new.caught <= old.caught
        })
    }

    /// Adopts the program if it passes, and its run compares well with that of the present one. A cache or another
    /// thread may have added to the present one's, so that is made again before a program is refused for it.
    fn attempt_beside(&mut self, program: Program, is_good: fn(&Observation, &Observation) -> bool) -> bool {
        let again = |program: &Program| self.session.run(program, Detail::Brief).ok().filter(|it| it.failure.is_none());
        let tried = self.passing(program).filter(|(program, run)| {
            let is_racing = run.calls.iter().chain(&self.run.calls).any(|call| call.is_on_other_thread);
            let afresh = |_| again(&self.program).zip(again(program)).is_some_and(|(old, new)| is_good(&old, &new));
            is_good(&self.run, run)
                || again(&self.program).is_some_and(|old| is_good(&old, run))
                || is_racing && run.micros <= limit::SLOW_RUN_MICROS && (0..limit::PART_VARIANTS).any(afresh)
        });
        self.adopt(tried)
    }

    /// Tries the variants of the current program, and asks for them again after each that is adopted.
    pub fn improve(&mut self, variants: impl Fn(&Self) -> Vec<Program>, attempt: impl Fn(&mut Self, Program) -> bool) {
        let mut refused = 0;
        for _ in 0..limit::POLISHING_RUNS {
            let Some(variant) = variants(self).into_iter().nth(refused) else { return };
            refused += usize::from(!attempt(self, variant));
        }
    }
}

fn answered_calls(run: &Observation) -> usize {
    run.calls.iter().filter(|call| matches!(call.answer, Answerer::Program(_))).count()
}
