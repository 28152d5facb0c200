//! What the user is told of a test and its search. Each message names the cause and, where there is one, the remedy.

use jvm::CompileError;
use stub::{Elsewhere, Expr, Failure, FailureKind, Observation, Oracle, Program, Shape, TestModel, Value};

pub(crate) const ALREADY_PASSING: &str = "The test already passes, so there is nothing to change.";
pub(crate) const SERVED_TESTS_PASS: &str =
    "Every test that this set-up method serves and that compiles already passes.";
pub(crate) const PASSES_WITH_SHARED_STUBS: &str = "It passes with the shared stubs repaired.";
pub(crate) const UNREFINED: &str =
    "Time ran out before the stubs were made minimal and exact. Check their matchers, or raise timeoutSeconds.";
pub(crate) const TOO_MUCH_TO_PREPARE: &str =
    "The test lacks too many mocks for them to be added here. Declare some yourself, and ask again.";
pub(crate) const NO_TEST_REPAIRS_FILE: &str = "This file has no test to run, and the tests that use it need no change to it that follows an interface. Ask from the test that fails.";
pub(crate) const OVERRIDES_STUBS: &str = "It would pass only if one of its own stubs were overridden, so it may be right to fail. Use Repair stub code, or name this test in an editor or on the command line to generate its stubs all the same.";
const MAX_QUOTED: usize = 200;
const CAUSED_BY: &str = "\nCaused by ";

/// On one line, and not too long to read. Of a chain of exceptions it keeps the two ends, since wrappers say little.
pub(crate) fn brief(text: &str) -> String {
    let Some((outermost, causes)) = text.split_once(CAUSED_BY) else { return one_line(text) };
    let innermost = causes.rsplit_once(CAUSED_BY).map_or(causes, |(_, last)| last);
    format!("{} Caused by {}", one_line(outermost), one_line(innermost)).trim_start().to_owned()
}

/// The same without its full stop, for a sentence of ours to end with.
pub(crate) fn clause(text: &str) -> String {
    let text = brief(text).replace("wanted here: But invoked here", "wanted, but invoked");
    text.strip_suffix(['.', ':']).filter(|rest| !rest.ends_with('.')).unwrap_or(&text).to_owned()
}

fn one_line(text: &str) -> String {
    // Mockito points at the lines of calls, in stack frames.
    let told: Vec<_> = text.lines().filter(|line| !line.starts_with("-> at ")).collect();
    let line = told
        .iter()
        .flat_map(|line| line.split(|it: char| it.is_whitespace() || it.is_control()))
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join(" ");
    let Some((limit, _)) = line.char_indices().nth(MAX_QUOTED) else { return line };
    let end = line[..limit].rfind(' ').filter(|end| *end > limit / 2).unwrap_or(limit);
    format!("{} …", &line[..end])
}

pub(crate) fn compiler_message(error: &CompileError) -> String {
    brief(&error.message)
}

pub(crate) fn compile_error(error: &CompileError) -> String {
    format!("{}:{}: {}", error.path.file_name().unwrap_or_default().display(), error.line, compiler_message(error))
}

pub(crate) fn broken_test(error: &CompileError, in_stub: bool, repairing: bool, elsewhere: &[CompileError]) -> String {
    let remedy = match elsewhere.first() {
        Some(other) => format!("Mend this first, which it may depend on: {}", compile_error(other)),
        None if in_stub => "Use Repair stub code to mend that stub.".to_owned(),
        None if repairing => "That is not stub code, so it is not StubCoder's to change. Mend it first.".to_owned(),
        None => "Mend it first.".to_owned(),
    };
    format!("The test does not compile: {}. {remedy}", compile_error(error))
}

pub(crate) const UNUSED_STUBS_REMOVED: &str =
    "the shared stubs that no test uses are gone, since the strict runner fails the class for them";

pub(crate) fn not_run(failure: &Failure) -> String {
    format!("The test does not run: {}. Enable it first.", clause(&failure.message))
}

