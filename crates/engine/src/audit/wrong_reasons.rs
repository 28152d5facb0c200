//! The signs that a test passes for the wrong reason. A stub that hands over a value or an exception is ordinary, so each
//! sign needs code that should have made that, and that no test checks.

use std::ops::Range;
use std::sync::Arc;

use search::{Origins, TestName, stored_argument};
use source::{Raise, quoted};
use stub::{Call, FaultKind, Source, Value};

use super::ledger::{Proviso, Suspicion};
use super::subjects::Subject;
use super::test_file::Passing;
use crate::report::audit::{AuditFinding, Gap, Remedy, Rule};

/// `code` has the files that the test is about, and those that call its mocks.
pub(super) fn of(own: &Passing, code: &[Arc<Subject>]) -> Vec<Suspicion> {
    let (run, mut found) = (&own.test.run.observation, Vec::new());
    let name = TestName::read(&own.method.name);
    for (position, call) in run.calls.iter().enumerate() {
        let caller = call.place.as_ref().and_then(|place| {
            let subject = code.iter().find(|it| it.source.path.ends_with(&place.file))?;
            Some((subject, place.line, subject.source.file.method_around(place.line)?))
        });
        let (Some(stub), Some((subject, line, method))) = (own.stub_of(call), caller) else { continue };
        let sign = Sign { own, name: &name, call, position, stub, subject, line, method };
        found.extend(
            sign.supplied_properties().into_iter().chain(sign.idle_functions()).chain(sign.supplied_exception()),
        );
    }
    found.extend(code.iter().filter_map(|subject| earlier_check(own, &name, subject)));
    found
}

/// A call that a stub answered, and the method that made it.
struct Sign<'a> {
    own: &'a Passing<'a>,
    name: &'a TestName,
    call: &'a Call,
    position: usize,
    stub: Range<usize>,
    subject: &'a Subject,
    line: u32,
    method: Range<usize>,
}

