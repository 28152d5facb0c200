//! Describes a module from a classpath that the user gave, by the layouts that Maven and Gradle use by default.

use std::fs;
use std::path::{Path, PathBuf};

use crate::build::Build;
use crate::description::Description;
use crate::spelling::Spelling;
use crate::{BuildTool, SourceSet, class_files, other_languages};

const MAVEN_OUTPUT: [&str; 2] = ["target/test-classes", "target/classes"];
const GRADLE_OUTPUT: [&str; 4] =
    ["build/classes/java/test", "build/resources/test", "build/classes/java/main", "build/resources/main"];

pub fn describe(file: &Path, entries: &[PathBuf]) -> Description {
    let build = Build::around(file);
    let root = module_root(file, build.as_ref());
    let is_gradle = build.as_ref().is_some_and(|build| build.tool == BuildTool::Gradle);

    let mut classpath: Vec<_> = entries.iter().flat_map(|entry| expand(entry, &root)).collect();
    let real_root = dunce::canonicalize(&root).unwrap_or_else(|_| root.clone());
    let is_own = |entry: &Path| (entry.starts_with(&root) || entry.starts_with(&real_root)) && !is_jar(entry);
    if !classpath.iter().any(|entry| is_own(entry)) {
        // A list of dependencies, as build tools print it, leaves out the module's own classes.
        let output = if is_gradle { &GRADLE_OUTPUT[..] } else { &MAVEN_OUTPUT[..] };
        classpath.splice(0..0, output.iter().map(|folder| below(&root, folder)));
    }

    let mut source_sets: Vec<_> = classpath.iter().filter_map(|entry| source_set_of(entry)).collect();
    source_sets.sort_by_key(|set| (!is_own(&set.classes), !set.is_test));
    let level = classpath.iter().filter(|entry| is_own(entry)).find_map(|folder| class_files::level_in(folder));
    let preview = level.as_ref().is_some_and(|level| level.preview).then_some("--enable-preview");

    let mut description = Description {
        project_root: build.as_ref().map_or(&root, |build| &build.root).clone(),
        build_folder: root.join(if is_gradle { "build" } else { "target" }),
        working_folder: root.clone(),
        root: root.clone(),
        classpath,
        jvm_args: ["-ea"].into_iter().chain(preview).map(String::from).collect(),
        release: level.map(|level| level.release.to_string()),
        // Frameworks that need parameter names fail without them, while hardly anything minds having them.
        compiler_args: ["-parameters"].into_iter().chain(preview).map(String::from).collect(),
        source_sets,
        ..Description::default()
    };
    Spelling::between(&real_root, &root).apply(&mut description);
    description
}

/// The folder above `src`, if that is nearer than a build file: a Gradle project need not have one of its own.
fn module_root(file: &Path, build: Option<&Build>) -> PathBuf {
    let built = build.map(|build| build.module_as_given.as_path());
    let sources = file.ancestors().find(|folder| folder.ends_with("src/test/java"));
    let conventional = sources.and_then(|folder| folder.ancestors().nth(3));
    let nearest = conventional.filter(|folder| built.is_none_or(|built| folder.starts_with(built))).or(built);
    let above_src = || file.ancestors().find(|folder| folder.ends_with("src"))?.parent();
    nearest.or_else(above_src).or(file.parent()).unwrap_or(file).to_owned()
}

/// A relative entry is taken from the module if it is not in the current folder, and `*` stands for a folder's jars.
fn expand(entry: &Path, root: &Path) -> Vec<PathBuf> {
    let is_wildcard = entry.ends_with("*");
    let named = if is_wildcard { entry.parent().unwrap_or(entry) } else { entry };
    let path = std::path::absolute(named).ok().filter(|path| path.exists()).unwrap_or_else(|| root.join(named));
    if !is_wildcard {
        return vec![path];
    }
    let files = fs::read_dir(path).into_iter().flatten().flatten().map(|file| file.path());
    let mut jars: Vec<_> = files.filter(|file| is_jar(file)).collect();
    jars.sort();
    jars
}

pub fn is_jar(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("jar"))
}

fn source_set_of(classes: &Path) -> Option<SourceSet> {
    let (module, name, generated) = if classes.ends_with("target/classes") {
        (classes.ancestors().nth(2)?, "main", None)
    } else if classes.ends_with("target/test-classes") {
        (classes.ancestors().nth(2)?, "test", None)
    } else if classes.parent()?.ends_with("build/classes/java") {
        (
            classes.ancestors().nth(4)?,
            classes.file_name()?.to_str()?,
            Some("build/generated/sources/annotationProcessor/java"),
        )
    } else {
        return None;
    };
    let folder = module.join("src").join(name);
    Some(SourceSet {
        sources: [folder.join("java")].into_iter().chain(generated.map(|it| below(module, it).join(name))).collect(),
        other_sources: other_languages::folders_in(&folder).collect(),
        resources: vec![folder.join("resources")],
        classes: classes.to_owned(),
        is_test: name != "main",
    })
}

/// Joins with the platform's separator throughout.
fn below(folder: &Path, relative: &str) -> PathBuf {
    folder.components().chain(Path::new(relative).components()).collect()
}
