//! The rules, the sources of goals and the rewrites, by name, so that each can be switched off and measured.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use crate::goals::SOURCES;
use crate::rewrite::{AFTER_RESTORING, BEFORE_GOALS, LAST, WORDING};
use crate::rules::RULES;

static NAMES: LazyLock<Vec<&str>> = LazyLock::new(|| {
    let rewrites = [BEFORE_GOALS, WORDING, AFTER_RESTORING, LAST].into_iter().flatten().map(|it| it.name);
    let names = RULES.iter().map(|it| it.name).chain(SOURCES.iter().map(|it| it.name)).chain(rewrites);
    Vec::from_iter(BTreeSet::from_iter(names))
});

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct PartSet(u128);

impl PartSet {
    pub const ALL: Self = Self(u128::MAX);

    /// The set of one part, if there is one of that name.
    pub fn named(name: &str) -> Option<Self> {
        NAMES.iter().position(|it| *it == name).map(|index| Self(1 << index))
    }

    pub fn names(self) -> impl Iterator<Item = &'static str> {
        NAMES.iter().enumerate().filter(move |(index, _)| self.0 >> index & 1 == 1).map(|(_, name)| *name)
    }

    pub fn with(self, others: Self) -> Self {
        Self(self.0 | others.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_part_has_a_bit_of_its_own() {
        for name in PartSet::ALL.names() {
            assert_eq!(Vec::from_iter(PartSet::named(name).unwrap().names()), [name]);
        }
    }
}
