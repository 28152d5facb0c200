//! No edit is offered until that exact text has compiled and passed, uninstrumented, under the real runner.

use jvm::{CompileError, CompileErrorKind, TestResult};
use search::Refined;
use source::{Blame, File, Method, RenderOptions, Rendered};
use stub::{Cause, strictness};

use crate::compile::analysis::AnalysedTest;
use crate::prove::plain_run::{Compilation, Compiled, Purpose, TestStatus, compile_around_errors, run, statuses};
use crate::report::edit::Edit;
use crate::report::error::Error;
use crate::report::explain::Refusal;
use crate::request::context::RequestContext;

/// A test that runs within this many microseconds is proven more often.
const QUICK: u64 = 40_000;
const SLOW: u64 = 10 * QUICK;
const FRESH_RUNS_OF_A_STATEFUL_TEST: usize = 3;
/// The most ways of writing one program that are tried.
const MAX_RENDERINGS: usize = 8;

pub(crate) enum ProofResult {
    Proven(Rendered, RenderOptions),
    Refused(Refusal),
}

/// What became of one text.
enum Check {
    Holds,
    Refused(Refusal),
}

pub(crate) struct Proof<'a, 't> {
    context: &'a RequestContext<'a>,
    test: &'a AnalysedTest<'t>,
    refined: &'a Refined,
}

impl<'a, 't> Proof<'a, 't> {
    pub fn new(context: &'a RequestContext<'a>, test: &'a AnalysedTest<'t>, refined: &'a Refined) -> Self {
        Self { context, test, refined }
    }

    /// Writes the program in the most natural way that compiles and passes.
    pub fn first_that_holds(&self) -> Result<ProofResult, Error> {
        let AnalysedTest { file, plan, model, readings, .. } = self.test;
        let (mut options, mut last): (RenderOptions, Option<(Edit, Refusal)>) = (RenderOptions::default(), None);
        for _ in 0..MAX_RENDERINGS {
            let rendered = plan.render(&self.refined.program, model, readings, self.context.dialect(), &options);
            let edit = self.context.edit(file, &rendered.text);
            let refusal = match last.take().filter(|(refused, _)| *refused == edit) {
                Some((_, same)) => same,
                None => match self.check(&File::parse(&rendered.text)?)? {
                    Check::Holds => return Ok(ProofResult::Proven(rendered, options)),
                    Check::Refused(refusal) => refusal,
                },
            };
            let changes: Vec<_> = edit.files.iter().flat_map(|file| &file.changes).collect();
            tracing::debug!(?options, ?refusal, ?changes, "refused");
            // Past the limit the test is run for one text only.
            let is_last = self.context.time_limit.is_over() && !matches!(refusal, Refusal::DoesNotCompile(_));
            if is_last || !self.adapt(&mut options, &refusal, &rendered.text)? {
                return Ok(ProofResult::Refused(refusal));
            }
            last = Some((edit, refusal));
        }
        Ok(ProofResult::Refused(last.expect("every turn of the loop leaves a refusal").1))
    }

    /// Switches on the next option that could help against the refusal. Returns false if none is left.
    fn adapt(&self, options: &mut RenderOptions, refusal: &Refusal, text: &str) -> Result<bool, Error> {
        let turn_on = |flag: &mut bool| !std::mem::replace(flag, true);
        Ok(match refusal {
            Refusal::DoesNotCompile(error) => {
                if let Some(exception) = &error.exception {
                    let edited = File::parse(text)?;
                    let Blame::Method(method) = edited.blame(edited.offset_of(error.offset)) else { return Ok(false) };
                    let original = self.test.file.methods().into_iter().find(|it| it.label() == method.label());
                    let thrown = original
                        .map(|it| (it.range().start, exception.clone()))
                        .filter(|it| !options.throws.contains(it));
                    return Ok(thrown.map(|it| options.throws.push(it)).is_some());
                }
                error.kind == CompileErrorKind::Ambiguous && turn_on(&mut options.exact_imports)
                    || uncheck(options, error, &File::parse(text)?)
                    || turn_on(&mut options.explicit)
                    || turn_on(&mut options.exact_imports)
            }
            Refusal::Fails(failure) if failure.cause == Some(Cause::UnfinishedStubbing) => {
                turn_on(&mut options.hoisted)
            }
            Refusal::Fails(_) | Refusal::Breaks(_) if !self.test.host.is_test() && turn_on(&mut options.lenient) => {
                true
            }
            Refusal::Breaks(_) if self.drops_shared_stub() => turn_on(&mut options.keeps_shared),
            Refusal::Fails(_) => turn_on(&mut options.explicit),
            Refusal::Flaky(_)
            | Refusal::FailsAtFirst(_)
            | Refusal::FailsElsewhere(_)
            | Refusal::Breaks(_)
            | Refusal::Weakens(_) => false,
        })
    }

    fn drops_shared_stub(&self) -> bool {
        self.test.model.existing.iter().any(|it| it.is_shared_and_left_out_of(&self.refined.program))
    }

