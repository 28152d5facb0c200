//! Each source of goals, alone.

use stub::{Exposure, Expr, FaultKind, Literal, Reaction, Type, Typed, Usage};

use super::shortcuts::{self, ShortcutKind};
use super::{Goal, faults, scenario};
use crate::facts::draft::Draft;
use crate::sketch::{Sketch, place, variable};

fn goals(sketch: &Sketch, source: fn(&Draft) -> Vec<Goal>) -> Vec<String> {
    sketch.read(|_, draft| source(draft).iter().map(Goal::key).collect())
}

fn warned_of(sketch: &Sketch) -> Vec<ShortcutKind> {
    sketch.read(|_, draft| shortcuts::of(draft).into_iter().filter(|it| it.is_suspect).map(|it| it.kind).collect())
}

fn throw(class: &str) -> Reaction {
    Reaction::Throw(Literal::Class(Type::class(class)).into())
}

const NONE: [&str; 0] = [];

#[test]
fn an_idle_local_is_to_be_used() {
    let mut sketch = Sketch::named("sells");
    sketch.model.sites[0].locals = vec![variable("pen", "a.Item", Usage::Idle), variable("ink", "a.Item", Usage::Used)];
    assert_eq!(goals(&sketch, scenario::fixtures), ["use pen"]);
}

#[test]
fn what_the_name_calls_missing_is_not_found() {
    let answered = |title| Sketch::named(title).calls("getOwner", "java.lang.String").returning(Expr::string("Ada"));
    assert_eq!(goals(&answered("sellsWithoutOwner"), scenario::absences), ["find nothing getOwner"]);
    assert_eq!(goals(&answered("sellsWithOwner"), scenario::absences), NONE);
}

#[test]
fn a_failure_is_wished_for_only_if_the_name_affirms_one() {
    let wishes = |title| goals(&Sketch::named(title).calls("send", "void"), scenario::named_failure);
    assert_eq!(wishes("goesOnAfterAnError"), ["throw anything from any call"]);
    assert_eq!(wishes("shouldNotThrow"), NONE);
}

#[test]
fn a_retry_needs_a_failure_first() {
    let wishes =
        |title| goals(&Sketch::named(title).calls("dial", "int").returning(Literal::int(1)), scenario::named_retry);
    assert_eq!(wishes("retriesInFog"), ["fail once dial"]);
    assert_eq!(wishes("doesNotRetry"), NONE);
}

#[test]
fn a_call_that_the_name_speaks_of_is_answered_if_its_default_decided() {
    let asked = || Sketch::named("sellsToAMember").calls("isMember", "boolean");
    assert_eq!(goals(&asked().finds_false(&[]), scenario::named_calls), ["find isMember"]);
    assert_eq!(goals(&asked(), scenario::named_calls), NONE);
    let mut refusal = Sketch::named("rejectsAnOldTicket").calls("load", "a.Ticket").finds_false(&[]);
    refusal.model.exceptions = vec![Type::class("a.BusyException")];
    assert_eq!(goals(&refusal, scenario::named_calls), ["find load"]);
}

#[test]
fn a_flag_that_the_name_affirms_turns_its_branch() {
    let wishes = |title| {
        goals(&Sketch::named(title).calls("owner", "a.Owner").finds_false(&["banned"]), scenario::named_branches)
    };
    assert_eq!(wishes("refusesABannedOwner"), ["turn 0"]);
    assert_eq!(wishes("refusesAnOwner"), NONE);
}

#[test]
fn a_default_is_answered_unless_the_name_tells_of_a_short_path() {
    let wishes = |title| {
        goals(&Sketch::named(title).calls("isOpen", "boolean").finds_false(&[]), faults::defaults_that_skip_code)
    };
    assert_eq!(wishes("sells"), ["find isOpen"]);
    assert_eq!(wishes("sellsWhenChecksAreDisabled"), NONE);
}

#[test]
fn a_filter_that_keeps_every_item_is_to_drop_one() {
    let sketch = Sketch::filtering("a.pdf", ".pdf");
    assert_eq!(goals(&sketch, faults::one_way_branches), ["turn 0"]);
}

#[test]
fn only_arithmetic_that_cannot_show_is_to_be_exposed() {
    let sketch = Sketch::named("sums").calls("fee", "int").returning(Literal::int(5));
    let sketch = sketch.with_fault(FaultKind::Operator, Exposure::Live).with_fault(FaultKind::Sum, Exposure::Inert);
    assert_eq!(
        goals(&sketch.with_fault(FaultKind::Condition, Exposure::Inert), faults::neutral_operands),
        ["expose 1"]
    );
}

#[test]
fn a_failure_may_be_of_a_class_that_the_code_catches() {
    let mut sketch = Sketch::named("fails").calls("send", "void").reacting(throw("java.lang.RuntimeException"));
    sketch.run.constants = vec![Typed::new(Type::object(), Literal::Class(Type::class("a.BusyException")).into())];
    assert_eq!(goals(&sketch, faults::other_failures), ["throw BusyException from send"]);
}

#[test]
fn a_null_is_answered_if_the_code_swallowed_an_exception() {
    let mut sketch = Sketch::named("sells").calls("owner", "a.Owner");
    assert_eq!(goals(&sketch, shortcuts::nulls_before_a_catch), NONE);
    sketch.run.caught = 1;
    assert_eq!(goals(&sketch, shortcuts::nulls_before_a_catch), ["find owner"]);
}

#[test]
fn a_stub_that_throws_the_codes_own_exception_or_one_unasked_for_is_a_shortcut() {
    let mut sketch = Sketch::named("refuses").calls("send", "void").reacting(throw("a.BusyException"));
    sketch.model.exceptions = vec![Type::class("a.BusyException")];
    assert_eq!(goals(&sketch, shortcuts::shortcuts_taken), ["avoid ExceptionSupplied in send"]);
    (sketch.model.exceptions, sketch.run.caught) = (Vec::new(), 1);
    assert_eq!(goals(&sketch, shortcuts::shortcuts_taken), ["avoid ExceptionSwallowed in send"]);
}

#[test]
fn a_checked_getter_that_ignores_its_setter_is_a_shortcut() {
    let sketch = Sketch::named("rates").calls("setRank", "void").calls("getRank", "int").returning(Literal::int(3));
    assert_eq!(goals(&sketch.checked(), shortcuts::shortcuts_taken), ["avoid SetterIgnored in getRank"]);
}

#[test]
fn a_number_that_another_run_computed_is_a_shortcut_while_that_line_is_skipped() {
    let supplied = Sketch::named("adds").calls("stock", "int").returning(Literal::int(15)).checked();
    let sketch = supplied.with_fault(FaultKind::Operator, Exposure::Unreached);
    assert_eq!(warned_of(&sketch), []);
    let found = sketch.read(|_, draft| {
        draft.pool.history.note_computation(9, &place(3));
        shortcuts::of(draft)
    });
    assert_eq!((&found[0].kind, &found[0].place), (&ShortcutKind::ComputationSkipped, &Some(place(3))));
}

#[test]
fn a_negative_number_is_implausible_unless_the_test_has_one() {
    let stock = |title, number| Sketch::named(title).calls("getStock", "int").returning(Literal::int(number));
    assert_eq!(
        warned_of(&stock("sells", -51)),
        [ShortcutKind::Implausible { property: "stock".into(), value: "-51".into() }]
    );
    assert_eq!(warned_of(&stock("sells", -1)), []);
    assert_eq!(warned_of(&stock("refusesANegativeStock", -51)), []);
}
