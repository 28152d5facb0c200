//! The user types while a search runs. The search took its text when the command was answered.

use serde_json::json;

use crate::editor::{Editor, full_capabilities};
use crate::example::{Example, LATE_FEES, SHARED, assert_has, mended};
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

#[test]
fn an_edit_of_which_the_editor_made_a_part_is_not_sent_again() {
    let example = Example::fresh();
    let class = |name: &str, members: &str| {
        let file = format!("src/test/java/library/{}.java", name.split(' ').next().unwrap());
        let imports = "import static org.mockito.Mockito.*;\nimport org.junit.jupiter.api.*;";
        let text = format!("package library;\n\n{imports}\n\nclass {name} {{\n{members}\n}}\n");
        example.write(&file, &text);
        (example.path(file), text)
    };
    let base = class(
        "Overdue",
        "Loans loans = mock(Loans.class);\n@BeforeEach void lend() {\nwhen(loans.daysLate(\"a\")).thenReturn(1);\n}",
    );
    let test = class(
        "OverdueTest extends Overdue",
        "@Test void adds() {\nwhen(loans.daysLate(\"b\")).thenReturn(2);\nLateFees fees = new LateFees(loans);\n\
         Assertions.assertEquals(75, fees.centsOwed(\"a\") + fees.centsOwed(\"b\"));\n}",
    );
    let mut capabilities = full_capabilities();
    capabilities["workspace"]["workspaceEdit"]["failureHandling"] = json!("abort");
    let mut editor = Editor::start(&[&example.root], capabilities, json!({}));
    for (sent, failed_change) in [(1, json!(1)), (2, json!(null))] {
        editor.edit_answer = json!({ "applied": false, "failureReason": "Read-only.", "failedChange": failed_change });
        let uri = editor.open(&test.0, &test.1);
        editor.open(&base.0, &base.1);
        editor.choose("Repair stub code", &uri, "daysLate");
        assert_has(&editor.ending(), "The editor changed OverdueTest.java but not Overdue.java");
        assert_eq!(editor.text(&uri), test.1.replace("daysLate", "daysOverdue"));
        assert_eq!(editor.all("workspace/applyEdit").len(), sent);
    }
}
