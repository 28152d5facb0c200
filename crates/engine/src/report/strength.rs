//! What the user is told of how much a test with new stubs still checks.

use search::{Polished, Shortcut, ShortcutKind};

/// Fewer planted faults that all survive may be chance.
const TELLING_FAULTS: usize = 3;

/// The sentence that follows the summary of an edit, with its leading space.
pub(crate) fn count(polished: &Polished) -> String {
    match (&polished.strength, &polished.observation.store) {
        (Some(it), _) if it.planted() > 0 => {
            let plural = if it.planted() == 1 { "" } else { "s" };
            format!(" It catches {} of {} planted fault{plural}.", it.caught(), it.planted())
        }
        (Some(_), Some(store)) => {
            format!(" Its strength was not measured, since the test is {store}, where a planted fault could do harm.")
        }
        _ => String::new(),
    }
}

/// None for a sound edit.
pub(crate) fn warnings(polished: &Polished) -> Vec<String> {
    let mut warnings: Vec<_> = polished.shortcuts.iter().filter(|it| it.is_suspect).map(shortcut).collect();
    let blind = polished
        .strength
        .as_ref()
        .filter(|it| warnings.is_empty() && it.caught() == 0 && it.planted() >= TELLING_FAULTS);
    if let Some(fault) = blind.and_then(|strength| strength.survivors().next()) {
        warnings.push(format!(
            "The test passes with every fault that was planted, such as one at {}. Add an assertion on what that code does.",
            fault.place
        ));
    }
    warnings
}

fn shortcut(shortcut: &Shortcut) -> String {
    let method = &shortcut.method.name;
    let place = shortcut.place.as_ref().map_or_else(|| "The code".to_owned(), ToString::to_string);
    match &shortcut.kind {
        ShortcutKind::ArgumentReplaced | ShortcutKind::ResultSupplied => format!(
            "{place} passes an object to `{method}`, and the test checks the stub's own instead. Verify that argument."
        ),
        ShortcutKind::ResultDropped => format!(
            "{place} passes a computed value to `{method}`, and the test checks only what the stub returns. Verify that argument."
        ),
        ShortcutKind::CallbackIdle => format!(
            "{place} passes a function to `{method}`, which the stub never runs, so that code is not tested. Run it in an answer."
        ),
        ShortcutKind::ExceptionSupplied | ShortcutKind::EarlyThrow => format!(
            "{place} calls `{method}`, whose stub throws the expected exception itself. If the code should make it, the stubs do not lead there."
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
