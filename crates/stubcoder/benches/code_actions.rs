//! How long a code action takes on a test file of 5,000 lines, from a keystroke to the answer.
#![allow(clippy::print_stdout)]

#[allow(dead_code)]
#[path = "../tests/end_to_end/editor.rs"]
mod editor;
#[allow(dead_code)]
#[path = "../tests/end_to_end/example.rs"]
mod example;

use std::time::Instant;

use editor::{Editor, full_capabilities};
use example::{Example, LATE_FEES};
use serde_json::json;

const LINES: usize = 5000;
const ROUNDS: usize = 100;

fn main() {
    let example = Example::fresh();
    let small = example.read(LATE_FEES);
    let (head, test) = small.trim_end().trim_end_matches('}').rsplit_once("    @Test\n").unwrap();
    let copies = 0..LINES / (test.lines().count() + 2);
    let tests: String =
        copies.map(|n| format!("    @Test\n{}\n", test.replace("capsTheFee", &format!("test{n}")))).collect();
    let text = format!("{head}{tests}}}\n");

    let mut editor = Editor::start(&[&example.root], full_capabilities(), json!({}));
    let uri = editor.open(&example.path(LATE_FEES), &text);
    for (code, typed) in [("sound", "int typed;"), ("half-typed", "when(loans.")] {
        editor.retype(&uri, "void test350() {", &format!("void test350() {{\n        {typed}"));
        let mut times = Vec::new();
        for _ in 0..ROUNDS {
            editor.retype(&uri, typed, &format!(" {typed}"));
            let (cursor, start) = (editor.cursor(&uri, typed), Instant::now());
            let actions = editor.actions(&uri, cursor, json!({ "diagnostics": [] }));
            times.push(start.elapsed());
            assert!(!actions.is_empty());
        }
        times.sort();
        let (median, p95) = (times[ROUNDS / 2], times[ROUNDS * 95 / 100]);
        println!("{} lines, {code}: median {median:.1?}, 95th percentile {p95:.1?}", text.lines().count());
    }
}