/// Why no stub can matter, if the test's first run shows that.
pub(crate) fn not_a_stub_problem(model: &TestModel, baseline: &Observation) -> Option<String> {
    let outcome = failure(baseline);
    match &baseline.failure {
        Some(failure) if failure.kind.did_not_run() => Some(not_run(failure)),
        _ if baseline.sites_passed == 0 => Some(format!(
            "The test fails before its first statement, where no stub of its own can help: {outcome}. Mend its set-up first."
        )),
        _ if baseline.calls.iter().any(|call| !call.is_act) || model.repairing && !baseline.stubbed.is_empty() => None,
        _ if model.has_open_values() => None,
        Some(failure) if failure.kind == FailureKind::Blocked => Some(format!(
            "The test was stopped before it called a mock: {outcome}. Check what it waits for, or shorten that wait."
        )),
        Some(failure) if failure.kind == FailureKind::Runaway => {
            Some(format!("The test was stopped before it called a mock: {outcome}. Mend that first."))
        }
        _ if baseline.variables.iter().any(|(_, value)| matches!(value.shape, Shape::Mock(_))) => {
            Some(format!("The test fails before it calls any of its mocks, so no stub can help: {outcome}."))
        }
        _ => Some(format!(
            "No mock is in reach: the test calls none that a variable or field of its own holds, and fails anyway: {outcome}. Hand a mock to the code under test, and keep it in a variable."
        )),
    }
}

/// How a run ended: the oracle, with what it expected and got, or the exception.
pub(crate) fn failure(observation: &Observation) -> String {
    let Some(failure) = &observation.failure else { return "the oracles in its callbacks never run".to_owned() };
    let place = failure.line.map(|line| format!(" on line {line}")).unwrap_or_default();
    let oracle = observation.failing_oracle().filter(|_| failure.kind == FailureKind::Assertion);
    let operands =
        oracle.and_then(|it| it.expected.first().zip(it.actual.as_ref()).or_else(|| wrong_argument(it, observation)));
    let (part, operands) = operands.map(|(expected, actual)| first_difference(expected, actual)).unzip();
    let part = part.filter(|it| !it.is_empty()).map(|it| format!(" as `{it}`")).unwrap_or_default();
    let tells = |(expected, actual): &(&Value, &Value)| {
        is_legible(expected) && is_legible(actual) && expected.to_string() != actual.to_string()
    };
    match (oracle, operands.filter(tells)) {
        (Some(oracle), Some((expected, actual))) => {
            let [expected, actual] = near_their_difference([&expected.to_string(), &actual.to_string()]);
            format!("`{}`{place} expected {expected} but got {actual}{part}", oracle.name)
        }
        (Some(oracle), None) if failure.message.is_empty() => format!("`{}`{place} fails", oracle.name),
        (Some(oracle), None) => format!("`{}`{place} fails: {}", oracle.name, clause(&failure.message)),
        _ if failure.class.is_empty() => clause(&failure.message),
        _ => {
            let (class, colon) = (failure.class.rsplit('.').next(), if failure.message.is_empty() { "" } else { ": " });
            format!("{}{place}{colon}{}", class.unwrap_or_default(), clause(&failure.message))
        }
    }
}

/// What a `verify` wants for an argument, and what the last call of its method had there instead.
fn wrong_argument<'r>(oracle: &'r Oracle, run: &'r Observation) -> Option<(&'r Value, &'r Value)> {
    let wanted = oracle.wanted.as_ref()?;
    let mut calls = run.calls.iter().filter(|it| it.method == wanted.method);
    let differing = |call: &'r stub::Call| wanted.beside(call).find(|(had, due)| had.to_string() != due.to_string());
    let (had, due) = differing(calls.clone().next_back()?).filter(|_| calls.all(|it| differing(it).is_some()))?;
    Some((due, had))
}

