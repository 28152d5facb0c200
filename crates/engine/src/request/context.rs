//! What one request works with: its module, a worker, and the project's current classes. Nothing in it outlives the
//! request, so one request cannot change another's result.

use std::cell::{Cell, RefCell};
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

use jvm::{JvmError, Launch, Lease, Pool, TestEnvironment, Urgency};
use project::Module;
use source::{Dialect, File, Method};
use tokio_util::sync::CancellationToken;

use crate::report::edit::Edit;
use crate::report::error::Error;
use crate::report::progress::{Tracker, Watch};
use crate::request::code::{Code, OverlayCache};
use crate::request::input::Request;
use crate::request::launch;
use crate::request::time_limit::TimeLimit;

/// A test's first run may start an application context, so it gets this long whatever the time limit.
pub(crate) const FIRST_RUN: Duration = Duration::from_secs(60);

pub(crate) struct RequestContext<'a> {
    pub request: &'a Request,
    pub cancel: &'a CancellationToken,
    pub tracker: Tracker<'a>,
    pub time_limit: TimeLimit,
    pub module: Module,
    pub launch: Arc<Launch>,
    pub pool: &'a Arc<Pool>,
    pub worker: RefCell<Lease>,
    /// Tests have run without instrumentation since the worker was last suspected of holding what they left behind.
    pub has_run_plainly: Cell<bool>,
    /// Whether the test file is compiled with annotation processors, which few need and all are slowed by.
    pub uses_processors: Cell<bool>,
    pub cache: &'a OverlayCache,
    pub code: RefCell<Code>,
    /// The methods that this request's repairs have replaced so far, by their old and new names.
    pub renames: RefCell<Vec<(String, String)>>,
}

impl<'a> RequestContext<'a> {
    /// Resolves the module and leases a worker. It has no code yet.
    pub fn new(
        pool: &'a Arc<Pool>,
        cache: &'a OverlayCache,
        request: &'a Request,
        urgency: Urgency,
        watch: Watch<'a>,
    ) -> Result<Self, Error> {
        let tracker = Tracker::start(watch);
        let resolved = launch::resolve(request, watch.cancel)?;
        Self::in_module(resolved, pool, cache, request, urgency, tracker, watch.cancel)
    }

    /// As [`Self::new`], for a module that is known.
    pub fn in_module(
        (module, launch): (Module, Arc<Launch>),
        pool: &'a Arc<Pool>,
        cache: &'a OverlayCache,
        request: &'a Request,
        urgency: Urgency,
        tracker: Tracker<'a>,
        cancel: &'a CancellationToken,
    ) -> Result<Self, Error> {
        Ok(Self {
            request,
            cancel,
            tracker,
            time_limit: TimeLimit::of_seconds(request.settings.timeout_seconds),
            worker: RefCell::new(pool.lease(&launch, urgency, cancel)?),
            has_run_plainly: Cell::new(false),
            module,
            launch,
            pool,
            uses_processors: Cell::new(request.text.contains("lombok")),
            cache,
            code: RefCell::default(),
            renames: RefCell::default(),
        })
    }

    /// Asks the worker something that depends on no earlier request, so that a dead one can be replaced.
    pub fn ask<R: jvm::Request>(&self, request: &R, patience: Duration) -> Result<R::Reply, JvmError> {
        let mut worker = self.worker.borrow_mut();
        match worker.ask(request, patience, self.cancel) {
            Err(JvmError::Died(_)) => worker.renew().and_then(|()| worker.ask(request, patience, self.cancel)),
            answer => answer,
        }
    }

    /// The environment in which these tests of the file run from a folder of classes.
    pub fn environment(&self, classes: &Path, file: &File, tests: &[Method]) -> TestEnvironment {
        let (module, own) = (&self.module, classes.to_owned());
        let code = self.code.borrow();
        let overlays = |tests_only: bool| {
            code.overlays.iter().filter(move |it| it.is_test || !tests_only).map(|it| it.folder.path().to_owned())
        };
        let built_tests = module.source_sets.iter().filter(|set| set.is_test).map(|set| set.classes.clone());
        TestEnvironment {
            class: tests.first().map(|test| file.binary_name(test)).unwrap_or_default(),
            tests: tests
                .iter()
                .map(|test| {
                    let class = code
                        .subclass
                        .clone()
                        .filter(|_| test.in_abstract_class)
                        .unwrap_or_else(|| file.binary_name(test));
                    format!("{class}#{}/{}", source::unescaped(&test.name), test.parameter_count())
                })
                .collect(),
            folders: [own.clone()]
                .into_iter()
                .chain(overlays(false))
                .chain(module.classpath.iter().filter(|it| it.is_dir()).cloned())
                .collect(),
            test_folders: [own].into_iter().chain(overlays(true)).chain(built_tests).collect(),
            resources: module.source_sets.iter().flat_map(|set| set.resources.iter().cloned()).collect(),
            project_root: module.project_root.clone(),
            build_folder: module.build_folder.clone(),
            allow_side_effects: self.request.settings.allow_side_effects,
        }
    }

    /// Lets `work` load other code, and puts this one back afterwards.
    pub fn keeping_code<T>(&self, work: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
        let (code, uses_processors) = (self.code.borrow().clone(), self.uses_processors.get());
        let result = work();
        self.code.replace(code);
        self.uses_processors.set(uses_processors);
        result
    }

    pub fn learn_rename(&self, old: &str, new: &str) {
        let (mut renames, rename) = (self.renames.borrow_mut(), (old.to_owned(), new.to_owned()));
        if old != new && !renames.contains(&rename) {
            renames.push(rename);
        }
    }

    /// The test's file and those that are joined to it, with an edit made.
    pub fn joined(&self, edit: &Edit) -> Result<File, Error> {
        self.code.borrow().joined(edit)
    }

    /// The edit that turns the joined files into that text.
    pub fn edit(&self, file: &File, text: &str) -> Edit {
        self.code.borrow().edit(file.text(), text)
    }

    pub fn dialect(&self) -> Dialect {
        let mockito = self.module.frameworks.mockito.as_ref().map(|version| version.major).filter(|major| *major > 0);
        Dialect { release: self.module.release.unwrap_or(self.module.jdk.version), mockito: mockito.unwrap_or(5) }
    }

    /// The time that one test may take.
    pub fn timeout(&self) -> Duration {
        self.time_limit.length
    }
}
