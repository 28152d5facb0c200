//! One test from start to finish: analyse it, prepare it, run it as it is, search, polish, prove.

use std::ops::Range;
use std::time::{Duration, Instant};

use search::{Flaw, Polished, Search};
use source::{File, Focus, Method};
use stub::{FailureKind, Observation, Program};

use crate::compile::analysis::{AnalysedTest, Analysis};
use crate::evaluate::evaluator::JvmEvaluator;
use crate::prove::plain_run::{self, Purpose, TestStatus};
use crate::prove::proof::{Proof, ProofResult};
use crate::report::edit::Edit;
use crate::report::error::Error;
use crate::report::explain::{self, Refusal};
use crate::report::outcome::{Finding, Outcome, Verdict};
use crate::report::progress::Phase;
use crate::request::context::RequestContext;

/// A winner that was found in time may take this much longer to polish.
const POLISHING_TIME: Duration = Duration::from_secs(20);
/// After this many winners that fail their proof, the search is taken to be misled by state that earlier runs left.
const REFUSALS_BEFORE_ISOLATION: usize = 3;

/// How the work on a test ended, with the message for the user.
enum Conclusion {
    Solved { edit: Edit, message: String, warnings: Vec<String> },
    AlreadyPassing(&'static str),
    NotAStubProblem(String),
    Unsolved(String),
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
            return Ok(outcome(context, &host, Conclusion::AlreadyPassing(explain::SERVED_TESTS_PASS)));
        }
    }
    solve(context, file, Focus { host, tests, selection, repairing: false })
}

pub(crate) fn repair<'t>(
    context: &RequestContext,
    file: &'t File,
    test: Method<'t>,
    selection: Range<usize>,
) -> Result<Outcome, Error> {
    solve(context, file, Focus { host: test.clone(), tests: vec![test], selection, repairing: true })
}

fn solve<'t>(context: &RequestContext, file: &'t File, focus: Focus<'t>) -> Result<Outcome, Error> {
    let (host, repairing) = (focus.host.clone(), focus.repairing);
    if focus.tests.iter().any(|test| test.in_abstract_class) {
        return Err(Error::Usage(format!(
            "`{}` is in an abstract class, which cannot run. Ask from a test of a concrete class.",
            host.name
        )));
    }
    context
        .tracker
        .report(|progress| (progress.test, progress.runs, progress.oracles_met) = (Some(host.label()), 0, 0));
    context.tracker.enter(Phase::Compiling);
    let conclusion = match AnalysedTest::analyse(context, file, focus)? {
        Analysis::Ready(mut test) => {
            let classes = test.prepare(context)?;
            context.tracker.enter(Phase::Searching);
            loop {
                let environment = context.environment(classes.folder.path(), file, &test.tests);
                let evaluator = JvmEvaluator::new(context, &test.model, environment);
                let baseline = evaluator.observe_baseline()?;
                match test.stub_refused_in(&baseline) {
                    None => break find_stubs(context, &test, &evaluator, &baseline)?,
                    Some(refused) => test.model.existing[refused.0 as usize].compiles = false,
                }
            }
        }
        Analysis::ForeignError(message) if repairing => Conclusion::NotAStubProblem(message),
        Analysis::ForeignError(message) => return Err(Error::Setup(message)),
    };
    Ok(outcome(context, &host, conclusion))
}

fn outcome(context: &RequestContext, host: &Method, conclusion: Conclusion) -> Outcome {
    let effort = context.tracker.finish_test();
    let finding = |verdict, message: &str| Finding { effort, ..Finding::new(host.label(), verdict, message) };
    let unedited = |verdict, message: &str| Outcome { finding: finding(verdict, message), edit: Edit::default() };
    match conclusion {
        Conclusion::Solved { edit, message, warnings } => {
            Outcome { finding: Finding { warnings, ..finding(Verdict::Solved, &message) }, edit }
        }
        Conclusion::AlreadyPassing(message) => unedited(Verdict::AlreadyPassing, message),
        Conclusion::NotAStubProblem(message) => unedited(Verdict::NotAStubProblem, &message),
        Conclusion::Unsolved(message) => unedited(Verdict::Unsolved, &message),
    }
}

