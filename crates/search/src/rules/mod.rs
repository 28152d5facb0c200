//! A rule reads the facts of one run and proposes programs to try next. It knows nothing of other rules, or of when its
//! proposals are run. Each is one file under `calls`, `values` or `repair`, and one line of [`RULES`].

pub(crate) mod assignment;
mod calls;
mod choices;
mod effects;
pub(crate) mod matchers;
mod proposal;
pub(crate) mod reactions;
#[cfg(test)]
mod recording;
pub(crate) mod repair;
mod values;

use crate::facts::Facts;
pub(crate) use proposal::Proposal;

pub(crate) struct Rule {
    pub name: &'static str,
    pub reads: Reads,
    pub propose: fn(&Facts) -> Vec<Proposal>,
}

/// The part of a run on which a rule's proposals depend.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reads {
    /// The values that were compared.
    Values,
    /// The calls that were made, and the properties and keys that were read.
    Path,
}

macro_rules! rules {
    ($($folder:ident::$name:ident reads $reads:ident,)*) => {
        &[$(Rule { name: stringify!($name), reads: Reads::$reads, propose: $folder::$name::propose },)*]
    };
}

/// Of two proposals of one cost, that of the earlier rule is run first.
pub(crate) const RULES: &[Rule] = rules![
    values::write_json reads Values,
    values::shape_json reads Values,
    values::match_all_parts reads Values,
    values::substitute reads Values,
    values::substitute_everywhere reads Values,
    values::solve_backwards reads Values,
    values::align_text reads Values,
    values::lengthen_list reads Values,
    values::extrapolate_number reads Values,
    values::fill_report reads Values,
    repair::retarget_stub reads Path,
    repair::retarget_all reads Path,
    calls::answer_with_fixture reads Path,
    calls::answer_checked_name reads Path,
    calls::throw_mapped reads Path,
    calls::throw_in_later_act reads Path,
    calls::advance_clock reads Path,
    calls::answer_call reads Path,
    calls::fill_captor reads Path,
    calls::fill_argument reads Path,
    calls::answer_later_act reads Path,
    calls::answer_by_arguments reads Path,
    calls::choose_among_calls reads Path,
    calls::narrow_stub reads Path,
    calls::change_reaction reads Path,
    calls::fail_first reads Path,
    calls::extend_sequence reads Path,
    calls::stub_again reads Path,
    calls::return_fresh reads Path,
    calls::drop_stub reads Path,
    calls::answer_all reads Path,
    calls::copy_neighbour reads Path,
    values::set_property reads Path,
    values::call_mutator reads Path,
    values::recast_item reads Path,
    values::resize_container reads Path,
    values::add_next_rows reads Path,
    values::add_entry reads Path,
    values::replace_value reads Path,
    values::swap_resource reads Path,
];

/// Some of the rules.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct RuleSet(u64);

impl RuleSet {
    pub const ALL: Self = Self((1 << RULES.len()) - 1);

    /// The set of one rule, if there is one of that name.
    pub fn named(name: &str) -> Option<Self> {
        RULES.iter().position(|rule| rule.name == name).map(|index| Self(1 << index))
    }

    pub fn names(self) -> impl Iterator<Item = &'static str> {
        self.rules().map(|(_, rule)| rule.name)
    }

    pub fn with(self, others: Self) -> Self {
        Self(self.0 | others.0)
    }

    pub fn without(self, others: Self) -> Self {
        Self(self.0 & !others.0)
    }

    /// Each of its rules, with the set of that rule alone.
    pub(crate) fn rules(self) -> impl Iterator<Item = (Self, &'static Rule)> {
        RULES
            .iter()
            .enumerate()
            .map(|(index, rule)| (Self(1 << index), rule))
            .filter(move |(one, _)| self.0 & one.0 != 0)
    }
}
