//! What a test's name says is there, and what it says is not.

use std::collections::BTreeSet;

use stub::{Answerer, Call, Container, Expr, Literal, Observation, TestModel, Value};

use crate::distance::words;

const NEGATIONS: [&str; 9] = ["no", "not", "null", "missing", "unknown", "without", "non", "empty", "absent"];
/// A negation reaches no further than these.
const CONJUNCTIONS: [&str; 16] = [
    "with", "and", "or", "but", "when", "if", "given", "then", "should", "for", "on", "in", "to", "return", "returns",
    "throws",
];
/// After "not", they say that something is absent. Other words say what the code does not do.
const PRESENCES: [&str; 7] = ["found", "exist", "exists", "existent", "existing", "present", "specified"];
/// They say that the code has little to do, though they deny nothing. Each is without its final s.
const SHORT_PATHS: [&str; 16] = [
    "default", "disable", "disabled", "off", "false", "skip", "skipped", "ignore", "ignored", "invalid", "blank",
    "zero", "none", "nothing", "never", "unset",
];

#[derive(Default)]
pub(crate) struct Title {
    affirmed: BTreeSet<String>,
    absences: Vec<Absence>,
    has_negation: bool,
    /// The words of its last clause that starts with "with", "when" or the like.
    condition: Vec<String>,
}

enum Absence {
    /// The words after a negation, as in `noOpenOrders`.
    Before(Vec<String>),
    /// Those in front of one, as in `ownerIsNull`.
    After(Vec<String>),
}

impl Title {
    pub fn of(model: &TestModel) -> Self {
        Self::read(&model.title)
    }

    fn read(name: &str) -> Self {
        let mut title = Self::default();
        for part in name.replace("Without", "_No").replace("without", "_no").split(['_', ' ']).map(words) {
            part.split(|word| CONJUNCTIONS.contains(&word.as_str())).for_each(|clause| title.add(clause));
            if let Some(at) = part.iter().rposition(|word| ["with", "when", "given", "if"].contains(&word.as_str())) {
                title.condition = stems(&part[at + 1..]).filter(|word| word.len() > 2).collect();
            }
        }
        title
    }

    fn add(&mut self, clause: &[String]) {
        let is_negation = |word: &String| NEGATIONS.contains(&word.as_str());
        let Some(at) = clause.iter().position(is_negation) else { return self.affirmed.extend(stems(clause)) };
        self.has_negation = true;
        let (before, mut after) = (&clause[..at], &clause[at + 1..]);
        if matches!(clause[at].as_str(), "not" | "non") {
            match after.first() {
                Some(word) if is_negation(word) => {
                    return self.affirmed.extend(stems(before).chain(stems(&after[1..])));
                }
                Some(word) if PRESENCES.contains(&word.as_str()) => after = &after[1..],
                _ => return,
            }
        }
        if after.is_empty() {
            self.absences.push(Absence::After(stems(before).collect()));
        } else {
            self.affirmed.extend(stems(before));
            self.absences.push(Absence::Before(stems(after).collect()));
        }
    }

    /// Whether it has a negation anywhere.
    pub fn denies(&self) -> bool {
        self.has_negation
    }

    /// Whether something is absent, off or left out, so that the code may rightly end early.
    pub fn tells_of_a_short_path(&self) -> bool {
        self.has_negation || SHORT_PATHS.iter().any(|word| self.affirmed.contains(*word))
    }

    /// Whether it states a condition of which no word is in any call of the run: its method, its type or its arguments.
    pub fn has_a_condition_beside(&self, run: &Observation) -> bool {
        let texts = run.calls.iter().flat_map(|call| {
            let own = [call.method.name.clone(), call.method.returns.to_string()];
            own.into_iter().chain(call.arguments.iter().map(Value::to_string))
        });
        let said: Vec<_> = texts.flat_map(|text| words(&text)).collect();
        !self.condition.is_empty()
            && !self.tells_of_a_short_path()
            && stems(&said).all(|word| !self.condition.contains(&word))
    }

    /// Whether it has all the words of this name, and denies nothing.
    pub fn affirms(&self, name: &str) -> bool {
        let name = words(name);
        !name.is_empty() && stems(&name).all(|word| self.affirmed.contains(&word)) && !self.has_negation
    }

