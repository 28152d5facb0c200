//! Clients that cannot apply an edit, and clients that end without a word.

use std::io::Write;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::json;

use crate::editor::{Editor, PATIENCE};
use crate::example::{Example, FRONT_DESK, assert_has, stubcoder};

#[test]
fn a_client_that_cannot_apply_edits_is_sent_to_the_command_line() {
    let example = Example::fresh();
    let mut editor = Editor::start(&[&example.root], json!({ "workspace": { "applyEdit": false } }), json!({}));
    let uri = editor.open(&example.path(FRONT_DESK), &example.read(FRONT_DESK));
    let place = json!({ "uri": uri, "range": editor.cursor(&uri, "String answer") });
    let answer =
        editor.request("workspace/executeCommand", json!({ "command": "stubcoder.generate", "arguments": [place] }));
    assert_has(answer["error"]["message"].as_str().unwrap(), "stubcoder generate --write");
}

/// It has answered `initialize`, and its input stays open.
#[cfg(unix)]
fn server_of(editor: u32) -> Child {
    let mut server = stubcoder().arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let params = json!({ "processId": editor, "capabilities": {} });
    let body = json!({ "jsonrpc": "2.0", "id": 1, "method": "initialize", "params": params }).to_string();
    write!(server.stdin.as_ref().unwrap(), "Content-Length: {}\r\n\r\n{body}", body.len()).unwrap();
    std::io::Read::read_exact(server.stdout.as_mut().unwrap(), &mut [0]).unwrap();
    server
}

#[cfg(unix)]
#[test]
fn the_server_ends_with_its_editor_unless_it_could_never_see_it() {
    let mut editor = Command::new("cat").stdin(Stdio::piped()).spawn().unwrap();
    let (mut remote, mut local) = (server_of(i32::MAX.cast_unsigned()), server_of(editor.id()));
    editor.wait().unwrap();

    let start = Instant::now();
    while local.try_wait().unwrap().is_none() {
        assert!(start.elapsed() < PATIENCE, "the server has outlived its editor");
        std::thread::sleep(Duration::from_millis(50));
    }
    assert_eq!(local.wait().unwrap().code(), Some(1));
    assert_eq!(remote.try_wait().unwrap(), None);
    remote.wait().unwrap();
}
