//! Finds a stub program with which a test passes. It sees the test only through an [`Evaluator`], and never as text.
//!
//! The directed search comes first and settles most tests; the evolution of Zhu et al. takes the rest; a winner is
//! refined. Each module below imports only from those above it.

mod tuning;

mod distance;
mod evaluator;
mod intent;
mod times;

mod context;

mod values;

mod facts;

mod fitness;
mod rules;

mod session;

mod evolution;
mod goals;
mod rewrite;
mod schedule;
mod strength;

mod score;
mod solve;

mod parts;
mod refine;

mod cover;

#[cfg(test)]
mod recording;
#[cfg(test)]
mod simulation;
#[cfg(test)]
mod sketch;

use std::time::Duration;

use stub::{Observation, Program, StatementId, TestModel};

pub use cover::{Aim, Crash, Exploration, Found};
pub use evaluator::{Evaluator, Stop, passes, untouched};
use evolution::Evolution;
pub use evolution::Selection;
use facts::Facts;
pub use facts::calls::stored_argument;
use facts::local_answers::{Against, weighed_stubs};
pub use facts::origins::Origins;
pub use facts::path::{deciders, deciding_calls};
pub use facts::progress::Progress;
pub use goals::shortcuts::{Shortcut, ShortcutKind};
pub use intent::test_name::TestName;
pub use intent::vocabulary::empties_a_holder;
pub use parts::PartSet;
pub use refine::{Flaw, Refined};
pub use rules::repair::follow_verification::FollowedVerification;
use rules::repair::follow_verification::followed;
use rules::repair::roots::roots;
use schedule::Directed;
use session::Session;
pub use strength::Strength;

/// Runs without progress: a few seconds.
const DIRECTED_TURN: usize = 1500;
/// Generations: about as many runs.
const EVOLUTION_TURN: usize = 5;
/// With the directed search spent, more have not been seen to help.
const BARREN_GENERATIONS: usize = 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    /// The directed search, in turn with evolution by dominance.
    Directed,
    Evolution(Selection),
}

#[derive(Clone, Copy, Debug)]
pub struct Options {
    pub strategy: Strategy,
    pub seed: u64,
    /// The directed strategy gives up after so long without progress.
    pub patience: Duration,
    /// None, unless their worth is being measured.
    pub switched_off: PartSet,
}

pub struct Search<'a> {
    session: Session<'a>,
    directed: Option<Directed<'a>>,
    evolution: Evolution,
    patience: Duration,
}

impl<'a> Search<'a> {
    /// `baseline` is a full observation of the test as it is, less the stubs that do not compile.
    pub fn new(
        model: &'a TestModel,
        evaluator: &'a mut dyn Evaluator,
        baseline: &Observation,
        options: Options,
    ) -> Self {
        let mut session = Session::new(model, evaluator, baseline, options.switched_off.names().collect());
        session.measures_strength = options.strategy == Strategy::Directed && !model.repairing;
        let (directed, selection) = match options.strategy {
            Strategy::Directed => (Some(Directed::new(roots(&session.pool), baseline)), Selection::Dominance),
            Strategy::Evolution(selection) => (None, selection),
        };
        Self { session, directed, evolution: Evolution::new(selection, options.seed), patience: options.patience }
    }

    /// Searches on to the next program that passes. There is none if the search space is spent, or progress stalls.
    pub fn next_winner(&mut self) -> Result<Option<Program>, Stop> {
        let (session, evolution) = (&self.session, &mut self.evolution);
        let Some(directed) = &mut self.directed else { return evolution.advance(session, &[], usize::MAX) };
        directed.resume();
        loop {
            if let Some(winner) = directed.advance(session, DIRECTED_TURN, self.patience)? {
                return Ok(Some(winner));
            }
            if directed.is_at_dead_end() || directed.has_stalled(self.patience) {
                return Ok(None);
            }
            if let Some(winner) = evolution.advance(session, &directed.best_programs(), EVOLUTION_TURN)? {
                return Ok(Some(winner));
            }
            directed.note_barren_runs(DIRECTED_TURN);
            let is_spent = directed.is_spent();
            directed.adopt(evolution.best());
            if is_spent && (evolution.is_spent() || evolution.barren_generations() >= BARREN_GENERATIONS) {
                return Ok(None);
            }
        }
    }

    /// Makes a winner minimal, strong and like its author's, or finds a rival that does without its shortcuts. If
    /// time runs out it returns what it has by then.
    pub fn refine(&self, winner: Program) -> Result<Refined, Flaw> {
        refine::refine(&self.session, winner)
    }

    /// These stubs of a test that passes, with the values that their wildcards stood for. The model is a repair's.
    pub fn narrowed(&self, stubs: &[StatementId]) -> Result<Refined, Flaw> {
        refine::users_stubs::narrowed(&self.session, stubs)
    }

    /// These stubs of a test that passes, with the data on which it catches more faults. The model is a generation's.
    pub fn strengthened(&self, stubs: &[StatementId]) -> Result<Refined, Flaw> {
        refine::users_stubs::strengthened(&self.session, stubs)
    }

    /// The ways through the act of a probe. If time runs out it returns those that it has by then.
    pub fn explore(&self, aim: &Aim) -> Exploration {
        cover::explore(&self.session, aim)
    }

    /// The tests that those ways are worth, the main path first. If time runs out it returns those that are finished.
    pub fn cases(&self, aim: &Aim, exploration: &Exploration) -> Vec<Found> {
        cover::select(&self.session, aim, exploration)
    }

    /// Makes the runs in other zones and on other days, for which the refinement had no time left.
    pub fn hold_elsewhere(&self, rough: Refined) -> Result<Refined, Flaw> {
        refine::hold_elsewhere(&self.session, rough)
    }

    /// The new calls of the test's broken `verify` statements, as far as its baseline and the mocks' types show them.
    pub fn followed_verifications(&self, baseline: &Observation) -> Vec<FollowedVerification> {
        let pool = &self.session.pool;
        let program = untouched(pool.model);
        let facts = Facts::of(pool, &program, baseline);
        pool.model.broken_verifications.iter().filter_map(|broken| followed(&facts, broken)).collect()
    }

    /// The run that came nearest to passing, and its program without the stubs that answered nothing. The paper's
    /// strategies keep only the run.
    pub fn nearest(&self) -> (Program, Observation) {
        match self.directed.as_ref().and_then(|directed| directed.record.clone()) {
            Some((mut program, run)) => {
                // No run has shown that their values hold on another day or machine.
                let local = weighed_stubs(self.session.pool.model, &program, &run, Against::Machine);
                let local: Vec<_> = local.into_iter().map(|index| program.elements[index].clone()).collect();
                program = program.without_unused_stubs(&run);
                program.elements.retain(|element| !local.contains(element));
                (program.normalised(), run)
            }
            None => (Program::default(), self.session.nearest()),
        }
    }

    pub fn generations(&self) -> usize {
        self.evolution.generations()
    }

    /// The rules of which a candidate was run, and the sources of goals and the rewrites that changed a draft.
    pub fn parts_used(&self) -> PartSet {
        self.session
            .used
            .borrow()
            .iter()
            .filter_map(|name| PartSet::named(name))
            .fold(PartSet::default(), PartSet::with)
    }
}
