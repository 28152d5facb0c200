//! What a test's first run shows of a JDK or of class files that are beyond Mockito or the harness.

use project::Module;
use stub::Observation;

use crate::report::error::Error;
use crate::solve::conclusion::Conclusion;

/// Fails if the test has run into the module's inability to mock a class.
pub(crate) fn require_mocks(module: &Module, baseline: &Observation) -> Result<(), Error> {
    let is_of_mock_maker = |message: &str| ["Mockito cannot mock", "MockMaker"].iter().any(|it| message.contains(it));
    match (&module.cannot_mock_classes, &baseline.failure) {
        (Some(cause), Some(failure)) if is_of_mock_maker(&failure.message) => Err(Error::Setup(cause.clone())),
        _ => Ok(()),
    }
}

/// Tells the user of the classes that the search could not look into.
pub(crate) fn with_blind_spots(mut conclusion: Conclusion, baseline: &Observation) -> Conclusion {
    let Some((first, others)) = baseline.uninstrumented.split_first() else { return conclusion };
    let others = if others.is_empty() { String::new() } else { format!(" and {} more", others.len()) };
    let note = format!(
        "`{first}`{others} could not be instrumented, so the search was blind to that code. A class may be too large, \
         or compiled for a newer Java than this StubCoder knows: split it, or upgrade StubCoder."
    );
    match &mut conclusion {
        Conclusion::Solved(solution) => solution.warnings.push(note),
        Conclusion::Unsolved(message) | Conclusion::Near(message, _) | Conclusion::NotAStubProblem(message) => {
            *message = format!("{message} {note}")
        }
        Conclusion::AlreadyPassing(_) | Conclusion::NeedsPreparation(_) | Conclusion::NeedsArrangement(..) => {}
    }
    conclusion
}
