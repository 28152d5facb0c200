//! No edit is offered until that exact text has compiled and passed, uninstrumented, under the real runner.

use jvm::{CompileError, CompileErrorKind, TestResult};
use search::Polished;
use source::{Blame, File, Manner, Method, Rendered};
use stub::{Failure, Type};

use crate::Error;
use crate::plain_run::{Compiled, Purpose, compile_around_errors, holds_line, run, survey, unused_stub, verdict};
use crate::subject::Subject;
use crate::workbench::Workbench;

/// A test that runs within this many microseconds is proven more often.
const QUICK: u64 = 40_000;
const FRESH_RUNS_OF_A_STATEFUL_TEST: usize = 3;
const MAX_MANNERS: usize = 8;

/// Why a winner is not offered.
#[derive(Debug)]
pub(crate) enum Refusal {
    DoesNotCompile(CompileError),
    Fails(Failure),
    Flaky(Failure),
    /// It changes shared stubs, and this test, which passed, would fail.
    Breaks(String),
}

pub(crate) struct Proof<'a, 't> {
    bench: &'a Workbench<'a>,
    subject: &'a Subject<'t>,
    polished: &'a Polished,
}

impl<'a, 't> Proof<'a, 't> {
    pub fn new(bench: &'a Workbench<'a>, subject: &'a Subject<'t>, polished: &'a Polished) -> Self {
        Self { bench, subject, polished }
    }

    /// Writes the program in the most natural manner that holds.
    pub fn first_that_holds(&self) -> Result<Result<Rendered, Refusal>, Error> {
        let Subject { plan, model, readings, .. } = self.subject;
        let (mut manner, mut last): (Manner, Option<(String, Refusal)>) = (Manner::default(), None);
        for _ in 0..MAX_MANNERS {
            let rendered = plan.render(&self.polished.program, model, readings, self.bench.dialect(), &manner);
            let refusal = match last.take().filter(|(text, _)| *text == rendered.text) {
                Some((_, same)) => same,
                None => match self.check(&File::parse(&rendered.text)?)? {
                    None => return Ok(Ok(rendered)),
                    Some(refusal) => refusal,
                },
            };
            tracing::debug!(?manner, ?refusal, edit = ?crate::edits::between(self.subject.file.text(), Some(&rendered.text)), "refused");
            if !self.adapt(&mut manner, &refusal, &rendered.text)? {
                return Ok(Err(refusal));
            }
            last = Some((rendered.text, refusal));
        }
        Ok(Err(last.expect("every turn of the loop leaves a refusal").1))
    }

    /// Returns false if no manner is left that could help.
    fn adapt(&self, manner: &mut Manner, refusal: &Refusal, text: &str) -> Result<bool, Error> {
        let turn_on = |flag: &mut bool| !std::mem::replace(flag, true);
        Ok(match refusal {
            Refusal::DoesNotCompile(error) => {
                if error.kind == CompileErrorKind::UndeclaredException
                    && let Some(exception) =
                        error.message.split_once(';').and_then(|(start, _)| start.rsplit(' ').next())
                {
                    let edited = File::parse(text)?;
                    let Blame::Method(method) = edited.blame(edited.offset_of(error.offset)) else { return Ok(false) };
                    let original = self.subject.file.methods().into_iter().find(|it| it.label() == method.label());
                    let thrown = original
                        .map(|it| (it.range().start, Type::class(exception)))
                        .filter(|it| !manner.throws.contains(it));
                    return Ok(thrown.map(|it| manner.throws.push(it)).is_some());
                }
                error.kind == CompileErrorKind::Ambiguous && turn_on(&mut manner.exact_imports)
                    || turn_on(&mut manner.explicit)
                    || turn_on(&mut manner.exact_imports)
            }
            Refusal::Fails(failure) if failure.class.ends_with("UnfinishedStubbingException") => {
                turn_on(&mut manner.hoisted)
            }
            Refusal::Fails(_) | Refusal::Breaks(_) if !self.subject.host.is_test() && turn_on(&mut manner.lenient) => {
                true
            }
            Refusal::Fails(_) => turn_on(&mut manner.explicit),
            Refusal::Flaky(_) | Refusal::Breaks(_) => false,
        })
    }

