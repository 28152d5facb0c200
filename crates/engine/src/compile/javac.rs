//! Has the request's worker compile sources, as the module's build would, into folders of our own.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::time::Duration;

use jvm::{Compile, CompileError, Source};
use source::{File, Span};
use tempfile::TempDir;

use crate::compile::sources::type_name;
use crate::report::edit::Edit;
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

    /// The text may be that of several joined files. The offsets of errors are in it, and their lines in their own file.
    pub fn compile_test(&self, text: &str, level: Level) -> Result<Classes, Error> {
        let mut classes = self.compile(self.test_sources(text), level, self.uses_processors.get())?;
        self.place_in_joined(text, &mut classes.errors);
        Ok(classes)
    }

    /// Reads the spans of each joined file in turn. `class` is the test's.
    pub fn read_test(
        &self,
        text: &str,
        class: String,
        spans: Vec<Span>,
        constants: &BTreeSet<String>,
    ) -> Result<jvm::Reading, Error> {
        let (generated, starts) = (class_folder()?, unit_starts(text));
        let read = |unit: usize| {
            let mut sources = self.test_sources(text);
            sources.rotate_left(unit);
            let (class, constants) =
                if unit == 0 { (class.clone(), constants.clone()) } else { (top_class(&sources[0])?, BTreeSet::new()) };
            let own = starts[unit]..starts.get(unit + 1).copied().unwrap_or(usize::MAX);
            let spans = spans.iter().filter(|span| own.contains(&span.0));
            let spans = spans.map(|(start, end, name)| (start - own.start, end - own.start, name.clone())).collect();
            let compile = self.compilation(sources, Level::Loose, self.uses_processors.get(), generated.path().into());
            Ok::<_, Error>(self.ask(&jvm::ReadSource { compile, class, spans, constants }, COMPILE_PATIENCE)?)
        };
        let mut reading = read(0)?;
        for unit in 1..starts.len() {
            let other = read(unit)?;
            reading.readings.extend(other.readings);
            let private: Vec<_> =
                other.fields.into_iter().filter(|new| reading.fields.iter().all(|it| it.expr != new.expr)).collect();
            reading.fields.extend(private);
        }
        self.place_in_joined(text, &mut reading.errors);
        Ok(reading)
    }

    /// Whether the user's own text needs a newer library than its language level has, as such errors suggest.
    pub fn uses_newer_library(&self, errors: &[CompileError]) -> Result<bool, Error> {
        if self.dialect().release >= self.module.jdk.version
            || errors.iter().all(|error| !error.message.contains("java."))
        {
            return Ok(false);
        }
        let written = self.joined(&Edit::default())?;
        let count = |level| self.compile_test(written.text(), level).map(|classes| classes.errors.len());
        Ok(count(Level::Exact)? > count(Level::Loose)?)
    }

    fn test_sources(&self, text: &str) -> Vec<Source> {
        self.code.borrow().split(text).into_iter().map(|(path, text)| Source { path, text }).collect()
    }

    fn place_in_joined(&self, text: &str, errors: &mut [CompileError]) {
        for ((path, _), start) in self.code.borrow().files.iter().zip(unit_starts(text)) {
            errors.iter_mut().filter(|error| error.path == *path).for_each(|error| error.offset += start);
        }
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
        let code = self.code.borrow();
        let overlays = code.overlays.iter().map(|overlay| overlay.folder.path().to_owned());
        let visible = module.classpath.iter().filter(|entry| level == Level::Loose || !module.run_only.contains(entry));
        let classpath =
            overlays.chain(visible.chain(&module.compile_only).chain([&self.launch.harness]).cloned()).collect();
        Compile {
            sources,
            classpath,
            removed: code.removed.clone(),
            processor_path: module.processor_path.clone(),
            options,
            output,
        }
    }
}

/// Where each of the joined files starts, in UTF-16 units.
fn unit_starts(text: &str) -> Vec<usize> {
    source::unit_ranges(text).iter().map(|unit| text[..unit.start].encode_utf16().count()).collect()
}

/// The qualified name of the class after which a source is named.
fn top_class(source: &Source) -> Result<String, Error> {
    let package = File::parse(&source.text)?.package();
    Ok(format!("{package}.{}", type_name(&source.path)).trim_start_matches('.').to_owned())
}

pub(crate) fn class_folder() -> std::io::Result<TempDir> {
    tempfile::Builder::new().prefix("stubcoder-classes").tempdir()
}
