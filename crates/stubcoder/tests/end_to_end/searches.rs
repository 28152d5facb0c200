//! Searches over LSP, from the code action to the edit.

use serde_json::json;

use crate::editor::{Editor, full_capabilities, uri};
use crate::example::{
    Example, FRONT_DESK, HOPELESS, HOPELESS_TEXT, LATE_FEES, SHARED, assert_has, half_hopeless, mended,
};

pub fn editing(file: &str) -> (Editor, String) {
    let mut editor = Editor::start(&[&SHARED.root], full_capabilities(), json!({}));
    let uri = editor.open(&SHARED.path(file), &SHARED.read(file));
    (editor, uri)
}

#[test]
fn stubs_arrive_before_the_progress_ends_and_then_the_test_passes() {
    let (mut editor, uri) = editing(FRONT_DESK);
    editor.choose("Generate stub code", &uri, "String answer");
    editor.ending();
    assert_has(editor.text(&uri), ".thenReturn(Optional.of(book));");
    assert_has(editor.text(&uri), ".thenReturn(true);");
    assert_eq!(editor.all("$/progress")[0]["value"]["title"], "Generate stub code");
    assert_eq!(editor.all("workspace/applyEdit")[0]["edit"]["documentChanges"][0]["textDocument"]["version"], 1);

    editor.choose("Generate stub code", &uri, "String answer");
    assert_has(&editor.ending(), "already passes");
    assert_eq!((editor.all("workspace/applyEdit").len(), editor.all("window/showMessage").len()), (1, 1));
}

#[test]
fn a_plain_client_gets_its_edit_in_the_right_place_after_emoji_and_with_crlf() {
    let mut editor = Editor::start(&[&SHARED.root], json!({}), json!({}));
    let broken = SHARED.read(LATE_FEES).replace("when(loans", "/* 😀é😀 */ when(loans").replace('\n', "\r\n");
    let uri = editor.open(&SHARED.path(LATE_FEES), &broken);
    editor.choose("Repair stub code", &uri, "daysOnLoan");
    assert_has(editor.next("window/showMessage")["message"].as_str().unwrap(), "daysOverdue");
    assert_eq!(editor.text(&uri), mended(&broken));
    assert!(editor.all("workspace/applyEdit")[0]["edit"]["changes"].is_object());
    assert!(editor.all("$/progress").is_empty());
}

#[test]
fn one_search_runs_for_two_asks_and_lets_others_pass_until_it_is_cancelled() {
    let mut editor = Editor::start(&[&SHARED.root], full_capabilities(), json!({ "timeoutSeconds": 600 }));
    let hopeless = editor.open(&SHARED.path(HOPELESS), HOPELESS_TEXT);
    editor.choose("Generate stub code", &hopeless, "assertEquals(");
    let token = editor.searching();
    editor.choose("Generate stub code", &hopeless, "Thread.sleep");

    let fees = editor.open(&SHARED.path(LATE_FEES), &SHARED.read(LATE_FEES));
    editor.choose("Repair stub code", &fees, "daysOnLoan");
    editor.ending();
    assert_eq!(editor.text(&fees), mended(&SHARED.read(LATE_FEES)));
    assert_has(editor.all("window/showMessage")[0]["message"].as_str().unwrap(), "already running");
    assert_eq!(editor.all("window/workDoneProgress/create").len(), 2);

    editor.notify("window/workDoneProgress/cancel", json!({ "token": token }));
    assert_eq!(editor.ending(), "Cancelled.");
    assert_eq!(editor.text(&hopeless), HOPELESS_TEXT);

    editor.choose("Generate stub code", &hopeless, "assertEquals(");
    editor.searching();
    editor.notify("textDocument/didClose", json!({ "textDocument": { "uri": hopeless } }));
    assert_has(&editor.ending(), "The file was closed");
}

#[test]
fn a_whole_file_is_repaired_in_one_edit_against_unsaved_production_code() {
    let (mut editor, test) = editing(LATE_FEES);
    let file = "src/main/java/library/LateFees.java";
    for file in [file, "src/main/java/library/Loans.java"] {
        editor.open(&SHARED.path(file), &SHARED.read(file).replace("daysOverdue", "daysLate"));
    }
    editor.retype(&test, "daysOnLoan", "daysOverdue");
    editor.choose("Repair all stub code in this file", &test, "daysOverdue");
    assert_has(&editor.ending(), "2 repaired, 0 already passing");
    assert_eq!(editor.text(&test), mended(&SHARED.read(LATE_FEES)).replace("daysOverdue", "daysLate"));
    assert_eq!((editor.all("workspace/applyEdit").len(), editor.all("window/showMessage").len()), (1, 0));
}

#[test]
fn the_nearest_stubs_are_inserted_on_request_after_a_search_that_finds_nothing() {
    let mut editor = Editor::start(&[&SHARED.root], full_capabilities(), json!({ "timeoutSeconds": 3 }));
    let hopeless = editor.open(&SHARED.path(HOPELESS), &half_hopeless());
    editor.button = "Insert unproven stubs";
    editor.choose("Generate stub code", &hopeless, "assertEquals(");
    assert_has(&editor.ending(), "`loans.daysOverdue` at LateFees.java:");
    assert_eq!(editor.text(&hopeless), half_hopeless());
    editor.next("workspace/applyEdit");
    assert_has(editor.all("window/showMessageRequest")[0]["message"].as_str().unwrap(), "They are unproven");
    assert_has(editor.text(&hopeless), "when(loans.daysOverdue(");
}

#[test]
fn a_whole_file_gets_its_stubs_in_one_edit() {
    let (mut editor, uri) = editing(FRONT_DESK);
    editor.choose("Generate stub code for this file", &uri, "package");
    assert_has(&editor.ending(), "1 generated, 1 already passing");
    assert_has(editor.text(&uri), ".thenReturn(Optional.of(book));");
}

#[test]
fn each_workspace_folder_has_its_own_settings() {
    let (mut editor, first) = editing(LATE_FEES);
    let other = Example::fresh();
    let added = json!([{ "uri": uri(&other.root), "name": "other" }]);
    editor.notify("workspace/didChangeWorkspaceFolders", json!({ "event": { "added": added, "removed": [] } }));
    editor.configuration.push((uri(&other.root), json!({ "javaHome": "no-jdk" })));
    let second = editor.open(&other.path(LATE_FEES), &other.read(LATE_FEES));

    editor.choose("Repair stub code", &second, "daysOnLoan");
    assert_has(&editor.ending(), other.path("no-jdk").to_str().unwrap());
    editor.configuration.clear();
    for file in [&first, &second] {
        editor.choose("Repair stub code", file, "daysOnLoan");
        editor.ending();
        assert_eq!(editor.text(file), mended(&SHARED.read(LATE_FEES)));
    }
}
