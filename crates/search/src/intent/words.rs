//! Names as words, and how alike two names are.

/// Names that share this part of their words are about one thing.
pub(crate) const LIKE_NAME: f64 = 0.4;
/// The distance of two names that share a word.
pub(crate) const RELATED_NAME: f64 = 0.5;

/// The lower-case words of a camel-case or snake-case name, without those that say nothing.
pub(crate) fn words(name: &str) -> Vec<String> {
    let mut words = vec![String::new()];
    let mut after_lower = false;
    for (at, letter) in name.char_indices() {
        // The last capital of several begins the next word, as in `IOException`, but not a plural, as in `URLs`.
        let rest: String = name[at..].chars().skip(1).take_while(|it| it.is_lowercase()).take(2).collect();
        if !letter.is_alphabetic() || letter.is_uppercase() && (after_lower || !rest.is_empty() && rest != "s") {
            words.push(String::new());
        }
        after_lower = letter.is_lowercase();
        if let Some(word) = words.last_mut().filter(|_| letter.is_alphabetic()) {
            word.extend(letter.to_lowercase());
        }
    }
    words.retain(|word| {
        !["", "get", "set", "is", "some", "the", "a", "mock", "test", "find", "by"].contains(&word.as_str())
    });
    words
}

/// How much two names share, from 0 to 1.
pub(crate) fn affinity(a: &str, b: &str) -> f64 {
    let (a, b) = (words(a), words(b));
    let shared =
        a.iter().filter(|word| b.iter().any(|other| other.trim_end_matches('s') == word.trim_end_matches('s'))).count();
    shared as f64 / a.len().max(b.len()).max(1) as f64
}

/// How far a method's name is from an earlier one, from 0 to 1.
pub(crate) fn names(old: &str, new: &str) -> f64 {
    let edits = levenshtein::levenshtein(old, new) as f64 / old.len().max(new.len()).max(1) as f64;
    f64::midpoint(edits, if old == new { 0.0 } else { 1.0 - affinity(old, new) })
}

#[cfg(test)]
mod tests {
    use super::{names, words};

    #[test]
    fn capitals_in_a_row_end_before_the_next_word() {
        assert_eq!(words("sendsURLsToAHostOnIOError"), ["sends", "urls", "to", "host", "on", "io", "error"]);
    }

    #[test]
    fn a_renamed_method_is_nearer_than_another() {
        assert!(names("fetchUser", "findUser") < names("fetchUser", "countOrders"));
    }
}
