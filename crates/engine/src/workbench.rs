//! What one request works with: its module, a worker, the project's current classes, and a place for compiled tests.

use std::cell::{Cell, RefCell};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use jvm::{Compile, CompileError, JvmError, Launch, Lease, Source, Urgency, World};
use project::{Module, Query};
use source::{Dialect, File, Method};
use tempfile::TempDir;
use tokio_util::sync::CancellationToken;

use crate::{Effort, Engine, Error, Phase, Progress, Request, Watch};

/// How long the compiler may take: a project that was never built is compiled whole.
const COMPILE_PATIENCE: Duration = Duration::from_secs(600);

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
    overlays: Vec<(Arc<TempDir>, bool)>,
    phase_start: Cell<Instant>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Level {
    /// The module's syntax with the JDK's own library, which is quicker.
    Loose,
    /// The module's syntax and library.
    Exact,
}

pub(crate) struct Classes {
    pub folder: TempDir,
    pub errors: Vec<CompileError>,
}

pub(crate) fn resolve(request: &Request, cancel: &CancellationToken) -> Result<(Module, Arc<Launch>), Error> {
    for (package, name) in [("org.easymock", "EasyMock"), ("org.powermock", "PowerMock")] {
        if request.text.lines().any(|line| line.trim_start().starts_with("import") && line.contains(package)) {
            return Err(Error::Setup(format!(
                "This test uses {name}, which StubCoder does not support. Move it to plain Mockito first."
            )));
        }
    }
    let settings = &request.settings;
    let module = project::resolve(&Query {
        file: &request.file,
        classpath: &settings.classpath,
        java_home: settings.java_home.as_deref(),
        cancel,
    })?;
    let mut stamp = DefaultHasher::new();
    for entry in &module.classpath {
        entry.metadata().ok().map(|it| it.is_file().then(|| (it.len(), it.modified().ok()))).hash(&mut stamp);
    }
    let launch = Launch {
        java: module.jdk.java.clone(),
        java_version: module.jdk.version,
        harness: jvm::harness_jar(&project::cache_folder()?)?,
        classpath: module.classpath.clone(),
        jvm_args: module.jvm_args.iter().chain(&settings.jvm_args).cloned().collect(),
        environment: module.environment.clone(),
        folder: if module.working_folder.is_dir() { module.working_folder.clone() } else { module.root.clone() },
        stamp: stamp.finish(),
    };
    Ok((module, Arc::new(launch)))
}

fn class_folder() -> std::io::Result<TempDir> {
    tempfile::Builder::new().prefix("stubcoder-classes").tempdir()
}

impl<'a> Workbench<'a> {
    pub fn open(engine: &'a Engine, request: &'a Request, urgency: Urgency, watch: Watch<'a>) -> Result<Self, Error> {
        let (start, progress) = (
            Instant::now(),
            Progress { phase: Phase::ResolvingProject, test: None, runs: 0, oracles_met: 0, oracles: 0 },
        );
        (watch.progress)(progress.clone());
        let (module, launch) = resolve(request, watch.cancel)?;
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

    pub fn compile(&self, sources: Vec<Source>, level: Level, processors: bool) -> Result<Classes, Error> {
        let folder = class_folder()?;
        let errors =
            self.ask(&self.compilation(sources, level, processors, folder.path().into()), COMPILE_PATIENCE)?.errors;
        Ok(Classes { folder, errors })
    }

    pub fn compile_test(&self, text: &str, level: Level) -> Result<Classes, Error> {
        self.compile(self.test_source(text), level, self.uses_processors.get())
    }

    pub fn read_test(&self, text: &str, class: String, spans: Vec<source::Span>) -> Result<jvm::Reading, Error> {
        let generated = class_folder()?;
        let compile =
            self.compilation(self.test_source(text), Level::Loose, self.uses_processors.get(), generated.path().into());
        Ok(self.ask(&jvm::ReadSource { compile, class, spans }, COMPILE_PATIENCE)?)
    }

    /// The world in which these tests of the file run from these classes.
    pub fn world(&self, classes: &Classes, file: &File, tests: &[Method]) -> World {
        let (module, own) = (&self.module, classes.folder.path().to_owned());
        let overlays = |tests_only: bool| {
            self.overlays.iter().filter(move |(_, is_test)| *is_test || !tests_only).map(|(it, _)| it.path().to_owned())
        };
        let built_tests = module.source_sets.iter().filter(|set| set.is_test).map(|set| set.classes.clone());
        World {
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

    /// Whether the user's own text needs a newer library than its language level has, as such errors suggest.
    pub fn uses_newer_library(&self, errors: &[CompileError]) -> Result<bool, Error> {
        if self.dialect().release >= self.module.jdk.version
            || errors.iter().all(|error| !error.message.contains("java."))
        {
            return Ok(false);
        }
        let count = |level| self.compile_test(&self.request.text, level).map(|classes| classes.errors.len());
        Ok(count(Level::Exact)? > count(Level::Loose)?)
    }

    pub fn dialect(&self) -> Dialect {
        let mockito = self.module.frameworks.mockito.as_ref().map(|version| version.major).filter(|major| *major > 0);
        Dialect { release: self.module.release.unwrap_or(self.module.jdk.version), mockito: mockito.unwrap_or(5) }
    }

    /// The time that one test, or one search, may take.
    pub fn timeout(&self) -> Duration {
        Duration::from_secs(self.request.settings.timeout_seconds.min(u32::MAX.into()))
    }

    fn test_source(&self, text: &str) -> Vec<Source> {
        vec![Source { path: self.request.file.clone(), text: Some(text.to_owned()) }]
    }

    fn compilation(&self, sources: Vec<Source>, level: Level, processors: bool, output: PathBuf) -> Compile {
        let module = &self.module;
        let mut options = module.compiler_args.clone();
        let opens_jdk = options.iter().any(|option| option.starts_with("--add-"));
        if let Some(release) =
            module.release.filter(|it| *it < module.jdk.version || options.iter().any(|it| it == "--enable-preview"))
        {
            let flags: &[&str] =
                if level == Level::Exact && !opens_jdk { &["--release"] } else { &["-source", "-target"] };
            options.extend(flags.iter().flat_map(|flag| [(*flag).to_owned(), release.max(8).to_string()]));
        }
        if !processors {
            options.push("-proc:none".to_owned());
        } else if module.jdk.version >= 21 {
            options.push("-proc:full".to_owned());
        }
        let overlays = self.overlays.iter().map(|(folder, _)| folder.path().to_owned());
        let classpath = overlays.chain(module.classpath.iter().cloned()).chain([self.launch.harness.clone()]).collect();
        Compile {
            sources,
            classpath,
            processor_path: module.processor_path.clone(),
            options,
            encoding: module.encoding.clone(),
            output,
        }
    }
}
