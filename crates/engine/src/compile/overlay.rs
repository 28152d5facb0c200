//! Compiles the sources that are newer than the build's output into folders of our own, so that a search sees the code
//! as it is now and the user's build is left alone.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use jvm::Source;
use tempfile::TempDir;

use crate::compile::javac::Level;
use crate::compile::resources::files_under;
use crate::report::error::Error;
use crate::report::explain;
use crate::report::progress::Phase;
use crate::request::context::{Overlay, RequestContext};

/// For each module, and for its main and its test code, the last overlay.
#[derive(Default)]
pub(crate) struct OverlayCache(Mutex<HashMap<(PathBuf, bool), Cached>>);

/// A hash of what the classes were compiled from, and their folder.
type Cached = (u64, Arc<TempDir>);

/// The main sources to compile, and the test sources that the request's file may need.
fn changed_sources(context: &RequestContext) -> [Vec<Source>; 2] {
    let (module, request) = (&context.module, context.request);
    let mut changed: [BTreeMap<PathBuf, Option<String>>; 2] = Default::default();
    for stale in module.stale_sources() {
        changed[usize::from(stale.is_test)].insert(stale.path, None);
    }
    for (path, text) in &request.unsaved {
        if let Some(set) = module.source_sets.iter().find(|set| set.sources.iter().any(|root| path.starts_with(root))) {
            changed[usize::from(set.is_test)].insert(path.clone(), Some(text.clone()));
        }
    }
    changed[1].remove(&request.file);
    if changed.iter().all(BTreeMap::is_empty) {
        return Default::default();
    }
    // A class that did not change may still hold a constant or a signature of one that did.
    let names: HashSet<String> = changed.iter().flat_map(BTreeMap::keys).map(|path| type_name(path)).collect();
    let depends = |text: &str| words(text).any(|word| names.contains(word));
    let [mut main, mut tests] = changed;
    if !main.is_empty() {
        for path in java_files(context, false).into_iter().filter(|path| depends(&read(path))) {
            main.entry(path).or_default();
        }
    }
    let needed = needed_tests(context, &tests);
    tests.retain(|path, _| needed.contains(path) || !read(path).contains("@Test"));
    for path in needed.into_iter().filter(|path| depends(&read(path))) {
        tests.entry(path).or_default();
    }
    [main, tests].map(|sources| sources.into_iter().map(|(path, text)| Source { path, text }).collect())
}

/// The test sources that the request's file names, directly or through one another.
fn needed_tests(context: &RequestContext, changed: &BTreeMap<PathBuf, Option<String>>) -> HashSet<PathBuf> {
    let mut by_name: HashMap<String, Vec<PathBuf>> = HashMap::new();
    for path in java_files(context, true)
        .into_iter()
        .chain(changed.keys().cloned())
        .filter(|path| *path != context.request.file)
    {
        by_name.entry(type_name(&path)).or_default().push(path);
    }
    let (mut needed, mut pending) = (HashSet::new(), vec![context.request.text.clone()]);
    while let Some(text) = pending.pop() {
        for path in words(&text).filter_map(|word| by_name.remove(word)).flatten() {
            pending.push(changed.get(&path).cloned().flatten().unwrap_or_else(|| read(&path)));
            needed.insert(path);
        }
    }
    needed
}

impl OverlayCache {
    /// Gives the context the overlays that its request needs.
    pub fn supply(&self, context: &mut RequestContext) -> Result<(), Error> {
        for (is_test, sources) in [false, true].into_iter().zip(changed_sources(context)) {
            if !sources.is_empty() {
                context.tracker.enter(Phase::Compiling);
                let folder = self.compiled(context, sources, is_test)?;
                context.overlays.insert(0, Overlay { folder, is_test });
            }
        }
        Ok(())
    }

    fn compiled(
        &self,
        context: &RequestContext,
        mut sources: Vec<Source>,
        is_test: bool,
    ) -> Result<Arc<TempDir>, Error> {
        let mut hasher = DefaultHasher::new();
        let key = (context.module.root.clone(), is_test);
        let lock = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        (&context.launch, lock().get(&(key.0.clone(), false)).filter(|_| is_test).map(|(hash, _)| *hash))
            .hash(&mut hasher);
        sources.iter().for_each(|source| (source, std::fs::read(&source.path).ok()).hash(&mut hasher));
        let hash = hasher.finish();
        if let Some((_, folder)) = lock().get(&key).filter(|(known, folder)| *known == hash && folder.path().is_dir()) {
            return Ok(folder.clone());
        }
        let mut first_error = None;
        let folder = loop {
            let classes = context.compile(sources.clone(), Level::Loose, true)?;
            let Some(error) = classes.errors.first() else { break Arc::new(classes.folder) };
            let error = first_error.get_or_insert_with(|| error.clone());
            // Test code that the request does not need may be broken, and so may a file that the build leaves out.
            let count = sources.len();
            sources.retain(|it| {
                classes.errors.iter().all(|error| error.path != it.path) || !is_test && was_built(context, &it.path)
            });
            if sources.len() == count {
                return Err(Error::Setup(format!(
                    "The project does not compile. Mend this first: {}",
                    explain::compile_error(error)
                )));
            } else if sources.is_empty() {
                break Arc::new(classes.folder);
            }
        };
        if let Some(error) = first_error {
            context.left_out.borrow_mut().push(error);
        } else {
            lock().insert(key, (hash, folder.clone()));
        }
        Ok(folder)
    }

    pub fn clear(&self) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).clear();
    }
}

fn was_built(context: &RequestContext, path: &Path) -> bool {
    let class_of = |set: &project::SourceSet, root: &PathBuf| {
        Some(set.classes.join(path.strip_prefix(root).ok()?).with_extension("class"))
    };
    context
        .module
        .source_sets
        .iter()
        .any(|set| set.sources.iter().filter_map(|root| class_of(set, root)).any(|class| class.exists()))
}

/// Those that annotation processors wrote are left out, as they write them again.
fn java_files(context: &RequestContext, is_test: bool) -> Vec<PathBuf> {
    let roots = context.module.source_sets.iter().filter(|set| set.is_test == is_test).flat_map(|set| &set.sources);
    let written =
        roots.filter(|root| !root.iter().rev().take(3).any(|part| part.to_string_lossy().contains("annotation")));
    let files = written.flat_map(|root| files_under(root));
    files.filter(|path| path.extension().is_some_and(|it| it == "java") && !type_name(path).contains('-')).collect()
}

fn type_name(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

fn read(path: &Path) -> String {
    String::from_utf8_lossy(&std::fs::read(path).unwrap_or_default()).into_owned()
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|letter: char| !letter.is_alphanumeric() && letter != '_')
}
