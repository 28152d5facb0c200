//! What a test's name says is there, and what it says is not.

use std::collections::BTreeSet;

use super::words::words;

const NEGATIONS: [&str; 9] = ["no", "not", "null", "missing", "unknown", "without", "non", "empty", "absent"];

/// A negation reaches no further than these.
const CONJUNCTIONS: [&str; 16] = [
    "with", "and", "or", "but", "when", "if", "given", "then", "should", "for", "on", "in", "to", "return", "returns",
    "throws",
];

/// After "not", they say that something is absent. Other words say what the code does not do.
const PRESENCES: [&str; 7] = ["found", "exist", "exists", "existent", "existing", "present", "specified"];

/// They deny the verb or the noun that follows them. The `t` is what is left of "doesn't".
const DENIALS: [&str; 7] = ["no", "not", "never", "without", "doesnt", "dont", "t"];
const FAILURES: [&str; 12] = [
    "exceptions",
    "errors",
    "fail",
    "fails",
    "failed",
    "failing",
    "failure",
    "throw",
    "throws",
    "thrown",
    "throwing",
    "raise",
];

#[derive(Default)]
pub(super) struct Title {
    pub has_negation: bool,
    pub speaks_of_failure: bool,
    affirmed: BTreeSet<String>,
    absences: Vec<Absence>,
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
    pub fn read(name: &str) -> Self {
        let mut title = Self::default();
        for part in name.replace("Without", "_No").replace("without", "_no").split(['_', ' ']).map(words) {
            part.split(|word| CONJUNCTIONS.contains(&word.as_str())).for_each(|clause| title.add(clause));
            if let Some(at) = part.iter().rposition(|word| ["with", "when", "given", "if"].contains(&word.as_str())) {
                title.condition = stems(&part[at + 1..]).filter(|word| word.len() > 2).collect();
            }
        }
        Self { speaks_of_failure: speaks_of_failure(&words(name)), ..title }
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

    pub fn has_a_condition_beside(&self, texts: &[String]) -> bool {
        let said: Vec<_> = texts.iter().flat_map(|text| words(text)).collect();
        !self.condition.is_empty() && stems(&said).all(|word| !self.condition.contains(&word))
    }

    /// Whether it has all the words of this name, out of the reach of any negation.
    pub fn affirms(&self, name: &str) -> bool {
        let name = words(name);
        !name.is_empty() && stems(&name).all(|word| self.affirmed.contains(&word))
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
    pub fn calls_any_absent(&self, noun: &str) -> bool {
        let noun: Vec<_> = stems(&words(noun)).collect();
        noun.iter().all(|word| !self.affirmed.contains(word))
            && self.absences.iter().any(|absence| matches!(absence, Absence::Before(words) if words.starts_with(&noun)))
    }

    pub fn words_in(&self, text: &str) -> BTreeSet<String> {
        stems(&words(text)).filter(|word| self.affirmed.contains(word)).collect()
    }
}

/// A denied failure, as in `shouldNotThrowAnException`, is denied up to the next conjunction.
fn speaks_of_failure(name: &[String]) -> bool {
    let is_failure = |word: &str| FAILURES.contains(&word) || word.ends_with("error") || word.ends_with("exception");
    let (mut is_denied, mut previous) = (false, "");
    for word in name.iter().map(String::as_str).filter(|word| !["to", "be", "an", "any"].contains(word)) {
        if is_failure(word) {
            is_denied |= DENIALS.contains(&previous);
            if !is_denied {
                return true;
            }
        } else if CONJUNCTIONS.contains(&word) {
            is_denied = false;
        }
        previous = word;
    }
    false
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
    fn a_denied_failure_is_none_up_to_the_next_conjunction() {
        for name in ["shouldNotThrow", "doesNotThrowAnIllegalStateException", "savesWithoutErrors", "should_never_fail"]
        {
            assert!(!Title::read(name).speaks_of_failure, "{name}");
        }
        for name in ["shouldNotThrowWhenTheMailFails", "notFoundThrows", "doesNotPropagateException"] {
            assert!(Title::read(name).speaks_of_failure, "{name}");
        }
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
