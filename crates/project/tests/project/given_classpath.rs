//! Modules described without a build tool, and the choice of a JDK.

use std::fs::File;
use std::path::Path;
use std::time::{Duration, SystemTime};

use stubcoder_project::{ProjectError, Query, resolve};
use tokio_util::sync::CancellationToken;

use crate::scratch::Scratch;

const TEST: &str = "till/src/test/java/till/TillTest.java";

fn class_file(release: u8) -> [u8; 8] {
    [0xCA, 0xFE, 0xBA, 0xBE, 0, 0, 0, 44 + release]
}

#[test]
fn source_sets_and_the_language_level_follow_from_the_class_folders() {
    let project = Scratch::copy_of("three_maven_modules");
    project.write("lib/src/main/java/Lib.java", "class Lib {}");
    project.write("till/target/test-classes/module-info.class", class_file(9));
    project.write("till/target/classes/till/Till.class", class_file(8));
    let classpath =
        ["till/target/test-classes", "till/target/classes", "lib/build/classes/java/main", "mockito-core-2.28.2.jar"];
    let module = project.resolve_with(TEST, &classpath.map(|entry| project.path(entry))).unwrap();

    assert_eq!(module.release, Some(8));
    assert_eq!((&module.project_root, &module.build_folder), (&project.root, &project.path("till/target")));
    assert_eq!(project.short(&module.classpath), classpath);
    assert_eq!(module.encoding.as_deref(), Some("ISO-8859-1"));
    assert_eq!(project.stale(&module), ["lib/src/main/java/Lib.java", TEST]);
}

#[test]
fn a_list_of_jars_gains_the_modules_own_classes() {
    let project = Scratch::empty();
    project.write("till/lib/mockito-core-5.1.0.jar", "");
    let module = project.resolve_with(TEST, &["lib/*".into()]).unwrap();
    assert_eq!(
        project.short(&module.classpath),
        ["till/target/test-classes", "till/target/classes", "mockito-core-5.1.0.jar"]
    );
}

#[test]
fn a_source_is_stale_if_it_is_newer_than_its_class_or_has_none() {
    let project = Scratch::empty();
    let earlier = SystemTime::now() - Duration::from_secs(60);
    let age = |path: &Path| File::options().write(true).open(path).unwrap().set_modified(earlier).unwrap();
    for name in ["Current", "Edited", "New", "package-info"] {
        project.write(format!("till/src/main/java/a/{name}.java"), "package a;");
    }
    project.write("till/src/main/java/a/Misplaced.java", "// A licence.\npackage b.c;");
    project.write("till/target/classes/a/Current.class", "");
    project.write("till/target/classes/b/c/Misplaced.class", "");
    age(&project.write("till/target/classes/a/Edited.class", ""));

    let module = project.resolve_with(TEST, &["mockito-core-5.1.0.jar".into()]).unwrap();
    assert_eq!(project.stale(&module), ["till/src/main/java/a/Edited.java", "till/src/main/java/a/New.java"]);
}

#[test]
fn a_file_outside_any_project_needs_a_classpath() {
    let error = Scratch::empty().resolve(TEST).unwrap_err();
    assert!(matches!(error, ProjectError::NoBuildFile(_)), "{error}");
}

#[test]
fn a_chosen_java_home_must_be_a_jdk_that_is_new_enough() {
    let project = Scratch::empty();
    project.write("till/target/classes/Till.class", class_file(21));
    let (file, home) = (project.path(TEST), project.path("jdk"));
    let (classpath, cancel) = (["mockito-core-5.1.0.jar".into()], CancellationToken::new());
    let attempt = || resolve(&Query { file: &file, classpath: &classpath, java_home: Some(&home), cancel: &cancel });
    let install = |program| project.write(format!("jdk/bin/{program}{}", std::env::consts::EXE_SUFFIX), "");

    assert!(matches!(attempt(), Err(ProjectError::NotAJavaHome(_))));
    install("java");
    assert!(matches!(attempt(), Err(ProjectError::OnlyJre(_))));
    install("javac");
    project.write("jdk/release", "JAVA_VERSION=\"1.8.0_392\"\n");
    assert!(matches!(attempt(), Err(ProjectError::JdkTooOld { found: 8, needed: 11, .. })));
    project.write("jdk/release", "JAVA_VERSION=\"17.0.2\"\n");
    assert!(matches!(attempt(), Err(ProjectError::JdkTooOld { found: 17, needed: 21, .. })));
    project.write("jdk/release", "JAVA_VERSION=\"25\"\n");
    assert_eq!(attempt().unwrap().jdk.version, 25);
}
