//! Finds the fixture files that a test may have meant: those beside a neighbour's, and those that hold what it expects.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use project::Module;
use stub::{Literal, TestModel};

const MAX_FIXTURE_BYTES: u64 = 1 << 20;
const MAX_SIBLINGS: usize = 400;
const MAX_FIXTURES: usize = 2000;
const MAX_NAMED_FILES: usize = 200;
const MAX_NAMED_DEPTH: usize = 2;
const FIXTURE_EXTENSIONS: [&str; 4] = ["json", "xml", "yaml", "yml"];

pub(crate) fn files_under(folder: &Path) -> Vec<PathBuf> {
    let entries =
        walkdir::WalkDir::new(folder).follow_links(true).sort_by_file_name().into_iter().filter_map(Result::ok);
    entries.filter(|entry| entry.file_type().is_file()).map(walkdir::DirEntry::into_path).collect()
}

/// For each string that names a test resource, the same string for its siblings, the most relevant first.
pub(crate) fn alternatives(module: &Module, model: &TestModel) -> BTreeMap<String, Vec<String>> {
    let mut names = BTreeSet::new();
    for expr in model.neighbours.iter().flat_map(|neighbour| &neighbour.elements).flat_map(|element| element.exprs()) {
        expr.walk(&mut |inner| names.extend(inner.literal().map(Literal::text).filter(|text| looks_like_a_file(text))));
    }
    let folders =
        module.source_sets.iter().filter(|set| set.is_test && !names.is_empty()).flat_map(|set| &set.resources);
    let files: Vec<PathBuf> = folders.flat_map(|folder| files_under(folder)).collect();
    let expected = literals_of(model);
    let mut relevance: BTreeMap<&PathBuf, usize> = BTreeMap::new();
    let mut alternatives = BTreeMap::new();
    for name in names {
        let named: Vec<_> = files.iter().filter(|file| file.ends_with(name.trim_start_matches('/'))).collect();
        let is_sibling =
            |file: &&PathBuf| named.iter().any(|it| it.parent() == file.parent() && it.extension() == file.extension());
        let mut siblings: Vec<_> = files.iter().filter(is_sibling).take(MAX_SIBLINGS).collect();
        siblings.sort_by_cached_key(|file| {
            std::cmp::Reverse(
                *relevance.entry(file).or_insert_with(|| held_by(file, &expected) + likeness(file, &model.title)),
            )
        });
        let folder = name.rfind('/').map_or("", |slash| &name[..=slash]);
        let spelled: Vec<_> =
            siblings.iter().filter_map(|file| Some(format!("{folder}{}", file.file_name()?.to_str()?))).collect();
        if !spelled.is_empty() {
            alternatives.insert(name.clone(), spelled);
        }
    }
    alternatives
}

/// The documents that hold any of the test's literals, by their paths on the classpath, the most relevant first.
pub(crate) fn fixture_files(module: &Module, model: &TestModel) -> Vec<String> {
    if model.repairing || !model.helpers.iter().any(|helper| helper.reads_a_fixture()) {
        return Vec::new();
    }
    let (expected, mut found) = (literals_of(model), Vec::new());
    let is_document =
        |file: &PathBuf| file.extension().is_some_and(|it| FIXTURE_EXTENSIONS.iter().any(|own| it == *own));
    for folder in module.source_sets.iter().filter(|set| set.is_test).flat_map(|set| &set.resources) {
        for file in files_under(folder).into_iter().filter(is_document).take(MAX_FIXTURES) {
            let held = held_by(&file, &expected);
            if let Some(path) = file.strip_prefix(folder).ok().and_then(Path::to_str).filter(|_| held > 0) {
                found.push((std::cmp::Reverse(held + likeness(&file, &model.title)), path.replace('\\', "/")));
            }
        }
    }
    found.sort();
    found.into_iter().map(|(_, path)| path).collect()
}

/// Those that a setting could name, such as a key or a template.
pub(crate) fn topmost_files(module: &Module) -> Vec<(String, String)> {
    let mut found = Vec::new();
    for folder in module.source_sets.iter().filter(|set| set.is_test).flat_map(|set| &set.resources) {
        let entries = walkdir::WalkDir::new(folder).max_depth(MAX_NAMED_DEPTH).into_iter().filter_map(Result::ok);
        for entry in entries.filter(|entry| entry.file_type().is_file()) {
            let from = |start: &Path| Some(entry.path().strip_prefix(start).ok()?.to_str()?.replace('\\', "/"));
            found.extend(from(folder).zip(from(&module.working_folder)).map(|names| (entry.depth(), names)));
        }
    }
    found.sort();
    found.into_iter().take(MAX_NAMED_FILES).map(|(_, names)| names).collect()
}

fn literals_of(model: &TestModel) -> Vec<String> {
    model.expressions.iter().filter_map(|it| it.expr.literal().or(it.constant.as_ref())).map(Literal::text).collect()
}

fn looks_like_a_file(text: &str) -> bool {
    text.rsplit_once('.').is_some_and(|(stem, extension)| {
        !stem.is_empty()
            && !text.contains([' ', ':'])
            && (2..=10).contains(&extension.len())
            && extension.chars().all(|it| it.is_ascii_lowercase())
    })
}

/// Grows with the test's literals that the file holds.
fn held_by(file: &Path, expected: &[String]) -> usize {
    let is_small = file.metadata().is_ok_and(|it| it.len() < MAX_FIXTURE_BYTES);
    let content = if is_small { std::fs::read_to_string(file).unwrap_or_default() } else { String::new() };
    20 * expected.iter().filter(|literal| literal.len() > 2 && content.contains(literal.as_str())).count()
}

/// Grows with the words that the file's name shares with the test's.
fn likeness(file: &Path, title: &str) -> usize {
    let (stem, title) = (file.file_stem().unwrap_or_default().to_string_lossy().to_lowercase(), title.to_lowercase());
    let words: Vec<_> = stem.split(['-', '_', '.']).filter(|word| word.len() > 2).collect();
    let shared = words.iter().filter(|word| title.contains(*word)).count();
    10 * shared + 5_usize.saturating_sub(words.len() - shared)
}
