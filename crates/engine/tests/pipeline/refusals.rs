//! When the engine cannot help it changes nothing, and says why.

use stubcoder_engine::{Error, Target, Verdict};

use crate::project::{ENGINE, generate, repair, shop_test, turn, watched};

fn test_of(body: &str) -> stubcoder_engine::Request {
    let mut request = shop_test(&format!("    @Test\n    void test() {{\n        {body}\n    }}"));
    request.settings.timeout_seconds = 2;
    request
}

#[test]
fn a_passing_test_is_left_alone() {
    let (_turn, request) = (turn(), test_of("assertEquals(0, shop.dailyLimit());"));
    let answer = generate(&request, "test").unwrap();
    answer.said(Verdict::AlreadyPassing, &["already passes"]);
    assert_eq!(answer.text, request.text);
}

#[test]
fn a_test_that_calls_no_mock_is_given_up_at_once() {
    let _turn = turn();
    let answer = generate(&test_of("assertEquals(\"late\", shop.shift());"), "test").unwrap();
    answer.said(Verdict::NotAStubProblem, &["before it calls any of its mocks", "expected \"late\" but got \"early\""]);
    assert!(answer.finding.effort.runs <= 2);
}

#[test]
fn a_test_that_waits_before_its_first_call_is_not_told_that_it_lacks_a_mock() {
    let _turn = turn();
    let answer = generate(&test_of("new java.util.concurrent.CompletableFuture<>().join();"), "test").unwrap();
    answer.said(Verdict::NotAStubProblem, &["stopped before it called a mock"]);
}

#[test]
fn a_bug_that_no_stub_can_hide_shows_its_oracle() {
    let _turn = turn();
    let answer = repair(
        &test_of("when(store.tier(7)).thenReturn(Tier.GOLD);\n        assertEquals(20, shop.discount(7));"),
        "test",
    )
    .unwrap();
    answer.said(Verdict::Unsolved, &["No stub repair was found", "`assertEquals` on line 17 expected 20 but got 15"]);
}

#[test]
fn an_act_that_does_not_compile_is_named_with_its_line() {
    let (_turn, request) = (turn(), test_of("assertEquals(8, shop.levy());"));
    repair(&request, "test").unwrap().said(Verdict::NotAStubProblem, &["ValuesTest.java:16", "levy", "not stub code"]);
    assert!(matches!(generate(&request, "test"), Err(Error::Setup(message)) if message.contains("ValuesTest.java:16")));
}

#[test]
fn a_place_outside_any_test_is_a_usage_error() {
    let outcome = watched(|watch| ENGINE.generate(&test_of("fail();"), &Target::Range(0..0), watch));
    assert!(matches!(outcome, Err(Error::Usage(message)) if message.contains("not in a test")));
}

#[test]
fn other_mocking_libraries_are_named_as_unsupported() {
    let mut request = test_of("fail();");
    request.text = request.text.replace("import org.mockito.*;", "import org.easymock.EasyMock;");
    assert!(matches!(generate(&request, "test"), Err(Error::Setup(message)) if message.contains("EasyMock")));
}

#[test]
fn files_past_the_limits_are_refused_with_the_limit() {
    let deep = test_of(&format!("int x = {}1{};", "(".repeat(100_000), ")".repeat(100_000)));
    assert!(matches!(generate(&deep, "test"), Err(Error::Usage(message)) if message.contains("1000 levels")));
    let large = test_of(&"// filler\n".repeat(500_000));
    assert!(matches!(generate(&large, "test"), Err(Error::Usage(message)) if message.contains("4 MiB")));
}

#[test]
fn a_throw_that_only_supplies_the_expected_exception_is_said_to_prove_little() {
    let _turn = turn();
    let answer = generate(&test_of("assertThrows(ArithmeticException.class, shop::rate);"), "test").unwrap();
    answer.wrote("when(store.rate()).thenThrow(new ArithmeticException(\"rate failed\"));");
    answer.said(Verdict::Solved, &["whose stub throws the expected exception itself"]);
}
