//! What the server answers from syntax alone, and how it bears with bad messages. No JVM is started.

use serde_json::{Value, json};

use crate::editor::{Editor, full_capabilities, uri};
use crate::example::{Example, FRONT_DESK, LATE_FEES, assert_has};

fn editing(file: &str, settings: Value) -> (Example, Editor, String) {
    let example = Example::fresh();
    let mut editor = Editor::start(&[&example.root], full_capabilities(), settings);
    let uri = editor.open(&example.path(file), &example.read(file));
    (example, editor, uri)
}

fn titles(editor: &mut Editor, uri: &str, at: &str, only: Value) -> Vec<String> {
    let actions = editor.actions(uri, editor.cursor(uri, at), json!({ "diagnostics": [], "only": only }));
    actions.iter().map(|action| action["title"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn an_action_is_offered_only_where_it_makes_sense() {
    let (example, mut editor, test) = editing(LATE_FEES, json!({}));
    assert!(titles(&mut editor, &test, "daysOnLoan", json!(null)).contains(&"Repair stub code".into()));
    assert!(!titles(&mut editor, &test, "package", json!(null)).contains(&"Generate stub code".into()));

    let file = "src/main/java/library/LateFees.java";
    let production = editor.open(&example.path(file), &example.read(file));
    assert_eq!(titles(&mut editor, &production, "return", json!(null)), ["Generate tests"]);
}

#[test]
fn half_typed_code_still_gets_its_action() {
    let (_example, mut editor, uri) = editing(FRONT_DESK, json!({}));
    editor.retype(&uri, "String answer", "when(catalogue.\n        String answer");
    assert!(titles(&mut editor, &uri, "String answer", json!(null)).contains(&"Generate stub code".into()));
}

#[test]
fn only_the_kinds_that_were_asked_for_are_offered() {
    let (_example, mut editor, uri) = editing(FRONT_DESK, json!({}));
    assert!(titles(&mut editor, &uri, "String answer", json!(["refactor"])).contains(&"Generate stub code".into()));
    assert_eq!(titles(&mut editor, &uri, "String answer", json!(["source", "refactor.re"])), [""; 0]);
}

#[test]
fn values_that_the_protocol_has_gained_and_other_servers_diagnostics_are_passed_over() {
    let (example, mut capabilities) = (Example::fresh(), full_capabilities());
    capabilities["workspace"]["workspaceEdit"]["failureHandling"] = json!("retry");
    capabilities["textDocument"]["hover"] = json!({ "contentFormat": ["asciidoc", "markdown"] });
    let mut editor = Editor::start(&[&example.root], capabilities, json!({}));
    let uri = editor.open(&example.path(FRONT_DESK), &example.read(FRONT_DESK));
    let range = editor.cursor(&uri, "String answer");
    let foreign = json!({ "range": range, "message": "Unused", "source": "lint", "codeDescription": { "href": "" } });
    let actions = editor.actions(&uri, range, json!({ "diagnostics": [foreign] }));
    assert_eq!([&actions[0]["title"], &actions[0]["kind"]], ["Generate stub code", "refactor.rewrite"]);
}

#[test]
fn each_bad_message_gets_an_error_and_the_next_request_an_answer() {
    let (_example, mut editor, uri) = editing(FRONT_DESK, json!({}));
    let framed = |body: &[u8]| [format!("Content-Length: {}\r\n\r\n", body.len()).as_bytes(), body].concat();
    let cases = [
        (framed(b"{\"jsonrpc\":"), "not JSON"),
        (framed(b"\"\xff\""), "not JSON"),
        (framed(b""), "not JSON"),
        (framed("[".repeat(100_000).as_bytes()), "not JSON"),
        (framed(b"[]"), "not JSON-RPC"),
        (framed(br#"{"jsonrpc":"1.0","id":"a","method":"shutdown"}"#), "not JSON-RPC"),
        (framed(br#"{"jsonrpc":"2.0","id":"b","method":"textDocument/codeAction","params":7}"#), "invalid type"),
        (b"Content-Length: -1\r\n\r\n{}".to_vec(), "Content-Length"),
        (b"Content-Length: 99999999999999\r\n\r\n{}".to_vec(), "64 MiB"),
    ];
    for (bytes, cause) in cases {
        editor.send_bytes(&bytes);
        assert_has(editor.until(|it| it.get("error").is_some())["error"]["message"].as_str().unwrap(), cause);
        assert_ne!(titles(&mut editor, &uri, "String answer", json!(null)), [""; 0]);
    }
}

#[test]
fn a_bad_command_is_refused_with_its_cause() {
    let (example, mut editor, open) = editing(FRONT_DESK, json!({}));
    let range = editor.cursor(&open, "String answer");
    let place = |file| json!([{ "uri": uri(&example.path(file)), "range": range }]);
    let cases = [
        ("stubcoder.guess", place(FRONT_DESK), "no command stubcoder.guess"),
        ("stubcoder.generate", json!([]), "must be {uri, range}"),
        ("stubcoder.generate", place(LATE_FEES), "not an open Java file"),
        ("stubcoder.generate", place("CartTest.kt"), "Kotlin tests are not supported"),
    ];
    for (command, arguments, cause) in cases {
        let response =
            editor.request("workspace/executeCommand", json!({ "command": command, "arguments": arguments }));
        assert_has(response["error"]["message"].as_str().unwrap(), cause);
    }
}

#[test]
fn a_bad_setting_is_named_and_a_new_value_needs_no_restart() {
    let (_example, mut editor, uri) = editing(FRONT_DESK, json!({ "timeoutSeconds": "soon" }));
    editor.choose("Generate stub code", &uri, "String answer");
    assert_has(&editor.ending(), "stubcoder.timeoutSeconds cannot be \"soon\"");
    assert_eq!(editor.all("window/showMessage")[0]["type"], 1);

    let settings = json!({ "stubcoder": { "timeoutSeconds": 5, "workers": 0 } });
    editor.notify("workspace/didChangeConfiguration", json!({ "settings": settings }));
    editor.choose("Generate stub code", &uri, "String answer");
    assert_has(&editor.ending(), "stubcoder.workers cannot be 0");
}

#[test]
fn the_exit_code_tells_whether_a_shutdown_came_first() {
    for (shutdown, code) in [(true, 0), (false, 1)] {
        let mut editor = Editor::start(&[], json!({}), json!(null));
        if shutdown {
            assert_eq!(editor.request("shutdown", json!(null)).get("error"), None);
        }
        editor.notify("exit", json!(null));
        let _kept_open = editor.server.stdin.take();
        assert_eq!(editor.server.wait().unwrap().code(), Some(code));
    }
}
