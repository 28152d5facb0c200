//! A rename that one test's repair has proven is made in the file's other broken tests at once, with no search.

use source::{File, Method, Rename};

use crate::prove::plain_run::{self, Purpose};
use crate::report::edit::Edit;
use crate::report::error::Error;
use crate::report::outcome::{Finding, Verdict};
use crate::request::context::RequestContext;
use crate::solve::conclusion::Summary;

/// The edit for those tests that pass with nothing but the renames, and their findings by their positions among the
/// file's methods. The tests at `broken` must not compile.
pub(crate) fn follow(
    context: &RequestContext,
    file: &File,
    broken: &[usize],
    renames: &[Rename],
) -> Result<(Edit, Vec<(usize, Finding)>), Error> {
    let methods = file.methods();
    let mut positions: Vec<_> =
        broken.iter().copied().filter(|position| !file.renames_for(&methods[*position], renames).is_empty()).collect();
    if positions.is_empty() {
        return Ok(Default::default());
    }
    let text = |positions: &[usize]| file.renamed(&Vec::from_iter(positions.iter().map(|it| &methods[*it])), renames);
    let renamed = File::parse(&text(&positions))?;
    let all = renamed.methods();
    let tests: Vec<Method> = positions.iter().map(|position| all[*position].clone()).collect();
    let mut statuses = plain_run::statuses(context, &renamed, &tests, Purpose::Proof)?.into_iter();
    positions.retain(|_| statuses.next().is_some_and(|status| status.passes()));

    let finding = |position: &usize| {
        let (test, clause) =
            (&methods[*position], |it: &Rename| format!("`{}` is now called in place of `{}`", it.new, it.old));
        let summary = Summary::Repaired(file.renames_for(test, renames).into_iter().map(clause).collect());
        (*position, Finding::new(test.label(), Verdict::Solved, summary.sentence()))
    };
    Ok((context.edit(file, &text(&positions)), positions.iter().map(finding).collect()))
}
