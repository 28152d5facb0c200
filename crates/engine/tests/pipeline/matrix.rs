//! The versions of Java, Mockito and the test frameworks that the test projects leave out.

use std::path::PathBuf;

use crate::project::{Project, generate, turn};

const MAIN: &str = "package app;\n\npublic class Gate {\n    public interface Badge { int level(String door); }\n\n    \
                    public static boolean opens(Badge badge) { return badge.level(\"vault\") == 77; }\n}\n";

/// `before` is a statement of the test that stands before its stub.
fn check(name: &str, release: u32, dependencies: &[&str], annotation: &str, before: &str, java_home: Option<PathBuf>) {
    let (_turn, project) = (turn(), Project::empty(name));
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
    let text = format!(
        "package app;\n\nimport static org.mockito.Mockito.mock;\n\nimport {annotation};\n\npublic class GateTest {{\n    @Test\n    public void test() {{\n        \
         Gate.Badge badge = mock(Gate.Badge.class);\n        {before}\n        assert Gate.opens(badge);\n    }}\n\n    {}\n}}\n",
        if release >= 21 { "record Pair(int left, int right) {}" } else { "" }
    );
    project.write("src/test/java/app/GateTest.java", &text);
    let mut request = project.request("src/test/java/app/GateTest.java", &text);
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
#[ignore = "needs JDK 25, named by JDK_25_HOME; CI runs it"]
fn java_25_with_syntax_that_the_grammar_lacks() {
    let home = std::env::var_os("JDK_25_HOME").expect("JDK_25_HOME names a JDK 25").into();
    let dependencies = ["org.junit.jupiter:junit-jupiter:6.0.1", "org.mockito:mockito-core:5.20.0"];
    let pattern = "if ((Object) badge instanceof GateTest.Pair(final int left, _)) throw new Error();";
    check("java25", 25, &dependencies, "org.junit.jupiter.api.Test", pattern, Some(home));
}
