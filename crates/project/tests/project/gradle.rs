//! A Gradle build with two projects. It has a repository of its own and needs no network.

use std::fs;

use stubcoder_project::{ProjectError, Query, declared_encoding, resolve};
use tokio_util::sync::CancellationToken;

use crate::scratch::Scratch;
use crate::wrapper;

const TEST: &str = "till/src/test/java/till/TillTest.java";

fn shop() -> Scratch {
    let project = Scratch::copy_of("two_gradle_projects");
    wrapper::gradle_8(&project.root);
    project.publish_frameworks(98);
    project.publish(&["example:annotations:1.0"]);
    project
}

#[test]
fn a_project_is_built_once_and_from_then_on_left_untouched() {
    check_first_build_and_later_answer(&shop(), &["-parameters", "-proc:none"]);
}

/// Gradle 4 looks for annotation processors on the classpath.
#[test]
#[ignore = "needs Gradle 4, named by GRADLE_4"]
fn gradle_4_gives_the_same_answers() {
    let project = shop();
    wrapper::write(&project.path("gradlew"), "exec \"${GRADLE_4:?}\"");
    check_first_build_and_later_answer(&project, &["-parameters"]);
}

fn check_first_build_and_later_answer(project: &Scratch, compiler_args: &[&str]) {
    let module = project.resolve(TEST).unwrap();

    assert_eq!(module.project_root, project.root);
    assert_eq!(project.short([&module.build_folder, &module.working_folder]), ["till/build", "till/src/test"]);
    let mut classpath = project.short(&module.classpath);
    classpath.retain(|entry| !entry.starts_with("junit-") || entry.contains("launcher"));
    assert_eq!(
        classpath,
        [
            "till/build/classes/java/test",
            "till/src/test/resources",
            "till/build/resources/test",
            "till/build/classes/java/main",
            "till/build/resources/main",
            "stock/build/classes/java/main",
            "stock/build/resources/main",
            "mockito-core-5.99.0.jar",
            "junit-platform-launcher-1.98.0.jar"
        ]
    );
    assert_eq!(project.short(&module.compile_only), ["annotations-1.0.jar"]);
    for argument in ["-ea", "-Xss2m", "-Dgreeting=good day"] {
        assert!(module.jvm_args.contains(&argument.to_owned()), "{:?}", module.jvm_args);
    }
    assert_eq!(module.environment[0], ("SHOP_MODE".into(), "test".into()));
    assert_eq!((module.release, module.encoding.as_deref()), (Some(8), Some("windows-1252")));
    assert_eq!(declared_encoding(&project.path(TEST)), module.encoding);
    assert_eq!(module.compiler_args, compiler_args);
    assert_eq!(project.stale(&module), [TEST]);

    let script = fs::read_to_string(project.path("till/build.gradle")).unwrap();
    project.write("till/build.gradle", script.replace("-Xss2m", "-Xss3m"));
    project.write("stock/src/main/java/stock/Stock.java", "package stock; broken");
    let before = project.listing();
    let module = project.resolve(TEST).unwrap();
    assert!(module.jvm_args.contains(&"-Xss3m".to_owned()));
    assert_eq!(project.stale(&module), ["stock/src/main/java/stock/Stock.java", TEST]);
    assert_eq!(project.listing(), before);
}

#[test]
fn a_broken_script_is_reported_with_its_cause() {
    let project = shop();
    project.write("till/build.gradle", "noSuchMethod()");
    let error = project.resolve(TEST).unwrap_err();
    assert!(matches!(&error, ProjectError::BuildFailed { error, .. } if error.contains("noSuchMethod")), "{error}");
}

#[test]
fn an_included_build_is_asked_through_the_wrapper_of_the_build_around_it() {
    use std::os::unix::fs::PermissionsExt;

    let project = Scratch::empty();
    project.write("settings.gradle.kts", "includeBuild(\"logic\")");
    project.write("logic/settings.gradle.kts", "");
    let script = "#!/bin/sh\n[ \"$1\" = --version ] && exit\necho \"the outer wrapper in ${PWD##*/}\"\nexit 1\n";
    fs::set_permissions(project.write("gradlew", script), fs::Permissions::from_mode(0o755)).unwrap();
    let error = project.resolve("logic/src/test/java/RulesTest.java").unwrap_err();
    assert!(error.to_string().contains("the outer wrapper in logic"), "{error}");
}

/// Gradle 5.6 is made for JDK 11 and 12, which few machines still have.
#[test]
fn a_gradle_that_fails_on_a_new_jdk_is_tried_on_an_old_one_or_the_versions_are_named() {
    let project = Scratch::empty();
    project.write("settings.gradle", "");
    project.write("gradlew", "[ \"$1\" = --version ] && exit\ngrep JAVA_VERSION= \"$JAVA_HOME/release\"\nexit 1\n");
    project.write("gradle/wrapper/gradle-wrapper.properties", "distributionUrl=dists/gradle-5.6.4-bin.zip");
    let (file, home) = (project.path(TEST), project.fake_jdk(30));
    let query = Query { file: &file, classpath: &[], java_home: Some(&home), cancel: &CancellationToken::new() };
    match resolve(&query).unwrap_err() {
        ProjectError::BuildFailed { error, .. } => {
            assert!(error.contains("=\"11") || error.contains("=\"12"), "{error}")
        }
        other => assert!(
            other.to_string().starts_with("Gradle 5.6.4 is made for JDK 11 to 12, and failed on JDK 30"),
            "{other}"
        ),
    }
}
