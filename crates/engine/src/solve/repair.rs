//! Repairs one test: first what a refactoring left undone around its stubs, then the stubs. The result is held if it
//! changes what the test says.

use std::ops::Range;

use source::{File, Focus};

use crate::compile::sources::Sources;
use crate::prove::plain_run::{self, Purpose, TestStatus};
use crate::prove::reach::{self, Reach};
use crate::prove::unused_stubs::{self, Removal};
use crate::report::edit;
use crate::report::error::Error;
use crate::report::explain;
use crate::report::outcome::{Finding, Held, Outcome, SourceLine, Verdict};
use crate::request::context::RequestContext;
use crate::review::judgement::Judgement;
use crate::review::reasons::{self, Reason};
use crate::review::reviewer::Reviewer;
use crate::solve::collaborators::NewMocks;
use crate::solve::conclusion::{Conclusion, Solution, Summary};
use crate::solve::preparation::{self, Preparation};
use crate::solve::single_test::{self, Mandate, Start};

/// The most edits that may come before the search for one test's stubs.
const MAX_PREPARATIONS: usize = 6;

/// `position` is the test's among the methods of the file, which no edit changes.
pub(crate) fn repair(
    context: &RequestContext,
    reviewer: &Reviewer,
    original: &File,
    position: usize,
    selection: Range<usize>,
) -> Result<Outcome, Error> {
    let label = original.methods()[position].label();
    let mut preparations = Vec::from_iter(preparation::real_methods(context, original, position)?);
    let mut file = preparations.first().map_or_else(|| Ok(original.clone()), |it| File::parse(it.text()))?;
    let conclusion = loop {
        let (test, selection) =
            (file.methods().swap_remove(position), edit::moved(&selection, original.text(), file.text()));
        let focus = Focus { host: test.clone(), tests: vec![test], selection, repairing: true };
        match single_test::solve(context, &file, focus, Mandate::Repair(reviewer), Start::of(&file))? {
            Conclusion::NeedsPreparation(preparation) if preparations.len() < MAX_PREPARATIONS => {
                file = File::parse(preparation.text())?;
                preparations.push(preparation);
            }
            other => break other,
        }
    };
    let conclusion = match conclusion {
        Conclusion::Solved(solution) => finished(context, reviewer, original, &label, solution, &preparations)?,
        Conclusion::AlreadyPassing(_) if !preparations.is_empty() => {
            match plain_run::statuses(context, &file, &file.methods()[position..=position], Purpose::Proof)?.remove(0) {
                TestStatus::Passes => finished(
                    context,
                    reviewer,
                    original,
                    &label,
                    Solution::new(file.text(), Summary::Repaired(Vec::new())),
                    &preparations,
                )?,
                TestStatus::Fails(failure) => Conclusion::Unsolved(explain::failed_proof(&failure)),
            }
        }
        Conclusion::Unsolved(message) => Conclusion::Unsolved(after(&preparations, &message)),
        other => other,
    };
    Ok(outcome(context, reviewer, original, label, conclusion))
}

/// The message of a test that was not solved, which tells of a text that the user has not seen.
fn after(preparations: &[Preparation], message: &str) -> String {
    let is_followed = preparations.iter().any(|it| matches!(it, Preparation::Verifications { .. }));
    let preface =
        "With each value of its `verify` at the parameter that the new signature has for it, the test fails. ";
    format!("{}{message}", if is_followed { preface } else { "" })
}

/// Removes the shared stubs for which the class of a passing test fails.
pub(crate) fn remove_unused_stubs(
    context: &RequestContext,
    reviewer: &Reviewer,
    file: &File,
    passing: Finding,
) -> Result<Outcome, Error> {
    let Removal::Proven { text, method } = unused_stubs::remove(context, file, &passing.test)? else {
        return Ok(Outcome::unedited(passing));
    };
    let earlier = reviewer.earlier_run(&passing.test)?;
    let judgement = Judgement::ChangesTest(reasons::not_called(&method, earlier.as_deref()));
    let summary = Summary::Repaired(vec![explain::UNUSED_STUBS_REMOVED.to_owned()]);
    let solution = Solution { judgement, ..Solution::new(&text, summary) };
    Ok(outcome(context, reviewer, file, passing.test, Conclusion::Solved(solution)))
}

