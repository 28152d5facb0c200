//! The user types while a search runs. The search took its text when the command was answered.

use serde_json::json;

use crate::example::{LATE_FEES, SHARED, assert_has, mended};
use crate::searches::editing;

/// Repairs the broken stub while `old` is retyped, and returns what was typed, what came of it, and the last message.
fn repair_while_typing(old: &str, new: &str) -> (String, String, String) {
    let (mut editor, uri) = editing(LATE_FEES);
    editor.choose("Repair stub code", &uri, "daysOnLoan");
    editor.retype(&uri, old, new);
    let typed = editor.text(&uri).to_owned();
    let message = editor.ending();
    for sent in editor.all("workspace/applyEdit") {
        assert_eq!(sent["edit"]["documentChanges"][0]["textDocument"]["version"], 2, "the edit came before the typing");
    }
    (typed, editor.text(&uri).to_owned(), message)
}

#[test]
fn the_edit_moves_with_its_test() {
    let (typed, result, _) =
        repair_while_typing("    // Fails", "    void halfTyped() {\n        int\n    }\n\n    // Fails");
    assert_eq!(result, mended(&typed));
}

#[test]
fn a_changed_test_gets_the_edit_if_it_passes_with_it() {
    let (typed, result, _) = repair_while_typing("assertEquals(100,", "assertEquals(4 * 25,");
    assert_eq!(result, mended(&typed));
}

#[test]
fn a_changed_test_that_fails_with_the_edit_is_left_alone() {
    let (typed, result, message) = repair_while_typing("assertEquals(100,", "assertEquals(75,");
    assert_eq!(result, typed);
    assert_has(&message, "does not pass with the stubs");
}

#[test]
fn what_was_typed_on_the_stub_is_not_overwritten() {
    let (typed, result, message) = repair_while_typing("daysOnLoan", "daysO");
    assert_eq!(result, typed);
    assert_has(&message, "changed during the search");
}

#[test]
fn an_edit_that_the_editor_refuses_as_stale_is_sent_again() {
    let (mut editor, uri) = editing(LATE_FEES);
    editor.refusals = 1;
    editor.choose("Repair stub code", &uri, "daysOnLoan");
    editor.next("workspace/applyEdit");
    editor.retype(&uri, "package", "// Late.\npackage");
    editor.ending();
    assert_eq!(editor.text(&uri), format!("// Late.\n{}", mended(&SHARED.read(LATE_FEES))));
    let last = editor.all("workspace/applyEdit")[1];
    assert_eq!(last["edit"]["documentChanges"][0]["textDocument"]["version"], json!(2));
}