fn find_stubs(
    context: &RequestContext,
    test: &AnalysedTest,
    evaluator: &JvmEvaluator,
    baseline: &Observation,
) -> Result<Conclusion, Error> {
    let model = &test.model;
    let is_reached = |existing: &stub::ExistingStub| !existing.shared || baseline.stubbed.contains(&existing.id);
    let compiles =
        model.existing.iter().all(|it| it.compiles || !is_reached(it)) && model.holes.iter().all(|hole| hole.compiles);
    if compiles && search::passes(model, baseline) {
        return Ok(Conclusion::AlreadyPassing(explain::ALREADY_PASSING));
    }
    if let Some(reason) = explain::not_a_stub_problem(model, baseline).filter(|_| compiles) {
        return Ok(Conclusion::NotAStubProblem(reason));
    }

    let (deadline, mut refusals) = (Instant::now() + context.timeout(), Vec::new());
    loop {
        match search_and_prove(context, test, evaluator, baseline, deadline, &mut refusals)? {
            SearchEnd::Concluded(conclusion) => return Ok(conclusion),
            SearchEnd::NeedsIsolation => evaluator.isolated.set(true),
        }
    }
}

fn search_and_prove(
    context: &RequestContext,
    test: &AnalysedTest,
    evaluator: &JvmEvaluator,
    baseline: &Observation,
    deadline: Instant,
    refusals: &mut Vec<Refusal>,
) -> Result<SearchEnd, Error> {
    let (mut lent, settings, tracker) = (evaluator, &context.request.settings, &context.tracker);
    let mut search = Search::new(&test.model, &mut lent, baseline, settings.search_options());
    while !matches!(refusals.last(), Some(Refusal::Flaky(_))) {
        tracker.enter(Phase::Searching);
        evaluator.deadline.set(deadline);
        let winner = search.next_winner();
        tracker.record(|effort| (effort.generations, effort.rules_run) = (search.generations(), search.rules_run()));
        let Ok(Some(winner)) = winner else { break };
        // Such a winner may have passed by a millisecond, which is no fault of the test.
        let is_timed = !test.model.repairing && winner.reads_the_clock();
        tracker.enter(Phase::Minimising);
        evaluator.deadline.set(deadline.max(Instant::now() + POLISHING_TIME));
        let polished = search.polish(winner);
        evaluator.take_error()?;
        match polished {
            Ok(polished) if polished.program == Program::default() => {
                return Ok(SearchEnd::Concluded(Conclusion::AlreadyPassing(explain::ALREADY_PASSING)));
            }
            Ok(polished) => {
                tracker.enter(Phase::Proving);
                match Proof::new(context, test, &polished).first_that_holds()? {
                    ProofResult::Proven { edit, statements } => {
                        tracker.record(|effort| effort.size = statements);
                        return Ok(SearchEnd::Concluded(solved(context, test, &polished, edit)));
                    }
                    ProofResult::Refused(Refusal::Flaky(_)) if is_timed => {}
                    ProofResult::Refused(refusal) => {
                        tracing::debug!(program = %polished.program, ?refusal, "a winner failed its proof");
                        refusals.push(refusal);
                    }
                }
            }
            Err(Flaw::Unrepeatable(_)) if is_timed => continue,
            Err(Flaw::Unrepeatable(_)) if !evaluator.isolated.get() => return Ok(SearchEnd::NeedsIsolation),
            Err(Flaw::Unrepeatable(failure)) => refusals.push(Refusal::Flaky(failure.into())),
            Err(Flaw::AtOddsWithSoundStubs) => continue,
        }
        // A proof may have replaced the worker, or taught its guard other side effects.
        evaluator.load()?;
        if !evaluator.isolated.get()
            && refusals.iter().filter(|it| matches!(it, Refusal::Fails(_))).count() >= REFUSALS_BEFORE_ISOLATION
        {
            return Ok(SearchEnd::NeedsIsolation);
        }
    }
    evaluator.take_error()?;
    let (timed_out, stopped) = (Instant::now() >= deadline, evaluator.stopped.borrow());
    let message = explain::unsolved(&test.model, &search.nearest(), timed_out, &stopped, refusals.last());
    Ok(SearchEnd::Concluded(Conclusion::Unsolved(message)))
}

/// Remembers the methods that were replaced, for the request's other tests.
fn solved(context: &RequestContext, test: &AnalysedTest, polished: &Polished, edit: Edit) -> Conclusion {
    let mut renames = context.renames.borrow_mut();
    for (_, stub) in polished.program.stubs() {
        let rename = stub.mends.map(|id| (test.model.existing(id).name.clone(), stub.method.name.clone()));
        let rename = rename.filter(|rename| rename.0 != rename.1 && !renames.contains(rename));
        renames.extend(rename);
    }
    Conclusion::Solved { edit, message: explain::solved(&test.model, polished), warnings: Vec::new() }
}
