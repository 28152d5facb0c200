//! Finds the methods that a request points at.

use std::ops::Range;

use source::{File, Method, Role};

use crate::report::error::Error;
use crate::request::input::Target;

/// The test or set-up method that is to get stubs, and the place in it where the user wants them.
pub(crate) fn host<'t>(file: &'t File, target: &Target) -> Result<(Method<'t>, Range<usize>), Error> {
    let method = match target {
        Target::Range(range) => file.method_at(range),
        Target::Test(name) => Some(named(file, name)?),
    };
    let host = method.filter(|method| method.role != Role::Helper).ok_or_else(not_in_a_test)?;
    let selection = selection(target, &host);
    Ok((host, selection))
}

/// The tests that the target names or overlaps; or, in shared stub code, those that it may serve.
pub(crate) fn tests<'t>(file: &'t File, target: Option<&Target>) -> Result<Vec<Method<'t>>, Error> {
    let methods = file.methods();
    let pointed: Vec<Method> = match target {
        None => return Ok(methods.into_iter().filter(Method::is_test).collect()),
        Some(Target::Test(name)) => vec![named(file, name)?],
        Some(Target::Range(range)) => methods.iter().filter(|it| overlaps(it, range)).cloned().collect(),
    };
    let is_meant = |test: &Method| {
        pointed.iter().any(|it| if it.is_test() { it.range() == test.range() } else { it.reaches(test) })
    };
    let tests: Vec<_> = methods.iter().filter(|method| method.is_test() && is_meant(method)).cloned().collect();
    if tests.is_empty() { Err(not_in_a_test()) } else { Ok(tests) }
}

/// Whether the target is one test, or one method with shared stubs. That is the user's word that its stubs are at fault.
pub fn points_at_one_method(text: &str, target: &Target) -> bool {
    let Target::Range(range) = target else { return true };
    File::parse(text).is_ok_and(|file| file.methods().iter().filter(|it| overlaps(it, range)).count() <= 1)
}

/// Whether the target is a method with stubs in a file that has no test of its own to run.
pub(crate) fn is_in_shared_file(file: &File, target: &Target) -> bool {
    let Target::Range(range) = target else { return false };
    file.method_at(range).is_some_and(|method| !method.is_test() && method.has_stubs(file))
        && file.methods().iter().all(|method| !method.is_test() || method.in_abstract_class)
}

fn overlaps(method: &Method, range: &Range<usize>) -> bool {
    method.range().start <= range.end && range.start <= method.range().end
}

/// A test that is named, not pointed at, gets its stubs just before its act.
pub(crate) fn selection(target: &Target, method: &Method) -> Range<usize> {
    match target {
        Target::Range(range) => range.clone(),
        Target::Test(_) => method.range().start..method.range().start,
    }
}

/// Whether `name` is a method's label, or its end: `method`, `Inner#method` or `Outer$Inner#method`.
fn is_named(label: &str, name: &str) -> bool {
    label.strip_suffix(name).is_some_and(|rest| rest.is_empty() || rest.ends_with(['#', '$']))
}

/// Whether the text has a test or a set-up method that goes by that name.
pub fn declares_test(text: &str, name: &str) -> bool {
    File::parse(text)
        .is_ok_and(|file| file.methods().iter().any(|it| it.role != Role::Helper && is_named(&it.label(), name)))
}

fn named<'t>(file: &'t File, name: &str) -> Result<Method<'t>, Error> {
    let methods = file.methods();
    let mut found: Vec<_> = methods
        .iter()
        .filter(|it| it.role != Role::Helper && !it.in_other_file && is_named(&it.label(), name))
        .collect();
    if found.iter().any(|it| it.label() == name) {
        found.retain(|it| it.label() == name);
    }
    let labels = |methods: &[&Method]| methods.iter().take(12).map(|it| it.label()).collect::<Vec<_>>().join(", ");
    match found[..] {
        [] => {
            let tests: Vec<_> = methods.iter().filter(|it| it.is_test()).collect();
            let remedy = match file.first_syntax_error() {
                Some(line) if file.text().contains(name) => {
                    format!("A syntax error on line {line} may hide it: mend that first.")
                }
                _ if tests.is_empty() => "It has no tests.".to_owned(),
                _ => format!("Name one of: {}.", labels(&tests)),
            };
            Err(Error::Usage(format!("The file has no test `{name}`. {remedy}")))
        }
        [first, ..] if found.iter().all(|it| it.label() == first.label()) => Ok(first.clone()),
        _ => Err(Error::Usage(format!("Several tests are named `{name}`. Name one of: {}.", labels(&found)))),
    }
}

fn not_in_a_test() -> Error {
    Error::Usage("That place is not in a test. Choose a line inside a test method or a set-up method.".to_owned())
}
