//! Generated tests for classes that are hard to make or to load.

use crate::cover::{assert_wrote, covered};
use crate::project::MODERN;

#[test]
fn a_constructor_gets_the_answers_that_it_asks_for_and_an_argument_without_setters_its_data() {
    let text = r#"package cinema;

public class Pricing {
    public static class Settings {
        private int surcharge;

        public int getSurcharge() { return surcharge; }
    }

    public static class Seat {
        private int cents;

        public Seat() {}
        public Seat(int cents) { this.cents = cents; }
        public int getCents() { return cents; }
    }

    private final int surcharge;

    public Pricing(Settings settings) {
        surcharge = settings.getSurcharge();
    }

    public int price(Seat seat) {
        return seat.getCents() + surcharge;
    }
}
"#;
    let pieces = [
        "when(settings.getSurcharge()).thenReturn(10);\n        Pricing pricing = new Pricing(settings);",
        "assertEquals(22, result);",
    ];
    assert_wrote(&covered("Pricing", text), &pieces);
}

#[test]
fn an_initialiser_that_can_run_once_in_a_jvm_stops_no_later_method_and_a_rethrown_failure_has_its_test() {
    let text = r#"package cinema;

public class Turnstile {
    public interface Gate {
        void open();
        void lock();
    }

    static class Meter {
        static {
            if (java.security.Security.getProperty("turnstile") != null) throw new IllegalStateException();
            java.security.Security.setProperty("turnstile", "registered");
        }

        static int twice(int count) { return count * 2; }
    }

    public static int legs(int guests) {
        return guests > 20 ? Meter.twice(guests) : 0;
    }

    public static void admit(Gate gate) {
        try {
            gate.open();
        } catch (IllegalStateException stuck) {
            gate.lock();
            Meter.twice(1);
            throw stuck;
        }
    }
}
"#;
    let text = assert_wrote(
        &covered("Turnstile", text),
        &["Turnstile.legs(21)", "admitThrowsWhenOpenFails(", "verify(gate).lock();"],
    );
    assert!(text.contains("legs(20)") && !text.contains("legs(19)"), "{text}");
}

#[test]
fn a_context_of_the_thread_is_filled_by_each_test_that_needs_it_and_emptied_after() {
    let holder = "package cinema;\n\npublic class Shift {\n    private static final ThreadLocal<String> CLERK = new ThreadLocal<>();\n\n    \
                  public static String getClerk() { return CLERK.get(); }\n    public static void setClerk(String name) { CLERK.set(name); }\n    \
                  public static void clear() { CLERK.remove(); }\n\n    \
                  public static String greeting() { return \"Hello, \" + Shift.getClerk().trim(); }\n}\n";
    let pieces = ["Shift.setClerk(\"clerk\");", "\"Hello, clerk\"", "void tearDown() {\n        Shift.clear();"];
    assert_wrote(&covered("Shift", holder), &pieces);
}

#[test]
fn a_collaborator_that_the_class_makes_itself_is_mocked_if_the_guard_stops_it() {
    let text = r#"package cinema;

public class Diary {
    public static class Pen {
        public void write(String line) throws java.io.IOException {
            java.nio.file.Files.writeString(java.nio.file.Path.of("diary.txt"), line);
        }
    }

    private final Pen pen = new Pen();

    public void note(String film) throws java.io.IOException {
        pen.write("Seen: " + film);
    }
}
"#;
    let pieces = ["mockConstruction(Diary.Pen.class)", "verify(pen).write(\"Seen: film\");"];
    assert_wrote(&covered("Diary", text), &pieces);
    assert!(!MODERN.root.join("diary.txt").exists());
}
