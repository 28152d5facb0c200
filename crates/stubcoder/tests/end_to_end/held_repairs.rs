//! A repair that changes what a test says, on the command line and in an editor.

use std::process::Command;

use serde_json::json;

use crate::example::{Example, LATE_FEES, SHARED, assert_has, mended, stubcoder};
use crate::searches::editing;

const REASON: &str = "LateFees.java:14 calls `loans.daysOverdue`; the test stubs `loans.daysOnLoan`.";
const FEES: &str = "src/main/java/library/LateFees.java";

fn git(example: &Example, arguments: &[&str]) {
    let author = ["-c", "user.name=Test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"];
    let output = Command::new("git").args(author).args(arguments).current_dir(&example.root).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}

#[test]
fn it_is_held_until_all_are_accepted() {
    let example = Example::fresh();
    let broken = example.read(LATE_FEES);
    let table = example.run(&["repair", LATE_FEES, "--write"]).expect(1).stderr;
    assert!(table.starts_with("held                LateFeesTest#chargesForEachDay\n"), "{table}");
    [REASON, "held                1\n", "--accept-all"].iter().for_each(|part| assert_has(&table, part));

    let file = example.run(&["repair", LATE_FEES, "--write", "--json"]).expect(1).json()["files"][0].clone();
    let test = &file["tests"][0];
    assert_eq!([&test["verdict"], &test["held"]["reason"], &file["diff"]], ["unsolved", REASON, ""]);
    assert_has(test["held"]["diff"].as_str().unwrap(), "+        when(loans.daysOverdue(\"card-7\")).thenReturn(4);");
    assert_eq!(example.read(LATE_FEES), broken);

    let accepted = example.run(&["repair", LATE_FEES, "--write", "--accept-all", "--json"]).expect(0);
    assert_has(&accepted.stderr, &format!("warning: Check the edit to LateFeesTest#chargesForEachDay. {REASON}"));
    assert_has(accepted.json()["files"][0]["tests"][0]["warnings"][0].as_str().unwrap(), REASON);
    assert_eq!(example.read(LATE_FEES), mended(&broken));
}

#[test]
fn a_review_needs_a_terminal() {
    assert_has(&SHARED.run(&["repair", LATE_FEES, "--review"]).expect(2).stderr, "needs a terminal");
}

#[cfg(target_os = "linux")]
#[test]
fn a_review_shows_the_production_line_and_writes_only_on_a_yes() {
    let example = Example::fresh();
    let broken = example.read(LATE_FEES);
    for (answer, code, text) in [("n\n", 1, broken.clone()), ("what?\ny\n", 0, mended(&broken))] {
        example.write("answers", answer);
        // `script` gives the command a terminal, and types its own input there.
        let mut command = Command::new("script");
        command.args([
            "--quiet",
            "--return",
            "--command",
            &format!("\"$STUBCODER\" repair --review {LATE_FEES}"),
            "/dev/null",
        ]);
        command.env("STUBCODER", env!("CARGO_BIN_EXE_stubcoder")).envs(crate::example::environment());
        let output = command
            .stdin(std::fs::File::open(example.path("answers")).unwrap())
            .current_dir(&example.root)
            .output()
            .unwrap();
        let screen = String::from_utf8_lossy(&output.stdout);
        assert_has(&screen, "LateFees.java:14 | return CENTS_A_DAY * Math.min(loans.daysOverdue(card)");
        assert_eq!((output.status.code(), example.read(LATE_FEES)), (Some(code), text), "{screen}");
    }
}

#[test]
fn a_commit_is_the_earlier_code_where_the_build_has_none() {
    let example = Example::fresh();
    let (sound, test) = (example.read(FEES), mended(&example.read(LATE_FEES)));
    example.write(LATE_FEES, &test);
    example.write(".gitignore", "target\n");
    for arguments in [&["init"][..], &["add", "."], &["commit", "--message", "Sound"], &["tag", "sound"]] {
        git(&example, arguments);
    }
    example.write(FEES, sound.replace("CENTS_A_DAY = 25", "CENTS_A_DAY = 50"));
    git(&example, &["commit", "--all", "--message", "Double the fee"]);
    let repair = |more: &[&str]| example.run(&[&["repair", LATE_FEES, "--test", "chargesForEachDay"], more].concat());
    let refusal =
        "The code now computes something else at LateFees.java:14: `assertEquals` on line 22 got 100 on commit ";
    assert_has(&repair(&[]).expect(1).stderr, refusal);

    let said_with = |variables: &[(&str, &str)]| {
        let mut command = stubcoder();
        command.args(["repair", LATE_FEES]).envs(variables.iter().copied()).current_dir(&example.root);
        String::from_utf8(command.output().unwrap().stderr).unwrap()
    };
    // A hook in a linked worktree is given its repository and its index, and no work tree.
    assert_has(&said_with(&[("GIT_DIR", ".git/worktrees/other"), ("GIT_INDEX_FILE", "index")]), refusal);
    let untrusted =
        [("GIT_TEST_ASSUME_DIFFERENT_OWNER", "1"), ("GIT_CONFIG_NOSYSTEM", "1"), ("GIT_CONFIG_GLOBAL", "none")];
    let said = said_with(&untrusted);
    ["held", "Git says:", "safe.directory"].iter().for_each(|part| assert_has(&said, part));

    // No commit that is looked at unasked is sound any more.
    example.write(LATE_FEES, test + "\n");
    git(&example, &["commit", "--all", "--message", "Touch the test"]);
    assert_has(&repair(&[]).expect(0).stderr, "needs 2 from `daysOverdue` for the test to pass; the test stubs `4`");
    assert_has(&repair(&["--since", "sound"]).expect(1).stderr, refusal);

    for revision in ["--output=written", "nowhere; touch written"] {
        assert_has(&repair(&[&format!("--since={revision}")]).expect(2).stderr, &format!("has no commit `{revision}`"));
    }
    assert!(!example.path("written").exists());
}

#[test]
fn an_editor_asks_and_applies_only_on_apply() {
    let (mut editor, uri) = editing(LATE_FEES);
    for button in ["Skip", "Apply"] {
        editor.button = button;
        editor.choose("Repair all stub code in this file", &uri, "daysOnLoan");
        assert_has(&editor.ending(), "1 held");
        assert!(editor.all("workspace/applyEdit").is_empty());
        if editor.all("window/showMessageRequest").len() < editor.all("window/workDoneProgress/create").len() {
            editor.next("window/showMessageRequest");
        }
    }
    editor.next("workspace/applyEdit");
    assert_eq!(editor.text(&uri), mended(&SHARED.read(LATE_FEES)));
    let question = editor.all("window/showMessageRequest")[0];
    assert_has(question["message"].as_str().unwrap(), REASON);
    assert_eq!(question["actions"], json!([{ "title": "Apply" }, { "title": "Skip" }]));
}

#[test]
fn a_test_that_is_pointed_at_gets_the_edit_then_the_warning_then_the_end() {
    let (mut editor, uri) = editing(LATE_FEES);
    editor.choose("Repair stub code", &uri, "daysOnLoan");
    editor.next("workspace/applyEdit");
    assert!(editor.all("window/showMessage").is_empty());
    editor.ending();
    let [warning] = editor.all("window/showMessage")[..] else { panic!("{:#?}", editor.heard) };
    assert_eq!(warning["type"], 2);
    assert_has(
        warning["message"].as_str().unwrap(),
        &format!("Check the edit to LateFeesTest#chargesForEachDay. {REASON}"),
    );
}