/// Adds what the preparations did, and runs the other tests that the whole edit reaches.
fn finished(
    context: &RequestContext,
    reviewer: &Reviewer,
    original: &File,
    label: &str,
    mut solution: Solution,
    preparations: &[Preparation],
) -> Result<Conclusion, Error> {
    for preparation in preparations {
        let judgement = match preparation {
            Preparation::Verifications { judgement, .. } => judgement.clone(),
            Preparation::Mocks(mocks) => judged(mocks, reviewer, label)?,
            Preparation::RealMethods { class, .. } => Judgement::Unconfirmed(Reason::new(format!(
                "The code calls static methods of `{class}` that the test does not stub, and needs the real ones."
            ))),
            Preparation::Initializer { .. } => Judgement::FollowsInterface,
        };
        if let Summary::Repaired(clauses) = &mut solution.summary {
            clauses.push(preparation.clause());
        }
        solution.judgement = solution.judgement.or_worse(judgement);
    }
    let adds_mocks = preparations.iter().any(|it| matches!(it, Preparation::Mocks(_)));
    let own =
        if adds_mocks { reach::own_file(context, original, &File::parse(&solution.text)?)? } else { Reach::default() };
    let others = reach::other_files(context, original, &context.edit(original, &solution.text))?;
    // A test that could not run before shows only now that it needs what was taken from it.
    let deprived = others.failing.first().filter(|_| solution.removes_from_other_file);
    if let Some(test) = own.broken.first().or(others.broken.first()).or(deprived) {
        return Ok(Conclusion::Unsolved(explain::would_break(test)));
    }
    solution.remark += &explain::reached(others.passing.len(), &others.failing);
    Ok(Conclusion::Solved(solution))
}

/// A mock in place of a null would hide a new use of a collaborator that the class always had.
fn judged(mocks: &NewMocks, reviewer: &Reviewer, label: &str) -> Result<Judgement, Error> {
    let (names, class) = (mocks.names(), mocks.class.file_name().unwrap_or_default().display());
    if mocks.are_required {
        return Ok(Judgement::FollowsInterface);
    }
    let mut types = mocks.dependencies.iter().filter_map(|it| it.ty.as_ref());
    Ok(match reviewer.earlier_run(label)? {
        Some(earlier) if types.any(|ty| reviewer.named(&earlier, &mocks.class, ty.simple_name())) => {
            let text =
                format!("{class} needs {names} in this test. On {} it had that too, and did without.", earlier.version);
            Judgement::ChangesTest(Reason::new(text))
        }
        Some(_) => Judgement::FollowsInterface,
        None => Judgement::ChangesTest(Reason::new(format!(
            "{class} uses {names}, which has no mock. There is no earlier code on which the test passes, to show that it is new."
        ))),
    })
}

/// It holds a solution that needs the developer's word.
pub(super) fn outcome(
    context: &RequestContext,
    reviewer: &Reviewer,
    original: &File,
    label: String,
    conclusion: Conclusion,
) -> Outcome {
    let mut reason = match &conclusion {
        Conclusion::Solved(Solution { judgement: Judgement::ChangesTest(reason), .. }) => reason.clone(),
        Conclusion::Solved(Solution { judgement: Judgement::Unconfirmed(reason), .. }) if !reviewer.is_pointed_at => {
            reason.clone()
        }
        _ => return conclusion.outcome(context, original, label),
    };
    reason.text.extend(reviewer.git_refusal().map(|refusal| format!(" The commits cannot be read. {refusal}")));
    let Outcome { finding, edit } = conclusion.outcome(context, original, label);
    let sources = Sources { module: &context.module, request: context.request };
    let line = reason.place.and_then(|place| {
        let text = sources
            .text(&sources.production_file(&place.file)?)
            .lines()
            .nth(place.line.checked_sub(1)? as usize)?
            .trim()
            .to_owned();
        Some(SourceLine { place: place.to_string(), text })
    });
    let message = explain::held(&reason.text);
    let held = Some(Held { reason: reason.text, line, summary: finding.message.clone(), edit });
    Outcome::unedited(Finding { verdict: Verdict::Unsolved, message, warnings: Vec::new(), held, ..finding })
}
