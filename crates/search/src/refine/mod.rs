//! From a program that passes to the one that the test's author would have written. One loop takes a goal, runs its
//! proposals, and keeps what raises the score. Tables of rewrites then put the result into the author's words.

pub(crate) mod elsewhere;
pub(crate) mod rewriting;
mod sound_stubs;
pub(crate) mod users_stubs;

use std::collections::HashSet;

use stub::{Detail, Elsewhere, Expr, Failure, FailureKind, Observation, Program, Reaction};

use crate::evaluator::{Stop, passes};
use crate::facts::draft::Draft;
use crate::goals::shortcuts::{self, Shortcut};
use crate::goals::{Goal, SOURCES, SourceKind};
use crate::rewrite::{AFTER_RESTORING, BEFORE_GOALS, LAST, WORDING};
use crate::schedule::{Condition, Directed};
use crate::score;
use crate::session::Session;
use crate::solve;
use crate::solve::smaller::{smaller, without_a_stub};
use crate::strength::Strength;
use rewriting::{Variants, rewrite};

/// Once the runs for one winner have taken so many microseconds, no further goal is taken up.
const TIME_FOR_GOALS: u64 = 3_000_000;
const GOALS: usize = 24;
const PROPOSALS: usize = 6;

pub struct Refined {
    pub program: Program,
    pub observation: Observation,
    /// Nothing in a repair, if the strategy is one of the paper's, or if time ran out.
    pub strength: Option<Strength>,
    pub shortcuts: Vec<Shortcut>,
}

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

/// If time runs out, it returns what it has by then.
pub(crate) fn refine(session: &Session, winner: Program) -> Result<Refined, Flaw> {
    session.runner.spent.set(0);
    let mut draft = Refinement { session, stated: Vec::new() }.best(first_draft(session, winner)?);
    rewrite(session, &mut draft, WORDING);
    sound_stubs::restore(session, &mut draft)?;
    rewrite(session, &mut draft, AFTER_RESTORING);
    elsewhere::hold(session, &mut draft)?;
    let shortcuts = if session.measures_strength { shortcuts::of(&draft) } else { Vec::new() };
    rewrite(session, &mut draft, LAST);
    let is_measurable = session.measures_strength && draft.run.sites_passed > 0;
    let strength = is_measurable.then(|| Strength::measure(session, &draft).ok()).flatten();
    Ok(Refined { program: draft.program, observation: draft.run, strength, shortcuts })
}

/// For a winner whose refinement was cut short, and so may have ended before its runs elsewhere.
pub(crate) fn hold_elsewhere(session: &Session, rough: Refined) -> Result<Refined, Flaw> {
    if !session.pool.history.has_met_outside() {
        return Ok(rough);
    }
    let mut draft = first_draft(session, rough.program)?;
    elsewhere::hold(session, &mut draft)?;
    Ok(Refined { program: draft.program, observation: draft.run, ..rough })
}

/// Its run is empty if there is no time for one.
fn first_draft<'a, 'p>(session: &'a Session<'p>, program: Program) -> Result<Draft<'a, 'p>, Flaw> {
    let run = session.run(&program, Detail::Full).unwrap_or_default();
    match run.failure {
        Some(failure) => Err(Flaw::Unrepeatable(Box::new(failure))),
        None => Ok(Draft { pool: &session.pool, program, run }),
    }
}

struct Refinement<'a, 'p> {
    session: &'a Session<'p>,
    /// The goals that the test has been found to state. Every draft is scored on all of them.
    stated: Vec<Goal>,
}

impl<'a, 'p> Refinement<'a, 'p> {
    fn best(&mut self, winner: Draft<'a, 'p>) -> Draft<'a, 'p> {
        self.open_goals(&winner, |source| source == "fixtures");
        let (mut best, mut tried) = (self.shortest(winner), HashSet::new());
        let mut open = self.open_goals(&best, |_| true);
        while let Some((source, goal)) = open.iter().find(|(_, goal)| tried.insert(goal.key())) {
            if tried.len() > GOALS || self.session.runner.spent.get() > TIME_FOR_GOALS {
                break;
            }
            tracing::debug!(source, goal = goal.key(), program = %best.program, "goal");
            let Ok(better) = self.pursue(goal, &best) else { break };
            if let Some(better) = better {
                self.session.note_use(source);
                best = better;
                open = self.open_goals(&best, |_| true);
            }
        }
        best
    }

    /// Those that the draft does not meet, each with the name of its source.
    fn open_goals(&mut self, draft: &Draft, is_asked: impl Fn(&str) -> bool) -> Vec<(&'static str, Goal)> {
        let (session, mut open) = (self.session, Vec::new());
        for source in SOURCES.iter().filter(|it| is_asked(it.name) && session.is_on(it.name)) {
            let applies =
                if source.kind == SourceKind::Repair { draft.pool.model.repairing } else { session.measures_strength };
            for goal in if applies { (source.goals)(draft) } else { Vec::new() } {
                if source.kind != SourceKind::Implied && self.stated.iter().all(|it| it.key() != goal.key()) {
                    self.stated.push(goal.clone());
                }
                open.extend(
                    (!goal.is_met(draft.pool.model, &draft.program, &draft.run)).then_some((source.name, goal)),
                );
            }
        }
        open
    }

