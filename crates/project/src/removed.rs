//! The classes that a build made of sources which have since been deleted or renamed.

use std::fs;
use std::path::{Path, PathBuf};

use walkdir::{DirEntry, WalkDir};

use crate::SourceSet;

/// By the qualified names of the top-level ones.
pub fn classes(source_sets: &[SourceSet]) -> Vec<String> {
    let mut removed = Vec::new();
    for set in source_sets {
        let sharing = source_sets.iter().filter(|it| it.classes == set.classes);
        let roots: Vec<_> = sharing.flat_map(|it| it.sources.iter().chain(&it.other_sources)).collect();
        for class in WalkDir::new(&set.classes).into_iter().flatten().map(DirEntry::into_path) {
            let Ok(relative) = class.strip_prefix(&set.classes).map(|it| it.with_extension("")) else { continue };
            let is_top_level = !relative.to_string_lossy().contains(['$', '-']);
            if class.extension().is_some_and(|it| it == "class") && is_top_level && is_gone(&class, &relative, &roots) {
                removed.push(Vec::from_iter(relative.iter().map(|it| it.to_string_lossy())).join("."));
            }
        }
    }
    removed.sort();
    removed
}

/// A folder of classes may also hold those of an unpacked jar, or of a generator whose sources are unknown. So the folder of
/// the package must have changed since the class was built.
fn is_gone(class: &Path, relative: &Path, roots: &[&PathBuf]) -> bool {
    if roots.iter().any(|root| root.join(relative).with_extension("java").exists()) {
        return false;
    }
    let modified = |path: &Path| path.metadata().and_then(|it| it.modified()).ok();
    let packages: Vec<_> = roots.iter().map(|root| root.join(relative).with_file_name("")).collect();
    let nearest = packages.iter().filter_map(|package| modified(package).or_else(|| modified(package.parent()?)));
    let mut neighbours = packages.iter().flat_map(fs::read_dir).flatten().flatten().map(|it| it.path());
    let name = relative.file_name().unwrap_or_default().to_string_lossy();
    nearest.max() > modified(class) && !neighbours.any(|file| may_declare(&file, &name))
}

/// A file may hold other classes than the one that it is named after, and other languages name classes in their own ways.
fn may_declare(source: &Path, class: &str) -> bool {
    if source.extension().is_none_or(|it| it != "java") {
        return crate::other_languages::is_source(source);
    }
    let text =
        fs::read(source).ok().and_then(|it| crate::text::decode(&it, None).ok()).map(|it| it.text).unwrap_or_default();
    let words: Vec<_> = text.split(|it: char| !it.is_alphanumeric() && it != '_').filter(|it| !it.is_empty()).collect();
    words.windows(2).any(|it| it[1] == class && ["class", "interface", "enum", "record"].contains(&it[0]))
}

#[cfg(test)]
mod tests {
    use std::time::{Duration, SystemTime};

    use super::*;

    fn removed(sources: &[(&str, &str)], built: &[&str], age: fn(SystemTime) -> SystemTime) -> Vec<String> {
        let folder = tempfile::tempdir().unwrap();
        let (root, classes_folder) = (folder.path().join("java"), folder.path().join("classes"));
        [&root, &classes_folder].iter().for_each(|it| fs::create_dir_all(it.join("shop")).unwrap());
        sources.iter().for_each(|(name, text)| fs::write(root.join("shop").join(name), text).unwrap());
        for class in built {
            let file = fs::File::create(classes_folder.join(format!("shop/{class}.class"))).unwrap();
            file.set_modified(age(SystemTime::now())).unwrap();
        }
        let (other_sources, resources) = Default::default();
        classes(&[SourceSet { sources: vec![root], other_sources, resources, classes: classes_folder, is_test: false }])
    }

    fn earlier(now: SystemTime) -> SystemTime {
        now - Duration::from_secs(60)
    }

    #[test]
    fn a_class_without_a_source_is_removed_and_a_second_class_of_a_file_is_not() {
        let till = ("Till.java", "class Till { Drawer drawer; } class Receipt {}");
        assert_eq!(
            removed(&[till], &["Till", "Till$1", "Receipt", "Drawer", "package-info"], earlier),
            ["shop.Drawer"]
        );
    }

    #[test]
    fn a_class_that_the_last_build_made_or_that_may_be_kotlins_stays() {
        assert!(removed(&[], &["TillImpl"], |now| now + Duration::from_secs(60)).is_empty());
        assert!(removed(&[("Sums.kt", "fun add() = 1")], &["SumsKt"], earlier).is_empty());
    }
}
