//! What the user learns from a search that finds nothing.

use std::sync::Mutex;

use stubcoder_engine::{Error, Progress, Request, Target, Verdict, Watch};
use tokio_util::sync::CancellationToken;

use crate::project::{ENGINE, LEGACY, generate, shop_test, turn};

/// Its first oracle can be met, and its second cannot.
fn half_solvable(seconds: u64) -> Request {
    let mut request = shop_test(
        "    @Test\n    void test() {\n        assertEquals(8, shop.tax());\n        assertEquals(7, shop.priceOfThree(\"pen\"));\n    }",
    );
    request.settings.timeout_seconds = seconds;
    request
}

#[test]
fn the_call_that_is_needed_is_named_with_its_line_beside_the_nearest_stubs() {
    let (_turn, request) = (turn(), half_solvable(2));
    let answer = generate(&request, "test").unwrap();
    answer.said(Verdict::Unsolved, &["That value comes from `store.item` at Shop.java:"]);
    assert_eq!(answer.text, request.text);
    let nearest = answer.finding.nearest.unwrap();
    assert!(nearest.stubs.starts_with("when(store.country()).thenReturn(\"CH\");\n"), "{}", nearest.stubs);
    assert!(request.with(&nearest.edit).text.contains("        when(store.item("));
}

#[test]
fn a_search_that_is_stuck_says_on_what_and_leaves_its_nearest_stubs_when_it_is_cancelled() {
    let mut request = half_solvable(60);
    request.text = request.text.replace("void test() {", "void test() throws Exception {\n        Thread.sleep(20);");
    let (_turn, cancel, last) = (turn(), CancellationToken::new(), Mutex::new(None));
    let progress = |progress: Progress| {
        progress.stuck_on.iter().for_each(|_| cancel.cancel());
        *last.lock().unwrap() = Some(progress);
    };
    let outcome =
        ENGINE.generate(&request, &Target::Test("test".into()), Watch { progress: &progress, cancel: &cancel });
    assert!(matches!(outcome, Err(Error::Cancelled)));
    let last = last.into_inner().unwrap().unwrap();
    assert!(last.stuck_on.unwrap().contains("after `store.item` at Shop.java:"));
    assert!(last.nearest.unwrap().stubs.contains("when(store.country()).thenReturn(\"CH\");"));
}

#[test]
fn a_collaborator_that_is_null_ends_the_search_early_and_is_named() {
    let request = shop_test(
        "    @Test\n    void test() {\n        assertEquals(8, shop.tax());\n        assertEquals(40, new Club(null).freeSeats());\n    }",
    );
    let _turn = turn();
    let answer = generate(&request, "test").unwrap();
    answer.said(Verdict::Unsolved, &["No stubs were found. ", "Club.java:", "uses `register`, which is null"]);
    assert_eq!(answer.finding.effort.generations, 0);
}

#[test]
fn a_class_that_cannot_be_mocked_is_named() {
    let text = "package teller;\n\npublic class VaultTest {\n    interface Vault { java.lang.reflect.Field key(); }\n\n    \
        @org.junit.Test\n    public void test() {\n        Vault vault = org.mockito.Mockito.mock(Vault.class);\n        \
        org.junit.Assert.assertEquals(\"gold\", vault.key().getName());\n    }\n}\n";
    let _turn = turn();
    let ask =
        |text: &str| generate(&LEGACY.request("teller/src/test/java/teller/VaultTest.java", text), "test").unwrap();
    ask(text).said(Verdict::Unsolved, &["`vault.key`", "`Field`", "would break Mockito"]);
    let key = "final class Key {\n    private Key() {}\n\n    String getName() { return \"gold\"; }\n}\n";
    ask(&(text.replace("java.lang.reflect.Field", "Key") + key))
        .said(Verdict::Unsolved, &["`vault.key`", "`Key`", "Mockito cannot mock"]);
}

#[test]
fn a_winner_that_cannot_be_refined_in_time_is_proven_and_comes_with_a_warning() {
    let mut request = shop_test(
        "    @Test\n    void test() throws Exception {\n        assertEquals(\"plenty\", shop.availability(\"pen\"));\n        \
         Thread.sleep(2000);\n    }",
    );
    request.settings.timeout_seconds = 6;
    let _turn = turn();
    let answer = generate(&request, "test").unwrap();
    answer.wrote("when(store.stock(");
    assert!(answer.finding.warnings.iter().any(|it| it.starts_with("Time ran out")), "{:?}", answer.finding);
}
