//! One test from start to finish: analyse it, prepare it, run it as it is, search, refine, review, prove.

use std::ops::Range;
use std::time::Instant;

use search::{Flaw, Refined, Search};
use source::{File, Focus, Method, RenderOptions};
use stub::{FailureKind, Observation, Program};

use crate::compile::analysis::{AnalysedTest, Analysis};
use crate::evaluate::evaluator::JvmEvaluator;
use crate::prove::plain_run::{self, Purpose, TestStatus};
use crate::prove::proof::{Proof, ProofResult};
use crate::report::error::Error;
use crate::report::explain::{self, Refusal};
use crate::report::outcome::{Nearest, Outcome};
use crate::report::progress::Phase;
use crate::report::strength;
use crate::report::unsolved::Ending;
use crate::request::context::{FIRST_RUN, RequestContext};
use crate::review::changes::Repair;
use crate::review::judgement::Judgement;
use crate::review::reviewer::Reviewer;
use crate::review::{overloads, reasons, summary};
use crate::solve::conclusion::{Conclusion, Solution, Summary};
use crate::solve::preparation::{self, Preparation};
use crate::solve::{collaborators, platform};

/// After this many winners that fail their proof, the search is taken to be misled by state that earlier runs left.
const REFUSALS_BEFORE_ISOLATION: usize = 3;

/// What the user's request allows for a test.
#[derive(Clone, Copy)]
pub(crate) enum Mandate<'a> {
    Generate,
    /// To add the stubs that it lacks. Nobody has said that those which it has are wrong.
    Complete,
    Repair(&'a Reviewer<'a>),
}

impl<'a> Mandate<'a> {
    fn reviewer(self) -> Option<&'a Reviewer<'a>> {
        if let Self::Repair(reviewer) = self { Some(reviewer) } else { None }
    }
}

enum SearchEnd {
    Concluded(Conclusion),
    /// State that earlier runs left has misled the search, which must begin again on freshly loaded classes.
    NeedsIsolation,
}

pub(crate) fn generate<'t>(
    context: &RequestContext,
    file: &'t File,
    host: Method<'t>,
    selection: Range<usize>,
) -> Result<Outcome, Error> {
    let mut tests = vec![host.clone()];
    if !host.is_test() {
        let served: Vec<_> = file.methods().into_iter().filter(|test| test.is_test() && host.reaches(test)).collect();
        let statuses = plain_run::statuses(context, file, &served, Purpose::Baseline)?;
        let fails = |status: &TestStatus| matches!(status, TestStatus::Fails(it) if !it.kind.did_not_run() && it.kind != FailureKind::Invalid);
        tests = served.into_iter().zip(statuses).filter(|(_, status)| fails(status)).map(|(test, _)| test).collect();
        if tests.is_empty() {
            return Ok(Conclusion::AlreadyPassing(explain::SERVED_TESTS_PASS).outcome(context, file, host.label()));
        }
    }
    generate_in(context, file, Focus { host, tests, selection, repairing: false }, Mandate::Generate)
}

/// The test's `mockConstruction` gets an initializer, if that is where its stubs must stand.
pub(crate) fn generate_in<'t>(
    context: &RequestContext,
    file: &'t File,
    focus: Focus<'t>,
    mandate: Mandate,
) -> Result<Outcome, Error> {
    let (label, position) = (focus.host.label(), file.methods().iter().position(|it| it.range() == focus.host.range()));
    let conclusion = match (solve(context, file, focus, mandate)?, position) {
        (Conclusion::NeedsPreparation(preparation), Some(position)) => {
            let prepared = File::parse(preparation.text())?;
            let test = prepared.methods().swap_remove(position);
            let selection = test.range().start..test.range().start;
            solve(
                context,
                &prepared,
                Focus { host: test.clone(), tests: vec![test], selection, repairing: false },
                mandate,
            )?
        }
        (conclusion, _) => conclusion,
    };
    Ok(conclusion.outcome(context, file, label))
}

