//! A new test's name: the method, what comes of it, and under which condition.

use stub::{Assertion, Case, Expected, Expr, Literal, Matcher, Root, Type, Verification};

use super::habits::{Habits, Naming};
use crate::render::naming::name_for;

/// The words by which a name says that its act throws.
const REFUSALS: [&str; 6] = ["throw", "reject", "refus", "fail", "exception", "invalid"];

/// The name of a method that begins with another word may not begin with a verb.
const VERBS: &str = "add cancel change clear close create delete execute insert notify persist publish put register remove \
                     reset save schedule send set start stop store submit update validate write";
const WORDS_OF_A_MESSAGE: usize = 7;

/// What sets a test apart from that of the main path.
#[derive(Clone, PartialEq, Eq)]
pub enum Circumstance {
    /// As in `StatusIsPaid`.
    Condition(String),
    /// Nothing is found where a value of this type is sought.
    Missing(Type),
    /// The method of this name finds nothing.
    Fruitless(String),
    /// A stub throws an exception of this class.
    Thrown(Type),
    /// The method of this name throws.
    Failing(String),
    /// A mock calls the method of this name on a listener of the code's.
    CalledBack(String),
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
            Circumstance::Fruitless(method) => pascal(method) + "FindsNothing",
            Circumstance::Thrown(class) => format!("Throws{}", class.simple_name()),
            Circumstance::Failing(method) => pascal(method) + "Fails",
            Circumstance::CalledBack(method) => pascal(method) + "IsCalled",
        };
        let (verb, object, is_denied) = outcome(method, returns, case, !circumstances.is_empty());
        let condition = circumstances.iter().map(words).collect::<Vec<_>>().join("And");
        Self { method: method.to_owned(), verb, object, is_denied, condition, history: String::new() }
    }

    pub fn after<'m>(self, methods: impl Iterator<Item = &'m str>) -> Self {
        Self { history: methods.map(pascal).collect::<Vec<_>>().join("And"), ..self }
    }

    /// With the first words of the exception's message, if the case checks one.
    pub fn saying(self, case: &Case) -> Option<Self> {
        let parts = case.assertions.iter().filter(|_| case.thrown.is_some()).flat_map(|it| it.expected.exprs());
        let message = case
            .message
            .iter()
            .chain(parts)
            .find_map(|it| it.literal().filter(|it| it.ty() == Some(Type::string())))?;
        let text = message.text().replace('\'', "");
        let clause = text.split([':', '.', ',', '!', '(', '[']).next()?.split(" as ").next()?.split(" when ").next()?;
        let mut words: Vec<_> = clause.split_whitespace().take(WORDS_OF_A_MESSAGE).collect();
        while words.pop_if(|it| it.len() < 3 || ["the", "for", "with", "not"].contains(&&**it)).is_some() {}
        let object: String = words.into_iter().map(pascal).collect();
        (!object.is_empty()).then(|| Self { verb: "fail".to_owned(), object: format!("With{object}"), ..self })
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
type Outcome = (String, String, bool);

fn said(verb: &str, object: &str) -> Outcome {
    (verb.to_owned(), pascal(object), false)
}

/// The name of a test that `is_a_variant` of the main one tells of the first part that it checks.
fn outcome(method: &str, returns: &Type, case: &Case, is_a_variant: bool) -> Outcome {
    let on_result: Vec<_> = case.assertions.iter().filter(|it| it.root == Root::Result).collect();
    let given: Vec<_> = case.program.slots().into_iter().map(|it| it.expr).collect();
    let is_an_echo =
        |it: &Assertion| matches!(&it.expected, Expected::Equal(value @ Expr::Field { .. }) if given.contains(value));
    let mut parts: Vec<_> = case.assertions.iter().filter(|it| !is_an_echo(it)).collect();
    parts.retain(|it| is_a_variant || on_result.len() == 1 && it.root == Root::Result && constant(it).is_some());
    parts.sort_by_key(|it| (it.is_kept, it.expected.is_blank()));
    let part = parts.into_iter().find_map(part_that_is_set);
    let whole = on_result.iter().find(|it| it.actual == Expr::Unknown && it.each.is_none()).and_then(|it| constant(it));
    match () {
        () if case.thrown.is_some() => said("throw", ""),
        () if whole.is_some() => said("return", &whole.unwrap_or_default()),
        () if case.program.throws() > 0 && on_result.is_empty() => ("throw".to_owned(), String::new(), true),
        () if part.is_some() => part.unwrap_or_default(),
        () if is_a_variant && case.verifications.iter().any(|it| it.times == 0) => effect(method, case, true),
        () if !on_result.is_empty() => said("return", &result(method, returns)),
        () => effect(method, case, false),
    }
}

/// A word for what it expects, if that is one of few values.
fn constant(assertion: &Assertion) -> Option<String> {
    match &assertion.expected {
        Expected::Equal(Expr::Literal(value @ (Literal::Null | Literal::Boolean(_)))) => Some(value.text()),
        Expected::Equal(Expr::Field { name, .. }) => Some(name.clone()),
        expected if expected.is_blank() && assertion.ty.unboxed().is_some() => Some("zero".to_owned()),
        expected => expected.is_blank().then(|| "empty".to_owned()),
    }
}

fn part_that_is_set(assertion: &Assertion) -> Option<Outcome> {
    let getter = assertion.actual.method().filter(|it| it.parameters.is_empty() && it.name != "get")?;
    if assertion.is_kept {
        return Some(said("keep", &getter.property()));
    }
    let Some(value) = constant(assertion) else {
        return (assertion.root != Root::Result).then(|| said("set", &getter.property()));
    };
    let (property, value) = (pascal(&getter.property()), pascal(&value));
    if assertion.root == Root::Result
        && matches!(assertion.expected, Expected::Equal(Expr::Field { .. }))
        && property.starts_with("Status")
    {
        return Some(said("return", &value));
    }
    let (verb, link) = if assertion.expected.is_blank() { ("leave", "") } else { ("set", "To") };
    Some((verb.to_owned(), format!("{property}{link}{value}"), false))
}

/// A noun from the type, or else from the method's name.
fn result(method: &str, returns: &Type) -> String {
    let is_a_wrapper = !returns.is_jdk() && returns.arguments().len() == 1 && !returns.argument(0).is_jdk();
    match name_for(returns) {
        _ if is_a_wrapper && returns.simple_name().contains("Page") => {
            format!("pageOf{}s", pascal(&name_for(&returns.argument(0))))
        }
        _ if is_a_wrapper => name_for(&returns.argument(0)),
        own if own.starts_with("value") || returns.name().starts_with("java.math.") => {
            let noun = method.trim_start_matches(char::is_lowercase);
            let end = ["By", "For", "From", "With", "To"].iter().filter_map(|it| noun.find(it)).min();
            Some(&noun[..end.unwrap_or(noun.len())])
                .filter(|it| !it.is_empty())
                .map_or_else(|| if returns.is_string() { "text" } else { "value" }.to_owned(), str::to_owned)
        }
        own => own,
    }
}

/// By the call that the test verifies, or else by the property that it checks.
fn effect(method: &str, case: &Case, is_denied: bool) -> Outcome {
    let says_little = |it: &Verification| it.matchers.iter().all(Matcher::is_wildcard);
    let is_captured = |at: usize| {
        case.assertions.iter().any(|it| matches!(it.root, Root::Argument { verification, .. } if verification == at))
    };
    let calls = case.verifications.iter().enumerate().rev();
    let call = calls
        .min_by_key(|(at, it)| ((it.times == 0) != is_denied, says_little(it) && !is_captured(*at)))
        .map(|(_, it)| it);
    let Some(call) = call else {
        let getter = case.assertions.last().and_then(|it| it.actual.method());
        return said("update", &getter.map_or(String::new(), |it| it.property()));
    };
    let name = &call.method.name;
    let (verb, rest) = name.split_at(name.find(char::is_uppercase).unwrap_or(name.len()));
    let rest = rest.split("By").next().unwrap_or(rest);
    let first = call.method.parameters.first().filter(|_| call.matchers.len() == 1).map(name_for);
    let first = first.filter(|it| !it.starts_with("value"));
    let object = Some(rest.to_owned()).filter(|it| !it.is_empty()).or(first).unwrap_or_default();
    let is_an_echo =
        method.starts_with(name.as_str()) && !rest.is_empty() || method.starts_with(verb) && object.is_empty();
    let (verb, object) = match verb {
        _ if is_an_echo && matches!(call.mock, Expr::Named(_)) => {
            ("delegate", format!("To{}", pascal(&call.mock.to_string())))
        }
        _ if object.is_empty() || !VERBS.split_whitespace().any(|it| it == verb) => ("call", pascal(name)),
        _ => (verb, pascal(&object)),
    };
    (verb.to_owned(), object, call.times == 0)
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

#[cfg(test)]
mod tests {
    use stub::{Container, Method, Program};

    use super::*;
    use crate::{Framework, Libraries};

    fn name(assertions: Vec<Assertion>, verified: &[&str]) -> String {
        let verification = |name: &&str| Verification {
            mock: Expr::Named("desk".into()),
            method: Method::new(Type::class("Desk"), name, vec![Type::string()], "void".parse().unwrap()).into(),
            matchers: vec![Matcher::Eq(Expr::string("a"))],
            times: 1,
        };
        let verifications = verified.iter().map(verification).collect();
        let (program, idle_settings) = (Program::default(), Vec::new());
        let case = Case { program, thrown: None, message: None, assertions, verifications, idle_settings };
        let frameworks = vec![Framework::Jupiter];
        let libraries =
            Libraries { frameworks, has_assertj: false, has_mockito_extension: true, has_assert_throws: true };
        Title::new("bookSeat", &"int".parse().unwrap(), &case, &[]).name(&Habits::of(&[], libraries))
    }

    #[test]
    fn only_a_verb_is_conjugated() {
        assert_eq!(name(Vec::new(), &["sendTicket"]), "bookSeatSendsTicket");
        assert_eq!(name(Vec::new(), &["lobbyUpdate"]), "bookSeatCallsLobbyUpdate");
    }

    #[test]
    fn an_optional_of_zero_is_not_empty() {
        let optional = |items: Vec<Expr>| {
            let expected =
                Expected::Items { kind: Container::Optional, element: Type::object(), items, is_ordered: true };
            vec![Assertion {
                root: Root::Result,
                actual: Expr::Unknown,
                ty: Type::object(),
                expected,
                each: None,
                is_kept: false,
            }]
        };
        assert_eq!(name(optional(Vec::new()), &[]), "bookSeatReturnsEmpty");
        assert_eq!(name(optional(vec![Literal::int(0).into()]), &[]), "bookSeatReturnsSeat");
    }
}
