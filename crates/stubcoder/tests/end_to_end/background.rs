//! Warming up and diagnostics, neither of which may run a test.

use std::path::Path;

use serde_json::json;

use crate::editor::{Editor, full_capabilities};
use crate::example::{LATE_FEES, SHARED, assert_has, mended};

/// The late-fee tests, made to create `trace` as soon as their class is initialised.
fn traced(trace: &Path) -> String {
    let initialiser = format!("    static {{ new java.io.File({:?}).mkdir(); }}\n    @Mock ", trace.to_str().unwrap());
    SHARED.read(LATE_FEES).replace("    @Mock ", &initialiser)
}

#[test]
fn a_stub_that_does_not_compile_is_marked_on_save_and_mended_by_its_quick_fix() {
    let scratch = tempfile::tempdir().unwrap();
    let trace = scratch.path().join("ran");
    let mut editor = Editor::start(&[&SHARED.root], full_capabilities(), json!({ "prewarm": true }));
    let uri = editor.open(&SHARED.path(LATE_FEES), &traced(&trace).replace("daysOnLoan", "daysOver"));
    editor.notify("textDocument/didSave", json!({ "textDocument": { "uri": uri } }));

    let found = editor.next("textDocument/publishDiagnostics")["diagnostics"].clone();
    assert_eq!(found.as_array().unwrap().len(), 1);
    assert_eq!(found[0]["range"]["start"]["line"], editor.cursor(&uri, "daysOver")["start"]["line"]);
    assert_has(found[0]["message"].as_str().unwrap(), "daysOver");
    assert!(!trace.exists(), "a test was run");

    let fixes = editor.actions(&uri, found[0]["range"].clone(), json!({ "diagnostics": found, "only": ["quickfix"] }));
    assert_eq!((fixes.len(), &fixes[0]["title"]), (1, &json!("Repair stub code")));
    editor.execute(&fixes[0]);
    assert_eq!(editor.next("textDocument/publishDiagnostics")["diagnostics"], json!([]));
    assert_eq!(editor.text(&uri), mended(&traced(&trace)));
    assert!(trace.exists(), "the trace does not show runs");
}

#[test]
fn saving_production_code_marks_the_stubs_that_it_breaks_until_diagnostics_are_switched_off() {
    let mut editor = Editor::start(&[&SHARED.root], full_capabilities(), json!({}));
    let test = editor.open(&SHARED.path(LATE_FEES), &SHARED.read(LATE_FEES));
    let file = "src/main/java/library/Loans.java";
    let loans = editor.open(&SHARED.path(file), &SHARED.read(file).replace("daysOnLoan", "daysLent"));
    editor.notify("textDocument/didSave", json!({ "textDocument": { "uri": loans } }));
    let published = editor.next("textDocument/publishDiagnostics");
    assert_eq!(published["uri"], test);
    assert_has(published["diagnostics"][0]["message"].as_str().unwrap(), "daysOnLoan");

    editor.notify("workspace/didChangeConfiguration", json!({ "settings": { "stubcoder": { "diagnostics": false } } }));
    assert_eq!(editor.next("textDocument/publishDiagnostics")["diagnostics"], json!([]));
}
