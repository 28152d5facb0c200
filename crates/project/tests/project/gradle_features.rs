//! What builds for Gradle 8 use: an included build, test fixtures, a test suite, a version catalog, a toolchain, the
//! configuration cache, an agent from a provider of arguments, and generated tests.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;

use crate::scratch::Scratch;
use crate::wrapper;

const TEST: &str = "till/src/test/java/till/TillTest.java";
const GENERATED: &str = "till/build/receipts/Receipts.java";

#[test]
fn a_current_build_is_described_for_each_of_its_test_suites() {
    let project = Scratch::copy_of("current_gradle");
    wrapper::gradle_8(&project.root);
    project.publish(&["org.mockito:mockito-core:5.99.0", "junit:junit:4.98"]);
    let module = project.resolve(TEST).unwrap();

    let mut classpath = project.short(&module.classpath);
    classpath.retain(|entry| !entry.contains("resources"));
    assert_eq!(
        classpath,
        [
            "till/build/classes/java/test",
            "till/build/classes/java/main",
            "stock/build/classes/java/main",
            "stock/build/classes/java/testFixtures",
            "prices.jar",
            "mockito-core-5.99.0.jar"
        ]
    );
    assert!(project.path("prices/build/libs/prices.jar").is_file());
    assert_eq!(project.stale(&module), [GENERATED, TEST]);
    let mockito = module.classpath.last().unwrap();
    assert!(module.jvm_args.contains(&format!("-javaagent:{}", mockito.display())), "{:?}", module.jvm_args);
    assert_eq!(module.release, Some(11));

    let suite = project.resolve("till/src/integrationTest/java/till/CheckoutTest.java").unwrap();
    assert_eq!(project.short(&suite.classpath)[0], "till/build/classes/java/integrationTest");
    assert!(suite.classpath.contains(&project.path("till/build/classes/java/main")));
    let is_of_suite = |arguments: &[String]| arguments.contains(&"-Ddatabase=real".to_owned());
    assert!(is_of_suite(&suite.jvm_args) && !is_of_suite(&module.jvm_args));

    // As if only the main code had ever been built.
    fs::remove_dir_all(project.path("till/build/receipts")).unwrap();
    project.publish(&["org.mockito:mockito-core:5.100.0"]);
    project.write("gradle/libs.versions.toml", "[libraries]\nmockito = \"org.mockito:mockito-core:5.100.0\"");
    let module = project.resolve(TEST).unwrap();
    assert_eq!(project.stale(&module), [GENERATED, TEST]);
    assert_eq!(module.frameworks.mockito.unwrap().text, "5.100.0");
}

/// Serves the project's repository on loopback, and returns its address.
fn serve_repository(project: &Scratch) -> String {
    let (listener, repository) = (TcpListener::bind("127.0.0.1:0").unwrap(), project.path("repository"));
    let address = format!("http://{}", listener.local_addr().unwrap());
    std::thread::spawn(move || {
        for mut stream in listener.incoming().flatten() {
            let head: Vec<_> =
                BufReader::new(&stream).lines().map_while(Result::ok).take_while(|it| !it.is_empty()).collect();
            let file = head.first().and_then(|line| fs::read(repository.join(&line.split(' ').nth(1)?[1..])).ok());
            let (status, body) = file.map_or(("404 Not Found", Vec::new()), |body| ("200 OK", body));
            let reply = format!("HTTP/1.1 {status}\r\nContent-Length: {}\r\nConnection: close\r\n\r\n", body.len());
            stream.write_all(&[reply.as_bytes(), &body].concat()).ok();
        }
    });
    address
}

#[test]
fn gradle_is_not_silent_while_it_downloads() {
    let project = Scratch::empty();
    // Gradle remembers what it has downloaded, so every run needs a version of its own.
    let version = format!("5.{}.0", std::time::UNIX_EPOCH.elapsed().unwrap().as_secs());
    project.publish(&[&format!("org.mockito:mockito-core:{version}")]);
    let address = serve_repository(&project);
    project.write("settings.gradle", "");
    project.write(
        "build.gradle",
        format!(
            "plugins {{ id 'java' }}\nrepositories {{ maven {{ url = '{address}'; allowInsecureProtocol = true }} }}\n\
             dependencies {{ testImplementation 'org.mockito:mockito-core:{version}' }}"
        ),
    );
    wrapper::write(&project.path("gradlew"), &format!("exec >>printed '{}'", wrapper::installed("gradle")));
    project.resolve("src/test/java/LoneTest.java").unwrap();

    let printed = fs::read_to_string(project.path("printed")).unwrap();
    assert!(printed.contains(&format!("Downloading {address}/org/mockito/mockito-core/{version}/")), "{printed}");
}
