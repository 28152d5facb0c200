//! Runs a test on the code as it was before the change: the build's stale classes, or else a commit.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use search::Evaluator;
use source::{File, Focus};
use stub::{ExistingStub, Method, Observation};

use crate::compile::analysis::{AnalysedTest, Analysis};
use crate::compile::overlay;
use crate::evaluate::evaluator::JvmEvaluator;
use crate::report::error::Error;
use crate::request::code::Code;
use crate::request::context::RequestContext;
use crate::request::input::Request;
use crate::review::versions::{Version, Versions};

/// A run in which the test passed.
pub(crate) struct EarlierRun {
    pub run: Observation,
    /// The methods that the run called on mocks, with all that then had their names.
    pub overloads: Vec<Arc<Method>>,
    /// Those of the text that passed.
    pub stubs: Vec<ExistingStub>,
    pub verifications: Vec<ExistingStub>,
    /// `the last build`, or `commit 1a2b3c4`.
    pub version: String,
    /// The test that passed is the one that the user has now, and not the commit's.
    pub is_as_written: bool,
    pub(super) source: Version,
}

/// Compiles each version once, when it is needed.
pub(super) struct EarlierCode<'a> {
    context: &'a RequestContext<'a>,
    pub versions: Versions<'a>,
    compiled: RefCell<HashMap<Version, Option<Code>>>,
}

impl<'a> EarlierCode<'a> {
    pub fn new(context: &'a RequestContext<'a>, since: Option<&str>) -> Result<Self, Error> {
        Ok(Self { context, versions: Versions::new(context, since)?, compiled: RefCell::default() })
    }

    /// The run of a test on the latest version on which it passes, if there is one. The worker's loaded test is lost.
    pub fn run(&self, label: &str) -> Result<Option<EarlierRun>, Error> {
        for version in self.versions.all() {
            if let Some(run) = self.context.keeping_code(|| self.run_on(version, label))? {
                return Ok(Some(run));
            }
        }
        Ok(None)
    }

    fn run_on(&self, version: &Version, label: &str) -> Result<Option<EarlierRun>, Error> {
        let (context, request) = (self.context, self.context.request);
        if !self.compiled.borrow().contains_key(version) {
            let code = self.compile(version)?;
            self.compiled.borrow_mut().insert(version.clone(), code);
        }
        let Some(code) = self.compiled.borrow()[version].clone() else { return Ok(None) };
        context.code.replace(code);
        let as_written = passing_run(context, version, &request.text, label)?;
        let (None, Version::Commit(commit)) = (&as_written, version) else { return Ok(as_written) };
        // The user may have carried the change into the test already, in parts that are not ours.
        let committed = self.versions.text(commit, &request.file);
        if committed == request.text { Ok(None) } else { passing_run(context, version, &committed, label) }
    }

    /// Nothing, if that version does not compile, or its production code is the same as now.
    fn compile(&self, version: &Version) -> Result<Option<Code>, Error> {
        let context = self.context;
        let loaded = match version {
            Version::Build => overlay::load(context, context.request, overlay::Version::Built),
            Version::Commit(commit) => {
                let Some(unsaved) = self.versions.texts_of(commit) else { return Ok(None) };
                overlay::load(context, &Request { unsaved, ..context.request.clone() }, overlay::Version::Committed)
            }
        };
        unless_broken(loaded.map(|()| Some(context.code.borrow().clone())))
    }
}

/// The run of a test as a text has it, on the context's code, if it compiles and passes there.
fn passing_run(
    context: &RequestContext,
    version: &Version,
    text: &str,
    label: &str,
) -> Result<Option<EarlierRun>, Error> {
    let run = || {
        let file = File::parse(text)?;
        let Some(test) = file.methods().into_iter().find(|it| it.label() == label) else { return Ok(None) };
        let focus = Focus { host: test.clone(), tests: vec![test], selection: 0..0, repairing: true };
        let Analysis::Ready(mut test) = AnalysedTest::analyse(context, &file, focus)? else { return Ok(None) };
        let classes = test.prepare(context)?;
        let environment = context.environment(classes.folder.path(), &file, &test.tests);
        let evaluator = JvmEvaluator::new(context, &test.model, environment);
        let run = evaluator.load()?;
        if !test.passes_as_written(&run) {
            return Ok(None);
        }
        Ok(Some(EarlierRun {
            overloads: overloads(&evaluator, &run),
            run,
            stubs: test.model.existing.clone(),
            verifications: test.plan.modelled_verifications(&test.readings).into_iter().map(|it| it.call).collect(),
            version: version.to_string(),
            is_as_written: text == context.request.text,
            source: version.clone(),
        }))
    };
    unless_broken(run())
}

fn overloads(mut evaluator: &JvmEvaluator, run: &Observation) -> Vec<Arc<Method>> {
    let owners: HashSet<_> = run.calls.iter().map(|call| call.method.owner.erased()).collect();
    let types = owners.iter().map(|owner| evaluator.describe(owner, true));
    let methods = types.flat_map(|info| info.methods.into_iter().chain(info.statics));
    methods.filter(|method| run.calls.iter().any(|call| call.method.name == method.name)).collect()
}

/// Earlier code that does not compile is no fault of the request.
fn unless_broken<T>(result: Result<Option<T>, Error>) -> Result<Option<T>, Error> {
    match result {
        Err(Error::Setup(reason) | Error::Usage(reason)) => {
            tracing::debug!(reason, "no earlier code");
            Ok(None)
        }
        other => other,
    }
}
