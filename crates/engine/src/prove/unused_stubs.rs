//! Removes shared stubs that no test uses. JUnit 4's strict runner fails a whole class for one, though each test passes.

use source::{File, Method};
use stub::strictness;

use crate::compile::javac::Level;
use crate::prove::plain_run::{Purpose, run};
use crate::report::error::Error;
use crate::request::context::RequestContext;

pub(crate) enum Removal {
    /// With the name of the first method whose stub is gone.
    Proven { text: String, method: String },
    /// There are none, or the class still fails without them.
    Pointless,
}

/// Removes them, and runs the class of the test with that label, which passes.
pub(crate) fn remove(context: &RequestContext, file: &File, label: &str) -> Result<Removal, Error> {
    let is_shared = |method: &Method| !method.is_test() && method.has_stubs(file);
    if !strictness::may_judge_whole_class(file.text()) || !file.methods().iter().any(is_shared) {
        return Ok(Removal::Pointless);
    }
    let run_class = |file: &File| {
        let classes = context.compile_test(file.text(), Level::Loose)?;
        let test = file.methods().into_iter().find(|it| it.label() == label && classes.errors.is_empty());
        run(context, &classes, file, test.as_slice(), Purpose::WholeClass)
    };
    let refused: Vec<u32> = run_class(file)?.into_iter().flat_map(|result| result.unused_lines).collect();
    let mut stubs = file.stub_ranges();
    stubs.retain(|stub| strictness::holds_unused(&file.lines_of(stub), &refused));
    if stubs.is_empty() {
        return Ok(Removal::Pointless);
    }
    let method = file.stubbed_name(&stubs[0]).to_owned();
    let tidied = File::parse(&file.without(&stubs))?;
    let passes = run_class(&tidied)?.pop().is_some_and(|result| result.failure.is_none());
    Ok(if passes { Removal::Proven { text: tidied.text().to_owned(), method } } else { Removal::Pointless })
}