    fn check(&self, edited: &File) -> Result<Check, Error> {
        let (context, original) = (self.context, self.test.file);
        let (before, after) = (original.methods(), edited.methods());
        let source = |file: &'_ File, method: &Method| file.text()[method.range()].to_owned();
        let changed: Vec<_> = after
            .iter()
            .zip(&before)
            .filter(|(new, old)| source(edited, new) != source(original, old))
            .map(|(new, _)| new)
            .collect();
        let is_target = |old: &Method| self.test.tests.iter().any(|test| test.range() == old.range());
        let tests: Vec<_> =
            after.iter().zip(&before).filter(|(_, old)| is_target(old)).map(|(new, _)| new.clone()).collect();
        let is_ours = |method: &Method| changed.iter().copied().chain(&tests).any(|it| it.range() == method.range());
        let compiled = match compile_around_errors(context, edited, |error, blame| {
            error.kind != CompileErrorKind::Ambiguous && !matches!(blame, Blame::Method(it) if is_ours(it))
        })? {
            Compilation::Done(compiled) => compiled,
            Compilation::Failed(error) => return Ok(Check::Refused(Refusal::DoesNotCompile(error))),
        };
        if let Check::Refused(refusal) = self.run_repeatedly(&compiled, edited, &tests)? {
            return Ok(Check::Refused(refusal));
        }
        let is_reached = |test: &&Method| {
            test.is_test() && !is_ours(test) && changed.iter().any(|it| !it.is_test() && it.reaches(test))
        };
        let others: Vec<_> = after.iter().zip(&before).filter(|(new, _)| is_reached(new)).collect();
        if others.is_empty() {
            return Ok(Check::Holds);
        }
        let as_written: Vec<_> = others.iter().map(|(_, old)| (*old).clone()).collect();
        let before = statuses(context, original, &as_written, Purpose::Baseline)?;
        let guarded: Vec<_> = others
            .iter()
            .zip(before)
            .filter(|(_, status)| status.passes())
            .map(|((new, _), _)| (*new).clone())
            .collect();
        let results = run(context, &compiled.classes, edited, &guarded, Purpose::Proof)?;
        let broken = guarded.iter().zip(results).find(|(test, result)| !TestStatus::of(edited, test, result).passes());
        Ok(broken.map_or(Check::Holds, |(test, _)| Check::Refused(Refusal::Breaks(test.name.clone()))))
    }

    fn run_repeatedly(&self, compiled: &Compiled, file: &File, tests: &[Method]) -> Result<Check, Error> {
        let run = |tests: &[Method], purpose| run(self.context, &compiled.classes, file, tests, purpose);
        let times = match self.refined.observation.micros {
            // It is zero if the refinement had no time for a run.
            1..QUICK => 6,
            QUICK..SLOW => 3,
            _ => 2,
        };
        let times = if self.refined.observation.draws_at_random { 3 * times } else { times };
        let results = run(&(0..times).flat_map(|_| tests.iter().cloned()).collect::<Vec<_>>(), Purpose::Proof)?;
        let (first, again) = results.split_at(tests.len());
        let failure = |results: &[TestResult]| {
            tests.iter().cycle().zip(results).find_map(|(test, result)| TestStatus::of(file, test, result).failure())
        };
        if let Some(failure) = failure(first) {
            let is_one = first[0].failure.is_some() && tests.len() == 1;
            return Ok(Check::Refused(match again.iter().filter(|it| is_one && it.failure.is_none()).count() {
                0 => Refusal::Fails(failure),
                passes if passes == again.len() => Refusal::FailsAtFirst(failure),
                _ => Refusal::Flaky(failure),
            }));
        }
        // A test may rightly need clean static state, which only newly loaded classes give it.
        if let Some(later) = failure(again) {
            let is_mixed =
                again.windows(2).any(|pair| pair[0].failure.is_some() && pair[1].failure.is_none()) && tests.len() == 1;
            for _ in 0..FRESH_RUNS_OF_A_STATEFUL_TEST {
                if is_mixed || failure(&run(tests, Purpose::Proof)?).is_some() {
                    return Ok(Check::Refused(Refusal::Flaky(later)));
                }
            }
        }
        // A stub of the set-up that this test no longer uses may now be used by none.
        if compiled.set_aside.is_empty() && first.iter().any(|result| !result.unused_lines.is_empty()) {
            let is_other = |it: &Method| it.is_test() && tests.iter().all(|test| test.range() != it.range());
            let others: Vec<_> =
                file.methods().iter().filter(|it| is_other(it)).map(|it| file.lines_of(&it.range())).collect();
            let in_class = run(&tests[..1], Purpose::WholeClass)?.remove(0).unused_lines;
            let in_tests: Vec<_> = first.iter().flat_map(|result| result.unused_lines.iter().copied()).collect();
            if strictness::leaves_shared_stub_unused(&in_class, &in_tests, &others) {
                return Ok(Check::Refused(Refusal::Fails(Box::new(strictness::unused_stub()))));
            }
        }
        Ok(Check::Holds)
    }
}

/// Javac may refuse the value of one stub for a wildcard that only its arguments bring in. The others keep their form.
fn uncheck(options: &mut RenderOptions, error: &CompileError, edited: &File) -> bool {
    let statement = edited.stub_ranges().into_iter().find(|it| it.contains(&edited.offset_of(error.offset)));
    let name = statement.map(|it| edited.stubbed_name(&it).to_owned()).filter(|it| !options.unchecked.contains(it));
    name.filter(|_| error.message.contains("capture#")).map(|it| options.unchecked.push(it)).is_some()
}
