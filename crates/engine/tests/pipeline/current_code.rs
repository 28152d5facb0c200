//! A search sees the production code as its sources have it now, and leaves the build's output alone.

use stubcoder_engine::{Error, Verdict};

use crate::project::{LEGACY, MODERN, Project, generate, side, turn};

const TEST: &str = "teller/src/test/java/teller/TellerTest.java";
const LEDGER: &str = "ledger/src/main/java/ledger/Ledger.java";

#[test]
fn edits_to_a_sibling_module_count_whether_they_are_saved_or_not() {
    let (_turn, project) = (turn(), Project::copy("legacy", "edited"));
    let text = side(&project.read(TEST), "//+").replace("        when(ledger.balance(\"a1\")).thenReturn(20L);\n", "");
    let text: String =
        text.lines().filter(|line| !line.contains("Arrays.asList")).map(|line| line.to_owned() + "\n").collect();
    let mut request = project.request(TEST, &text);
    let test = "repairDropsWhatTheStrictRunnerRefuses";
    generate(&request, test).unwrap().wrote("thenReturn(20L)");
    let built = std::fs::read(project.root.join("ledger/target/classes/ledger/Ledger.class")).unwrap();

    // The constant is compiled into a class of the other module, whose source does not change.
    project.write(LEDGER, &project.read(LEDGER).replace("500", "400"));
    generate(&request, test).unwrap().wrote("thenReturn(120L)");

    request.unsaved = vec![(project.root.join(LEDGER), project.read(LEDGER).replace("400", "300"))];
    generate(&request, test).unwrap().wrote("thenReturn(220L)");

    request.unsaved[0].1 = project.read(LEDGER).replace("400", "");
    assert!(matches!(generate(&request, test), Err(Error::Setup(message)) if message.contains("Ledger.java:6")));
    assert_eq!(std::fs::read(project.root.join("ledger/target/classes/ledger/Ledger.class")).unwrap(), built);
}

#[test]
fn an_edited_resource_counts_unless_only_the_build_can_fill_it_in() {
    let (_turn, project) = (turn(), Project::copy("legacy", "resources"));
    let resource = "teller/src/test/resources/slip.txt";
    project.write(resource, "old");
    // A stub may spell what a file holds only if the project's text has it too.
    let text = "package teller;\n\nimport static org.mockito.Mockito.*;\n\npublic class TellerTest {\n    \
                String[] slips = {\"old\", \"new\"};\n\n    @org.junit.Test\n    public void test() {\n        \
                ledger.Ledger books = mock(ledger.Ledger.class);\n        \
                org.junit.Assert.assertEquals(new java.util.Scanner(getClass().getResourceAsStream(\"/slip.txt\")).next(), new Teller(books).slip());\n    }\n}\n";
    let request = project.request(TEST, text);
    for (content, expected) in [("old", "old"), ("new", "new"), ("${project.version}", "old")] {
        project.write(resource, content);
        generate(&request, "test").unwrap().wrote(&format!("thenReturn(\"{expected}\")"));
    }
}

#[test]
fn a_changed_sibling_is_compiled_with_the_processors_that_only_it_has() {
    let (_turn, project) = (turn(), Project::copy("legacy", "processors"));
    let lombok = "<dependencies><dependency><groupId>org.projectlombok</groupId><artifactId>lombok</artifactId>\
                  <version>1.18.42</version><scope>provided</scope></dependency></dependencies></project>";
    project.write("ledger/pom.xml", &project.read("ledger/pom.xml").replace("</project>", lombok));
    let mut request = project.request(TEST, &side(&project.read(TEST), "//+"));
    let member =
        "@lombok.Value class Entry { long amount; static long of(Entry it) { return it.getAmount(); } }\n    int LIMIT";
    request.unsaved = vec![(project.root.join(LEDGER), project.read(LEDGER).replace("int LIMIT", member))];
    generate(&request, "makesTheCodeThrowWhatIsExpected")
        .unwrap()
        .wrote("when(ledger.isFrozen(\"a1\")).thenReturn(true);");
}

#[test]
fn a_component_scan_finds_a_bean_that_was_never_built_and_not_one_that_is_gone() {
    let text = "package shop;\n\nimport org.springframework.context.annotation.*;\n\n\
                @org.springframework.test.context.junit.jupiter.SpringJUnitConfig\nclass ScanTest {\n    \
                @Configuration\n    @ComponentScan(\"shop.beans\")\n    static class Scan {}\n\n    \
                @org.junit.jupiter.api.Test\n    void test(org.springframework.context.ApplicationContext context) {\n        \
                assert context.containsBean(\"fresh\") && context.containsBean(\"kept\");\n        \
                assert !context.containsBean(\"retired\");\n    }\n}\n";
    let (_turn, project) = (turn(), Project::empty("scanned"));
    project.write("pom.xml", &MODERN.read("pom.xml"));
    let class = |name: &str, mark: &str| {
        project.write(
            format!("src/main/java/shop/beans/{name}.java"),
            &format!("package shop.beans; {mark} class {name} {{}}"),
        );
    };
    let service = "@org.springframework.stereotype.Service";
    class("Kept", service);
    class("Retired", service);
    let request = project.request("src/test/java/shop/ScanTest.java", text);
    generate(&request, "test").unwrap().said(Verdict::NotAStubProblem, &[]);

    class("Fresh", service);
    class("Retired", "");
    generate(&request, "test").unwrap().said(Verdict::AlreadyPassing, &[]);
}

#[test]
fn a_class_that_cannot_be_instrumented_is_named() {
    // The method fits a class file, and with a probe at each branch it does not.
    let branches: String = (0..5000).map(|it| format!("if (n == {it}) n++;")).collect();
    let huge = format!("package teller; public class Huge {{ static int of(int n) {{ {branches} return n; }} }}");
    let text = "package teller;\n\npublic class TellerTest {\n    @org.junit.Test\n    public void test() {\n        \
                assert Huge.of(-1) == 0;\n    }\n}\n";
    let (_turn, mut request) = (turn(), LEGACY.request(TEST, text));
    request.unsaved = vec![(LEGACY.root.join("teller/src/main/java/teller/Huge.java"), huge)];
    generate(&request, "test").unwrap().said(Verdict::NotAStubProblem, &["`teller.Huge` could not be instrumented"]);
}
