//! Proves new tests: each alone as it is written, and then all with their class, and on another machine.

use std::sync::Arc;

use jvm::Launch;
use source::{File, Habits, Method, NewTest};

use super::probing::Prober;
use crate::audit::Auditor;
use crate::prove::plain_run::{Purpose, TestStatus, statuses};
use crate::report::error::Error;
use crate::report::progress::Phase;
use crate::request::context::RequestContext;

const ELSEWHERE: [&str; 4] =
    ["-Duser.timezone=Pacific/Pago_Pago", "-Duser.language=de", "-Duser.country=DE", "-Duser.name=somebody"];
/// Each is run so often in a row, which shows most of what depends on chance or on an earlier run.
const REPEATS: usize = 3;

/// The text with those of the tests that compile and pass, which are left in the list. Nothing, if none does.
pub(super) fn written(prober: Prober, tests: &mut Vec<NewTest>, habits: &Habits) -> Result<Option<String>, Error> {
    let Prober { context, test: probe, .. } = prober;
    context.tracker.enter(Phase::Proving);
    while !tests.is_empty() {
        let Some(text) = probe.plan.render_tests(tests, &probe.readings, context.dialect(), habits) else { break };
        let file = File::parse(&text)?;
        let labels: Vec<_> = tests.iter().map(|it| format!("{}#{}", probe.host.class, it.name)).collect();
        let failing = failing(context, &file, &[&labels[..]; REPEATS].concat(), Purpose::Proof)?;
        if failing.is_empty() {
            return Ok(Some(text));
        }
        tracing::debug!(text, "refused");
        let mut labels = labels.iter();
        tests.retain_mut(|it| {
            let fails = labels.next().is_some_and(|label| failing.contains(label));
            !fails || !std::mem::replace(&mut it.options.explicit, true)
        });
    }
    tests.clear();
    Ok(None)
}

/// Those of the new `tests` that fail with their class, or in reverse order in a new JVM with another zone, locale and
/// user. All of them, if they break a test that passed in the `original`.
pub(super) fn unsteady(
    auditor: Auditor,
    context: &RequestContext,
    file: &File,
    tests: &[String],
) -> Result<Vec<String>, Error> {
    context.tracker.enter(Phase::Proving);
    let labels = |file: &File| Vec::from_iter(file.methods().iter().filter(|it| it.is_test()).map(Method::label));
    let (mut unsteady, mut broken): (Vec<_>, Vec<_>) =
        failing(context, file, &labels(file), Purpose::InClass)?.into_iter().partition(|it| tests.contains(it));
    if !broken.is_empty() {
        let original = File::parse(&context.request.text)?;
        let before = failing(context, &original, &labels(&original), Purpose::InClass)?;
        broken.retain(|it| !before.contains(it));
    }
    let jvm_args = context.launch.jvm_args.iter().cloned().chain(ELSEWHERE.map(String::from)).collect();
    let launch = Arc::new(Launch { jvm_args, ..Launch::clone(&context.launch) });
    let elsewhere = auditor.open((context.module.clone(), launch), context.request)?;
    elsewhere.uses_processors.set(context.uses_processors.get());
    unsteady.extend(failing(&elsewhere, file, &Vec::from_iter(tests.iter().rev().cloned()), Purpose::Proof)?);
    elsewhere.worker.borrow_mut().stop();
    Ok(if broken.is_empty() { unsteady } else { tests.to_vec() })
}

/// The labels of those that do not pass, or that the text does not have.
fn failing(context: &RequestContext, file: &File, labels: &[String], purpose: Purpose) -> Result<Vec<String>, Error> {
    let methods = file.methods();
    let find = |label: &String| methods.iter().find(|it| it.is_test() && it.label() == *label).cloned();
    let tests: Vec<_> = labels.iter().filter_map(find).collect();
    let mut failing: Vec<_> = labels.iter().filter(|it| find(it).is_none()).cloned().collect();
    for (test, status) in tests.iter().zip(statuses(context, file, &tests, purpose)?) {
        if let TestStatus::Fails(failure) = status {
            tracing::debug!(test = test.name, failure.message, "a test failed its proof");
            failing.push(test.label());
        }
    }
    Ok(failing)
}
