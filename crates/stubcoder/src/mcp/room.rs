//! Keeps a reply short. It takes the first items of each list, and counts the rest.

use std::collections::BTreeMap;

use serde::Serialize;

/// As JSON. Clients cut a reply of over 25,000 tokens, and most get this one twice: as data and as text.
const REPLY_BYTES: usize = 28_000;
/// The rest is for the lists that explain the diff.
const DIFF_BYTES: usize = 20_000;
const ITEMS: usize = 20;
const TEXT_LETTERS: usize = 700;

pub struct Room {
    bytes: usize,
    pub omitted: BTreeMap<String, usize>,
}

impl Room {
    pub fn new() -> Self {
        Self { bytes: REPLY_BYTES, omitted: BTreeMap::new() }
    }

    /// Each may rest on those before it, so it ends at the first that is too long. None is cut.
    pub fn diff<'d>(&mut self, diffs: impl IntoIterator<Item = &'d str>) -> String {
        let diffs = diffs.into_iter().filter(|diff| !diff.is_empty());
        self.take("diffs", diffs, usize::MAX, DIFF_BYTES).concat()
    }

    pub fn list<T: Serialize>(&mut self, name: &str, items: impl IntoIterator<Item = T>) -> Vec<T> {
        self.take(name, items, ITEMS, REPLY_BYTES)
    }

    fn take<T: Serialize>(
        &mut self,
        name: &str,
        items: impl IntoIterator<Item = T>,
        most: usize,
        bytes: usize,
    ) -> Vec<T> {
        let (mut items, floor) = (Vec::from_iter(items), self.bytes.saturating_sub(bytes));
        let fits = |item: &&T| {
            let left = self.bytes.checked_sub(serde_json::to_string(item).map_or(0, |it| it.len()));
            left.filter(|left| *left >= floor).inspect(|left| self.bytes = *left).is_some()
        };
        let kept = items.iter().take(most).take_while(fits).count();
        self.omitted.extend((kept < items.len()).then(|| (name.to_owned(), items.len() - kept)));
        items.truncate(kept);
        items
    }
}

/// A long text by its start and its end, where a chain of exceptions has its cause and a message of ours its remedy.
pub fn short(text: &str) -> String {
    let letters: Vec<_> = text.chars().collect();
    if letters.len() <= TEXT_LETTERS {
        return text.to_owned();
    }
    let (start, end) = (&letters[..TEXT_LETTERS / 2], &letters[letters.len() - TEXT_LETTERS / 2..]);
    format!("{} … {}", String::from_iter(start), String::from_iter(end))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_list_keeps_its_first_items_and_counts_the_rest() {
        let mut room = Room::new();
        assert_eq!(room.list("few", 0..3), [0, 1, 2]);
        assert_eq!(room.list("many", 0..50), Vec::from_iter(0..20));
        assert_eq!(room.list("wide", vec!["x".repeat(10_000); 5]).len(), 2);
        assert_eq!(room.omitted, BTreeMap::from([("many".to_owned(), 30), ("wide".to_owned(), 3)]));
    }

    #[test]
    fn no_diff_is_cut_or_comes_without_those_before_it() {
        let (mut room, long) = (Room::new(), "+".repeat(DIFF_BYTES));
        assert_eq!(room.diff(["first\n", "", &long, "last\n"]), "first\n");
        assert_eq!(room.omitted["diffs"], 2);
    }

    #[test]
    fn a_long_text_keeps_both_ends() {
        let text = short(&format!("Wrapper {} Caused by é", "é".repeat(5000)));
        assert!(text.starts_with("Wrapper é") && text.ends_with("Caused by é") && text.chars().count() < 710);
    }
}
