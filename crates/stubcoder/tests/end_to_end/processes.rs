//! The lives of the JVMs, as `/proc` shows them.

use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::json;

use crate::editor::{Editor, PATIENCE, full_capabilities};
use crate::example::{Example, FRONT_DESK, HOPELESS, HOPELESS_TEXT, SHARED, assert_has, stubcoder};

fn await_until(what: &str, mut condition: impl FnMut() -> bool) {
    let start = Instant::now();
    while !condition() {
        assert!(start.elapsed() < PATIENCE, "gave up waiting for {what}");
        std::thread::sleep(Duration::from_millis(50));
    }
}

/// False for a process that has ended, reaped or not.
fn is_worker(process: &Path) -> bool {
    let line = fs::read_to_string(process.join("cmdline")).unwrap_or_default();
    // Maven's JVM is not started with an argument file.
    line.contains("java\0") && line.contains("\0@")
}

/// Waits until `parent` has workers, and returns their folders in `/proc`.
fn workers_of(parent: &Child) -> Vec<PathBuf> {
    let mark = format!("\nPPid:\t{}\n", parent.id());
    let is_child = |process: &Path| fs::read_to_string(process.join("status")).is_ok_and(|it| it.contains(&mark));
    let mut workers = Vec::new();
    await_until("a worker", || {
        let processes = fs::read_dir("/proc").unwrap().flatten().map(|entry| entry.path());
        workers.extend(processes.filter(|process| is_child(process) && is_worker(process)));
        !workers.is_empty()
    });
    workers
}

/// The one that holds its file of arguments.
fn folder_of(worker: &Path) -> PathBuf {
    let line = fs::read_to_string(worker.join("cmdline")).unwrap();
    let file = line.split('\0').find_map(|argument| argument.strip_prefix('@')).unwrap();
    Path::new(file).parent().unwrap().to_owned()
}

fn await_end(workers: &[PathBuf]) {
    await_until("the workers to end", || !workers.iter().any(|worker| is_worker(worker)));
}

#[test]
fn opening_a_test_starts_a_worker_that_ends_with_the_server() {
    let mut editor = Editor::start(&[&SHARED.root], json!({}), json!({ "prewarm": true }));
    editor.open(&SHARED.path(HOPELESS), HOPELESS_TEXT);
    let workers = workers_of(&editor.server);
    drop(editor);
    await_end(&workers);
}

#[test]
fn no_jvm_or_temp_folder_outlives_a_server_that_is_killed_in_mid_search() {
    let mut editor = Editor::start(&[&SHARED.root], full_capabilities(), json!({}));
    let uri = editor.open(&SHARED.path(HOPELESS), HOPELESS_TEXT);
    editor.choose("Generate stub code", &uri, "assertEquals(");
    editor.searching();
    let workers = workers_of(&editor.server);
    let folder = folder_of(&workers[0]);
    assert!(folder.join("temp").is_dir());
    editor.server.kill().unwrap();
    await_end(&workers);
    assert!(!folder.exists());
}

#[test]
fn a_new_worker_removes_the_folder_of_one_that_was_killed_with_its_server() {
    let temp = tempfile::tempdir().unwrap();
    let [abandoned, with_a_copy] = ["stubcoder-workerA", "stubcoder-workerB"].map(|name| temp.path().join(name));
    for folder in [&abandoned, &with_a_copy] {
        fs::create_dir_all(folder.join("undo")).unwrap();
        fs::write(folder.join("alive"), "").unwrap();
    }
    fs::write(with_a_copy.join("undo/0.copy"), "the only one").unwrap();
    let mut command = stubcoder();
    command.args(["generate", FRONT_DESK, "--test", "lendsABook"]).env("TMPDIR", temp.path());
    assert!(command.current_dir(&SHARED.root).output().unwrap().status.success());
    assert_eq!((abandoned.exists(), with_a_copy.exists()), (false, true));
}

#[test]
fn ctrl_c_ends_a_writing_command_and_its_jvms_and_leaves_the_file_whole() {
    let (example, mut command) = (Example::fresh(), stubcoder());
    let before = example.read(FRONT_DESK);
    command.args(["generate", FRONT_DESK, "--test", "lendsABook", "--write", "--json"]);
    let mut child = command.current_dir(&example.root).stdout(Stdio::piped()).spawn().unwrap();
    let workers = workers_of(&child);
    Command::new("sh").args(["-c", "kill -INT $0", &child.id().to_string()]).status().unwrap();

    let mut output = String::new();
    child.stdout.take().unwrap().read_to_string(&mut output).unwrap();
    assert_has(&output, r#""kind":"cancelled""#);
    assert_eq!(child.wait().unwrap().code(), Some(130));
    assert_eq!(example.read(FRONT_DESK), before);
    await_end(&workers);
}