    /// Whether it says that the thing of this name is null, missing or empty.
    pub fn calls_absent(&self, name: &str) -> bool {
        let name: Vec<_> = stems(&words(name)).collect();
        !name.is_empty()
            && self.absences.iter().any(|absence| match absence {
                Absence::Before(words) => words.starts_with(&name),
                Absence::After(words) => words.ends_with(&name),
            })
    }

    /// Whether it calls absent whatever is of this kind: `noToken` does, and `sessionTokenIsNull` does not.
    fn calls_any_absent(&self, noun: &str) -> bool {
        let noun: Vec<_> = stems(&words(noun)).collect();
        noun.iter().all(|word| !self.affirmed.contains(word))
            && self.absences.iter().any(|absence| matches!(absence, Absence::Before(words) if words.starts_with(&noun)))
    }

    /// The words that it affirms and that the text has too.
    pub fn words_in(&self, text: &str) -> BTreeSet<String> {
        stems(&words(text)).filter(|word| self.affirmed.contains(word)).collect()
    }

    /// Those in the call's method and in the texts that the code passes it. A method that shares a word with the class that
    /// calls it says nothing by that.
    pub fn words_of(&self, call: &Call) -> BTreeSet<String> {
        let is_the_codes = |value: &&Value| value.names.iter().all(|name| !matches!(name, Expr::Named(_)));
        let texts = call.arguments.iter().filter(is_the_codes).filter_map(|it| match it.literal()? {
            Literal::String(text) => Some(text),
            _ => None,
        });
        let of_the_file = call.place.as_ref().map(|place| self.words_in(&place.file)).unwrap_or_default();
        texts.flat_map(|text| self.words_in(text)).chain(&self.words_in(&call.method.name) - &of_the_file).collect()
    }

    /// Those of the calls to which a stub gave something.
    pub fn answered_words(&self, run: &Observation) -> BTreeSet<String> {
        let answered = run.calls.iter().filter(|call| call.answer != Answerer::Default && !call.returned.is_null());
        answered.flat_map(|call| self.words_of(call)).collect()
    }

    /// Whether it says that what the call asks for is absent.
    pub fn calls_answer_absent(&self, call: &Call) -> bool {
        let returns = call.method.returns.bound();
        let ty = Container::of(&returns).map_or(returns, |(_, element)| element);
        let property = call.method.property();
        self.calls_absent(&property)
            || words(&property).last().is_some_and(|noun| self.calls_any_absent(noun))
            || !ty.is_jdk() && self.calls_absent(ty.simple_name())
    }
}

fn stems(words: &[String]) -> impl Iterator<Item = String> {
    words.iter().map(|word| word.trim_end_matches('s').to_owned())
}

#[cfg(test)]
mod tests {
    use super::Title;

    #[test]
    fn a_negation_reaches_only_its_own_clause() {
        let title = Title::read("shipsWithSpareAddressAndNoPhoneNumber");
        assert!(title.calls_absent("phoneNumber") && !title.calls_absent("address"));
        assert_eq!(Vec::from_iter(title.words_in("findSpareAddressByPhone")), ["addre", "spare"]);
    }

    #[test]
    fn a_bare_noun_stands_for_all_of_its_kind() {
        assert!(Title::read("refusesWithNoToken").calls_any_absent("token"));
        assert!(!Title::read("refusesWhenSessionTokenIsNull").calls_any_absent("token"));
        assert!(!Title::read("renewsTokenWithNoTokenCached").calls_any_absent("token"));
    }

    #[test]
    fn a_negation_may_follow_what_it_denies() {
        assert!(Title::read("greetsWhenNickNameIsNull").calls_absent("getNickName"));
        assert!(Title::read("refund_orderNotFound").calls_absent("Order"));
        assert!(Title::read("greetsWithoutTitle").calls_absent("title"));
    }

    #[test]
    fn what_the_code_does_not_do_and_a_double_negation_deny_nothing() {
        assert!(!Title::read("shouldNotSaveUser").calls_absent("user"));
        assert!(!Title::read("nonEmptyBasket").calls_absent("basket"));
        assert!(!Title::read("lookUpReturnsNull").calls_absent("lookUp"));
    }
}
