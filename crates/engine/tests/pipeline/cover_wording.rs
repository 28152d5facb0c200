//! What generated tests look like for a service of the usual kind.

use std::sync::LazyLock;

use stubcoder_engine::Covered;

use crate::cover::{assert_wrote, covered};

const RENTALS: &str = r#"package cinema;

import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executor;

public class Rentals {
    public static class Hall {
        private String name;
        private Hall annex;
        private LocalDate closes;
        private LocalDate opens;
        private boolean shut;

        public String getName() { return name; }
        public void setName(String name) { this.name = name; }
        public Hall getAnnex() { return annex; }
        public void setAnnex(Hall annex) { this.annex = annex; }
        public LocalDate getEndDate() { return closes; }
        public void setEndDate(LocalDate day) { closes = day; }
        public LocalDate getStartDate() { return opens; }
        public void setStartDate(LocalDate day) { opens = day; }
        public boolean isShut() { return shut; }
        public void setShut(boolean shut) { this.shut = shut; }
    }

    public record Span(LocalDate last, LocalDate first, String title) {}

    public record Offer(String annex, List<Span> spans) {}

    public interface Halls {
        Optional<Hall> find(String name);
        List<Span> spansOf(List<Hall> halls);
    }

    public interface Usher {
        void alert(String hall);
    }

    private final Halls halls;
    private final Executor executor;
    private Usher usher;

    public Rentals(Halls halls, Executor executor) {
        this.halls = halls;
        this.executor = executor;
    }

    public void setUsher(Usher usher) {
        this.usher = usher;
    }

    public Offer offer(Hall hall) {
        String annex = hall.getAnnex() == null ? null : hall.getAnnex().getName();
        return new Offer(annex, List.of(new Span(hall.getEndDate(), hall.getStartDate(), hall.getName())));
    }

    public void open(String name) {
        Hall hall = halls.find(name).orElseThrow();
        if (!hall.isShut()) {
            usher.alert(name);
        }
    }

    public void openLater(String name) {
        executor.execute(() -> usher.alert(name + "!"));
    }

    public List<Span> spans(List<Hall> all) {
        return halls.spansOf(all);
    }

    public java.util.Set<Span> halves(String title) {
        return java.util.Set.of(new Span(null, null, title + " I"), new Span(null, null, title + " II"));
    }

    public enum Day { WEEKDAY, SUNDAY }

    public int fee(String name, Day day) {
        halls.find("lobby").ifPresent(it -> { throw new IllegalStateException("Closed for works"); });
        halls.find(name).orElseThrow(() -> new IllegalArgumentException("No such hall"));
        return switch (day) {
            case WEEKDAY -> 40;
            case SUNDAY -> 70;
        };
    }

    public String row(String seat) {
        refuseIf(seat.isEmpty(), "A seat has a name");
        refuseIf(seat.indexOf('/') < 0, "The row is missing: " + seat);
        return seat.substring(seat.indexOf('/') + 1);
    }

    private static void refuseIf(boolean wrong, String message) {
        if (wrong) {
            throw new IllegalArgumentException(message);
        }
    }
}
"#;

static COVERED: LazyLock<Covered> = LazyLock::new(|| covered("Rentals", RENTALS));

#[test]
fn a_collaborator_that_comes_by_a_setter_is_handed_over_in_the_set_up() {
    assert_wrote(&COVERED, &["void setUp() {\n        rentals.setUsher(usher);"]);
}

#[test]
fn a_range_ends_after_it_starts_and_a_part_that_is_looked_into_has_a_local() {
    let dates = ["setStartDate(LocalDate.parse(\"2020-01-02\"))", "setEndDate(LocalDate.parse(\"2020-01-03\"))"];
    assert_wrote(&COVERED, &[dates[0], dates[1], "span = result.spans().get(0);"]);
}

#[test]
fn a_variant_checks_and_is_named_for_what_its_condition_decides() {
    assert_wrote(&COVERED, &["LeavesAnnexNullWhenAnnexIsNull(", "verify(usher, never()).alert(any());"]);
}

#[test]
fn objects_in_no_set_order_are_checked_by_what_tells_them_apart() {
    assert_wrote(&COVERED, &["Set.of(\"title I\", \"title II\")", ".map(Rentals.Span::title)"]);
}

#[test]
fn the_search_gets_past_two_refusals_and_names_the_case_of_a_switch() {
    assert_wrote(&COVERED, &["assertEquals(40, result);", "assertEquals(70, result);", "WhenDayIs"]);
}

#[test]
fn a_task_that_a_mock_is_handed_is_run() {
    assert!(!assert_wrote(&COVERED, &["verify(usher).alert(\"name!\");"]).contains("verify(executor)"));
}

#[test]
fn a_list_is_not_given_back_as_one_of_other_items() {
    assert_wrote(&COVERED, &["when(halls.spansOf(List.of(hall))).thenReturn(List.of(span));"]);
}

#[test]
fn a_text_gets_the_sign_that_the_code_looks_for_and_a_helpers_refusal_is_named_for_its_message() {
    assert_wrote(&COVERED, &["/one\");", "FailsWithTheRowIsMissing("]);
}

#[test]
fn an_empty_optional_that_is_just_opened_is_a_possible_bug() {
    let [bug] = &COVERED.possible_bugs[..] else { panic!("{:?}", COVERED.possible_bugs) };
    assert!(bug.message.ends_with("NoSuchElementException` if `find` finds nothing."), "{}", bug.message);
    assert!(!assert_wrote(&COVERED, &[]).contains("NoSuchElement"));
}