/// Of two values that are too long to show, the first parts that differ, after the way to them.
fn first_difference<'v>(expected: &'v Value, actual: &'v Value) -> (String, (&'v Value, &'v Value)) {
    let names: Vec<String> = match (&expected.shape, &actual.shape) {
        _ if [expected, actual].iter().all(|it| it.to_string().len() <= MAX_QUOTED / 2) => Vec::new(),
        (Shape::Object(one, due), Shape::Object(other, _)) if one == other => {
            due.iter().map(|it| it.0.clone()).collect()
        }
        (Shape::Items(_, due), Shape::Items(_, had)) if due.len() == had.len() => {
            (0..due.len()).map(|index| format!("[{index}]")).collect()
        }
        _ => Vec::new(),
    };
    let mut parts = names.into_iter().zip(expected.parts().into_iter().zip(actual.parts()));
    let Some((name, (due, had))) = parts.find(|(_, (due, had))| due.to_string() != had.to_string()) else {
        return (String::new(), (expected, actual));
    };
    let (rest, pair) = first_difference(due, had);
    (format!("{name}{}{rest}", if rest.starts_with(char::is_alphabetic) { "." } else { "" }), pair)
}

/// Two long texts that start alike would be cut before they differ, so most of that start goes instead.
fn near_their_difference(texts: [&str; 2]) -> [String; 2] {
    let same: Vec<_> = texts[0].char_indices().zip(texts[1].chars()).take_while(|((_, a), b)| a == b).collect();
    if same.len() < MAX_QUOTED / 2 || texts.iter().all(|text| text.chars().count() <= MAX_QUOTED) {
        return texts.map(brief);
    }
    let ((kept, _), _) = same[same.len() - MAX_QUOTED / 4];
    let start = texts[0][..kept].rfind([' ', ',']).filter(|at| kept - at < MAX_QUOTED / 4).map_or(kept, |at| at + 1);
    texts.map(|text| format!("… {}", brief(&text[start..])))
}

/// A lambda, an exception or another object without fields of its own prints as nothing that the user wrote.
fn is_legible(value: &Value) -> bool {
    value.provenance.is_some()
        || !matches!(&value.shape, Shape::Object(_, fields) if fields.iter().all(|(name, _)| name.contains('$')))
}

/// Why a winner is not offered.
#[derive(Debug)]
pub(crate) enum Refusal {
    DoesNotCompile(CompileError),
    Fails(Box<Failure>),
    Flaky(Box<Failure>),
    /// It fails once and then passes, as if it needed what an earlier run leaves in static fields.
    FailsAtFirst(Box<Failure>),
    /// It passes here and now, and not with this difference.
    FailsElsewhere(Elsewhere),
    /// It changes shared stubs, and this test, which passed, would fail.
    Breaks(String),
    /// It would leave the test weaker, by what this names.
    Weakens(String),
}

pub(crate) fn passed_before(version: &str) -> String {
    format!(
        "It passed as it is on {version}, so it lacks no stubs: the code has changed. Use Repair stub code to see how."
    )
}

pub(crate) fn generated(program: &Program) -> String {
    let mut calls = Vec::new();
    for (_, stub) in program.stubs().filter(|(_, stub)| !stub.mock.contains(|it| matches!(it, Expr::Local(_)))) {
        let call = format!("`{}`", call_name(&stub.mock, &stub.method.name));
        calls.extend((!calls.contains(&call)).then_some(call));
    }
    if calls.is_empty() {
        "The test passes.".to_owned()
    } else {
        format!("Stubbed {}; the test passes.", calls.join(", "))
    }
}

/// It follows the summary of an edit.
pub(crate) fn arranged(clauses: &[String]) -> String {
    format!(" Stubs alone could not do it, so {}.", clauses.join("; "))
}

pub(crate) fn after_arranging(clauses: &[String], message: &str) -> String {
    format!("{message} That run had more than stubs: {}.", clauses.join("; "))
}

pub(crate) fn arrangement_would_break(clauses: &[String], test: &str) -> String {
    format!("The test would pass if {}, but `{test}` would then fail, so nothing was changed.", clauses.join("; "))
}

/// The reason why no stub can matter, and what would help: the run's own obstacle if it shows one.
pub(crate) fn advised(reason: &str, obstacle: Option<&str>) -> String {
    obstacle.map_or_else(|| reason.to_owned(), |it| format!("{reason} {it}"))
}

