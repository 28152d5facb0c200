//! Texts that say what they are for.

use super::words::words;
use crate::intent::vocabulary::Topic;

/// Of a name with more words, the last two say what a value is.
const MOST_WORDS: usize = 3;

/// A base address that says what it is for: `http://billing.test` for `billingBaseUrl`.
pub(crate) fn address(label: &str) -> String {
    let is_telling =
        |word: &String| word.is_ascii() && !Topic::Address.has(word) && !["base", "host"].contains(&&**word);
    format!("http://{}.test", words(label).into_iter().find(is_telling).as_deref().unwrap_or("example"))
}

/// A string that says what it is for: `city` for `findCityById`.
pub(crate) fn sample(label: &str) -> String {
    const VERBS: [&str; 23] = [
        "execute",
        "call",
        "invoke",
        "apply",
        "load",
        "extract",
        "read",
        "fetch",
        "query",
        "select",
        "build",
        "create",
        "generate",
        "resolve",
        "look",
        "up",
        "out",
        "to",
        "next",
        "filter",
        "normalize",
        "list",
        "all",
    ];
    let ends = ["By", "From", "For", "With", "Of"]
        .into_iter()
        .filter_map(|word| label.find(word).filter(|at| !label[at + word.len()..].starts_with(char::is_lowercase)));
    let mut words = words(&label[..ends.min().unwrap_or(label.len())]);
    // In `queryString`, the first word is no verb.
    if words != ["query", "string"] {
        words.retain(|word| !VERBS.contains(&word.as_str()));
    }
    if words.len() > MOST_WORDS {
        words.drain(..words.len() - 2);
    }
    let capitalised = words
        .iter()
        .skip(1)
        .flat_map(|word| word.chars().take(1).flat_map(char::to_uppercase).chain(word.chars().skip(1)));
    let noun: String = words.first().into_iter().flat_map(|word| word.chars()).chain(capitalised).collect();
    match words.last().map(String::as_str) {
        // A servlet's request has only the path there.
        Some("uri") if noun == "requestUri" => format!("/{noun}"),
        Some("url" | "uri") => address(&noun),
        Some("path") => format!("/{noun}"),
        last if last == Some("ip") || ["hostAddress", "remoteAddr", "ipAddress"].contains(&noun.as_str()) => {
            "10.0.0.1".to_owned()
        }
        Some("email") => "user1@example.com".to_owned(),
        _ if noun.chars().count() < 2 => "value".to_owned(),
        _ => noun,
    }
}
