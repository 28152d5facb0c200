//! What the user is told of how much a test with new stubs still checks.

use search::{Refined, Shortcut, ShortcutKind, Strength};
use stub::{Exposure, Fault, FaultKind};

/// Fewer planted faults that all survive may be chance.
const TELLING_FAULTS: usize = 3;
/// The most lines that a message names.
const NAMED_LINES: usize = 3;

/// The sentences that follow the summary of an edit, with their leading space.
pub(crate) fn unchecked(refined: &Refined) -> String {
    match (&refined.strength, &refined.observation.store) {
        (Some(strength), _) if strength.caught + strength.missed.len() > 0 => summary(strength),
        (Some(_), Some(store)) => {
            format!(" Its strength was not measured, since the test is {store}, where a planted fault could do harm.")
        }
        // With no fault to name, the most that can be said is which shortcuts the author may have meant.
        _ => refined.shortcuts.iter().filter(|it| !it.is_suspect).map(|it| format!(" {}", shortcut(it))).collect(),
    }
}

fn summary(Strength { caught, missed }: &Strength) -> String {
    let all = caught + missed.len();
    let count = format!(" It catches {caught} of {all} planted fault{}.", if all == 1 { "" } else { "s" });
    let mut lines: Vec<&Fault> = Vec::new();
    for fault in missed {
        lines.extend(lines.iter().all(|it| it.place != fault.place).then_some(fault));
    }
    let mut named: Vec<_> = lines.iter().take(NAMED_LINES).map(|fault| gap(fault)).collect();
    named.extend(lines.len().checked_sub(NAMED_LINES).filter(|rest| *rest > 0).map(|rest| format!("and {rest} more")));
    if named.is_empty() { count } else { format!("{count} Not checked: {}.", named.join(", ")) }
}

fn gap(fault: &Fault) -> String {
    let what = match (fault.exposure, fault.kind) {
        (Exposure::Unreached, _) => "the code that does not run",
        (Exposure::Inert, FaultKind::Condition) => "the other outcome of the condition",
        (_, FaultKind::Condition | FaultKind::Boundary) => "the condition",
        (_, FaultKind::Result) => "the result",
        (_, FaultKind::Operator) => "the operator",
        (_, FaultKind::Constant) => "a constant",
        (_, FaultKind::DroppedCall) => "the call",
        (_, FaultKind::Argument) => "an argument",
        (_, FaultKind::Sum) => "a second term of the sum",
    };
    format!("{what} at {}", fault.place)
}

/// None for a sound edit.
pub(crate) fn warnings(refined: &Refined) -> Vec<String> {
    let mut warnings: Vec<_> = refined.shortcuts.iter().filter(|it| it.is_suspect).map(shortcut).collect();
    let blind = refined.strength.iter().filter(|it| warnings.is_empty() && it.caught == 0);
    let survivors: Vec<_> = blind.flat_map(|it| &it.missed).filter(|it| it.exposure == Exposure::Live).collect();
    if survivors.len() >= TELLING_FAULTS {
        warnings.push(format!(
            "The test passes with every fault that was planted, such as one at {}. Add an assertion on what that code does.",
            survivors[0].place
        ));
    }
    warnings
}

fn shortcut(shortcut: &Shortcut) -> String {
    let method = &shortcut.method.name;
    let place = shortcut.place.as_ref().map_or_else(|| "The code".to_owned(), ToString::to_string);
    match &shortcut.kind {
        ShortcutKind::ArgumentReplaced => format!(
            "{place} passes an object to `{method}`, and the test checks the stub's own instead. Verify that argument."
        ),
        ShortcutKind::ResultDropped => format!(
            "{place} passes a computed value to `{method}`, and the test checks only what the stub returns. Verify that argument."
        ),
        ShortcutKind::SetterIgnored => format!(
            "{place} reads `{method}` of a mock after setting it, so the test checks the stub's value and not the code's. Use a real object."
        ),
        ShortcutKind::ComputationSkipped => format!(
            "{place} computes the value that the test checks, but does not run: the stub of `{method}` gives that value itself. No stubs were found that lead through that line."
        ),
        ShortcutKind::Implausible { property, value } => format!(
            "{place} gets {value} as `{property}` from `{method}`, though the test has no number below zero. If no real one is negative, the code may be wrong and the test right to fail."
        ),
        ShortcutKind::CallbackIdle => format!(
            "{place} passes a function to `{method}`, which the stub never runs, so that code is not tested. Run it in an answer."
        ),
        ShortcutKind::ExceptionSupplied => format!(
            "{place} calls `{method}`, whose stub throws the expected exception itself. If the code should make it, the stubs do not lead there."
        ),
        ShortcutKind::ExceptionSwallowed => format!(
            "{place} calls `{method}`, whose stub throws, and the code catches that. The test does not say that it is about a failure of that call."
        ),
        ShortcutKind::RefusedEarly => format!(
            "{place} gets the mock's default from `{method}`, and the expected exception follows from that. If the test is about a later check, stub that call."
        ),
        ShortcutKind::PropertyChanged => format!(
            "{place} calls `{method}` twice in one act, and the stub gives it two values. If two objects are meant, make the second."
        ),
        ShortcutKind::FixtureIdle { variable, .. } => format!(
            "{place} gets another object from `{method}`, and the test's own `{variable}` is never used. No stubs were found that pass with it."
        ),
    }
}
