//! A rule reads the facts of one run and proposes programs to try next. It knows nothing of other rules, or of when its
//! proposals are run. Each is one file under `calls`, `values` or `repair`, and one line of [`RULES`].

pub(crate) mod assignment;
mod calls;
pub(crate) mod choices;
mod effects;
pub(crate) mod matchers;
mod proposal;
pub(crate) mod reaction_choice;
pub(crate) mod reactions;
pub(crate) mod repair;
mod values;

use crate::facts::Facts;
pub(crate) use calls::advance_clock::ACTS_OF_A_CLOCK;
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
    values::suit_parser reads Values,
    values::write_json reads Values,
    values::shape_json reads Values,
    values::match_all_parts reads Values,
    values::substitute reads Values,
    values::solve_backwards reads Values,
    values::align_text reads Values,
    values::lengthen_list reads Values,
    values::extrapolate_number reads Values,
    values::fill_report reads Values,
    repair::retarget_stub reads Path,
    repair::retarget_all reads Path,
    calls::answer_with_fixture reads Path,
    calls::throw_mapped reads Path,
    calls::throw_in_later_act reads Path,
    calls::advance_clock reads Path,
    calls::answer_call reads Path,
    calls::fill_captor reads Path,
    calls::fill_argument reads Path,
    calls::answer_later_act reads Path,
    calls::answer_by_arguments reads Path,
    calls::choose_among_calls reads Path,
    calls::change_reaction reads Path,
    calls::extend_sequence reads Path,
    calls::extend_callback reads Path,
    calls::stub_again reads Path,
    calls::return_fresh reads Path,
    calls::answer_all reads Path,
    calls::copy_neighbour reads Path,
    values::set_property reads Path,
    values::call_mutator reads Path,
    values::recast_item reads Path,
    values::resize_container reads Path,
    values::add_next_rows reads Path,
    values::add_entry reads Path,
    values::replace_value reads Path,
];

/// What the rules that are `on` propose, the cheapest first. Where only a run's values are new, only the rules that read
/// those are asked.
pub(crate) fn proposals(facts: &Facts, is_on: &dyn Fn(&str) -> bool, new: Reads) -> Vec<(&'static Rule, Proposal)> {
    let asked = RULES.iter().filter(|rule| is_on(rule.name) && (new == Reads::Path || rule.reads == new));
    let mut all: Vec<_> = asked.flat_map(|rule| (rule.propose)(facts).into_iter().map(move |it| (rule, it))).collect();
    all.sort_by(|(_, a), (_, b)| a.cost.total_cmp(&b.cost));
    all
}