impl Sign<'_> {
    /// An oracle checks a property of the stub's own object, where the method computes such a property: in a line that does
    /// not run, or for another object, which it hands to this call.
    fn supplied_properties(&self) -> Vec<Suspicion> {
        let (file, mut found) = (&self.subject.source.file, Vec::new());
        for property in self
            .checked_paths()
            .into_iter()
            .filter_map(|path| path.iter().rfind(|it| it.starts_with(char::is_alphabetic)))
        {
            for write in file.writes_of(property).into_iter().filter(|it| self.method.contains(&it.start)) {
                let faults =
                    self.subject.faults.iter().filter(|it| it.range.end <= write.end && write.start < it.range.end);
                let (faults, blocks): (Vec<_>, _) = (faults.collect(), self.subject.blocks_of(&write, false));
                let (gap, words) = if self.has_run(&blocks) {
                    let is_stored = stored_argument(self.call).is_some() && file.line_of(write.start) <= self.line;
                    let lost = faults.iter().filter(|it| is_stored && it.kind != FaultKind::Constant);
                    (Gap::Survivor(lost.map(|it| it.id).collect()), "What the code sets here is not checked.")
                } else if faults.iter().any(|it| it.kind == FaultKind::Operator) && !self.name.tells_of_a_short_path() {
                    (Gap::Unrun(blocks), "The code that computes it does not run.")
                } else {
                    continue;
                };
                let message = format!("The test's expected `{property}` comes straight from this stub.");
                found.push(self.suspicion(message, write, words, gap));
            }
        }
        found
    }

    /// The method hands the mock a function, and the stub gives the result without running it.
    fn idle_functions(&self) -> Vec<Suspicion> {
        let name = &self.call.method.name;
        let is_answered = !self.call.returned.is_null() && !self.checked_paths().is_empty();
        let lambdas =
            if is_answered { self.subject.source.file.lambdas_handed_to(name, self.line) } else { Vec::new() };
        let idle = |body: Range<usize>| {
            let blocks = Some(self.subject.blocks_of(&body, true)).filter(|it| !it.is_empty() && !self.has_run(it))?;
            let message =
                format!("This stub gives the expected value, and never runs the function that `{name}` is handed.");
            Some(self.suspicion(message, body, "This function does not run.", Gap::Unrun(blocks)))
        };
        lambdas.into_iter().filter_map(idle).collect()
    }

    /// The stub's exception gets through to the test, though the method makes one of that class itself.
    fn supplied_exception(&self) -> Option<Suspicion> {
        let class = self.call.thrown.as_ref().filter(|it| !it.is_jdk() && !self.call.method.throws.contains(it))?;
        if self.own.test.run.observation.caught > 0 || self.name.lets_a_failure_through() {
            return None;
        }
        let raises = self.subject.source.file.raises();
        let raise =
            raises.into_iter().find(|it| it.class == class.simple_name() && self.method.contains(&it.range.start))?;
        let message = format!("This stub itself throws the `{}` that the test expects.", raise.class);
        let gap = Gap::Unrun(self.subject.blocks_of(&raise.range, raise.is_in_lambda));
        Some(self.suspicion(message, raise.range, "The code's own is never thrown.", gap))
    }

    /// The ways to those parts of the call's answer that an oracle got as they were.
    fn checked_paths(&self) -> Vec<&Vec<String>> {
        let run = &self.own.test.run.observation;
        let origins = Origins(&run.origins);
        let checked = run.oracles.iter().filter_map(|it| it.actual.as_ref()).flat_map(|actual| {
            // Of a whole object the oracle may check any one property, or only which object it is.
            let is_whole = matches!(actual.shape, stub::Shape::Object(..) | stub::Shape::Mock(_));
            let items = if is_whole { Vec::new() } else { actual.parts() };
            items.into_iter().chain([actual])
        });
        let path = |value: &Value| match origins.source(origins.answer_behind(value.origin?)?) {
            Source::Answer { call, path } if *call == self.position => Some(path),
            _ => None,
        };
        checked.filter_map(path).collect()
    }

    fn has_run(&self, blocks: &[i32]) -> bool {
        blocks.iter().any(|it| self.own.test.coverage.contains(it))
    }

    fn suspicion(&self, message: String, code: Range<usize>, words: &str, gap: Gap) -> Suspicion {
        let finding = AuditFinding::new(Rule::WrongReason, self.own.source.at(self.stub.clone()), message);
        suspicion(self.own, finding, self.subject, code, words, gap)
    }
}

/// A method throws one class in several places, the test comes to the first, and its name is about a later one.
fn earlier_check(own: &Passing, name: &TestName, subject: &Subject) -> Option<Suspicion> {
    let (text, raises) = (&own.source.file.text()[own.method.range()], subject.source.file.raises());
    let blocks = |raise: &Raise| subject.blocks_of(&raise.range, raise.is_in_lambda);
    let has_run = |raise: &&Raise| blocks(raise).iter().any(|it| own.test.coverage.contains(it));
    let first = raises.iter().filter(|it| text.contains(&it.class) && !text.contains("Message")).find(has_run)?;
    let is_later =
        |it: &&Raise| (it.method, &it.class) == (first.method, &first.class) && it.range.start > first.range.start;
    let meant = raises.iter().filter(is_later).find(|it| !has_run(it) && name.prefers(&it.context, &first.context))?;
    let (at, earlier) = (own.method.range().start + text.find(&first.class)?, subject.source.at(first.range.clone()));
    let message = format!("The expected {} comes from an earlier check, at {}.", quoted(&first.class), earlier.place());
    let finding = AuditFinding::new(Rule::WrongReason, own.source.at(at..at + first.class.len()), message);
    let words = "The check that the test's name speaks of never throws.";
    Some(suspicion(own, finding, subject, meant.range.clone(), words, Gap::Unrun(blocks(meant))))
}

fn suspicion(
    own: &Passing,
    finding: AuditFinding,
    subject: &Subject,
    code: Range<usize>,
    words: &str,
    gap: Gap,
) -> Suspicion {
    let finding = AuditFinding {
        tests: vec![own.method.label()],
        related: Some((subject.source.at(code), words.to_owned())),
        lead: own.lead(&own.own_stubs(), Remedy::NewStubs, gap.clone()),
        ..finding
    };
    Suspicion { finding, proviso: Proviso::Gap(gap) }
}
