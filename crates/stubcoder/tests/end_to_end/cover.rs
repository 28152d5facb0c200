//! `stubcoder cover`, and the three actions that write tests.

use serde_json::json;

use crate::editor::{Editor, full_capabilities};
use crate::example::{Example, LATE_FEES, assert_has};

const RENEWALS: &str = "src/main/java/library/Renewals.java";
const RENEWALS_TEST: &str = "src/test/java/library/RenewalsTest.java";
const REMINDERS: &str = "src/main/java/library/Reminders.java";
const REMINDERS_TEST: &str = "src/test/java/library/RemindersTest.java";

fn example() -> Example {
    let example = Example::fresh();
    example.write(RENEWALS, include_str!("../fixtures/Renewals.java"));
    example.write(REMINDERS, include_str!("../fixtures/Reminders.java"));
    example.write(REMINDERS_TEST, include_str!("../fixtures/RemindersTest.java"));
    example
}

#[test]
fn write_makes_a_new_file_and_a_second_run_adds_nothing() {
    let example = example();
    let run = example.run(&["cover", RENEWALS, "--write"]).expect(0);
    assert_has(&run.stdout, &format!("--- /dev/null\n+++ b/{RENEWALS_TEST}"));
    let written = example.read(RENEWALS_TEST);
    assert_has(&written, "assertTrue(renewals.mayRenew(\"card\"));");

    let again = &example.run(&["cover", RENEWALS, "--write", "--json"]).expect(0).json()["files"][0];
    assert_eq!((&again["tests"], &again["caughtBefore"]), (&json!([]), &again["faults"]));
    assert_eq!(example.read(RENEWALS_TEST), written);

    assert_has(&example.run(&["cover", RENEWALS, "--method", "renew"]).expect(2).stderr, "has no method `renew`");
    assert_has(&example.run(&["cover", LATE_FEES]).expect(2).stderr, "is no production source");
    assert_has(&example.run(&["cover", LATE_FEES, "--test", "capsTheFee"]).expect(2).stderr, "have no oracle yet");
}

#[test]
fn an_editor_that_cannot_make_files_gets_all_three_actions() {
    let example = example();
    let mut editor = Editor::start(&[&example.root], full_capabilities(), json!({}));
    let renewals = editor.open(&example.path(RENEWALS), &example.read(RENEWALS));
    editor.choose("Generate tests", &renewals, "return");
    assert_has(&editor.ending(), "2 tests for RenewalsTest.java.");
    assert_has(&example.read(RENEWALS_TEST), "void mayRenewReturnsFalse");

    let test = editor.open(&example.path(REMINDERS_TEST), &example.read(REMINDERS_TEST));
    editor.choose("Complete this test", &test, "reminders.text");
    editor.ending();
    assert_has(editor.text(&test), "assertEquals(\"card-7 is 10 days late\", result);");

    editor.choose("Audit these tests", &test, "reminders.text");
    editor.ending();
    let code = editor.open(&example.path(REMINDERS), &example.read(REMINDERS));
    editor.choose("Write a test that catches this", &code, "throw");
    assert_has(&editor.ending(), "1 test for RemindersTest.java.");
    assert_has(editor.text(&test), "void textThrowsWhenDaysIsZero()");
}
