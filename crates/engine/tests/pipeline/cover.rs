//! Whole tests for `cinema.BoxOffice`, which has none, and for a class of the project that uses JUnit 4.

use std::sync::LazyLock;

use stubcoder_engine::{Covered, Request, Target, Wish};

use crate::project::{ENGINE, LEGACY, MODERN, turn, watched};

const BOX_OFFICE: &str = "src/main/java/cinema/BoxOffice.java";

static COVERED: LazyLock<Covered> = LazyLock::new(|| cover(&box_office(), &Wish::default()));

fn box_office() -> Request {
    MODERN.request(BOX_OFFICE, &MODERN.read(BOX_OFFICE))
}

fn cover(request: &Request, wish: &Wish) -> Covered {
    let _turn = turn();
    watched(|watch| ENGINE.cover(request, wish, watch)).unwrap()
}

/// For a new class of the modern project.
pub fn covered(class: &str, text: &str) -> Covered {
    cover(&MODERN.request(&format!("src/main/java/cinema/{class}.java"), text), &Wish::default())
}

#[track_caller]
pub fn assert_wrote(covered: &Covered, pieces: &[&str]) -> String {
    let text = covered.edit.text_of(&covered.file).unwrap_or_default();
    pieces.iter().for_each(|piece| assert!(text.contains(piece), "expected {piece:?} in:\n{text}"));
    text
}

#[test]
fn each_refusal_and_handled_failure_has_a_test_named_for_it_and_the_bound_is_met() {
    let names =
        ["ThrowsWhenSeatsIsAboveMostSeats(", "ThrowsWhenShowIsMissing(", "ThrowsWhenRingFails(", "sell(\"film\", 8);"];
    assert_wrote(&COVERED, &names);
    assert!(COVERED.file.ends_with("src/test/java/cinema/BoxOfficeTest.java"));
}

#[test]
fn what_the_code_made_is_checked_but_not_the_day_or_the_user() {
    let text = assert_wrote(&COVERED, &["ticketCaptor.getValue().getCents()", "show.getSold()", "\"No show of film\""]);
    assert!(!text.contains("getDay") && !text.contains("getClerk"), "{text}");
}

#[test]
fn a_crash_is_a_possible_bug_and_no_test_expects_it() {
    let [bug] = &COVERED.possible_bugs[..] else { panic!("{:?}", COVERED.possible_bugs) };
    assert!(bug.message.ends_with("IndexOutOfBoundsException` if `upcoming` finds nothing."), "{}", bug.message);
    assert!(!assert_wrote(&COVERED, &["void nextPrice"]).contains("IndexOutOfBounds"));
}

#[test]
fn the_guard_holds_for_an_act_that_nobody_wrote() {
    let [books] = &COVERED.unreached[..] else { panic!("{:?}", COVERED.unreached) };
    assert!(books.message.starts_with("The guard stopped") && books.message.contains("books.txt"), "{}", books.message);
    assert!(!MODERN.root.join("books.txt").exists());
}

#[test]
fn a_test_is_completed_for_the_way_that_its_name_speaks_of() {
    let text = "package cinema;\n\nimport org.junit.jupiter.api.Test;\nimport org.mockito.Mockito;\n\nclass SalesTest {\n    \
                BoxOffice.Shows shows = Mockito.mock(BoxOffice.Shows.class);\n\n    \
                @Test\n    void refusesAShowThatIsMissing() {\n        BoxOffice office = new BoxOffice(shows, ticket -> {});\n        \
                office.sell(\"Up\", 2);\n    }\n}\n";
    let (request, _turn) = (MODERN.request("src/test/java/cinema/SalesTest.java", text), turn());
    let target = Target::Test("refusesAShowThatIsMissing".into());
    let covered = watched(|watch| ENGINE.complete(&request, &target, watch)).unwrap();
    assert_wrote(&covered, &["() -> office.sell(\"Up\", 2)", "\"No show of Up\""]);
}

#[test]
fn a_module_on_junit_4_and_java_8_gets_tests_in_those() {
    let text = "package teller;\n\npublic class Fees {\n    public static Long of(double rate) {\n        \
                if (rate < 0) {\n            throw new IllegalArgumentException(\"A rate is not negative\");\n        }\n        \
                return Math.round(rate * 200);\n    }\n}\n";
    let covered = cover(&LEGACY.request("teller/src/main/java/teller/Fees.java", text), &Wish::default());
    assert_wrote(
        &covered,
        &[
            "import org.junit.Test;",
            "public class FeesTest",
            "assertEquals(Long.valueOf(",
            "\"A rate is not negative\"",
        ],
    );
}

#[test]
fn a_method_that_depends_on_state_is_tested_after_the_one_that_sets_it() {
    let text = "package cinema;\n\npublic class Curtain {\n    public interface Motor {\n        void stop();\n    }\n\n    \
                private final Motor motor;\n    private boolean moving;\n\n    \
                public Curtain(Motor motor) {\n        this.motor = motor;\n    }\n\n    \
                public void raise() {\n        moving = true;\n    }\n\n    \
                public void halt() {\n        if (moving) {\n            motor.stop();\n        }\n    }\n}\n";
    let covered = cover(&MODERN.request("src/main/java/cinema/Curtain.java", text), &Wish::default());
    assert_wrote(
        &covered,
        &["AfterRaise()", "curtain.raise();\n\n        curtain.halt();\n\n        verify(motor).stop();"],
    );
}

#[test]
fn an_argument_that_cannot_be_mocked_is_made() {
    let text = "package teller;\n\npublic class Rates {\n    public static final class Span {\n        final String code;\n\n        \
                public Span(String code, int from, int to, boolean open, long fee) {\n            this.code = code;\n        }\n    }\n\n    \
                public static String label(Span span) {\n        return span.code.trim() + \"!\";\n    }\n}\n";
    let covered = cover(&LEGACY.request("teller/src/main/java/teller/Rates.java", text), &Wish::default());
    assert_wrote(&covered, &["Span(\"code\", ", "assertEquals(\"code!\", result);"]);
}

#[test]
fn a_collaborator_that_cannot_be_mocked_is_made() {
    let text = "package teller;\n\npublic class Stamps {\n    public static final class Ink {\n        \
                public String dye(String text) {\n            return text + \"!\";\n        }\n    }\n\n    \
                private final Ink ink;\n\n    public Stamps(Ink ink) {\n        this.ink = ink;\n    }\n\n    \
                public String stamp(String text) {\n        return \"<\" + ink.dye(text);\n    }\n}\n";
    let covered = cover(&LEGACY.request("teller/src/main/java/teller/Stamps.java", text), &Wish::default());
    assert_wrote(&covered, &["Ink()", "assertEquals(\"<text!\", result);"]);
}

#[test]
fn no_call_is_counted_that_a_thread_of_the_code_may_repeat() {
    let text = "package cinema;\n\npublic class Marquee {\n    public interface Lamp {\n        void blink();\n    }\n\n    \
                public static int start(Lamp lamp, int bulbs) {\n        lamp.blink();\n        \
                java.util.TimerTask again = new java.util.TimerTask() {\n            public void run() {\n                \
                lamp.blink();\n            }\n        };\n        new java.util.Timer(true).schedule(again, 60_000);\n        \
                return bulbs * 2;\n    }\n}\n";
    let covered = cover(&MODERN.request("src/main/java/cinema/Marquee.java", text), &Wish::default());
    let text = assert_wrote(&covered, &["Marquee.start("]);
    assert!(!text.contains("verify("), "{text}");
}
