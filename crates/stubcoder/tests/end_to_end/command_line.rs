//! The commands: what they print, what they change and how they exit.

use std::process::Command;

use serde_json::json;

use crate::example::{Example, FRONT_DESK, HOPELESS, LATE_FEES, SHARED, assert_has, half_hopeless, mended};

#[test]
fn generate_prints_a_diff_that_git_applies_and_after_which_the_test_passes() {
    let example = Example::fresh();
    let before = example.read(FRONT_DESK);
    let run = example.run(&["generate", FRONT_DESK, "--test", "lendsABook"]).expect(0);
    assert_eq!(example.read(FRONT_DESK), before);
    assert!(!run.stderr.contains(['\r', '\x1b']), "progress was drawn into a pipe");

    example.write("stubs.patch", run.stdout);
    assert!(Command::new("git").args(["apply", "stubs.patch"]).current_dir(&example.root).status().unwrap().success());
    let again = example.run(&["generate", FRONT_DESK, "--line", "25", "--write", "--json"]).expect(0).json();
    assert_eq!(again["test"], "FrontDeskTest#lendsABook");
    assert_eq!(
        [&again["verdict"], &again["diff"], &again["written"]],
        [&json!("already-passing"), &json!(""), &json!(false)]
    );
}

#[test]
fn finding_nothing_exits_with_1() {
    let run = SHARED.run(&["generate", HOPELESS, "--test", "owesOneCent", "--timeout-seconds", "1", "--json"]);
    let result = run.expect(1).json();
    assert_eq!([&result["verdict"], &result["diff"]], ["unsolved", ""]);
}

#[test]
fn the_nearest_stubs_of_a_search_that_finds_nothing_are_shown_and_not_written() {
    let example = Example::fresh();
    example.write(HOPELESS, half_hopeless());
    let run = example.run(&["generate", HOPELESS, "--line", "14", "--timeout-seconds", "3", "--write", "--json"]);
    let nearest = &run.expect(1).json()["nearest"];
    assert_has(nearest["stubs"].as_str().unwrap(), ".thenReturn(3");
    assert_has(nearest["diff"].as_str().unwrap(), "+        when(loans.daysOverdue(");
    assert_eq!(example.read(HOPELESS), half_hopeless());
}

#[test]
fn generate_over_a_folder_solves_what_lacks_stubs_and_ends_with_a_table() {
    let example = Example::fresh();
    example.write(LATE_FEES, mended(&example.read(LATE_FEES)));
    let run = example.run(&["generate", "src/test", "--write", "--workers", "2"]).expect(0);
    assert_has(&run.stderr, "generated           FrontDeskTest#lendsABook\n");
    assert_has(&run.stderr, "generated           1\nalready passing     3\n");
    assert_has(&example.read(FRONT_DESK), ".thenReturn(Optional.of(book));");
}

#[test]
fn check_fails_until_a_bulk_repair_has_been_written() {
    let example = Example::fresh();
    let broken = example.read(LATE_FEES);
    example.write("src/test/kotlin/CartTest.kt", "import org.mockito.Mockito.mock\n");
    example.write("target/CopiedTest.java", &broken);

    let check = example.run(&["repair", "src", "--check", "--test", "chargesForEachDay"]).expect(1);
    assert_has(&check.stderr, "repaired            LateFeesTest#chargesForEachDay\n");
    assert_has(&check.stderr, "repaired            1\nalready passing     0\n");
    let is_of_diff = |line: &str| line.starts_with(['-', '+', '@', ' ']);
    assert!(check.stdout.starts_with("--- a/") && check.stdout.lines().all(is_of_diff), "{}", check.stdout);
    assert_has(&check.stderr, "CartTest.kt: Kotlin tests are not supported");
    assert_eq!(example.read(LATE_FEES), broken);

    let written = example.run(&["repair", ".", LATE_FEES, "--write", "--accept-all", "--json"]).expect(0).json();
    let summary = json!({ "solved": 2, "alreadyPassing": 2, "notAStubProblem": 0, "unsolved": 0, "errors": 0 });
    assert_eq!(written["summary"], summary);
    assert_eq!([&written["files"][0]["written"], &written["files"][1]["written"]], [true, true]);
    assert_eq!(example.read(LATE_FEES), mended(&broken));

    assert_has(&example.run(&["repair", "src", "--check"]).expect(0).stderr, "already passing     4\n");
}

#[test]
fn lines_narrow_a_repair() {
    let result = SHARED.run(&["repair", LATE_FEES, "--lines", "27-29", "--json"]).expect(0).json();
    let tests = result["files"][0]["tests"].as_array().unwrap();
    assert_eq!((tests.len(), &tests[0]["test"]), (1, &json!("LateFeesTest#capsTheFee")));
}

#[test]
fn a_bad_file_does_not_stop_the_others() {
    let result = SHARED.run(&["repair", "pom.xml", LATE_FEES, "--accept-all", "--json"]).expect(2).json();
    assert_eq!(result["files"][0]["error"], json!({ "kind": "usage", "message": "pom.xml: not a .java file." }));
    assert_eq!([&result["summary"]["errors"], &result["summary"]["solved"]], [1, 1]);
}

#[test]
fn bad_usage_exits_with_2_and_names_the_cause() {
    let example = Example::fresh();
    example.write("CartSpec.groovy", "");
    let cases: [(&[&str], &str); 10] = [
        (&["generate", "src", "--line", "1"], "needs a single file"),
        (&["generate", FRONT_DESK, "--line", "999"], "no line 999"),
        (&["generate", FRONT_DESK, "--test", "lendsAnApe"], "lendsAnApe"),
        (&["generate", "Missing.java", "--line", "1"], "Missing.java: "),
        (&["generate", "CartSpec.groovy", "--line", "1"], "Groovy tests are not supported"),
        (&["repair", "src", "--lines", "1-2"], "needs a single file"),
        (&["repair", LATE_FEES, "--lines", "9-2"], "rising range"),
        (&["repair", LATE_FEES, "--check", "--write"], "cannot be used with"),
        (&["repair", "src/main"], "No Mockito test was found"),
        (&["repair", "src", "--test", "lendsAnApe"], "No Mockito test named lendsAnApe"),
    ];
    for (arguments, cause) in cases {
        let run = example.run(arguments).expect(2);
        assert_has(&run.stderr, cause);
        assert_eq!(run.stdout, "");
    }
}

#[test]
fn a_missing_jdk_is_a_set_up_error() {
    let run = SHARED.run(&["generate", FRONT_DESK, "--line", "23", "--java-home", "no-jdk", "--json"]);
    assert_eq!(run.expect(2).json()["error"]["kind"], "setup");
}

#[test]
fn doctor_names_what_it_finds_and_what_to_do() {
    let healthy = SHARED.run(&["doctor"]).expect(0).stdout;
    ["Maven", "5.14.2", "5.11.4"].iter().for_each(|found| assert_has(&healthy, found));
    let ill = SHARED.run(&["doctor", "--java-home", "no-jdk", "--json"]).expect(2).json();
    assert!(ill["checks"].as_array().unwrap().iter().any(|it| it["subject"] == "JDK" && it["remedy"].is_string()));
}

#[test]
fn completions_know_the_flags() {
    assert_has(&Example::fresh().run(&["completions", "bash"]).expect(0).stdout, "--timeout-seconds");
}
