//! A new test's name: the method, what comes of it, and under which condition.

use stub::{Case, Expected, Expr, Literal, Reaction, Root, StubCall, Type};

use super::habits::{Habits, Naming};
use crate::render::naming::name_for;

/// The words by which a name says that its act throws.
const REFUSALS: [&str; 6] = ["throw", "reject", "refus", "fail", "exception", "invalid"];

/// What sets a test apart from that of the main path.
#[derive(Clone, PartialEq, Eq)]
pub enum Circumstance {
    /// As in `StatusIsPaid`.
    Condition(String),
    /// A switch takes the case of this constant of an enum.
    Constant(Type, String),
    /// Nothing is found where a value of this type is sought.
    Missing(Type),
    /// The method of this name throws.
    Failing(String),
}

pub struct Title {
    method: String,
    /// In its plain form, as `throw`.
    verb: String,
    object: String,
    is_denied: bool,
    condition: String,
    /// What was called before.
    history: String,
}

impl Title {
    pub fn new(method: &str, returns: &Type, case: &Case, circumstances: &[Circumstance]) -> Self {
        let words = |it: &Circumstance| match it {
            Circumstance::Condition(words) => words.clone(),
            Circumstance::Missing(ty) if name_for(ty).starts_with("value") => "NothingIsFound".to_owned(),
            Circumstance::Missing(ty) if name_for(ty) == name_for(&ty.argument(0)) => {
                pascal(&name_for(ty)) + "IsMissing"
            }
            Circumstance::Missing(ty) => format!("ThereAreNo{}", pascal(&name_for(ty))),
            Circumstance::Constant(ty, name) => format!("{}Is{}", ty.simple_name(), pascal(name)),
            Circumstance::Failing(method) => pascal(method) + "Fails",
        };
        let (verb, object, is_denied) = outcome(method, returns, case);
        let condition = circumstances.iter().map(words).collect::<Vec<_>>().join("And");
        Self { method: method.to_owned(), verb, object, is_denied, condition, history: String::new() }
    }

    pub fn after<'m>(self, methods: impl Iterator<Item = &'m str>) -> Self {
        Self { history: methods.map(pascal).collect::<Vec<_>>().join("And"), ..self }
    }

    pub fn name(&self, habits: &Habits) -> String {
        let Self { method, verb, object, condition, history, .. } = self;
        let does = match (habits.naming, self.is_denied) {
            (Naming::Should, is_denied) => format!("Should{}{}", if is_denied { "Not" } else { "" }, pascal(verb)),
            (_, true) => format!("DoesNot{}", pascal(verb)),
            (_, false) => pascal(&third_person(verb)),
        };
        let clause = |word: &str, text: &str| if text.is_empty() { String::new() } else { format!("{word}{text}") };
        let when = |first: &str, second: &str| clause(first, condition) + &clause(second, history);
        match habits.naming {
            Naming::Parted => {
                format!("{method}_{}{}{object}{}", does[..1].to_lowercase(), &does[1..], when("_when", "_after"))
            }
            Naming::Prefixed => format!("test{}{does}{object}{}", pascal(method), when("When", "After")),
            Naming::Plain | Naming::Should => format!("{method}{does}{object}{}", when("When", "After")),
        }
    }

    /// How well it goes with the name that a user has given a test.
    pub fn likeness(&self, name: &str) -> usize {
        let name = name.to_lowercase().replacen(&self.method.to_lowercase(), "", 1);
        let words = self.object.clone() + &self.condition;
        let starts: Vec<_> = words.match_indices(char::is_uppercase).map(|(at, _)| at).chain([words.len()]).collect();
        let shared = starts
            .windows(2)
            .map(|it| words[it[0]..it[1]].to_lowercase())
            .filter(|it| it.len() > 2 && name.contains(it));
        shared.count() + 2 * usize::from((self.verb == "throw") == REFUSALS.iter().any(|it| name.contains(it)))
    }
}

