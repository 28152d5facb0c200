//! Compiles the sources that are newer than the build's output into folders of our own, so that a search sees the code
//! as it is now and the user's build is left alone.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use jvm::Source;
use tempfile::TempDir;

use crate::compiling::Level;
use crate::workbench::Workbench;
use crate::{Error, explain};

/// For each module, and for its main and its test code, the last overlay and a hash of what it was made from.
#[derive(Default)]
pub(crate) struct Overlays(Mutex<HashMap<(PathBuf, bool), Overlay>>);

type Overlay = (u64, Arc<TempDir>);

/// The main sources to compile, and the test sources that the request's file may need.
pub(crate) fn changed_sources(bench: &Workbench) -> [Vec<Source>; 2] {
    let (module, request) = (&bench.module, bench.request);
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
        for path in java_files(bench, false).into_iter().filter(|path| depends(&read(path))) {
            main.entry(path).or_default();
        }
    }
    let needed = needed_tests(bench, &tests);
    tests.retain(|path, _| needed.contains(path) || !read(path).contains("@Test"));
    for path in needed.into_iter().filter(|path| depends(&read(path))) {
        tests.entry(path).or_default();
    }
    [main, tests].map(|sources| sources.into_iter().map(|(path, text)| Source { path, text }).collect())
}

/// The test sources that the request's file names, directly or through one another.
fn needed_tests(bench: &Workbench, changed: &BTreeMap<PathBuf, Option<String>>) -> HashSet<PathBuf> {
    let mut by_name: HashMap<String, Vec<PathBuf>> = HashMap::new();
    for path in
        java_files(bench, true).into_iter().chain(changed.keys().cloned()).filter(|path| *path != bench.request.file)
    {
        by_name.entry(type_name(&path)).or_default().push(path);
    }
    let (mut needed, mut pending) = (HashSet::new(), vec![bench.request.text.clone()]);
    while let Some(text) = pending.pop() {
        for path in words(&text).filter_map(|word| by_name.remove(word)).flatten() {
            pending.push(changed.get(&path).cloned().flatten().unwrap_or_else(|| read(&path)));
            needed.insert(path);
        }
    }
    needed
}

impl Overlays {
    pub fn compiled(&self, bench: &Workbench, mut sources: Vec<Source>, is_test: bool) -> Result<Arc<TempDir>, Error> {
        let mut hasher = DefaultHasher::new();
        let key = (bench.module.root.clone(), is_test);
        let lock = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        (&bench.launch, lock().get(&(key.0.clone(), false)).filter(|_| is_test).map(|(hash, _)| *hash))
            .hash(&mut hasher);
        sources.iter().for_each(|source| (source, std::fs::read(&source.path).ok()).hash(&mut hasher));
        let hash = hasher.finish();
        if let Some((_, folder)) = lock().get(&key).filter(|(known, folder)| *known == hash && folder.path().is_dir()) {
            return Ok(folder.clone());
        }
        let mut first_error = None;
        let folder = loop {
            let classes = bench.compile(sources.clone(), Level::Loose, true)?;
            let Some(error) = classes.errors.first() else { break Arc::new(classes.folder) };
            let error = first_error.get_or_insert_with(|| error.clone());
            // Test code that the request does not need may be broken, and so may a file that the build leaves out.
            let count = sources.len();
            sources.retain(|it| {
                classes.errors.iter().all(|error| error.path != it.path) || !is_test && was_built(bench, &it.path)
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
            bench.left_out.borrow_mut().push(error);
        } else {
            lock().insert(key, (hash, folder.clone()));
        }
        Ok(folder)
    }

    pub fn clear(&self) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).clear();
    }
}

fn was_built(bench: &Workbench, path: &Path) -> bool {
    let class_of = |set: &project::SourceSet, root: &PathBuf| {
        Some(set.classes.join(path.strip_prefix(root).ok()?).with_extension("class"))
    };
    bench
        .module
        .source_sets
        .iter()
        .any(|set| set.sources.iter().filter_map(|root| class_of(set, root)).any(|class| class.exists()))
}

/// Those that annotation processors wrote are left out, as they write them again.
fn java_files(bench: &Workbench, is_test: bool) -> Vec<PathBuf> {
    let roots = bench.module.source_sets.iter().filter(|set| set.is_test == is_test).flat_map(|set| &set.sources);
    let written =
        roots.filter(|root| !root.iter().rev().take(3).any(|part| part.to_string_lossy().contains("annotation")));
    let files = written.flat_map(|root| crate::resources::files_under(root));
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
