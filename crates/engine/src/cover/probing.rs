//! Compiles and loads a probe, and searches it for tests.

use std::time::{Duration, Instant};

use search::{Aim, Exploration, Found, Search};
use source::{File, Focus};
use stub::Observation;

use crate::compile::analysis::{AnalysedTest, Analysis};
use crate::evaluate::evaluator::JvmEvaluator;
use crate::report::error::Error;
use crate::report::progress::Phase;
use crate::request::context::RequestContext;

/// A probe that is loaded, with its run on no stubs.
#[derive(Clone, Copy)]
pub(super) struct Prober<'a> {
    pub context: &'a RequestContext<'a>,
    pub test: &'a AnalysedTest<'a>,
    pub evaluator: &'a JvmEvaluator<'a>,
    pub baseline: &'a Observation,
}

/// `name` is the label of the probe's method, or the end of that.
pub(super) fn with_probe<T>(
    context: &RequestContext,
    file: &File,
    name: &str,
    work: impl FnOnce(Prober) -> Result<T, Error>,
) -> Result<T, Error> {
    let host = file.methods().into_iter().find(|it| it.name == name || it.label() == name);
    let host = host.ok_or_else(|| Error::Usage("The test file has a syntax error. Mend that first.".into()))?;
    let focus =
        Focus { selection: host.range().start..host.range().start, tests: vec![host.clone()], host, repairing: false };
    context.tracker.enter(Phase::Compiling);
    let mut test = match AnalysedTest::analyse(context, file, focus)? {
        Analysis::Ready(test) => test,
        Analysis::ForeignError { message, .. } => return Err(Error::Setup(message)),
    };
    let classes = test.prepare(context)?;
    // The probe's own text says nothing of the tests that are to come of it.
    test.model.title.clear();
    // In a new file the other tests are ours, and their data is cut down to what each of them needs.
    test.model.neighbours.retain(|_| !context.request.text.trim().is_empty());
    test.model.expressions.retain(|_| name != source::PROBE);
    let evaluator =
        JvmEvaluator::new(context, &test.model, context.environment(classes.folder.path(), file, &test.tests));
    evaluator.trust_nothing();
    let baseline = evaluator.load()?;
    work(Prober { context, test: &test, evaluator: &evaluator, baseline: &baseline })
}

impl Prober<'_> {
    /// Half of the time limit is for finding the ways, and the rest for making tests of them.
    pub fn search(self, aim: &Aim, limit: Duration) -> Result<(Exploration, Vec<Found>), Error> {
        let Self { context, test, evaluator, baseline } = self;
        let (start, mut lent) = (Instant::now(), evaluator);
        context.tracker.enter(Phase::Exploring);
        let search = Search::new(&test.model, &mut lent, baseline, context.request.settings.search_options());
        evaluator.deadline.set(start + limit / 2);
        let mut exploration = search.explore(aim);
        evaluator.take_error()?;
        exploration.dead_ends.extend(exploration.ways.is_empty().then(|| baseline.clone()));
        context.tracker.enter(Phase::Minimising);
        evaluator.deadline.set(start + limit);
        let found = search.cases(aim, &exploration);
        evaluator.take_error()?;
        exploration.is_cut_short |= Instant::now() >= evaluator.deadline.get();
        tracing::debug!(
            ways = exploration.ways.len(),
            tests = found.len(),
            dead_ends = exploration.dead_ends.len(),
            "probed"
        );
        Ok((exploration, found))
    }
}
