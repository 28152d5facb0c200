//! The legacy project, built by Gradle instead of Maven, from the first request to Gradle's own verdict.

use std::process::Command;

use stubcoder_engine::Verdict;

use crate::fixtures::side;
use crate::project::{Project, generate, repair, turn};

const TEST: &str = "teller/src/test/java/teller/TellerTest.java";
const LEDGER: &str = "ledger/src/main/java/ledger/Ledger.java";

/// The libraries are those that the harness is compiled against, so the local Maven repository has them.
fn project(name: &str, of_teller: &str) -> Project {
    let project = Project::copy("legacy", name);
    for file in
        ["pom.xml", "ledger/pom.xml", "teller/pom.xml", "teller/src/test/java/teller/ParameterizedTellerTest.java"]
    {
        std::fs::remove_file(project.root.join(file)).unwrap();
    }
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

#[test]
fn a_project_that_was_never_built_gets_stubs_with_which_gradle_passes_it() {
    let (_turn, project) = (turn(), project("gradle", "test { systemProperty 'owner', 'Ines' }"));
    let marked = project.read(TEST).replace("\"Ines: 75\"", "System.getProperty(\"owner\") + \": 75\"");
    let mut text = side(&marked, "//+");
    project.write(TEST, &text);
    for test in ["usesOnlyTheLibraryOfJava8", "makesTheCodeThrowWhatIsExpected", "matchesAnyVariableArguments"] {
        text = generate(&project.request(TEST, &text), test).unwrap().text;
    }
    text = repair(&project.request(TEST, &text), "repairDropsWhatTheStrictRunnerRefuses").unwrap().text;
    assert_eq!(
        text.replace("singletonList(System.getProperty(\"owner\"))", "singletonList(\"Ines\")"),
        side(&marked, "//-")
    );

    project.write(TEST, &text);
    let gradle =
        Command::new("gradle").args(["--offline", "--no-daemon", "test"]).current_dir(&project.root).output().unwrap();
    assert!(gradle.status.success(), "{}", String::from_utf8_lossy(&gradle.stderr));
    assert!(
        project
            .read("teller/build/test-results/test/TEST-teller.TellerTest.xml")
            .contains(r#"tests="4" skipped="0" failures="0""#)
    );

    // The sibling is compiled against a library that this project never sees.
    let annotated = "@org.apiguardian.api.API(status = org.apiguardian.api.API.Status.STABLE) public interface";
    project.write(LEDGER, &project.read(LEDGER).replace("public interface", annotated).replace("500", "400"));
    repair(&project.request(TEST, &text), "repairDropsWhatTheStrictRunnerRefuses")
        .unwrap()
        .said(Verdict::Unsolved, &["got 520 on the last build, and gets 420"]);
}

/// Toolchains came with Gradle 6.7. The build gives its test task the property that they give it, so that any will do.
#[test]
#[ignore = "needs JDK 25, named by JDK_25_HOME; CI runs it"]
fn tests_run_on_the_jdk_of_their_task() {
    let launcher =
        "test.ext.javaLauncher = [metadata: [installationPath: [asFile: file(System.getenv('JDK_25_HOME'))]]]";
    let (_turn, project) = (turn(), project("toolchain", launcher));
    let text = "package teller;\n\npublic class TellerTest {\n    @org.junit.Test\n    public void test() {\n        \
                org.junit.Assert.assertEquals(\"25\", System.getProperty(\"java.specification.version\"));\n    }\n}\n";
    generate(&project.request(TEST, text), "test").unwrap().said(Verdict::AlreadyPassing, &[]);
}
