//! One test from start to finish: analyse it, prepare it, run it as it is, search, refine, review, prove.

use std::sync::Arc;
use std::time::Instant;

use search::{Flaw, Refined, Search};
use source::{File, Focus, RenderOptions};
use stub::{Observation, Program};

use crate::compile::analysis::{AnalysedTest, Analysis};
use crate::evaluate::evaluator::JvmEvaluator;
use crate::prove::proof::{Proof, ProofResult};
use crate::report::error::Error;
use crate::report::explain::{self, Refusal};
use crate::report::outcome::Nearest;
use crate::report::progress::Phase;
use crate::report::strength;
use crate::report::unsolved::Ending;
use crate::request::context::{FIRST_RUN, RequestContext};
use crate::review::changes::Repair;
use crate::review::judgement::Judgement;
use crate::review::reviewer::Reviewer;
use crate::review::{overloads, reasons, summary};
use crate::solve::arrangement::{Arranged, Arranger};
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

/// What came before the text that is to be solved.
#[derive(Clone, Copy)]
pub(crate) struct Start<'a> {
    /// The text that the user has, to which an edit applies.
    pub original: &'a File,
    /// Of the classes that arrangements have mocked statically, the methods that may be stubbed.
    pub open_statics: &'a [Arc<stub::Method>],
}

impl<'a> Start<'a> {
    pub fn of(original: &'a File) -> Self {
        Self { original, open_statics: &[] }
    }
}

pub(crate) fn solve<'t>(
    context: &RequestContext,
    file: &'t File,
    focus: Focus<'t>,
    mandate: Mandate,
    start: Start,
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
    test.model.open_statics = start.open_statics.to_vec();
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
            let solver = Solver {
                context,
                mandate,
                original: start.original,
                test: &test,
                evaluator: &evaluator,
                baseline: &baseline,
            };
            return Ok(platform::with_blind_spots(solver.find_stubs()?, &baseline));
        }
    }
}

/// A test that is loaded, and its run as it is.
#[derive(Clone, Copy)]
struct Solver<'a> {
    context: &'a RequestContext<'a>,
    mandate: Mandate<'a>,
    original: &'a File,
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
            if !test.model.repairing && baseline.sites_passed > 0 {
                return Ok(
                    self.arranging(baseline, &|advice| Conclusion::NotAStubProblem(explain::advised(&reason, advice)))
                );
            }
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
                Err(Flaw::Unrepeatable(failure)) if context.time_limit.is_over() => {
                    refusals.push(Refusal::Fails(failure))
                }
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
        let timed_out = Instant::now() >= deadline;
        let run = if test.model.repairing { run } else { evaluator.explain(&program, run)? };
        self.unsolved(&run, nearest, timed_out, refusals.last()).map(SearchEnd::Concluded)
    }

    /// Nothing in a repair, whose half-way changes to the user's stubs would only mislead.
    fn as_java(self, program: &Program) -> Option<Nearest> {
        let AnalysedTest { plan, model, readings, .. } = self.test;
        if model.repairing || program.elements.is_empty() {
            return None;
        }
        let rendered = plan.render(program, model, readings, self.context.dialect(), &RenderOptions::default());
        let edit = self.context.edit(self.original, &rendered.text);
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
        let stubs_a_static = refined.program.stubs().any(|(_, it)| test.model.open_statics.contains(&it.method));
        if !test.model.open_statics.is_empty() && !stubs_a_static {
            return Ok(Attempt::Refused(Refusal::Weakens("a `mockStatic` that it does not need".to_owned())));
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

    /// What a generation could arrange for a run of full detail that no stub gets past. `otherwise` is given the advice
    /// for the user, if the run shows an obstacle.
    fn arranging(self, run: &Observation, otherwise: &dyn Fn(Option<&str>) -> Conclusion) -> Conclusion {
        let Self { context, test, evaluator, .. } = self;
        let mocks = preparation::mocks(context, test, run).filter(|_| test.host.is_test());
        let remedy = mocks.is_none().then(|| Arranger { context, test, evaluator }.remedy(run)).flatten();
        let (advice, edit) = remedy.map(|it| (it.advice, it.edit)).unzip();
        let prepared =
            |it: Preparation| Arranged { text: it.text().to_owned(), clause: it.clause(), statics: Vec::new() };
        match mocks.or_else(|| preparation::initializer(test)).map(prepared).or(edit.flatten()) {
            Some(edit) => Conclusion::NeedsArrangement(Box::new(edit), Box::new(otherwise(advice.as_deref()))),
            None => otherwise(advice.as_deref()),
        }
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
        let (stopped, unmockable) = (&evaluator.stopped.borrow().clone(), &evaluator.unmockable.borrow().clone());
        let message = |advice: Option<&str>| {
            Ending { model: &test.model, nearest: run, timed_out, stopped, unmockable, refusal, advice }.message()
        };
        let Some(reviewer) = self.mandate.reviewer() else {
            let unsolved = |advice: Option<&str>| match &nearest {
                Some(nearest) => Conclusion::Near(message(advice), nearest.clone()),
                None => Conclusion::Unsolved(message(advice)),
            };
            // Stubs that passed and were then refused show that the test lacks nothing else.
            return Ok(if refusal.is_some() { unsolved(None) } else { self.arranging(run, &unsolved) });
        };
        if let Some(preparation) = preparation::mocks(context, test, run).or_else(|| preparation::initializer(test)) {
            return Ok(Conclusion::NeedsPreparation(preparation));
        }
        let earlier = if test.compiles(baseline) { reviewer.earlier_run(&test.host.label())? } else { None };
        let difference = earlier.and_then(|earlier| {
            reasons::difference(baseline, &earlier).or_else(|| reasons::lost_verification(baseline, &earlier))
        });
        Ok(Conclusion::Unsolved(difference.map(|it| it + " ").unwrap_or_default() + &message(None)))
    }
}
