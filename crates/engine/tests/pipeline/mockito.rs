//! Rules of Mockito that javac does not enforce, and code that only looks like Mockito's.

use stubcoder_engine::{Request, Verdict};

use crate::project::{ENGINE, LEGACY, generate, repair, shop_test, turn, watched};

const MEMBERS: &str = "    interface Meter {\n        long read();\n        String reset();\n        String at(long time, String unit);\n        \
    String log(Object entry);\n        String log(String line);\n    }\n    @Mock Meter meter;\n    \
    String logged(Object entry) { return meter.log(entry); }\n\n";

fn test_of(body: &str) -> Request {
    let mut request = shop_test(&format!(
        "{MEMBERS}    @Test\n    void test() {{\n        {}\n    }}",
        body.replace("; ", ";\n        ")
    ));
    request.settings.timeout_seconds = 10;
    request
}

#[track_caller]
fn check_repair(stub: &str, rest: &str, repaired: &str) {
    let (_turn, request) = (turn(), test_of(&format!("{stub}; {rest};")));
    let answer = repair(&request, "test").unwrap();
    assert_eq!(answer.text, request.text.replace(stub, repaired), "{}", answer.finding.message);
}

#[test]
fn a_reaction_that_compiles_but_no_longer_suits_its_method_is_mended() {
    check_repair("doReturn(5).when(meter).read()", "assertEquals(5, meter.read())", "doReturn(5L).when(meter).read()");
    check_repair(
        "doNothing().when(meter).reset()",
        "assertEquals(\"ok\", meter.reset())",
        "doReturn(\"ok\").when(meter).reset()",
    );
    let (_turn, request) =
        (turn(), test_of("doReturn(\"soon\").when(store).quote(); assertEquals(\"soon\", shop.quote());"));
    repair(&request, "test")
        .unwrap()
        .wrote("doReturn(CompletableFuture.completedFuture(\"soon\")).when(store).quote();");
}

#[test]
fn eq_is_given_a_number_of_its_parameters_type() {
    let rest = "assertEquals(\"x\", meter.at(1, \"s\" + System.nanoTime()))";
    let repaired = "when(meter.at(eq(1L), any())).thenReturn(\"x\")";
    check_repair("when(meter.at(eq(1), any())).thenReturn(\"x\")", rest, repaired);
    check_repair("when(meter.at(1)).thenReturn(\"x\")", rest, &repaired.replace("any()", "anyString()"));
}

#[test]
fn a_matcher_behind_a_cast_is_still_a_matcher() {
    let rest = "assertEquals(\"x\", meter.at(7, \"s\"))";
    check_repair(
        "when(meter.at((String) any())).thenReturn(\"x\")",
        rest,
        "when(meter.at(anyLong(), (String) any())).thenReturn(\"x\")",
    );
}

#[test]
fn a_stub_names_the_overload_that_the_code_calls() {
    let _turn = turn();
    generate(&test_of("assertEquals(\"x\", logged(\"a\"));"), "test").unwrap().wrote(".log((Object) \"a\")");
}

#[test]
fn hamcrests_matchers_class_is_not_taken_for_mockitos_old_one() {
    let mut request =
        test_of("Mockito.reset(meter); org.hamcrest.MatcherAssert.assertThat(shop.weight(), Matchers.is(3));");
    request.text = request
        .text
        .replace("import static org.mockito.Mockito.*;", "import org.hamcrest.Matchers;")
        .replace("Mockito.reset(meter)", "Mockito.when(meter.read()).thenReturn(1L); meter.read()");
    let _turn = turn();
    generate(&request, "test").unwrap().wrote("Mockito.when(store.weigh(Mockito.anyInt())).thenReturn(3);");
}

#[test]
fn a_chain_of_another_library_with_when_and_then_is_never_removed() {
    let (_turn, request) = (turn(), test_of("reactor.core.publisher.Mono.when(shop.gone()).then().block();"));
    let answer = repair(&request, "test").unwrap();
    answer.said(Verdict::NotAStubProblem, &["not stub code"]);
    assert_eq!(answer.text, request.text);
}