pub(crate) fn held(reason: &str) -> String {
    format!("{reason} If that is intended, accept the held repair. If not, the test is right and the code is wrong.")
}

pub(crate) fn hides_change(difference: &str) -> String {
    format!(
        "{difference} Other stubs could only hide that, so none are offered. Mend the code or, if the change is intended, what the test expects."
    )
}

pub(crate) fn failed_proof(failure: &Failure) -> String {
    format!(
        "No stub repair was found. With its `verify` calls and mocks brought up to date, the test fails: {}.",
        clause(&failure.message)
    )
}

pub(crate) fn would_break(test: &str) -> String {
    format!("A repair was found, but `{test}` would fail with it, so nothing was changed. Repair that test first.")
}

/// What became of the tests in other files that an edit reaches.
pub(crate) fn reached(passing: usize, failing: &[String]) -> String {
    let tests = |count: usize| if count == 1 { "1 test".to_owned() } else { format!("{count} tests") };
    match (passing, failing.first()) {
        (0, None) => String::new(),
        (_, None) => format!(" It holds for {} in other files too.", tests(passing)),
        (_, Some(first)) => format!(
            " In other files it holds for {}, and leaves {} failing, such as `{first}`.",
            tests(passing),
            failing.len()
        ),
    }
}

pub(crate) fn call_name(mock: &Expr, method: &str) -> String {
    match mock {
        Expr::Named(name) => format!("{name}.{method}"),
        Expr::Literal(stub::Literal::Class(owner)) => format!("{}.{method}", owner.simple_name()),
        Expr::Call { method: getter, .. } => format!("{}().{method}", getter.name),
        _ => method.to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_chain_of_exceptions_is_told_by_its_two_ends() {
        let wrapper = format!("\nCaused by app.StartException: {}", "could not start ".repeat(20));
        let chain = format!("No context{wrapper}{wrapper}\nCaused by java.net.BindException: Address\nin use");
        assert_eq!(brief(&chain), "No context Caused by java.net.BindException: Address in use");
    }

    #[test]
    fn a_quoted_sentence_does_not_bring_a_second_full_stop() {
        let failure = Failure::new(FailureKind::Invalid, "Needs a printer.".to_owned());
        assert_eq!(not_run(&failure), "The test does not run: Needs a printer. Enable it first.");
        let refusal = "barn.open();\nNever wanted here:\n-> at a.BarnTest\nBut invoked here:\n-> at a.Barn";
        assert_eq!(clause(refusal), "barn.open(); Never wanted, but invoked");
    }

    #[test]
    fn long_objects_are_told_by_the_first_part_that_differs() {
        let text = |text: &str| Value::from(stub::Literal::String(text.to_owned()));
        let object = |fields: Vec<(&str, Value)>| {
            Value::from(Shape::Object(
                stub::Type::class("Row"),
                fields.into_iter().map(|(k, v)| (k.to_owned(), v)).collect(),
            ))
        };
        let order = |town: &str| {
            let line = object(vec![("note", text(&"long ".repeat(30))), ("town", text(town))]);
            object(vec![("lines", Shape::Items(stub::Type::class("java.util.List"), vec![line]).into())])
        };
        let (expected, actual) = (order("Ghent"), order("Lille"));
        assert_eq!(
            first_difference(&expected, &actual),
            ("lines[0].town".to_owned(), (&text("Ghent"), &text("Lille")))
        );
    }

    #[test]
    fn long_texts_are_quoted_where_they_differ() {
        let listing = |last: &str| format!("{}{last}", "Zwetschge, Süßkirsche, ".repeat(12));
        let start = "… Süßkirsche, Zwetschge, Süßkirsche, Zwetschge, Süßkirsche, ";
        let quoted = near_their_difference([&listing("Quitte"), &listing("Mispel")]);
        assert_eq!(quoted, [format!("{start}Quitte"), format!("{start}Mispel")]);
        assert_eq!(near_their_difference(["Quitte", "Quark"]), ["Quitte", "Quark"]);
    }
}
