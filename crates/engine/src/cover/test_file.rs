//! Where a class's new tests go, and whose habits they take.

use std::path::{Path, PathBuf};

use project::Module;
use source::{File, Framework, Habits, Libraries, Method};

use crate::compile::sources::{Sources, type_name};
use crate::report::error::Error;

/// So many of the nearest files show a module's habits.
const SAMPLES: usize = 12;
const SUFFIXES: [&str; 3] = ["Test", "Tests", "TestCase"];

/// The file that is named after the class, which need not be there yet.
pub(super) fn of(sources: &Sources, class: &Path, package: &str) -> Result<PathBuf, Error> {
    let (module, name, files) = (sources.module, type_name(class), sources.files(true));
    let roots = module.source_sets.iter().filter(|set| set.is_test).flat_map(|set| &set.sources);
    let root = roots.min_by_key(|it| (it.starts_with(&module.build_folder), !it.ends_with("src/test/java")));
    let root = root.ok_or_else(|| {
        Error::Setup(format!("{} has no folder for tests. Declare one in its build.", module.root.display()))
    })?;
    let folder = package.split('.').fold(root.clone(), |folder, part| folder.join(part));
    let path = |name: String| folder.join(name + ".java");
    let stems = [Some(&*name), name.strip_suffix("Impl")].into_iter().flatten();
    let mut named =
        stems.flat_map(|stem| SUFFIXES.map(|it| format!("{stem}{it}")).into_iter().chain([format!("Test{stem}")]));
    let usual =
        SUFFIXES.iter().rev().max_by_key(|suffix| files.iter().filter(|it| type_name(it).ends_with(**suffix)).count());
    let existing = named.find_map(|it| Some(path(it)).filter(|it| files.contains(it)));
    Ok(existing.unwrap_or_else(|| path(format!("{name}{}", usual.unwrap_or(&SUFFIXES[0])))))
}

/// Those of the file itself if it has a test, and otherwise of the files nearest to it.
pub(super) fn habits(sources: &Sources, own: &Path) -> Result<Habits, Error> {
    let mut paths = Vec::from_iter(sources.files(true));
    paths.sort_by_key(|it| (it != own, std::cmp::Reverse(it.iter().zip(own).take_while(|(a, b)| a == b).count())));
    let parsed = paths.iter().filter_map(|path| Some((path, File::parse(&sources.text(path)).ok()?)));
    let mut samples: Vec<_> = parsed.filter(|(_, it)| it.methods().iter().any(Method::is_test)).take(SAMPLES).collect();
    if samples.first().is_some_and(|(path, _)| *path == own) {
        samples.truncate(1);
    }
    Ok(Habits::of(&Vec::from_iter(samples.into_iter().map(|(_, file)| file)), libraries(sources.module)?))
}

pub(super) fn has_jar(module: &Module, artifact: &str) -> bool {
    let mut jars = module.classpath.iter().filter(|it| !module.run_only.contains(it));
    jars.any(|it| {
        type_name(it)
            .strip_prefix(artifact)
            .is_some_and(|rest| !rest.contains(char::is_alphabetic) || rest[1..].starts_with(char::is_numeric))
    })
}

fn libraries(module: &Module) -> Result<Libraries, Error> {
    let found = &module.frameworks;
    let all =
        [(Framework::Jupiter, &found.jupiter), (Framework::TestNg, &found.testng), (Framework::JUnit4, &found.junit4)];
    let frameworks: Vec<_> = all.into_iter().filter(|(_, version)| version.is_some()).map(|(it, _)| it).collect();
    if frameworks.is_empty() {
        return Err(Error::Setup(
            "The module has neither JUnit nor TestNG. Add one to its tests' dependencies.".into(),
        ));
    }
    Ok(Libraries {
        frameworks,
        has_assertj: has_jar(module, "assertj-core"),
        has_mockito_extension: has_jar(module, "mockito-junit-jupiter"),
        has_assert_throws: found.junit4.as_ref().is_some_and(|it| it.text.starts_with("4.13")),
    })
}