pub(crate) fn solve<'t>(
    context: &RequestContext,
    file: &'t File,
    focus: Focus<'t>,
    mandate: Mandate,
) -> Result<Conclusion, Error> {
    let (host, tracker) = (focus.host.clone(), &context.tracker);
    if focus.tests.iter().any(|test| test.in_abstract_class) && context.code.borrow().subclass.is_none() {
        return Err(Error::Usage(format!(
            "`{}` is in an abstract class, and no compiled test class extends that. Write one, and build it once.",
            host.name
        )));
    }
    tracker.report(|progress| (progress.test, progress.runs, progress.oracles_met) = (Some(host.label()), 0, 0));
    tracker.enter(Phase::Compiling);
    let mut test = match AnalysedTest::analyse(context, file, focus)? {
        Analysis::Ready(test) => test,
        Analysis::ForeignError { message, .. } if mandate.reviewer().is_none() => return Err(Error::Setup(message)),
        Analysis::ForeignError { offset, message } => {
            let mocks = collaborators::for_constructor(context, file, offset).map(Preparation::Mocks);
            return Ok(mocks.map_or(Conclusion::NotAStubProblem(message), Conclusion::NeedsPreparation));
        }
    };
    let classes = test.prepare(context)?;
    tracker.enter(Phase::Searching);
    let mut reviewer = mandate.reviewer().inspect(|reviewer| reviewer.add_successions(&mut test.model));
    loop {
        let environment = context.environment(classes.folder.path(), file, &test.tests);
        let evaluator = JvmEvaluator::new(context, &test.model, environment);
        let baseline = evaluator.observe_baseline(host.label())?;
        let may_be_outdated =
            |it: &&Reviewer| baseline.failure.is_some() && overloads::may_be_outdated(it, &test, &baseline);
        if let Some(refused) = test.stub_refused_in(&baseline) {
            test.model.existing[refused.0 as usize].compiles = false;
        } else if let Some(reviewer) = reviewer.take().filter(may_be_outdated) {
            overloads::outdate(reviewer, &mut test, &baseline)?;
        } else {
            platform::require_mocks(&context.module, &baseline)?;
            let solver = Solver { context, mandate, test: &test, evaluator: &evaluator, baseline: &baseline };
            return Ok(platform::with_blind_spots(solver.find_stubs()?, &baseline));
        }
    }
}

/// A test that is loaded, and its run as it is.
#[derive(Clone, Copy)]
struct Solver<'a> {
    context: &'a RequestContext<'a>,
    mandate: Mandate<'a>,
    test: &'a AnalysedTest<'a>,
    evaluator: &'a JvmEvaluator<'a>,
    baseline: &'a Observation,
}

/// What became of a refined winner.
enum Attempt {
    Concluded(Conclusion),
    Refused(Refusal),
}

