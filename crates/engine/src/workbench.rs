//! What one request works with: its module, a worker, and the project's current classes.

use std::cell::{Cell, RefCell};
use std::sync::Arc;
use std::time::{Duration, Instant};

use jvm::{CompileError, JvmError, Launch, Lease, TestEnvironment, Urgency};
use project::Module;
use source::{Dialect, File, Method};
use tempfile::TempDir;

use crate::compiling::Classes;
use crate::{Effort, Engine, Error, Phase, Progress, Request, Watch, launch};

pub(crate) struct Workbench<'a> {
    pub engine: &'a Engine,
    pub request: &'a Request,
    pub watch: Watch<'a>,
    pub module: Module,
    pub launch: Arc<Launch>,
    pub worker: RefCell<Lease>,
    /// Whether the test file is compiled with annotation processors, which few need and all are slowed by.
    pub uses_processors: Cell<bool>,
    pub effort: Cell<Effort>,
    pub progress: RefCell<Progress>,
    /// The first errors of other files that do not compile, which the test may turn out to need.
    pub left_out: RefCell<Vec<CompileError>>,
    /// Classes compiled from sources that are newer than the build's, each with whether they are test code.
    pub overlays: Vec<(Arc<TempDir>, bool)>,
    phase_start: Cell<Instant>,
}

impl<'a> Workbench<'a> {
    pub fn open(engine: &'a Engine, request: &'a Request, urgency: Urgency, watch: Watch<'a>) -> Result<Self, Error> {
        let (start, progress) = (
            Instant::now(),
            Progress { phase: Phase::ResolvingProject, test: None, runs: 0, oracles_met: 0, oracles: 0 },
        );
        (watch.progress)(progress.clone());
        let (module, launch) = launch::resolve(request, watch.cancel)?;
        let mut bench = Self {
            engine,
            request,
            watch,
            worker: RefCell::new(engine.pool.lease(&launch, urgency, watch.cancel)?),
            module,
            launch,
            uses_processors: Cell::new(request.text.contains("lombok")),
            effort: Cell::default(),
            progress: RefCell::new(progress),
            left_out: RefCell::default(),
            overlays: Vec::new(),
            phase_start: Cell::new(start),
        };
        for (is_test, sources) in [false, true].into_iter().zip(crate::overlay::changed_sources(&bench)) {
            if !sources.is_empty() {
                bench.enter(Phase::Compiling);
                let folder = engine.overlays.compiled(&bench, sources, is_test)?;
                bench.overlays.insert(0, (folder, is_test));
            }
        }
        Ok(bench)
    }

    /// Books the time since the last change of phase, and reports the new one.
    pub fn enter(&self, phase: Phase) {
        let (mut effort, spent) = (self.effort.get(), self.phase_start.replace(Instant::now()).elapsed());
        let left = self.progress.borrow().phase;
        tracing::debug!(phase = ?left, ?spent, runs = effort.runs);
        *match left {
            Phase::ResolvingProject => &mut effort.resolving,
            Phase::Compiling => &mut effort.compiling,
            Phase::Searching => &mut effort.searching,
            Phase::Minimising => &mut effort.minimising,
            Phase::Proving => &mut effort.proving,
        } += spent;
        self.effort.set(effort);
        self.report(|progress| progress.phase = phase);
    }

    pub fn report(&self, change: impl FnOnce(&mut Progress)) {
        change(&mut self.progress.borrow_mut());
        (self.watch.progress)(self.progress.borrow().clone());
    }

    /// Asks the worker something that depends on no earlier request, so that a dead one can be replaced.
    pub fn ask<R: jvm::Request>(&self, request: &R, patience: Duration) -> Result<R::Reply, JvmError> {
        let mut worker = self.worker.borrow_mut();
        match worker.ask(request, patience, self.watch.cancel) {
            Err(JvmError::Died(_)) => worker.renew().and_then(|()| worker.ask(request, patience, self.watch.cancel)),
            answer => answer,
        }
    }

    /// The environment in which these tests of the file run from these classes.
    pub fn environment(&self, classes: &Classes, file: &File, tests: &[Method]) -> TestEnvironment {
        let (module, own) = (&self.module, classes.folder.path().to_owned());
        let overlays = |tests_only: bool| {
            self.overlays.iter().filter(move |(_, is_test)| *is_test || !tests_only).map(|(it, _)| it.path().to_owned())
        };
        let built_tests = module.source_sets.iter().filter(|set| set.is_test).map(|set| set.classes.clone());
        TestEnvironment {
            class: tests.first().map(|test| file.binary_name(test)).unwrap_or_default(),
            tests: tests
                .iter()
                .map(|test| {
                    format!("{}#{}/{}", file.binary_name(test), source::unescaped(&test.name), test.parameter_count())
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

    pub fn dialect(&self) -> Dialect {
        let mockito = self.module.frameworks.mockito.as_ref().map(|version| version.major).filter(|major| *major > 0);
        Dialect { release: self.module.release.unwrap_or(self.module.jdk.version), mockito: mockito.unwrap_or(5) }
    }

    /// The time that one test, or one search, may take.
    pub fn timeout(&self) -> Duration {
        Duration::from_secs(self.request.settings.timeout_seconds.min(u32::MAX.into()))
    }
}
