//! Generates the stubs of one test, and the rest of its arrangement where stubs alone cannot make it pass.

use std::ops::Range;
use std::sync::Arc;

use source::{File, Focus, Method};

use crate::prove::plain_run::{self, Purpose, TestStatus};
use crate::prove::reach;
use crate::report::error::Error;
use crate::report::explain;
use crate::report::outcome::Outcome;
use crate::request::context::RequestContext;
use crate::solve::arrangement::Arranged;
use crate::solve::conclusion::{Conclusion, Solution, Summary};
use crate::solve::single_test::{Mandate, Start, solve};

/// The most edits that may come before the search for one test's stubs.
const MAX_ARRANGEMENTS: usize = 6;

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
        let fails = |status: &TestStatus| matches!(status, TestStatus::Fails(it) if !it.kind.did_not_run() && it.kind != stub::FailureKind::Invalid);
        tests = served.into_iter().zip(statuses).filter(|(_, status)| fails(status)).map(|(test, _)| test).collect();
        if tests.is_empty() {
            return Ok(Conclusion::AlreadyPassing(explain::SERVED_TESTS_PASS).outcome(context, file, host.label()));
        }
    }
    generate_in(context, file, Focus { host, tests, selection, repairing: false }, Mandate::Generate)
}

/// Each arrangement is followed by a search on the text that has it. If that text cannot be searched, the user hears of the
/// test as it is.
pub(crate) fn generate_in<'t>(
    context: &RequestContext,
    original: &'t File,
    focus: Focus<'t>,
    mandate: Mandate,
) -> Result<Outcome, Error> {
    let (label, position) = (focus.host.label(), position_among_tests(original, &focus.host));
    let conclusion = match solve(context, original, focus, mandate, Start::of(original))? {
        Conclusion::NeedsArrangement(first, otherwise) => {
            arranged(context, original, position, mandate, *first)?.unwrap_or(*otherwise)
        }
        other => other,
    };
    Ok(conclusion.outcome(context, original, label))
}

/// An arrangement may add a tear-down, but never a test.
pub(super) fn position_among_tests(file: &File, test: &Method) -> usize {
    file.methods().iter().filter(|it| it.is_test() && it.range().start < test.range().start).count()
}

pub(super) fn nth_test(file: &File, position: usize) -> Method<'_> {
    file.methods().into_iter().filter(Method::is_test).nth(position).expect("no edit removes a test")
}

fn arranged(
    context: &RequestContext,
    original: &File,
    position: usize,
    mandate: Mandate,
    mut next: Arranged,
) -> Result<Option<Conclusion>, Error> {
    let (mut clauses, mut statics): (Vec<String>, Vec<Arc<stub::Method>>) = (Vec::new(), Vec::new());
    while clauses.len() < MAX_ARRANGEMENTS && !context.time_limit.is_over() {
        clauses.push(next.clause);
        statics.extend(next.statics);
        let file = File::parse(&next.text)?;
        let test = nth_test(&file, position);
        let selection = test.range().start..test.range().start;
        let focus = Focus { host: test.clone(), tests: vec![test], selection, repairing: false };
        let solution = match solve(context, &file, focus, mandate, Start { original, open_statics: &statics }) {
            Ok(Conclusion::NeedsArrangement(further, _)) => {
                next = *further;
                continue;
            }
            Ok(Conclusion::Solved(solution)) => solution,
            Ok(Conclusion::AlreadyPassing(_)) if is_proven(context, &file, position)? => {
                Solution::new(file.text(), Summary::Generated(explain::generated(&stub::Program::default())))
            }
            Ok(Conclusion::Near(message, nearest)) => {
                return Ok(Some(Conclusion::Near(explain::after_arranging(&clauses, &message), nearest)));
            }
            Ok(Conclusion::Unsolved(message)) => {
                return Ok(Some(Conclusion::Unsolved(explain::after_arranging(&clauses, &message))));
            }
            Ok(_) | Err(Error::Setup(_)) => return Ok(None),
            Err(error) => return Err(error),
        };
        return finished(context, original, position, solution, &clauses).map(Some);
    }
    Ok(None)
}

fn is_proven(context: &RequestContext, file: &File, position: usize) -> Result<bool, Error> {
    Ok(plain_run::statuses(context, file, &[nth_test(file, position)], Purpose::Proof)?.remove(0).passes())
}

/// A new field or tear-down reaches the file's other tests.
fn finished(
    context: &RequestContext,
    original: &File,
    position: usize,
    mut solution: Solution,
    clauses: &[String],
) -> Result<Conclusion, Error> {
    let edited = File::parse(&solution.text)?;
    let lines_around = |file: &File| {
        let (text, test) = (file.text(), nth_test(file, position).range());
        text[..test.start].lines().chain(text[test.end..].lines()).filter(|it| !it.starts_with("import ")).count()
    };
    if lines_around(&edited) != lines_around(original)
        && let Some(test) = reach::own_file(context, original, &edited)?.broken.first()
    {
        return Ok(Conclusion::Unsolved(explain::arrangement_would_break(clauses, test)));
    }
    solution.remark += &explain::arranged(clauses);
    Ok(Conclusion::Solved(solution))
}
