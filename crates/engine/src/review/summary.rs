//! Says what a repair does. It calls a call new or gone only if the run on the earlier code shows that.

use stub::{ExistingStub, Expr, Observation, Reaction, StubCall};

use crate::report::explain::call_name;
use crate::review::changes::{Change, Repair};

/// One clause for each change. With `lenient`, shared stubs are made so and not removed.
pub(crate) fn clauses(repair: Repair, earlier: Option<&Observation>, lenient: bool) -> Vec<String> {
    let calls = |run: &Observation, name: &str| run.calls.iter().any(|call| call.method.name == name);
    let clause = |change: Change| match change {
        Change::Mended { old, new, index } => Some(mended(old, new, index, repair)),
        Change::Added { new, .. } if matches!(new.mock, Expr::Local(_)) => None,
        Change::Added { new, .. } if earlier.is_some_and(|run| !calls(run, &new.method.name)) => {
            Some(format!("`{}` is now called, and needed a stub", new.method.name))
        }
        Change::Added { new, .. } => Some(format!("`{}` needed a stub", new.method.name)),
        Change::Removed(old) if lenient && old.is_shared_and_left_out_of(repair.program) => {
            Some(format!("the shared stub of `{}` is lenient, since only other tests use it", old.name))
        }
        Change::Removed(old) if calls(repair.run, &old.name) => Some(format!("a stub of `{}` is gone", old.name)),
        Change::Removed(old) => {
            let is_gone = earlier.is_some_and(|run| calls(run, &old.name));
            Some(format!("`{}` is {} called, so its stub is gone", old.name, if is_gone { "no longer" } else { "not" }))
        }
        Change::Refilled { hole, .. } => Some(match &hole.written.expr {
            Expr::Unresolved { owner, .. } => format!("`{}` is now built another way", owner.simple_name()),
            _ => "a value that feeds a stub has changed".to_owned(),
        }),
    };
    let mut clauses = Vec::new();
    for clause in repair.changes().into_iter().filter_map(clause) {
        if !clauses.contains(&clause) {
            clauses.push(clause);
        }
    }
    clauses
}

/// A stub that no longer compiles shows that the code has changed. One that compiles may always have been wrong.
fn mended(old: &ExistingStub, new: &StubCall, index: usize, repair: Repair) -> String {
    let (name, count) = (&new.method.name, new.matchers.len());
    let is_called = match (repair.run.answered_by(index).next(), old.compiles) {
        (None, _) => "is now stubbed",
        (_, false) => "is now called",
        (_, true) => "is called",
    };
    if old.name != *name {
        format!("`{name}` {is_called} in place of `{}`", old.name)
    } else if old.mock.as_ref().is_some_and(|mock| mock.expr != new.mock) {
        match call_name(&new.mock, "").trim_end_matches('.') {
            "" => format!("`{name}` {is_called} on a new mock"),
            mock => format!("`{name}` {is_called} on `{mock}`"),
        }
    } else if old.arguments.len() != count && !new.method.varargs {
        format!("`{name}` {is_called} with {count} argument{}", if count == 1 { "" } else { "s" })
    } else if old.reactions.iter().map(|(reaction, _)| reaction).eq(&new.reactions) {
        format!("`{name}` {is_called} with other arguments")
    } else if !old.compiles && matches!(new.reactions[0], Reaction::Return(_)) {
        format!("`{name}` now returns `{}`", new.method.returns.short())
    } else {
        format!("`{name}` gives another answer")
    }
}
