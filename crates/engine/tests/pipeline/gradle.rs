//! The legacy project, built by Gradle instead of Maven, from the first request to Gradle's own verdict.

use std::process::Command;

use stubcoder_engine::Verdict;

use crate::matrix::jdk_25;
use crate::project::{Project, generate, repair, side, turn};
use crate::wrapper;

const TEST: &str = "teller/src/test/java/teller/TellerTest.java";
const LEDGER: &str = "ledger/src/main/java/ledger/Ledger.java";
const REPAIRED: &str = "repairDropsWhatTheStrictRunnerRefuses";

/// The libraries are those that the harness is compiled against, so the local Maven repository has them.
fn project(name: &str, of_teller: &str) -> Project {
    let project = Project::copy("legacy", name);
    for file in
        ["pom.xml", "ledger/pom.xml", "teller/pom.xml", "teller/src/test/java/teller/ParameterizedTellerTest.java"]
    {
        std::fs::remove_file(project.root.join(file)).unwrap();
    }
    wrapper::gradle_8(&project.root);
    project.write("settings.gradle", "include 'ledger', 'teller'");
    project.write(
        "build.gradle",
        "subprojects { apply plugin: 'java'; sourceCompatibility = '1.8'; repositories { mavenLocal() } }",
    );
    project.write("ledger/build.gradle", "dependencies { compileOnly 'org.apiguardian:apiguardian-api:1.1.2' }");
    let libraries = "testImplementation 'junit:junit:4.13.2', 'org.mockito:mockito-core:4.11.0'";
    project.write(
        "teller/build.gradle",
        &format!("dependencies {{ implementation project(':ledger'); {libraries} }}\n{of_teller}"),
    );
    project
}

/// Has the stubs of a project that was never built written, and then Gradle run a task on them.
fn solve_and_build(project: &Project, task: &str) -> String {
    let oracle = "assertEquals(\"Ines: 75\", teller.statement(\"a1\"));";
    let of_the_build = "assertEquals(\"Ines\", System.getProperty(\"owner\"));";
    let marked = project.read(TEST).replace(oracle, &format!("{oracle}\n        {of_the_build}"));
    assert!(marked.contains(of_the_build));
    let mut text = side(&marked, "//+");
    project.write(TEST, &text);
    let file = source::File::parse(&text).unwrap();
    for test in file.methods().iter().filter(|it| it.is_test() && it.name != REPAIRED) {
        text = generate(&project.request(TEST, &text), &test.name).unwrap().text;
    }
    text = repair(&project.request(TEST, &text), REPAIRED).unwrap().text;
    assert_eq!(text, side(&marked, "//-"));

    project.write(TEST, &text);
    let mut gradle = Command::new(project.root.join("gradlew"));
    let gradle = gradle.args(["--offline", "--no-daemon", task]).current_dir(&project.root).output().unwrap();
    assert!(gradle.status.success(), "{}", String::from_utf8_lossy(&gradle.stderr));
    text
}

#[test]
fn a_project_that_was_never_built_gets_stubs_that_gradle_8_compiles() {
    let (_turn, project) = (turn(), project("gradle", "test { systemProperty 'owner', 'Ines' }"));
    let text = solve_and_build(&project, "testClasses");

    // The sibling is compiled against a library that this project never sees.
    let annotated = "@org.apiguardian.api.API(status = org.apiguardian.api.API.Status.STABLE) public interface";
    project.write(LEDGER, &project.read(LEDGER).replace("public interface", annotated).replace("500", "400"));
    repair(&project.request(TEST, &text), REPAIRED)
        .unwrap()
        .said(Verdict::Unsolved, &["got 520 on the last build, and gets 420"]);
}

/// The Gradle 8 of these tests cannot run a test task.
#[test]
#[ignore = "needs Gradle 4, named by GRADLE_4"]
fn gradle_4_passes_the_tests_with_their_new_stubs() {
    let (_turn, project) = (turn(), project("gradle-4", "test { systemProperty 'owner', 'Ines' }"));
    wrapper::write(&project.root.join("gradlew"), "exec \"${GRADLE_4:?}\"");
    solve_and_build(&project, "test");
    assert_all_passed(&project);
}

#[test]
#[ignore = "needs Gradle 9, named by GRADLE_9"]
fn gradle_9_passes_the_tests_of_a_build_written_in_kotlin() {
    let (_turn, project) = (turn(), project("gradle-9", ""));
    wrapper::write(&project.root.join("gradlew"), "exec \"${GRADLE_9:?}\"");
    for script in ["settings.gradle", "build.gradle", "ledger/build.gradle", "teller/build.gradle"] {
        std::fs::remove_file(project.root.join(script)).unwrap();
    }
    project
        .write("gradle.properties", "org.gradle.configuration-cache=true\norg.gradle.jvmargs=-XX:TieredStopAtLevel=1");
    project.write("settings.gradle.kts", r#"include("ledger", "teller")"#);
    project.write(
        "build.gradle.kts",
        r#"subprojects {
            apply(plugin = "java")
            repositories { mavenLocal() }
            tasks.withType<JavaCompile> { options.release = 8 }
            tasks.withType<Test> { systemProperty("owner", "Ines") }
        }
        project(":teller").dependencies {
            "implementation"(project(":ledger"))
            "testImplementation"("junit:junit:4.13.2")
            "testImplementation"("org.mockito:mockito-core:4.11.0")
        }"#,
    );
    solve_and_build(&project, "test");
    assert_all_passed(&project);
}

fn assert_all_passed(project: &Project) {
    let report = project.read("teller/build/test-results/test/TEST-teller.TellerTest.xml");
    assert!(report.contains(r#"tests="5" skipped="0" failures="0""#), "{report}");
}

fn test_that(condition: &str) -> String {
    format!(
        "package teller;\n\npublic class TellerTest {{\n    @org.junit.Test\n    public void test() {{\n        assert {condition};\n    }}\n}}\n"
    )
}

#[test]
#[ignore = "needs JDK 25, named by JDK_25_HOME"]
fn tests_run_on_jdk_25_if_it_is_the_toolchain_of_their_task() {
    let launcher = "test.javaLauncher = javaToolchains.launcherFor { languageVersion = JavaLanguageVersion.of(25) }";
    let (_turn, project) = (turn(), project("toolchain", launcher));
    project.write("gradle.properties", &format!("org.gradle.java.installations.paths={}", jdk_25().display()));
    let text = test_that("System.getProperty(\"java.specification.version\").equals(\"25\")");
    generate(&project.request(TEST, &text), "test").unwrap().said(Verdict::AlreadyPassing, &[]);
}

#[test]
#[ignore = "needs JDK 25, named by JDK_25_HOME"]
fn gradle_runs_on_an_older_jdk_while_the_tests_run_on_jdk_25() {
    let marks = "test { systemProperty 'builtOn', JavaVersion.current().majorVersion }";
    let (_turn, project) = (turn(), project("new-jdk", marks));
    // Gradle fails only on a script that it has not compiled before.
    let novel = format!("include 'ledger', 'teller' // {:?}", std::time::SystemTime::now());
    project.write("settings.gradle", &novel);
    let text =
        test_that("Integer.getInteger(\"builtOn\") < 24 && System.getProperty(\"java.version\").startsWith(\"25\")");
    let mut request = project.request(TEST, &text);
    request.settings.java_home = Some(jdk_25());
    generate(&request, "test").unwrap().said(Verdict::AlreadyPassing, &[]);
}
