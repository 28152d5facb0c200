//! The story of one test: read it, prepare it, look at it as it is, search, polish, prove.

use std::ops::Range;
use std::sync::PoisonError;
use std::time::{Duration, Instant};

use search::{Flaw, Polished, Search};
use source::{File, Focus, Method};
use stub::{FailureKind, Observation, Program};

use crate::proof::{Proof, Refusal};
use crate::subject::Subject;
use crate::trial::Trial;
use crate::workbench::Workbench;
use crate::{Effort, Error, Finding, Phase, Verdict, explain, plain_run};

/// A winner that was found in time may take this much longer to polish.
const POLISHING_TIME: Duration = Duration::from_secs(20);
/// After this many winners that fail their proof, the search is taken to be misled by state that earlier runs left.
const REFUSALS_BEFORE_ISOLATION: usize = 3;

pub(crate) struct Solution {
    pub finding: Finding,
    /// The whole file, if it was changed and proven.
    pub text: Option<String>,
}

type Ending = (Verdict, String, Option<String>);

pub(crate) fn generate<'t>(
    bench: &Workbench,
    file: &'t File,
    host: Method<'t>,
    selection: Range<usize>,
) -> Result<Solution, Error> {
    let mut tests = vec![host.clone()];
    if !host.is_test() {
        let served: Vec<_> = file.methods().into_iter().filter(|test| test.is_test() && host.reaches(test)).collect();
        let results = plain_run::survey(bench, file, &served)?;
        let fails = |failure: &Option<stub::Failure>| {
            failure.as_ref().is_some_and(|it| !it.kind.did_not_run() && it.kind != FailureKind::Invalid)
        };
        tests = served.into_iter().zip(results).filter(|(_, failure)| fails(failure)).map(|(test, _)| test).collect();
        if tests.is_empty() {
            let message = "Every test that this set-up method serves and that compiles already passes.".to_owned();
            return Ok(conclude(bench, &host, (Verdict::AlreadyPassing, message, None)));
        }
    }
    solve(bench, file, Focus { host, tests, selection, repairing: false })
}

pub(crate) fn repair<'t>(
    bench: &Workbench,
    file: &'t File,
    test: Method<'t>,
    selection: Range<usize>,
) -> Result<Solution, Error> {
    solve(bench, file, Focus { host: test.clone(), tests: vec![test], selection, repairing: true })
}

fn solve<'t>(bench: &Workbench, file: &'t File, focus: Focus<'t>) -> Result<Solution, Error> {
    let host = focus.host.clone();
    if focus.tests.iter().any(|test| test.in_abstract_class) {
        return Err(Error::Usage(format!(
            "`{}` is in an abstract class, which cannot run. Ask from a test of a concrete class.",
            host.name
        )));
    }
    bench.report(|progress| (progress.test, progress.runs, progress.oracles_met) = (Some(host.label()), 0, 0));
    bench.enter(Phase::Compiling);
    let ending = match Subject::read(bench, file, focus)? {
        Ok(mut subject) => {
            let classes = subject.prepare(bench)?;
            bench.enter(Phase::Searching);
            loop {
                let trial = Trial::new(bench, &subject.model, bench.environment(&classes, file, &subject.tests));
                let baseline = trial.look()?;
                match subject.stub_refused_in(&baseline) {
                    None => break find_stubs(bench, &subject, &trial, &baseline)?,
                    Some(refused) => subject.model.existing[refused.0 as usize].compiles = false,
                }
            }
        }
        Err(message) => (Verdict::NotAStubProblem, message, None),
    };
    Ok(conclude(bench, &host, ending))
}

fn conclude(bench: &Workbench, host: &Method, (verdict, message, text): Ending) -> Solution {
    bench.enter(Phase::Proving);
    Solution {
        finding: Finding { test: host.label(), verdict, message, effort: bench.effort.replace(Effort::default()) },
        text,
    }
}

