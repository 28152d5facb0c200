//! The versions of Java, Mockito and the test frameworks that the test projects leave out.

use std::path::PathBuf;

use stubcoder_engine::Verdict;

use crate::project::{Project, generate, turn};

const MAIN: &str = "package app;\n\npublic class Gate {\n    public interface Badge { int level(String door); }\n\n    \
                    public static boolean opens(Badge badge) { return badge.level(\"vault\") == 77; }\n}\n";

const TEST: &str = "src/test/java/app/GateTest.java";

pub fn jdk_25() -> PathBuf {
    std::env::var_os("JDK_25_HOME").expect("JDK_25_HOME names a JDK 25").into()
}

fn project(name: &str, release: u32, dependencies: &[&str]) -> Project {
    let project = Project::empty(name);
    let dependency = |coordinates: &&str| {
        let [group, artifact, version] = coordinates.split(':').collect::<Vec<_>>()[..] else {
            panic!("{coordinates}")
        };
        format!(
            "<dependency><groupId>{group}</groupId><artifactId>{artifact}</artifactId><version>{version}</version><scope>test</scope></dependency>"
        )
    };
    project.write("pom.xml", &format!(
        "<project><modelVersion>4.0.0</modelVersion><groupId>fixtures</groupId><artifactId>{name}</artifactId><version>1</version>\
         <properties><maven.compiler.release>{release}</maven.compiler.release></properties><dependencies>{}</dependencies>\
         <build><plugins><plugin><artifactId>maven-compiler-plugin</artifactId><version>3.13.0</version></plugin></plugins></build></project>",
        dependencies.iter().map(dependency).collect::<String>()
    ));
    project.write("src/main/java/app/Gate.java", MAIN);
    project
}

/// `before` is a statement of the test that stands before its stub.
fn check(name: &str, release: u32, dependencies: &[&str], annotation: &str, before: &str, java_home: Option<PathBuf>) {
    let (_turn, project) = (turn(), project(name, release, dependencies));
    let text = format!(
        "package app;\n\nimport static org.mockito.Mockito.mock;\n\nimport {annotation};\n\npublic class GateTest {{\n    @Test\n    public void test() {{\n        \
         Gate.Badge badge = mock(Gate.Badge.class);\n        {before}\n        assert Gate.opens(badge);\n    }}\n\n    {}\n}}\n",
        if release >= 21 { "record Pair(int left, int right) {}" } else { "" }
    );
    project.write(TEST, &text);
    let mut request = project.request(TEST, &text);
    request.settings.java_home = java_home;
    let expected = text
        .replace("Mockito.mock;\n", "Mockito.mock;\nimport static org.mockito.Mockito.when;\n")
        .replace("        assert ", "        when(badge.level(\"vault\")).thenReturn(77);\n        assert ");
    let answer = generate(&request, "test").unwrap();
    assert_eq!(answer.text, expected, "{}", answer.finding.message);
}

#[test]
fn testng_with_mockito_3() {
    check(
        "testng",
        11,
        &["org.testng:testng:7.10.2", "org.mockito:mockito-core:3.12.4"],
        "org.testng.annotations.Test",
        "var unused = true;",
        None,
    );
}

#[test]
fn testng_runs_a_test_of_a_marked_class_after_those_that_it_depends_on() {
    let (_turn, project) =
        (turn(), project("testng-order", 11, &["org.testng:testng:7.10.2", "org.mockito:mockito-core:3.12.4"]));
    let text = "package app;\n\nimport static org.mockito.Mockito.*;\n\nimport org.testng.annotations.Test;\n\n@Test\npublic class GateTest {\n    \
                Gate.Badge badge;\n\n    public void issue() {\n        badge = mock(Gate.Badge.class);\n        assert badge.level(\"hall\") >= 0;\n    }\n\n    \
                @Test(dependsOnMethods = \"issue\")\n    public void enter() {\n        assert Gate.opens(badge);\n    }\n}\n";
    let request = project.request(TEST, text);
    generate(&request, "issue").unwrap().said(Verdict::AlreadyPassing, &[]);
    generate(&request, "enter").unwrap().wrote("when(badge.level(\"vault\")).thenReturn(77);");
}

#[test]
fn static_and_singleton_mocks_of_the_newest_mockito_under_an_early_junit_5() {
    let dependencies = ["org.junit.jupiter:junit-jupiter:5.4.2", "org.mockito:mockito-core:5.23.0"];
    let (_turn, project) = (turn(), project("static", 11, &dependencies));
    let text = "package app;\n\nclass GateTest {\n    @org.junit.jupiter.api.Test\n    void test() {\n        \
                try (var gate = org.mockito.Mockito.mockStatic(Gate.class)) {\n            assert Gate.opens(null);\n        }\n    }\n}\n";
    generate(&project.request(TEST, text), "test")
        .unwrap()
        .wrote("gate.when(() -> Gate.opens(null)).thenReturn(true);");

    let alarm = "package app;\n\npublic enum Alarm {\n    MAIN;\n\n    public int level() { return 1; }\n\n    \
                 public static class Bell {\n        private static final Bell ONLY = new Bell();\n\n        \
                 public static Bell get() { return ONLY; }\n\n        \
                 public int pitch() { return 1; }\n    }\n\n    \
                 public static boolean rings() { return MAIN.level() == 3 && Bell.ONLY.pitch() == 440; }\n}\n";
    project.write("src/main/java/app/Alarm.java", alarm);
    let text = "package app;\n\nimport static org.mockito.Mockito.*;\n\nclass GateTest {\n    \
                @org.junit.jupiter.api.Test\n    void test() {\n        \
                try (var alarm = mockSingleton(Alarm.MAIN); var bell = mockSingleton(Alarm.Bell.get())) {\n            \
                assert Alarm.rings();\n        }\n    }\n}\n";
    let answer = generate(&project.request(TEST, text), "test").unwrap();
    answer.wrote("when(Alarm.MAIN.level()).thenReturn(3);");
    answer.wrote("when(bell.getInstance().pitch()).thenReturn(440);");
}

#[test]
fn junit_6_with_mockito_4() {
    let dependencies = ["org.junit.jupiter:junit-jupiter:6.0.1", "org.mockito:mockito-core:4.11.0"];
    check(
        "junit6",
        17,
        &dependencies,
        "org.junit.jupiter.api.Test",
        "if ((Object) badge instanceof final String text) text.trim();",
        None,
    );
}

#[test]
#[ignore = "needs JDK 25, named by JDK_25_HOME"]
fn jdk_25_compiles_syntax_that_the_grammar_lacks() {
    let dependencies = ["org.junit.jupiter:junit-jupiter:6.0.1", "org.mockito:mockito-core:5.20.0"];
    let pattern = "if ((Object) badge instanceof GateTest.Pair(final int left, _)) throw new Error();";
    check("java25", 25, &dependencies, "org.junit.jupiter.api.Test", pattern, Some(jdk_25()));
}
