//! Has the request's worker compile sources, as the module's build would, into folders of our own.

use std::path::PathBuf;
use std::time::Duration;

use jvm::{Compile, CompileError, Source};
use tempfile::TempDir;

use crate::report::error::Error;
use crate::request::context::RequestContext;

/// How long the compiler may take: a project that was never built is compiled whole.
const COMPILE_PATIENCE: Duration = Duration::from_secs(600);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Level {
    /// The module's syntax with the JDK's own library, which is quicker, and with all that the tests run with.
    Loose,
    /// The module's syntax and libraries, as its build compiles tests.
    Exact,
}

pub(crate) struct Classes {
    pub folder: TempDir,
    pub errors: Vec<CompileError>,
}

impl RequestContext<'_> {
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
        } else if module.jdk.version >= 21 && !options.iter().any(|option| option == "-proc:none") {
            options.push("-proc:full".to_owned());
        }
        let overlays = self.overlays.iter().map(|overlay| overlay.folder.path().to_owned());
        let visible = module.classpath.iter().filter(|entry| level == Level::Loose || !module.run_only.contains(entry));
        let classpath =
            overlays.chain(visible.chain(&module.compile_only).chain([&self.launch.harness]).cloned()).collect();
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

fn class_folder() -> std::io::Result<TempDir> {
    tempfile::Builder::new().prefix("stubcoder-classes").tempdir()
}