/// A verb and its object, and whether it is what the act does not do.
fn outcome(method: &str, returns: &Type, case: &Case) -> (String, String, bool) {
    let said = |verb: &str, object: &str| (verb.to_owned(), pascal(object), false);
    if case.thrown.is_some() {
        return said("throw", "");
    }
    let whole = case.assertions.iter().find(|it| it.root == Root::Result && it.actual == Expr::Unknown);
    let result = match whole.map(|it| &it.expected) {
        Some(Expected::Equal(Expr::Literal(value @ (Literal::Null | Literal::Boolean(_))))) => Some(value.text()),
        Some(Expected::Equal(Expr::Field { name, .. })) => Some(name.clone()),
        Some(expected) if expected.is_blank() && returns.unboxed().is_some() => Some("zero".to_owned()),
        Some(expected) if expected.is_blank() => Some("empty".to_owned()),
        _ => None,
    };
    let made = case.verifications.iter().find(|it| {
        it.times > 0
            && case.stubs().all(|stub| stub.method != it.method || !matches!(stub.reactions[0], Reaction::Throw(_)))
    });
    let is_the_result = |it: &&StubCall| match (whole.map(|it| &it.expected), &it.reactions[..]) {
        (Some(Expected::Equal(value)), [Reaction::Return(own)]) => value == own,
        _ => false,
    };
    let passed_on =
        case.stubs().find(is_the_result).filter(|it| matches!(it.mock, Expr::Named(_)) && !it.mock.is_arguments());
    let result = result.or(passed_on.map(|it| format!("{}Of{}", it.method.property(), pascal(&it.mock.to_string()))));
    match (result, made.or(case.verifications.first())) {
        (Some(result), _) => said("return", &result),
        _ if case.assertions.iter().any(|it| it.root == Root::Result) => {
            let carried =
                if returns.is_jdk() || returns.arguments().len() != 1 { returns.clone() } else { returns.argument(0) };
            said(
                "return",
                &Some(name_for(&carried))
                    .filter(|it| !it.starts_with("value") && (!carried.is_jdk() || !carried.arguments().is_empty()))
                    .unwrap_or("result".to_owned()),
            )
        }
        (None, Some(call)) if made.is_none() && call.times > 0 => ("throw".to_owned(), String::new(), true),
        (None, Some(call)) if method.starts_with(&call.method.name) && matches!(call.mock, Expr::Named(_)) => {
            ("delegate".to_owned(), format!("To{}", pascal(&call.mock.to_string())), call.times == 0)
        }
        (None, Some(call)) => {
            let (verb, rest) =
                call.method.name.split_at(call.method.name.find(char::is_uppercase).unwrap_or(call.method.name.len()));
            let rest = rest.split("By").next().unwrap_or(rest);
            let first =
                call.method.parameters.first().map(name_for).filter(|it| rest.is_empty() && !it.starts_with("value"));
            let verb = if verb.is_empty() || ["on", "is", "has", "exists"].contains(&verb) {
                format!("call {verb}")
            } else {
                verb.to_owned()
            };
            let (verb, further) = verb.split_once(' ').unwrap_or((&verb, ""));
            (verb.to_owned(), pascal(further) + &pascal(first.as_deref().unwrap_or(rest)), call.times == 0)
        }
        (None, None) => {
            let getter = case.assertions.first().and_then(|it| it.actual.method());
            said("update", &getter.map_or(String::new(), |it| it.property()))
        }
    }
}

fn third_person(verb: &str) -> String {
    match verb.strip_suffix('y').filter(|stem| !stem.ends_with(['a', 'e', 'o', 'u'])) {
        Some(stem) => format!("{stem}ies"),
        None if ["s", "sh", "ch", "x", "o"].iter().any(|it| verb.ends_with(it)) => format!("{verb}es"),
        None => format!("{verb}s"),
    }
}

/// Its letters and digits, with a capital for each word. Any text gives a part of an identifier.
pub(super) fn pascal(text: &str) -> String {
    let capitalised = |word: &str| {
        let word = if word.contains(char::is_lowercase) { word.to_owned() } else { word.to_lowercase() };
        word[..1].to_uppercase() + &word[1..]
    };
    text.split(|it: char| !it.is_ascii_alphanumeric()).filter(|it| !it.is_empty()).take(5).map(capitalised).collect()
}
