//! `stubcoder audit`, and **Audit these tests**.

use std::process::Command;

use serde_json::{Value, json};

use crate::editor::{Editor, full_capabilities, uri};
use crate::example::{Example, FRONT_DESK, HOPELESS, LATE_FEES, SHARED, assert_has, mended};

const FEES: &str = "src/main/java/library/LateFees.java";

/// The late-fee tests, with stubs that accept any card.
fn loose(late_fees: &str) -> String {
    mended(late_fees).replace("daysOverdue(\"card-7\")", "daysOverdue(org.mockito.Mockito.any())")
}

fn git(example: &Example, arguments: &[&str]) {
    let identity = ["-c", "user.name=Test", "-c", "user.email=test@example.test"];
    assert!(
        Command::new("git")
            .args(identity)
            .args(arguments)
            .current_dir(&example.root)
            .output()
            .unwrap()
            .status
            .success()
    );
}

#[test]
fn findings_read_like_a_compilers_and_write_applies_the_better_stubs() {
    let example = Example::fresh();
    let before = loose(&example.read(LATE_FEES));
    example.write(LATE_FEES, &before);
    let run = example.run(&["audit", LATE_FEES]).expect(1);
    assert_has(&run.stdout, "LateFees.java:14:57: warning: `card` could be `null` in this call of `daysOverdue`");
    assert_has(&run.stdout, "   14 |         return CENTS_A_DAY * Math.min(");
    assert_has(&run.stdout, "+        when(loans.daysOverdue(\"card-7\"))");
    assert_eq!(example.read(LATE_FEES), before);

    let result = example.run(&["audit", FEES, "--write", "--json"]).expect(0).json();
    assert_eq!((&result["findings"][0]["fix"], &result["fixes"][0]["written"]), (&json!(0), &json!(true)));
    assert_has(&example.run(&["audit", LATE_FEES]).expect(0).stderr, "No findings.");
}

#[test]
fn a_pull_request_without_mockito_gets_findings_on_its_own_lines_as_sarif() {
    let example = Example::fresh();
    let pom = example.read("pom.xml").replace("org.mockito", "org.junit.jupiter");
    example.write("pom.xml", pom.replace("mockito-junit-jupiter", "junit-jupiter-api").replace("5.14.2", "5.11.4"));
    for file in [FRONT_DESK, LATE_FEES] {
        std::fs::remove_file(example.path(file)).unwrap();
    }
    let shelf =
        |more: &str| format!("package library;\nclass Shelf {{\n  int old(int n) {{ return n * 2; }}\n{more}}}\n");
    example.write("src/main/java/library/Shelf.java", shelf(""));
    let test = "package library;\nclass ShelfTest { @org.junit.jupiter.api.Test void runs() {\n\
                org.junit.jupiter.api.Assertions.assertEquals(0, new Shelf().old(0) + new Shelf().width(0)); } }";
    example.write("src/test/java/library/ShelfTest.java", test);
    for arguments in [&["init"][..], &["add", "."], &["commit", "-m", "Start"]] {
        git(&example, arguments);
    }
    example.write("src/main/java/library/Shelf.java", shelf("  int width(int n) { return n + n; }\n"));

    let log = example.run(&["audit", ".", "--since", "HEAD", "--format", "sarif"]).expect(1).json();
    let [result] = &log["runs"][0]["results"].as_array().unwrap()[..] else { panic!("{log}") };
    assert_eq!((&log["version"], &result["ruleId"]), (&json!("2.1.0"), &json!("surviving-fault")));
    let region = json!({ "startLine": 4, "startColumn": 31, "endLine": 4, "endColumn": 32 });
    let place = json!({ "artifactLocation": { "uri": "src/main/java/library/Shelf.java" }, "region": region });
    assert_eq!(result["locations"][0]["physicalLocation"], place);
    assert_has(&example.run(&["audit", ".", "--since", "nowhere"]).expect(2).stderr, "has no commit `nowhere`");
}

#[test]
fn an_editor_shows_findings_in_a_closed_file_and_applies_their_quick_fix() {
    let mut editor = Editor::start(&[&SHARED.root], full_capabilities(), json!({}));
    let test = editor.open(&SHARED.path(LATE_FEES), &loose(&SHARED.read(LATE_FEES)));
    editor.choose("Audit these tests", &test, "capsTheFee");
    assert_has(&editor.ending(), "A quick fix has better stubs for 1.");
    let of_code = |it: &&Value| it["uri"] == uri(&SHARED.path(FEES));
    let found =
        editor.all("textDocument/publishDiagnostics").into_iter().rfind(of_code).unwrap()["diagnostics"].clone();
    assert_eq!((&found[0]["code"], &found[0]["range"]["start"]["line"]), (&json!("surviving-fault"), &json!(13)));

    let code = editor.open(&SHARED.path(FEES), &format!("// A new line.\n{}", SHARED.read(FEES)));
    let moved = editor.next("textDocument/publishDiagnostics")["diagnostics"].clone();
    assert_eq!(moved[0]["range"]["start"]["line"], 14);
    let fixes = editor.actions(&code, moved[0]["range"].clone(), json!({ "diagnostics": moved, "only": ["quickfix"] }));
    editor.execute(&fixes[0]);
    assert_eq!(editor.next("textDocument/publishDiagnostics")["diagnostics"], json!([]));
    assert_has(editor.text(&test), "daysOverdue(\"card-7\")");
}

#[test]
fn an_audit_can_be_cancelled_and_a_finding_goes_when_its_line_changes() {
    let mut editor = Editor::start(&[&SHARED.root], full_capabilities(), json!({}));
    let hopeless = editor.open(&SHARED.path(HOPELESS), &SHARED.read(HOPELESS));
    editor.choose("Audit these tests", &hopeless, "class");
    let token = editor.until(|it| it["params"]["value"]["kind"] == "begin")["params"]["token"].clone();
    editor.notify("window/workDoneProgress/cancel", json!({ "token": token }));
    assert_eq!(editor.ending(), "Cancelled.");

    let idle = mended(&SHARED.read(LATE_FEES)).replace("assertEquals(1000, fees", "String.valueOf(fees");
    let test = editor.open(&SHARED.path(LATE_FEES), &idle);
    editor.choose("Audit these tests", &test, "capsTheFee");
    let found = editor.until(|it| it["params"]["uri"] == test)["params"]["diagnostics"].clone();
    assert_eq!(found[0]["code"], "idle-oracle");
    editor.ending();
    editor.retype(&test, "capsTheFee", "capsIt");
    assert_eq!(editor.until(|it| it["params"]["uri"] == test)["params"]["diagnostics"], json!([]));
}
