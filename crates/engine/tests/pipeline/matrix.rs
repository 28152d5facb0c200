//! The versions of Java, Mockito and the test frameworks that the test projects leave out.

use std::path::PathBuf;

use stubcoder_engine::Verdict;

use crate::project::{Project, generate, repair, turn};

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
fn the_newest_mockito_under_an_early_junit_5() {
    let dependencies = ["org.junit.jupiter:junit-jupiter:5.4.2", "org.mockito:mockito-core:5.25.0"];
    let (_turn, project) = (turn(), project("static", 17, &dependencies));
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

    exceptions_are_made_as_mockito_makes_them(&project);
    objects_that_cannot_be_read_end_no_request(&project);
    scoped_mocks_need_no_class(&project);
    an_answer_with_a_text_block_is_kept(&project);
}

/// A test class with these members, and `body` in its method `test`.
fn gate_test(members: &str, body: &str) -> String {
    format!(
        "package app;\n\nimport static org.mockito.Mockito.*;\n\nclass GateTest {{\n    {members}\n\n    \
         @org.junit.jupiter.api.Test\n    void test() throws Exception {{\n        {body}\n    }}\n}}\n"
    )
}

fn exceptions_are_made_as_mockito_makes_them(project: &Project) {
    let text = gate_test(
        "Gate.Badge badge = mock();",
        "when(badge.level(\"safe\")).thenThrow(SecurityException.class);\n        \
         org.junit.jupiter.api.Assertions.assertThrows(SecurityException.class, () -> Gate.opens(badge));",
    );
    repair(&project.request(TEST, &text), "test")
        .unwrap()
        .wrote("when(badge.level(\"vault\")).thenThrow(SecurityException.class);");
}

fn scoped_mocks_need_no_class(project: &Project) {
    let porter = "package app;\n\npublic class Porter {\n    public int keys() { return 0; }\n\n    \
                  public static int count() { return new Porter().keys() + 1; }\n\n    \
                  public static String tag() { return java.util.UUID.randomUUID() + \"/\" + java.util.UUID.fromString(\"0-0-0-0-2\"); }\n}\n";
    project.write("src/main/java/app/Porter.java", porter);
    let text = gate_test(
        "",
        "try (org.mockito.MockedConstruction<Porter> porters = mockConstruction()) {\n            \
         org.junit.jupiter.api.Assertions.assertEquals(12, Porter.count());\n        }",
    );
    let answer = generate(&project.request(TEST, &text), "test").unwrap();
    answer.wrote("mockConstruction((constructed, context) -> {\n            when(constructed.keys()).thenReturn(11);");

    let text = gate_test(
        "",
        "var id = new java.util.UUID(0, 1);\n        \
         try (org.mockito.MockedStatic<java.util.UUID> ids = mockStatic()) {\n            \
         ids.when(java.util.UUID::randomUUID).thenReturn(id);\n            \
         org.junit.jupiter.api.Assertions.assertEquals(id + \"/\" + new java.util.UUID(0, 2), Porter.tag());\n        }",
    );
    repair(&project.request(TEST, &text), "test").unwrap().wrote("ids = mockStatic(CALLS_REAL_METHODS))");
}

fn an_answer_with_a_text_block_is_kept(project: &Project) {
    let block = "\"\"\"\n            \"a\" \\\n            \\u00e9\\\\u\\s\n              b\n            \"\"\"";
    let text = gate_test(
        "Gate.Badge badge = mock();",
        &format!(
            "when(badge.rank(\"vault\")).thenAnswer(call -> {block}.equals(\"\\\"a\\\" é\\\\u \\n  b\\n\") ? 77 : 0);\n        \
             assert Gate.opens(badge);"
        ),
    );
    assert_eq!(repair(&project.request(TEST, &text), "test").unwrap().text, text.replace("rank", "level"));
}

fn objects_that_cannot_be_read_end_no_request(project: &Project) {
    let courier = "package app;\n\npublic interface Courier {\n    enum Speed { SLOW }\n\n    \
                   int fee(Object parcel);\n\n    \
                   static int total(Courier courier, Object... parcels) {\n        int total = 0;\n        \
                   for (Object parcel : parcels) total += courier.fee(parcel);\n        return total;\n    }\n}\n";
    project.write("src/main/java/app/Courier.java", courier);
    let text = gate_test(
        "Courier courier = mock();\n\n    \
         @org.junit.jupiter.api.AfterEach\n    void clear() { framework().clearInlineMocks(); }",
        "var url = new java.net.URL(\"http\", \"example.org\", 80, \"/\", mock(java.net.URLStreamHandler.class));\n        \
         var speed = mock(Courier.Speed.class);\n        \
         var letter = new StringBuilder(\"x\".repeat(40_000_000));\n        \
         org.junit.jupiter.api.Assertions.assertEquals(21, Courier.total(courier, speed, letter, java.util.Optional.of(url)));",
    );
    generate(&project.request(TEST, &text), "test").unwrap().wrote("when(courier.fee(");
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

    let (_turn, project) = (turn(), project("java25", 25, &dependencies));
    let text = gate_test(
        "",
        "var _ = Gate.class.getName();\n        try (var _ = mockStatic(Gate.class)) {\n            \
         for (var _ : List.of(1)) {\n                Gate.class.getName();\n            }\n            \
         assert Gate.opens(null);\n        }",
    );
    let mut request = project.request(TEST, &text.replace("import static", "import module java.base;\nimport static"));
    request.settings.java_home = Some(jdk_25());
    generate(&request, "test").unwrap().wrote("when(Gate.opens(null)).thenReturn(true);");
}
