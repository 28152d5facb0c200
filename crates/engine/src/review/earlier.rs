//! Runs a test on the code as it was before the change: the build's stale classes, or else a commit.

use std::cell::OnceCell;
use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use search::Evaluator;
use source::{File, Focus};
use stub::{Method, Observation};

use crate::compile::analysis::{AnalysedTest, Analysis};
use crate::compile::overlay::{self, Version};
use crate::compile::sources::{Sources, words};
use crate::evaluate::evaluator::JvmEvaluator;
use crate::report::error::Error;
use crate::request::code::Code;
use crate::request::context::RequestContext;
use crate::request::input::Request;
use crate::review::git::{Commit, Git};

/// A commit that differs in more files is too long ago to be worth compiling, unless the user names it.
const MAX_CHANGED_FILES: usize = 300;

/// A run in which the test passed.
pub(crate) struct EarlierRun {
    pub run: Observation,
    /// The methods that the run called on mocks, with all that then had their names.
    pub overloads: Vec<Arc<Method>>,
    /// `the last build`, or `commit 1a2b3c4`.
    pub version: String,
    /// The test that passed is the one that the user has now, and not the commit's.
    pub is_as_written: bool,
    source: Source,
}

#[derive(Clone, PartialEq, Eq)]
enum Source {
    Build,
    Commit(Commit),
}

/// The versions that may be the earlier code of one request, the latest first. Each is compiled once, when needed.
pub(super) struct EarlierCode<'a> {
    context: &'a RequestContext<'a>,
    since: Option<Commit>,
    versions: OnceCell<Vec<(Source, OnceCell<Option<Code>>)>>,
}

impl<'a> EarlierCode<'a> {
    pub fn new(context: &'a RequestContext<'a>, since: Option<&str>) -> Result<Self, Error> {
        let since = since.map(|revision| Git(&context.module).named(revision)).transpose()?;
        Ok(Self { context, since, versions: OnceCell::new() })
    }

    /// The run of a test on the latest version on which it passes, if there is one. The worker's loaded test is lost.
    pub fn run(&self, label: &str) -> Result<Option<EarlierRun>, Error> {
        let context = self.context;
        for (source, compiled) in
            self.versions.get_or_init(|| self.sources().into_iter().map(|it| (it, OnceCell::new())).collect())
        {
            let passed = context.keeping_code(|| {
                if compiled.get().is_none() {
                    let code = self.compile(source)?;
                    compiled.get_or_init(|| code);
                }
                let Some(code) = compiled.get().cloned().flatten() else { return Ok(None) };
                context.code.replace(code);
                // The user may have carried the change into the test already, in parts that are not ours.
                let as_committed = || match source {
                    Source::Commit(commit) => Some(Git(&context.module).text(commit, &context.request.file)),
                    Source::Build => None,
                };
                match passing_run(context, &context.request.text, label)? {
                    None => as_committed()
                        .filter(|it| *it != context.request.text)
                        .map_or(Ok(None), |it| Ok(passing_run(context, &it, label)?.map(|run| (run, false)))),
                    Some(run) => Ok(Some((run, true))),
                }
            })?;
            if let Some(((run, overloads), is_as_written)) = passed {
                let version =
                    if let Source::Commit(commit) = source { commit.to_string() } else { "the last build".into() };
                return Ok(Some(EarlierRun { run, overloads, version, is_as_written, source: source.clone() }));
            }
        }
        Ok(None)
    }

    /// Whether a production class named a type in the version of that run.
    pub fn named(&self, earlier: &EarlierRun, class: &Path, ty: &str) -> bool {
        let sources = Sources { module: &self.context.module, request: self.context.request };
        let text = match &earlier.source {
            Source::Commit(commit) => Git(&self.context.module).text(commit, class),
            Source::Build => {
                let bytes = sources.built_class(class).and_then(|file| std::fs::read(file).ok());
                String::from_utf8_lossy(&bytes.unwrap_or_default()).into_owned()
            }
        };
        words(&text).any(|word| word == ty)
    }

    fn sources(&self) -> Vec<Source> {
        if let Some(since) = &self.since {
            return vec![Source::Commit(since.clone())];
        }
        let (context, git) = (self.context, Git(&self.context.module));
        let is_stale = context.code.borrow().overlays.iter().any(|overlay| !overlay.is_test)
            && context.module.source_sets.iter().any(|set| !set.is_test && set.classes.is_dir());
        let commits = [git.resolve("HEAD"), git.last_to_touch(&context.request.file)];
        let mut sources: Vec<_> = is_stale
            .then_some(Source::Build)
            .into_iter()
            .chain(commits.into_iter().flatten().map(Source::Commit))
            .collect();
        sources.dedup();
        sources
    }

    /// Nothing, if that version does not compile, or its production code is the same as now.
    fn compile(&self, source: &Source) -> Result<Option<Code>, Error> {
        let context = self.context;
        let loaded = match source {
            Source::Build => overlay::load(context, context.request, Version::Built),
            Source::Commit(commit) => match self.as_of(commit) {
                Some(unsaved) => {
                    overlay::load(context, &Request { unsaved, ..context.request.clone() }, Version::Committed)
                }
                None => return Ok(None),
            },
        };
        unless_broken(loaded.map(|()| Some(context.code.borrow().clone())))
    }

    /// The commit's text of each file that differs from it.
    fn as_of(&self, commit: &Commit) -> Option<Vec<(PathBuf, String)>> {
        let (git, request) = (Git(&self.context.module), self.context.request);
        let mut changed =
            git.changed_since(commit).filter(|it| it.len() <= MAX_CHANGED_FILES || self.since.is_some())?;
        changed.extend(request.unsaved.iter().map(|(path, _)| path.clone()));
        changed.sort();
        changed.dedup();
        let sources = Sources { module: &self.context.module, request };
        let differs = changed.iter().any(|path| sources.is_test(path) == Some(false));
        differs.then(|| changed.into_iter().map(|path| (path.clone(), git.text(commit, &path))).collect())
    }
}

/// A run, and the overloads of what it calls.
type Passed = (Observation, Vec<Arc<Method>>);

/// The run of a test as a text has it, on the context's code, if it compiles and passes there.
fn passing_run(context: &RequestContext, text: &str, label: &str) -> Result<Option<Passed>, Error> {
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
        let overloads = overloads(&evaluator, &run);
        Ok(Some((run, overloads)))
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
