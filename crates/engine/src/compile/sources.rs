//! The module's Java files, and which of them name which. A file names another if it has that one's name as a word.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::path::{Path, PathBuf};

use project::Module;
use project::text::{Decoded, decode};

use crate::compile::resources::files_under;
use crate::report::error::Error;
use crate::request::input::Request;

/// The sources as one request sees them, with its unsaved texts.
pub(crate) struct Sources<'a> {
    pub module: &'a Module,
    pub request: &'a Request,
}

impl Sources<'_> {
    /// Those that annotation processors wrote are left out, as they write them again.
    pub fn files(&self, is_test: bool) -> BTreeSet<PathBuf> {
        let roots = self.module.source_sets.iter().filter(|set| set.is_test == is_test).flat_map(|set| &set.sources);
        let written =
            roots.filter(|root| !root.iter().rev().take(3).any(|part| part.to_string_lossy().contains("annotation")));
        let unsaved = self.request.unsaved.iter().map(|(path, _)| path.clone());
        let files =
            written.flat_map(|root| files_under(root)).chain(unsaved.filter(|it| self.is_test(it) == Some(is_test)));
        files.filter(|path| path.extension().is_some_and(|it| it == "java") && !type_name(path).contains('-')).collect()
    }

    /// Nothing, for a file outside the source folders.
    pub fn is_test(&self, path: &Path) -> Option<bool> {
        let set = self.module.source_sets.iter().find(|set| set.sources.iter().any(|root| path.starts_with(root)));
        set.map(|set| set.is_test)
    }

    /// To look for names in. A file that cannot be read has none.
    pub fn text(&self, path: &Path) -> String {
        self.open_text(path).unwrap_or_else(|| decoded(self.module, &std::fs::read(path).unwrap_or_default()))
    }

    /// To compile. The file must be valid in the module's encoding.
    pub fn checked_text(&self, path: &Path) -> Result<String, Error> {
        if let Some(text) = self.open_text(path) {
            return Ok(text);
        }
        let problem = |cause: &dyn std::fmt::Display| Error::Setup(format!("{}: {cause}", path.display()));
        let bytes = std::fs::read(path).map_err(|cause| problem(&cause))?;
        let decoded = decode(&bytes, self.module.encoding.as_deref()).and_then(Decoded::checked);
        Ok(decoded.map_err(|cause| problem(&cause))?.text)
    }

    fn open_text(&self, path: &Path) -> Option<String> {
        let unsaved = self.request.unsaved.iter().find(|(unsaved, _)| unsaved == path).map(|(_, text)| text);
        unsaved.or((path == self.request.file).then_some(&self.request.text)).cloned()
    }

    /// The production source at a path below its root, such as `shop/Till.java`.
    pub fn production_file(&self, relative: &str) -> Option<PathBuf> {
        let roots = self.module.source_sets.iter().filter(|set| !set.is_test).flat_map(|set| &set.sources);
        let exists = |path: &PathBuf| path.is_file() || self.request.unsaved.iter().any(|(unsaved, _)| unsaved == path);
        roots.map(|root| root.join(relative)).find(exists)
    }

    /// The source of a top-level production class, by its qualified name.
    pub fn production_class(&self, name: &str) -> Option<PathBuf> {
        self.production_file(&format!("{}.java", name.replace('.', "/")))
    }

    /// The class file that the build has made of a source.
    pub fn built_class(&self, path: &Path) -> Option<PathBuf> {
        let classes = self.module.source_sets.iter().flat_map(|set| {
            set.sources.iter().filter_map(|root| Some(set.classes.join(path.strip_prefix(root).ok()?)))
        });
        classes.map(|class| class.with_extension("class")).find(|class| class.exists())
    }

    /// The test sources that the request's file names, directly or through one another, with their texts.
    pub fn needed_tests(&self) -> BTreeMap<PathBuf, String> {
        let mut by_name: HashMap<String, Vec<PathBuf>> = HashMap::new();
        for path in self.files(true).into_iter().filter(|path| *path != self.request.file) {
            by_name.entry(type_name(&path)).or_default().push(path);
        }
        let (mut needed, mut pending) = (BTreeMap::new(), vec![self.request.text.clone()]);
        while let Some(text) = pending.pop() {
            for path in words(&text).filter_map(|word| by_name.remove(word)).flatten() {
                pending.push(needed.entry(path.clone()).or_insert_with(|| self.text(&path)).clone());
            }
        }
        needed
    }

    /// The test sources that name any of these, directly or through one another.
    pub fn tests_naming(&self, files: &[&Path]) -> Vec<PathBuf> {
        let others = self.files(true).into_iter().filter(|path| !files.contains(&path.as_path()));
        let mut others: Vec<_> = others.map(|path| (self.text(&path), path)).collect();
        let (mut found, mut names): (Vec<PathBuf>, HashSet<_>) =
            (Vec::new(), files.iter().map(|it| type_name(it)).collect());
        while !names.is_empty() {
            let naming: Vec<_> =
                others.extract_if(.., |(text, _)| words(text).any(|word| names.contains(word))).collect();
            names = naming.iter().map(|(_, path)| type_name(path)).collect();
            found.extend(naming.into_iter().map(|(_, path)| path));
        }
        found
    }
}

/// It is empty if the bytes are no text in the module's encoding.
pub(crate) fn decoded(module: &Module, bytes: &[u8]) -> String {
    decode(bytes, module.encoding.as_deref()).map(|decoded| decoded.text).unwrap_or_default()
}

pub(crate) fn type_name(path: &Path) -> String {
    path.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

pub(crate) fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|letter: char| !letter.is_alphanumeric() && letter != '_')
}
