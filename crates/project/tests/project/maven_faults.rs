//! The cache, and Maven going wrong. These projects have repositories of their own and need no network.

use std::path::Path;
use std::time::{Duration, Instant};
use std::{fs, thread};

use stubcoder_project::{ProjectError, Query, cache_folder, resolve};
use tokio_util::sync::CancellationToken;

use crate::scratch::{Scratch, xml_of};

const TEST: &str = "src/test/java/LoneTest.java";
const MOCKITO: &str = "org.mockito:mockito-core:5.99.0";

/// Its wrapper is not executable, and counts the builds that it starts. It reads no settings of the user's or of the
/// machine's, whose mirror would hide the project's repository.
fn lone_module(dependencies: &[&str]) -> Scratch {
    let project = Scratch::empty();
    project.publish_frameworks(99);
    project.write("target/classes/Lone.class", "");
    project.write("settings.xml", "<settings/>");
    project.write(
        "mvnw",
        "[ \"$1\" = --version ] || echo >> builds\n\
         exec mvn -s settings.xml -gs settings.xml \"-Dmaven.repo.local=$PWD/local\" \"$@\"\n",
    );
    write_pom(&project, dependencies);
    project
}

fn write_pom(project: &Scratch, dependencies: &[&str]) {
    let own = xml_of("example:lone:1");
    let dependencies: String =
        dependencies.iter().map(|it| format!("<dependency>{}</dependency>", xml_of(it))).collect();
    let link = project.root.with_file_name("repository");
    if !link.exists() {
        // A name that needs no escaping in a URL.
        std::os::unix::fs::symlink(project.path("repository"), &link).unwrap();
    }
    let policy = "<releases><checksumPolicy>ignore</checksumPolicy></releases>";
    let repository = format!("<repository><id>central</id><url>file://{}</url>{policy}</repository>", link.display());
    project.write(
        "pom.xml",
        format!(
            "<project><modelVersion>4.0.0</modelVersion>{own}<dependencies>{dependencies}</dependencies>\
             <repositories>{repository}</repositories></project>"
        ),
    );
}

/// Since the last call.
fn builds(project: &Scratch) -> usize {
    let count = fs::read(project.path("builds")).map_or(0, |marks| marks.len());
    project.write("builds", "");
    count
}

#[test]
fn maven_is_asked_again_only_when_the_cached_answer_has_lost_its_grounds() {
    let project = lone_module(&[MOCKITO]);
    let first = project.resolve(TEST).unwrap();
    assert_eq!(builds(&project), 2, "offline, then online");
    assert_eq!(project.resolve("src/test/java/other/OtherTest.java").unwrap(), first);
    assert_eq!(builds(&project), 0);

    write_pom(&project, &[MOCKITO]);
    assert_eq!(project.resolve(TEST).unwrap(), first);
    assert_eq!(builds(&project), 1, "a changed POM, for which offline will do");

    let jar = first.classpath.last().unwrap();
    fs::remove_file(jar).unwrap();
    assert_eq!(project.resolve(TEST).unwrap(), first);
    assert!(jar.exists());

    builds(&project);
    let is_ours = |entry: &Path| fs::read_to_string(entry).is_ok_and(|it| it.contains(project.root.to_str().unwrap()));
    for entry in fs::read_dir(cache_folder().unwrap().join("answers")).unwrap().flatten() {
        if is_ours(&entry.path()) {
            fs::write(entry.path(), "{\"stamps\": [").unwrap();
        }
    }
    thread::scope(|scope| {
        let servers = [(); 2].map(|()| scope.spawn(|| project.resolve(TEST).unwrap()));
        servers.into_iter().for_each(|server| assert_eq!(server.join().unwrap(), first));
    });
    assert!(builds(&project) > 0);
}

#[test]
fn a_missing_launcher_is_fetched_at_the_projects_version() {
    let project = lone_module(&[
        MOCKITO,
        "org.junit.jupiter:junit-jupiter-api:5.99.0",
        "org.junit.platform:junit-platform-commons:1.99.0",
    ]);
    let launcher = project.resolve(TEST).unwrap().classpath.pop().unwrap();
    assert!(launcher.ends_with("junit-platform-launcher-1.99.0.jar") && launcher.exists(), "{launcher:?}");
}

#[test]
fn a_missing_dependency_is_named() {
    let error = lone_module(&["example:absent:1"]).resolve(TEST).unwrap_err();
    assert!(matches!(&error, ProjectError::BuildFailed { error, .. } if error.contains("example:absent")), "{error}");
}

#[test]
fn a_broken_wrapper_gives_way_to_maven_which_names_the_first_error() {
    let project = lone_module(&["example:versionless"]);
    project.write(".mvn/wrapper/maven-wrapper.properties", "");
    project.write("mvnw", ": > .mvn/wrapper/maven-wrapper.jar; exit 1");
    let error = project.resolve(TEST).unwrap_err().to_string();
    assert!(error.contains("versionless") && error.contains("is missing"), "{error}");
    assert!(!project.path(".mvn/wrapper/maven-wrapper.jar").exists());
}

#[test]
fn cancelling_ends_a_build_that_hangs() {
    let project = lone_module(&[]);
    project.write("mvnw", "sleep 60");
    let (cancel, started) = (CancellationToken::new(), Instant::now());
    let result = thread::scope(|scope| {
        scope.spawn(|| {
            thread::sleep(Duration::from_millis(300));
            cancel.cancel();
        });
        resolve(&Query { file: &project.path(TEST), classpath: &[], java_home: None, cancel: &cancel })
    });
    assert!(matches!(result, Err(ProjectError::Cancelled)), "{result:?}");
    assert!(started.elapsed() < Duration::from_secs(20));
}