impl Solver<'_> {
    fn find_stubs(self) -> Result<Conclusion, Error> {
        let Self { context, test, evaluator, baseline, .. } = self;
        if test.passes_as_written(baseline) {
            return Ok(Conclusion::AlreadyPassing(explain::ALREADY_PASSING));
        }
        if let Some(mocks) = self.mandate.reviewer().and_then(|_| preparation::mocks(context, test, baseline)) {
            return Ok(Conclusion::NeedsPreparation(mocks));
        }
        if let Some(verifications) = preparation::verifications(context, test, evaluator, baseline) {
            return Ok(Conclusion::NeedsPreparation(verifications));
        }
        if let Some(error) = &test.verification_error {
            return Ok(Conclusion::NotAStubProblem(explain::broken_test(error, false, true, &[])));
        }
        if let Some(reason) = explain::not_a_stub_problem(&test.model, baseline).filter(|_| test.compiles(baseline)) {
            let initializer = preparation::initializer(test);
            return Ok(initializer.map_or(Conclusion::NotAStubProblem(reason), Conclusion::NeedsPreparation));
        }

        let (deadline, mut refusals) = (context.time_limit.end_of_search(), Vec::new());
        loop {
            match self.search_and_prove(deadline, &mut refusals)? {
                SearchEnd::Concluded(conclusion) => return Ok(conclusion),
                SearchEnd::NeedsIsolation => evaluator.isolated.set(true),
            }
        }
    }

    fn search_and_prove(self, deadline: Instant, refusals: &mut Vec<Refusal>) -> Result<SearchEnd, Error> {
        let Self { context, test, evaluator, baseline, .. } = self;
        let (mut lent, tracker) = (evaluator, &context.tracker);
        let mut search = Search::new(&test.model, &mut lent, baseline, context.request.settings.search_options());
        while !matches!(refusals.last(), Some(Refusal::Flaky(_) | Refusal::FailsAtFirst(_))) {
            tracker.enter(Phase::Searching);
            evaluator.deadline.set(deadline);
            let winner = search.next_winner();
            tracker
                .record(|effort| (effort.generations, effort.parts_used) = (search.generations(), search.parts_used()));
            if evaluator.has_leaked.take() {
                return Ok(SearchEnd::NeedsIsolation);
            }
            let Ok(Some(winner)) = winner else { break };
            // Such a winner may have passed by a millisecond, which is no fault of the test.
            let is_timed = !test.model.repairing && winner.reads_the_clock();
            tracker.enter(Phase::Minimising);
            evaluator.deadline.set(context.time_limit.end());
            let mut refined = search.refine(winner);
            if context.time_limit.is_over() {
                // That much is a part of the proof.
                evaluator.deadline.set(Instant::now() + FIRST_RUN);
                refined = refined.and_then(|rough| search.hold_elsewhere(rough));
            }
            tracker.record(|effort| effort.parts_used = search.parts_used());
            tracing::debug!(parts = ?Vec::from_iter(search.parts_used().names()), "refined");
            evaluator.take_error()?;
            match refined {
                Ok(refined) => match self.attempt(refined)? {
                    Attempt::Concluded(conclusion) => return Ok(SearchEnd::Concluded(conclusion)),
                    Attempt::Refused(Refusal::Flaky(_) | Refusal::FailsAtFirst(_)) if is_timed => {}
                    Attempt::Refused(Refusal::FailsAtFirst(_)) if !evaluator.isolated.get() => {
                        evaluator.reload(deadline)?;
                        return Ok(SearchEnd::NeedsIsolation);
                    }
                    Attempt::Refused(refusal) => refusals.push(refusal),
                },
                Err(Flaw::Unrepeatable(_)) if is_timed => continue,
                Err(Flaw::Unrepeatable(_)) if !evaluator.isolated.get() => return Ok(SearchEnd::NeedsIsolation),
                Err(Flaw::Unrepeatable(failure)) => refusals.push(Refusal::Flaky((*failure).into())),
                Err(Flaw::FailsElsewhere(place)) => refusals.push(Refusal::FailsElsewhere(place)),
                Err(Flaw::AtOddsWithSoundStubs) => continue,
            }
            // A review or a proof may have replaced the worker or its test, or taught its guard other side effects.
            evaluator.reload(deadline)?;
            if !evaluator.isolated.get()
                && refusals.iter().filter(|it| matches!(it, Refusal::Fails(_))).count() >= REFUSALS_BEFORE_ISOLATION
            {
                return Ok(SearchEnd::NeedsIsolation);
            }
        }
        let (program, run) = search.nearest();
        let nearest = self.as_java(&program);
        if context.cancel.is_cancelled() {
            tracker.report(|progress| progress.nearest.clone_from(&nearest));
        }
        evaluator.take_error()?;
        self.unsolved(&run, nearest, Instant::now() >= deadline, refusals.last()).map(SearchEnd::Concluded)
    }

    /// Nothing in a repair, whose half-way changes to the user's stubs would only mislead.
    fn as_java(self, program: &Program) -> Option<Nearest> {
        let AnalysedTest { file, plan, model, readings, .. } = self.test;
        if model.repairing || program.elements.is_empty() {
            return None;
        }
        let rendered = plan.render(program, model, readings, self.context.dialect(), &RenderOptions::default());
        let edit = self.context.edit(file, &rendered.text);
        Some(Nearest { stubs: edit.added_code(), edit })
    }

    /// Reviews a winner, if it is a repair, and proves it.
    fn attempt(self, mut refined: Refined) -> Result<Attempt, Error> {
        let Self { context, test, evaluator, baseline, .. } = self;
        if refined.program == Program::default() {
            return Ok(Attempt::Concluded(Conclusion::AlreadyPassing(explain::ALREADY_PASSING)));
        }
        let repair = Repair { model: &test.model, program: &refined.program, run: &refined.observation, baseline };
        if matches!(self.mandate, Mandate::Complete)
            && refined.program.stubs().any(|(index, _)| reasons::overrides_stub(index, repair))
        {
            return Ok(Attempt::Concluded(Conclusion::NotAStubProblem(explain::OVERRIDES_STUBS.to_owned())));
        }
        let is_rough = context.time_limit.is_over() && refined.strength.is_none();
        context.tracker.enter(Phase::Proving);
        let review = self.mandate.reviewer().map(|reviewer| reviewer.review(test, evaluator, baseline, &mut refined));
        let judgement = match review.transpose()?.unwrap_or(Judgement::FollowsInterface) {
            Judgement::HidesChange(change) => {
                return Ok(Attempt::Concluded(Conclusion::Unsolved(explain::hides_change(&change))));
            }
            Judgement::Weakens(what) => return Ok(Attempt::Refused(Refusal::Weakens(what))),
            judgement => judgement,
        };
        match Proof::new(context, test, &refined).first_that_holds()? {
            ProofResult::Proven(rendered, options) => {
                context.tracker.record(|effort| effort.size = rendered.statements);
                let mut solution =
                    Solution { judgement, ..self.solution(&refined, &rendered.text, options.keeps_shared) };
                solution.warnings.extend(is_rough.then(|| explain::UNREFINED.to_owned()));
                Ok(Attempt::Concluded(Conclusion::Solved(solution)))
            }
            ProofResult::Refused(refusal) => {
                tracing::debug!(program = %refined.program, ?refusal, "a winner failed its proof");
                Ok(Attempt::Refused(refusal))
            }
        }
    }

    /// It also remembers the methods that were replaced, for the request's other tests.
    fn solution(self, refined: &Refined, text: &str, keeps_shared: bool) -> Solution {
        let (model, program) = (&self.test.model, &refined.program);

        let Some(reviewer) = self.mandate.reviewer() else {
            let summary = Summary::Generated(explain::generated(program) + &strength::unchecked(refined));
            return Solution { warnings: strength::warnings(refined), ..Solution::new(text, summary) };
        };
        for (old, new) in program.stubs().filter_map(|(_, stub)| Some((model.existing(stub.mends?), stub))) {
            self.context.learn_rename(&old.name, &new.method.name);
        }
        let repair = Repair { model, program, run: &refined.observation, baseline: self.baseline };
        let earlier = reviewer.known_run(&self.test.host.label());
        let clauses = summary::clauses(repair, earlier.as_ref().map(|it| &it.run), keeps_shared);
        let removes_from_other_file =
            program.dropped.iter().any(|id| model.existing(*id).in_other_file && program.mending(*id).is_none());
        Solution { removes_from_other_file, ..Solution::new(text, Summary::Repaired(clauses)) }
    }

    /// A repair says first what has changed, if the earlier code shows it.
    fn unsolved(
        self,
        run: &Observation,
        nearest: Option<Nearest>,
        timed_out: bool,
        refusal: Option<&Refusal>,
    ) -> Result<Conclusion, Error> {
        let Self { context, test, evaluator, baseline, .. } = self;
        let (stopped, unmockable) = (&evaluator.stopped.borrow(), &evaluator.unmockable.borrow());
        let message = Ending { model: &test.model, nearest: run, timed_out, stopped, unmockable, refusal }.message();
        let Some(reviewer) = self.mandate.reviewer() else {
            if let Some(initializer) = preparation::initializer(test) {
                return Ok(Conclusion::NeedsPreparation(initializer));
            }
            return Ok(match nearest {
                Some(nearest) => Conclusion::Near(message, nearest),
                None => Conclusion::Unsolved(message),
            });
        };
        if let Some(preparation) = preparation::mocks(context, test, run).or_else(|| preparation::initializer(test)) {
            return Ok(Conclusion::NeedsPreparation(preparation));
        }
        let earlier = if test.compiles(baseline) { reviewer.earlier_run(&test.host.label())? } else { None };
        let difference = earlier.and_then(|earlier| {
            reasons::difference(baseline, &earlier).or_else(|| reasons::lost_verification(baseline, &earlier))
        });
        Ok(Conclusion::Unsolved(difference.map(|it| it + " ").unwrap_or_default() + &message))
    }
}
