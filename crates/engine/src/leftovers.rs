//! Removes shared stubs that no test uses. JUnit 4's strict runner fails a whole class for one, though each test passes.

use source::{File, Method};

use crate::compiling::Level;
use crate::plain_run::{Purpose, run};
use crate::workbench::Workbench;
use crate::{Error, Finding, Verdict, explain};

/// The text without them, proven on the class of a test that passes, whose finding then says so.
pub(crate) fn remove(bench: &Workbench, file: &File, finding: &mut Finding) -> Result<Option<String>, Error> {
    let is_shared = |method: &Method| !method.is_test() && method.has_stubs(file);
    if !file.text().contains("MockitoJUnitRunner") || !file.methods().iter().any(is_shared) {
        return Ok(None);
    }
    let run_class = |file: &File| {
        let classes = bench.compile_test(file.text(), Level::Loose)?;
        let test = file.methods().into_iter().find(|it| it.label() == finding.test && classes.errors.is_empty());
        Ok::<_, Error>(run(bench, &classes, file, test.as_slice(), Purpose::WholeClass)?.pop())
    };
    let refused = run_class(file)?.map(|result| result.unused_lines).unwrap_or_default();
    let mut stubs = file.stub_ranges();
    stubs.retain(|stub| refused.iter().any(|line| (file.line_of(stub.start)..=file.line_of(stub.end)).contains(line)));
    if stubs.is_empty() {
        return Ok(None);
    }
    let tidied = File::parse(&file.without(&stubs))?;
    let passes = run_class(&tidied)?.is_some_and(|result| result.failure.is_none());
    if passes {
        (finding.verdict, finding.message) = (Verdict::Solved, explain::LEFTOVERS_REMOVED.to_owned());
    }
    Ok(passes.then(|| tidied.text().to_owned()))
}