    fn check(&self, edited: &File) -> Result<Option<Refusal>, Error> {
        let (bench, original) = (self.bench, self.subject.file);
        let (before, after) = (original.methods(), edited.methods());
        let source = |file: &'_ File, method: &Method| file.text()[method.range()].to_owned();
        let changed: Vec<_> = after
            .iter()
            .zip(&before)
            .filter(|(new, old)| source(edited, new) != source(original, old))
            .map(|(new, _)| new)
            .collect();
        let is_subject = |old: &Method| self.subject.tests.iter().any(|test| test.range() == old.range());
        let tests: Vec<_> =
            after.iter().zip(&before).filter(|(_, old)| is_subject(old)).map(|(new, _)| new.clone()).collect();
        let is_ours = |method: &Method| changed.iter().copied().chain(&tests).any(|it| it.range() == method.range());
        let compiled = match compile_around_errors(bench, edited, |error, blame| {
            error.kind != CompileErrorKind::Ambiguous && !matches!(blame, Blame::Method(it) if is_ours(it))
        })? {
            Ok(compiled) => compiled,
            Err(error) => return Ok(Some(Refusal::DoesNotCompile(error))),
        };
        if let Some(refusal) = self.run_repeatedly(&compiled, edited, &tests)? {
            return Ok(Some(refusal));
        }
        let is_reached = |test: &&Method| {
            test.is_test() && !is_ours(test) && changed.iter().any(|it| !it.is_test() && it.reaches(test))
        };
        let others: Vec<_> = after.iter().zip(&before).filter(|(new, _)| is_reached(new)).collect();
        if others.is_empty() {
            return Ok(None);
        }
        let passed = survey(bench, original, &others.iter().map(|(_, old)| (*old).clone()).collect::<Vec<_>>())?;
        let guarded: Vec<_> = others
            .iter()
            .zip(passed)
            .filter(|(_, failure)| failure.is_none())
            .map(|((new, _), _)| (*new).clone())
            .collect();
        let results = run(bench, &compiled.classes, edited, &guarded, Purpose::Proof)?;
        Ok(guarded
            .iter()
            .zip(results)
            .find(|(test, result)| verdict(edited, test, result).is_some())
            .map(|(test, _)| Refusal::Breaks(test.name.clone())))
    }

    fn run_repeatedly(&self, compiled: &Compiled, file: &File, tests: &[Method]) -> Result<Option<Refusal>, Error> {
        let run = |tests: &[Method], purpose| run(self.bench, &compiled.classes, file, tests, purpose);
        let times = if self.polished.observation.micros < QUICK {
            6
        } else if self.polished.observation.micros < 10 * QUICK {
            3
        } else {
            2
        };
        let results = run(&(0..times).flat_map(|_| tests.iter().cloned()).collect::<Vec<_>>(), Purpose::Proof)?;
        let (first, again) = results.split_at(tests.len());
        let failure = |results: &[TestResult]| {
            tests.iter().cycle().zip(results).find_map(|(test, result)| verdict(file, test, result))
        };
        if let Some(failure) = failure(first) {
            return Ok(Some(
                if again.iter().any(|it| it.failure.is_none()) && first[0].failure.is_some() && tests.len() == 1 {
                    Refusal::Flaky(failure)
                } else {
                    Refusal::Fails(failure)
                },
            ));
        }
        // A test may rightly need clean static state, which only newly loaded classes give it.
        if let Some(later) = failure(again) {
            let is_mixed =
                again.windows(2).any(|pair| pair[0].failure.is_some() && pair[1].failure.is_none()) && tests.len() == 1;
            for _ in 0..FRESH_RUNS_OF_A_STATEFUL_TEST {
                if is_mixed || failure(&run(tests, Purpose::Proof)?).is_some() {
                    return Ok(Some(Refusal::Flaky(later)));
                }
            }
        }
        // A stub of the set-up that this test no longer uses may now be used by none.
        if compiled.set_aside.is_empty() && first.iter().any(|result| !result.unused_lines.is_empty()) {
            let others: Vec<_> = file
                .methods()
                .into_iter()
                .filter(|it| it.is_test() && tests.iter().all(|test| test.range() != it.range()))
                .collect();
            let refused = run(&tests[..1], Purpose::WholeClass)?.remove(0).unused_lines;
            if refused.iter().any(|line| {
                first.iter().any(|it| it.unused_lines.contains(line))
                    && others.iter().all(|it| !holds_line(file, it, *line))
            }) {
                return Ok(Some(Refusal::Fails(unused_stub())));
            }
        }
        Ok(None)
    }
}
