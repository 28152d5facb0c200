//! The lives of the JVMs, as `/proc` shows them.

use std::fs;
use std::io::Read;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::json;

use crate::editor::{Editor, PATIENCE, full_capabilities};
use crate::example::{HOPELESS, HOPELESS_TEXT, SHARED, assert_has, stubcoder};

/// A JVM argument by which a test knows its own JVMs.
fn tag(test: &str) -> String {
    format!("-Dtag={test}.{}", std::process::id())
}

fn await_jvms(tag: &str, running: bool) {
    let is_ours = |process: fs::DirEntry| {
        let line = fs::read_to_string(process.path().join("cmdline")).unwrap_or_default();
        let mut words = line.split('\0');
        words.next().is_some_and(|program| program.ends_with("java")) && words.any(|word| word == tag)
    };
    let start = Instant::now();
    while fs::read_dir("/proc").unwrap().flatten().any(is_ours) != running {
        assert!(start.elapsed() < PATIENCE, "expected JVMs to be running: {running}");
        std::thread::sleep(Duration::from_millis(50));
    }
}

#[test]
fn opening_a_test_starts_a_worker_that_ends_with_the_server() {
    let tag = tag("prewarm");
    let mut editor = Editor::start(&[&SHARED.root], json!({}), json!({ "prewarm": true, "jvmArgs": [tag] }));
    editor.open(&SHARED.path(HOPELESS), HOPELESS_TEXT);
    await_jvms(&tag, true);
    drop(editor);
    await_jvms(&tag, false);
}

#[test]
fn no_jvm_outlives_a_server_that_is_killed_in_mid_search() {
    let tag = tag("kill");
    let mut editor = Editor::start(&[&SHARED.root], full_capabilities(), json!({ "jvmArgs": [tag] }));
    let uri = editor.open(&SHARED.path(HOPELESS), HOPELESS_TEXT);
    editor.choose("Generate stub code", &uri, "assertEquals(");
    editor.searching();
    await_jvms(&tag, true);
    editor.server.kill().unwrap();
    await_jvms(&tag, false);
}

#[test]
fn ctrl_c_ends_a_writing_command_and_its_jvms_and_leaves_the_file_whole() {
    let tag = tag("interrupt");
    let mut command = stubcoder();
    command.args(["generate", HOPELESS, "--test", "owesOneCent", "--write", "--json", "--jvm-args", &tag]);
    let mut child = command.current_dir(&SHARED.root).stdout(Stdio::piped()).spawn().unwrap();
    await_jvms(&tag, true);
    Command::new("sh").args(["-c", "kill -INT $0", &child.id().to_string()]).status().unwrap();

    let mut output = String::new();
    child.stdout.take().unwrap().read_to_string(&mut output).unwrap();
    assert_has(&output, r#""kind":"cancelled""#);
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert_eq!(SHARED.read(HOPELESS), HOPELESS_TEXT);
    await_jvms(&tag, false);
}