fn find_stubs(bench: &Workbench, subject: &Subject, trial: &Trial, baseline: &Observation) -> Result<Ending, Error> {
    let model = &subject.model;
    let is_reached = |existing: &stub::ExistingStub| !existing.shared || baseline.stubbed.contains(&existing.id);
    let compiles =
        model.existing.iter().all(|it| it.compiles || !is_reached(it)) && model.holes.iter().all(|hole| hole.compiles);
    if compiles && search::passes(model, baseline) {
        return Ok((Verdict::AlreadyPassing, explain::ALREADY_PASSING.to_owned(), None));
    }
    if let Some(reason) = explain::hopeless(model, baseline).filter(|_| compiles) {
        return Ok((Verdict::NotAStubProblem, reason, None));
    }

    let (deadline, mut refusals) = (Instant::now() + bench.timeout(), Vec::new());
    loop {
        if let Some(ending) = search_and_prove(bench, subject, trial, baseline, deadline, &mut refusals)? {
            return Ok(ending);
        }
        trial.isolated.set(true);
    }
}

/// Nothing, if state that earlier runs left has misled the search, which must then begin again in isolation.
fn search_and_prove(
    bench: &Workbench,
    subject: &Subject,
    trial: &Trial,
    baseline: &Observation,
    deadline: Instant,
    refusals: &mut Vec<Refusal>,
) -> Result<Option<Ending>, Error> {
    let mut evaluator = trial;
    let mut search = Search::new(
        &subject.model,
        &mut evaluator,
        baseline,
        bench.request.settings.strategy.into(),
        bench.request.settings.seed,
    );
    while !matches!(refusals.last(), Some(Refusal::Flaky(_))) {
        bench.enter(Phase::Searching);
        trial.deadline.set(deadline);
        let winner = search.next_winner();
        bench.effort.set(Effort { generations: search.generations(), ..bench.effort.get() });
        let Ok(Some(winner)) = winner else { break };
        bench.enter(Phase::Minimising);
        trial.deadline.set(deadline.max(Instant::now() + POLISHING_TIME));
        let polished = search.polish(winner);
        trial.check()?;
        match polished {
            Ok(polished) => match conclude_with(bench, subject, &polished)? {
                Ok(ending) => return Ok(Some(ending)),
                Err(refusal) => refusals.push(refusal),
            },
            Err(Flaw::Unrepeatable(_)) if !trial.isolated.get() => return Ok(None),
            Err(Flaw::Unrepeatable(failure)) => refusals.push(Refusal::Flaky(failure)),
            Err(Flaw::AtOddsWithSoundStubs) => continue,
        }
        // A proof may have replaced the worker, or taught its guard other side effects.
        trial.baseline()?;
        if !trial.isolated.get()
            && refusals.iter().filter(|it| matches!(it, Refusal::Fails(_))).count() >= REFUSALS_BEFORE_ISOLATION
        {
            return Ok(None);
        }
    }
    trial.check()?;
    let message = explain::unsolved(
        subject,
        &search.nearest(),
        Instant::now() >= deadline,
        &trial.stopped.borrow(),
        refusals.last(),
    );
    Ok(Some((Verdict::Unsolved, message, None)))
}

fn conclude_with(bench: &Workbench, subject: &Subject, polished: &Polished) -> Result<Result<Ending, Refusal>, Error> {
    if polished.program == Program::default() {
        return Ok(Ok((Verdict::AlreadyPassing, explain::ALREADY_PASSING.to_owned(), None)));
    }
    bench.enter(Phase::Proving);
    let rendered = match Proof::new(bench, subject, polished).first_that_holds()? {
        Ok(rendered) => rendered,
        Err(refusal) => {
            tracing::debug!(program = %polished.program, ?refusal, "a winner failed its proof");
            return Ok(Err(refusal));
        }
    };
    let mut renames = bench.engine.renames.lock().unwrap_or_else(PoisonError::into_inner);
    for (_, stub) in polished.program.stubs() {
        let lesson = stub.mends.map(|id| (subject.model.existing(id).name.clone(), stub.method.name.clone()));
        let lesson = lesson.filter(|lesson| lesson.0 != lesson.1 && !renames.contains(lesson));
        renames.extend(lesson);
    }
    bench.effort.set(Effort { size: rendered.statements, ..bench.effort.get() });
    Ok(Ok((Verdict::Solved, explain::solved(subject, polished), Some(rendered.text))))
}