    /// A draft that meets the goal and has a better score. A proposal that meets it and fails is searched on from.
    fn pursue(&self, goal: &Goal, present: &Draft<'a, 'p>) -> Result<Option<Draft<'a, 'p>>, Stop> {
        let (session, model) = (self.session, present.pool.model);
        let is_met = |program: &Program, run: &Observation| goal.is_met(model, program, run);
        // A run may crash before it comes to the goal. And the call that is to fail may lie behind any number of others.
        let is_anywhere = matches!(goal, Goal::Throw { call: None, .. });
        let is_ahead = |run: &Observation| {
            is_anywhere || run.failure_kind() == Some(FailureKind::Exception) && matches!(goal, Goal::Turn { .. })
        };
        let mut search =
            Directed::new(Vec::new(), &present.run).keeping(Condition { is_met: &is_met, is_ahead: &is_ahead });
        if is_anywhere {
            search.take_up(session, &present.program, present.run.clone());
        }
        let mut tried = HashSet::from([present.program.clone()]);
        let proposals = solve::proposals(goal, present).into_iter().map(|it| it.normalised());
        for mut program in proposals
            .filter(|it| model.admits(it) && goal.allows(model, it) && tried.insert(it.clone()))
            .take(PROPOSALS)
        {
            let run = session.run_completed(&mut program, Detail::Scored, !model.repairing)?;
            let rival = Draft { pool: present.pool, program, run };
            if passes(model, &rival.run) && is_met(&rival.program, &rival.run) {
                if let Some(better) = self.if_better(rival, present)? {
                    return Ok(Some(better));
                }
            } else if matches!(goal, Goal::Avoid(_) | Goal::AddItem { .. })
                || is_ahead(&rival.run)
                || score::is_promising(&self.stated, &rival, present)
            {
                search.take_up(session, &rival.program, rival.run);
            }
        }
        // A throw or a null that the goal does not ask for would meet a weak oracle for a wrong reason.
        let may_fail = matches!(goal, Goal::Avoid(_) | Goal::KeepStubs | Goal::Throw { .. } | Goal::FailOnce(_));
        let allows = |program: &Program| {
            goal.allows(model, program)
                && (may_fail || program.throws() <= present.program.throws())
                && (model.repairing || nulls(program) <= nulls(&present.program))
        };
        match search.find(session, patience_for(goal), TIME_FOR_GOALS, &allows)? {
            Some((program, run)) => self.if_better(Draft { pool: present.pool, program, run }, present),
            None => Ok(None),
        }
    }

    fn if_better(&self, rival: Draft<'a, 'p>, present: &Draft) -> Result<Option<Draft<'a, 'p>>, Stop> {
        // What it has to spare is not known yet, so it is first judged without the cost of its lines.
        if !score::could_be_better(self.session, &self.stated, &rival, present)? {
            return Ok(None);
        }
        let rival = self.shortest(rival);
        Ok((rival.program != present.program && score::is_better(self.session, &self.stated, &rival, present)?)
            .then_some(rival))
    }

    /// Without each stub and each part that the score is better without.
    fn shortest(&self, mut draft: Draft<'a, 'p>) -> Draft<'a, 'p> {
        rewrite(self.session, &mut draft, BEFORE_GOALS);
        let (mut longer, mut shorter) = (draft.program.clone(), self.without(smaller, draft));
        // A stub may have been needed only for what has gone since.
        while shorter.program != longer && shorter.new_stubs().count() > 1 {
            (longer, shorter) = (shorter.program.clone(), self.without(without_a_stub, shorter));
        }
        shorter
    }

    fn without(&self, parts: fn(&Draft) -> Vec<Program>, mut draft: Draft<'a, 'p>) -> Draft<'a, 'p> {
        let mut variants = Variants::default();
        while let Some(program) = variants.next(&draft, parts) {
            let Ok(run) = self.session.run(&program, Detail::Scored) else { break };
            let rival = Draft { pool: draft.pool, program, run };
            if passes(draft.pool.model, &rival.run)
                && score::is_better(self.session, &self.stated, &rival, &draft) == Ok(true)
            {
                draft = rival;
            }
        }
        draft
    }
}

/// How many runs without progress the search for a goal may take. The honest way round a shortcut is a long one, while a
/// new operand or item needs only a value or two solved for again.
fn patience_for(goal: &Goal) -> usize {
    match goal {
        Goal::Avoid(shortcut) if shortcut.is_suspect => 200,
        Goal::Avoid(_) | Goal::KeepStubs | Goal::Throw { .. } | Goal::FailOnce(_) => 40,
        Goal::Find(_) | Goal::FindNothing(_) | Goal::Use(_) => 20,
        Goal::Turn { .. } | Goal::Expose(_) | Goal::AddItem { .. } => 10,
    }
}

fn nulls(program: &Program) -> usize {
    program.stubs().flat_map(|(_, stub)| &stub.reactions).filter(|it| **it == Reaction::Return(Expr::NULL)).count()
}
