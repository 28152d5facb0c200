//! The ways in which a stub falls behind the code that it stands for, as edits of a sound one.

use std::ops::Range;

use rand::Rng;
use rand::seq::SliceRandom;
use serde::{Deserialize, Serialize};
use source::{Outline, StubOutline};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    /// The code makes a call that it did not make before.
    Dropped,
    Renamed,
    /// The method has gained a parameter.
    ShortOfAnArgument,
    /// The method's result is now wrapped.
    Unwrapped,
    /// A literal that is matched or returned is out of date.
    StaleLiteral,
}

pub struct Breakage {
    pub kind: Kind,
    range: Range<usize>,
    text: String,
}

const WRAPPERS: [&str; 5] = ["Optional.of(", "completedFuture(", "List.of(", "singletonList(", "singleton("];

impl Breakage {
    /// Ordered by a drawn order of kinds, so that a kind is not favoured for having many places.
    pub fn all(text: &str, outline: &Outline, random: &mut impl Rng) -> Vec<Self> {
        let mut kinds = [Kind::Dropped, Kind::Renamed, Kind::ShortOfAnArgument, Kind::Unwrapped, Kind::StaleLiteral];
        kinds.shuffle(random);
        let mut all: Vec<_> = outline.stubs.iter().flat_map(|stub| Self::of(text, stub)).collect();
        all.shuffle(random);
        all.sort_by_key(|breakage| kinds.iter().position(|kind| *kind == breakage.kind));
        all
    }

    fn of(text: &str, stub: &StubOutline) -> Vec<Self> {
        let edit = |kind, range: &Range<usize>, text: String| Self { kind, range: range.clone(), text };
        let mut all = vec![edit(Kind::Dropped, &stub.statement, String::new())];
        all.extend(stub.name.iter().map(|name| edit(Kind::Renamed, name, format!("{}V", &text[name.clone()]))));
        if let Some((last, others)) = stub.arguments.split_last() {
            let start = others.last().map_or(last.start, |before| before.end);
            all.push(edit(Kind::ShortOfAnArgument, &(start..last.end), String::new()));
        }
        for value in &stub.values {
            all.extend(unwrapped(&text[value.clone()]).map(|inner| edit(Kind::Unwrapped, value, inner.to_owned())));
        }
        for literal in stub.arguments.iter().chain(&stub.values) {
            all.extend(stale(&text[literal.clone()]).map(|old| edit(Kind::StaleLiteral, literal, old)));
        }
        all
    }

    /// An engine remembers the renamings that it has repaired, so each seed gets another old name.
    pub fn apply(&self, original: &str, seed: u64) -> String {
        let version = if self.kind == Kind::Renamed { seed.to_string() } else { String::new() };
        [&original[..self.range.start], &self.text, &version, &original[self.range.end..]].concat()
    }
}

fn unwrapped(value: &str) -> Option<&str> {
    let (head, rest) = value.split_at(value.find('(')? + 1);
    let inner = rest.strip_suffix(')').filter(|_| WRAPPERS.iter().any(|wrapper| head.ends_with(wrapper)))?;
    // In `List.of(a).subList(b)` the last parenthesis is not the wrapper's.
    let depth = inner.chars().try_fold(0_usize, |depth, letter| match letter {
        '(' => Some(depth + 1),
        ')' => depth.checked_sub(1),
        _ => Some(depth),
    });
    (depth == Some(0) && !inner.trim().is_empty()).then_some(inner)
}

fn stale(literal: &str) -> Option<String> {
    if let Ok(flag) = literal.parse::<bool>() {
        return Some((!flag).to_string());
    }
    let digits = literal.trim_end_matches(['L', 'l']);
    if let Ok(number) = digits.parse::<i32>() {
        return Some(format!("{}{}", number.checked_add(7)?, &literal[digits.len()..]));
    }
    let content = literal.strip_prefix('"')?.strip_suffix('"')?;
    (!content.contains('"')).then(|| "\"out of date\"".to_owned())
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;
    use source::File;

    use super::*;

    const TEST: &str = "import a.User;\nimport a.Users;\nclass T { Users users;\n@Test void t() {\n\
        User user = new User();\nuser.setAge(3);\nwhen(users.find(\"ann\", 1L)).thenReturn(Optional.of(user));\nact();\n} }";

    fn outline() -> (File, Outline) {
        let file = File::parse(TEST).unwrap();
        let outline = Outline::of(&file, &file.methods()[0]);
        (file, outline)
    }

    #[test]
    fn stubs_take_their_locals_and_imports_with_them() {
        let (file, outline) = outline();
        let stripped = file.without(&outline.stub_code());
        assert_eq!(stripped, "import a.Users;\nclass T { Users users;\n@Test void t() {\nact();\n} }");
    }

    #[test]
    fn a_stub_is_broken_in_every_way_that_fits_it() {
        let all = Breakage::all(TEST, &outline().1, &mut rand_pcg::Pcg64::seed_from_u64(0));
        let mut stubs: Vec<_> = all.iter().map(|it| it.apply(TEST, 2).lines().nth(6).unwrap().to_owned()).collect();
        stubs.sort();
        let expected = [
            "",
            r#"when(users.find("ann")).thenReturn(Optional.of(user));"#,
            r#"when(users.find("ann", 1L)).thenReturn(user);"#,
            r#"when(users.find("ann", 8L)).thenReturn(Optional.of(user));"#,
            r#"when(users.find("out of date", 1L)).thenReturn(Optional.of(user));"#,
            r#"when(users.findV2("ann", 1L)).thenReturn(Optional.of(user));"#,
        ];
        assert_eq!(stubs, expected);
    }
}
