//! Runs the tests that an edit reaches beyond those for which it was made. None that passed may fail.

use std::path::Path;

use source::{File, Method};
use stub::FailureKind;

use crate::compile::overlay::{self, Version};
use crate::compile::sources::Sources;
use crate::prove::plain_run::{Purpose, TestStatus, statuses};
use crate::report::edit::Edit;
use crate::report::error::Error;
use crate::request::context::RequestContext;
use crate::request::input::Request;
use crate::request::offer::is_mockito_test;

/// The labels of the reached tests, by what became of them.
#[derive(Default)]
pub(crate) struct Reach {
    pub passing: Vec<String>,
    /// They passed without the edit.
    pub broken: Vec<String>,
    /// They compile, and fail with the edit as they did without it.
    pub failing: Vec<String>,
}

impl Reach {
    fn add(&mut self, tests: &[Method], before: Vec<TestStatus>, after: Vec<TestStatus>) {
        for ((test, before), after) in tests.iter().zip(before).zip(after) {
            match after {
                TestStatus::Passes => self.passing.push(test.label()),
                TestStatus::Fails(_) if before.passes() => self.broken.push(test.label()),
                TestStatus::Fails(it) if it.kind == FailureKind::Invalid || it.kind.did_not_run() => {}
                TestStatus::Fails(_) => self.failing.push(test.label()),
            }
        }
    }
}

/// All tests of the request's own file, for an edit that no method holds, such as a new field.
pub(crate) fn own_file(context: &RequestContext, original: &File, edited: &File) -> Result<Reach, Error> {
    let (tests, mut reach) = (tests_of(original), Reach::default());
    let before = statuses(context, original, &tests, Purpose::Baseline)?;
    reach.add(&tests, before, statuses(context, edited, &tests_of(edited), Purpose::Proof)?);
    Ok(reach)
}

/// The tests of the files that name one which the edit of `original` changes, other than the request's own.
pub(crate) fn other_files(context: &RequestContext, original: &File, edit: &Edit) -> Result<Reach, Error> {
    let own = &context.request.file;
    let changed: Vec<&Path> = edit.files.iter().map(|it| it.file.as_path()).filter(|it| it != own).collect();
    let mut reach = Reach::default();
    if changed.is_empty() {
        return Ok(reach);
    }
    let mut current = context.request.clone();
    for (path, text) in context.code.borrow().split(original.text()) {
        current.unsaved.retain(|(unsaved, _)| *unsaved != path);
        current.unsaved.push((path, text));
    }
    let sources = Sources { module: &context.module, request: &current };
    for path in sources.tests_naming(&changed).into_iter().filter(|path| path != own) {
        let request = Request { text: sources.text(&path), file: path, ..current.clone() };
        let Ok(file) = File::parse(&request.text) else { continue };
        let tests = tests_of(&file);
        if tests.is_empty() || !is_mockito_test(&request.text) {
            continue;
        }
        let run = |request: &Request, purpose| {
            overlay::load(context, request, Version::Repairable)?;
            let joined = context.joined(&Edit::default())?;
            statuses(context, &joined, &tests_of(&joined), purpose)
        };
        let (before, after) = context
            .keeping_code(|| Ok((run(&request, Purpose::Baseline)?, run(&request.with(edit), Purpose::Proof)?)))?;
        reach.add(&tests, before, after);
    }
    Ok(reach)
}

fn tests_of(file: &File) -> Vec<Method<'_>> {
    file.methods().into_iter().filter(Method::is_test).collect()
}
