//! A module under measurement: its test files, how they are run, and the engine that serves it.

use std::cell::OnceCell;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use engine::{Engine, PartSet, Settings};
use project::{Module, Query};
use tempfile::TempDir;
use tokio_util::sync::CancellationToken;
use walkdir::WalkDir;

use crate::options::Options;
use crate::scratch;

pub struct Subject<'o> {
    pub name: String,
    pub options: &'o Options,
    pub module: Module,
    pub settings: Settings,
    pub engine: Engine,
    copy: OnceCell<TempDir>,
}

impl<'o> Subject<'o> {
    pub fn open(folder: &Path, options: &'o Options) -> Result<Self> {
        let root = fs::canonicalize(folder).context("cannot open the module's folder")?;
        let mut classpath = Vec::new();
        if let Some(file) = &options.classpath_file {
            let text =
                fs::read_to_string(root.join(file)).with_context(|| format!("cannot read {}", file.display()))?;
            classpath.extend(std::env::split_paths(text.trim()));
        }
        let file = java_files(&root.join("src/test")).next().or_else(|| java_files(&root).next());
        let file = file.context("it has no Java files; name the folder that holds the module's `src`")?;
        let query = Query { file: &file, classpath: &classpath, java_home: None, cancel: &CancellationToken::new() };
        Ok(Self {
            name: root.file_name().unwrap_or_default().to_string_lossy().into_owned(),
            module: project::resolve(&query)?,
            settings: Settings {
                classpath,
                jvm_args: options.jvm_arg.clone(),
                timeout_seconds: options.budget,
                workers: options.workers,
                switched_off: options.without.iter().copied().fold(PartSet::default(), PartSet::with),
                ..Settings::default()
            },
            engine: Engine::new(),
            copy: OnceCell::new(),
            options,
        })
    }

    pub fn test_files(&self) -> impl Iterator<Item = PathBuf> {
        let own = self.module.source_sets.iter().find(|set| set.is_test);
        own.into_iter().flat_map(|set| &set.sources).flat_map(|folder| java_files(folder))
    }

    /// The class folders of the module's production code, then those of its siblings'.
    pub fn production(&self) -> Vec<PathBuf> {
        self.module.source_sets.iter().filter(|set| !set.is_test).map(|set| set.classes.clone()).collect()
    }

    /// The file of a top-level production class.
    pub fn source_of(&self, class: &str) -> Option<PathBuf> {
        let roots = self.module.source_sets.iter().filter(|set| !set.is_test).flat_map(|set| &set.sources);
        roots.map(|root| root.join(class.replace('.', "/") + ".java")).find(|file| file.is_file())
    }

    pub fn jvm_args(&self) -> Vec<String> {
        [&self.module.jvm_args[..], &self.settings.jvm_args].concat()
    }

    /// A folder's twin in a copy of the project. Whatever runs outside the engine's guard runs there.
    pub fn in_copy(&self, folder: &Path) -> Result<PathBuf> {
        let top = &self.module.project_root;
        let copy = match self.copy.get() {
            Some(copy) => copy,
            None => {
                let copy = scratch::folder()?;
                scratch::copy_project(top, copy.path())?;
                self.copy.get_or_init(|| copy)
            }
        };
        Ok(copy.path().join(folder.strip_prefix(top)?))
    }
}

impl Drop for Subject<'_> {
    fn drop(&mut self) {
        self.engine.shutdown();
    }
}

/// In the same order on every machine.
fn java_files(folder: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    let entries = WalkDir::new(folder).sort_by_file_name().into_iter().flatten();
    entries.map(|entry| entry.into_path()).filter(|path| path.extension().is_some_and(|it| it == "java"))
}
