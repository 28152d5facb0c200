//! With `ABLATE=1`, finds for each rule, source of goals and rewrite a marked test that comes out otherwise without it.

use std::collections::BTreeMap;
use std::sync::Mutex;

use stubcoder_engine::{Error, PartSet, Request, Settings};

use crate::project::Answer;

/// The JVM is warm, and a search that lacks the rule that it needs takes all of its time.
const TIMEOUT_SECONDS: u64 = 6;

/// The first test that needs each part.
static NEEDED: Mutex<BTreeMap<&str, String>> = Mutex::new(BTreeMap::new());

fn is_asked_for() -> bool {
    std::env::var_os("ABLATE").is_some_and(|it| it == "1")
}

/// Asks again without each part that the answer used, and that no test has needed yet.
pub fn measure(
    test: &str,
    request: &Request,
    answer: &Answer,
    ask: impl Fn(&Request) -> Result<Answer, Error>,
) -> Result<(), Error> {
    let mut needed = NEEDED.lock().unwrap();
    for part in answer.finding.effort.parts_used.names().filter(|_| is_asked_for()) {
        let switched_off = PartSet::named(part).unwrap();
        let settings = Settings { switched_off, timeout_seconds: TIMEOUT_SECONDS, ..request.settings.clone() };
        if !needed.contains_key(part) && ask(&Request { settings, ..request.clone() })?.text != answer.text {
            needed.insert(part, test.to_owned());
        }
    }
    Ok(())
}

pub fn report() {
    let needed = NEEDED.lock().unwrap();
    for part in PartSet::ALL.names().filter(|_| is_asked_for()) {
        eprintln!("{part:32} {}", needed.get(part).map_or("NO TEST NEEDS IT", String::as_str));
    }
}