#[test]
fn a_method_of_the_project_named_should_is_no_oracle() {
    let mut request = test_of("for (int i : new int[] {1}) { shouldWait(); } assertEquals(8, shop.tax());");
    request.text = request.text.replace("    @Test", "    void shouldWait() {}\n    @Test");
    let _turn = turn();
    generate(&request, "test").unwrap().wrote("thenReturn(\"CH\")");
}

fn strict_class(members: &str) -> Request {
    let text = format!(
        "package teller;\n\nimport static org.mockito.Mockito.when;\n\nimport org.junit.*;\n\n\
         @org.junit.runner.RunWith(org.mockito.junit.MockitoJUnitRunner.class)\npublic class TellerTest {{\n    \
         @org.mockito.Mock ledger.Ledger ledger;\n    @org.mockito.InjectMocks Teller teller;\n\n{members}}}\n"
    );
    LEGACY.request("teller/src/test/java/teller/TellerTest.java", &text)
}

#[test]
fn a_shared_stub_that_the_strict_runner_refuses_goes_and_one_that_any_test_uses_stays() {
    let unused = "        when(ledger.owners(\"a1\")).thenReturn(null);\n";
    let request = strict_class(&format!(
        "    @Before\n    public void setUp() {{\n{unused}        when(ledger.balance(\"a1\")).thenReturn(1L);\n    }}\n    \
         @Test public void one() {{ teller.available(\"a1\"); }}\n    @Test public void two() {{ teller.slip(); }}\n"
    ));
    let (_turn, expected) = (turn(), request.text.replace(unused, ""));
    assert_eq!(repair(&request, "two").unwrap().text, expected);
    let outcome = watched(|watch| ENGINE.repair_file(&request, None, watch)).unwrap();
    assert_eq!(request.with(&outcome.findings[0].held.as_ref().unwrap().edit).text, expected);
}

#[test]
fn the_strict_runner_forgives_a_line_on_which_one_stubbing_was_used() {
    let request = strict_class(
        "    @Test\n    public void test() {\n        for (String id : \"a b\".split(\" \")) when(ledger.isFrozen(id)).thenReturn(false);\n        \
         Assert.assertEquals(507, teller.available(\"a\"));\n    }\n",
    );
    let _turn = turn();
    generate(&request, "test").unwrap().wrote("when(ledger.balance(\"a\")).thenReturn(7L);");
}

#[test]
fn a_mock_behind_a_proxy_of_springs_is_stubbed_through_it() {
    let request = test_of(
        "Store advised = (Store) new org.springframework.aop.framework.ProxyFactory(mock(Store.class)).getProxy(); \
         assertEquals(8, new Shop(advised).tax()); verify(advised).country();",
    );
    let _turn = turn();
    generate(&request, "test").unwrap().wrote("when(advised.country()).thenReturn(\"CH\");");
}

#[test]
fn a_static_mock_of_a_jdk_class_lets_its_other_methods_run() {
    let request = shop_test(
        "    @Test\n    void test() {\n        var noon = java.time.Instant.ofEpochSecond(43_200);\n        \
         try (var instants = mockStatic(java.time.Instant.class)) {\n            instants.when(java.time.Instant::now).thenReturn(noon);\n            \
         assertEquals(43_260, java.time.Instant.now().plusSeconds(60).getEpochSecond());\n        }\n    }",
    );
    let _turn = turn();
    let answer = repair(&request, "test").unwrap();
    assert_eq!(
        answer.text,
        request.text.replace("Instant.class)", "Instant.class, CALLS_REAL_METHODS)"),
        "{}",
        answer.finding.message
    );
}

#[test]
fn the_verify_of_a_static_mock_follows_a_rename_with_its_count() {
    let request = shop_test(
        "    @Test\n    void test() {\n        try (var clock = mockStatic(Clock.class)) {\n            Clock.hour();\n            \
         clock.verify(() -> Clock.hours(), times(1));\n        }\n    }",
    );
    let _turn = turn();
    let answer = repair(&request, "test").unwrap();
    assert_eq!(answer.text, request.text.replace("hours()", "hour()"), "{}", answer.finding.message);
}
