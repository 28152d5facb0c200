//! Changes of wording. Each is a pure function from a draft to its variants, the best first, and a line in a table. A run
//! checks every variant, so a rewrite may guess. None decides what the test is about, and none looks at the score.

mod builders;
mod chains;
mod helpers;
mod keys;
mod layout;
pub(crate) mod matchers;
pub(crate) mod mends;
mod names;
mod plain_values;
mod reactions;
mod real_containers;
mod real_objects;
pub(crate) mod relative_times;
mod samples;
mod spelling;
mod texts;
mod users_matchers;

use stub::{Expr, Program, Slot};

use crate::facts::draft::Draft;
use crate::values::ValuePool;

pub(crate) struct Rewrite {
    pub name: &'static str,
    task: Task,
    pub keeps: Keeps,
    pub variants: fn(&Draft) -> Vec<Program>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Task {
    Both,
    Generation,
    Repair,
}

/// What the run of a variant must show.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Keeps {
    /// It passes, every branch goes as before, and the stubs answer the calls that they did.
    Path,
    /// It passes, and the code catches no more exceptions. For data and stubs that are the user's own.
    Pass,
    /// It passes, and one more of the user's stubs answers a call.
    Mend,
}

impl Rewrite {
    pub fn serves(&self, pool: &ValuePool) -> bool {
        self.task != if pool.model.repairing { Task::Generation } else { Task::Repair }
    }
}

/// A rewrite that is marked `each` gives another expression for one value of the program, if it has one.
macro_rules! table {
    ($($task:ident $keeps:ident $file:ident::$name:ident $($each:ident)?,)*) => {
        &[$(Rewrite { name: stringify!($name), task: Task::$task, keeps: Keeps::$keeps, variants: table!(@ $file::$name $($each)?) },)*]
    };
    (@ $file:ident::$name:ident) => { $file::$name };
    (@ $file:ident::$name:ident each) => { |draft| each(draft, $file::$name) };
}

/// They put a winner into a form from which parts can be taken away.
pub(crate) const BEFORE_GOALS: &[Rewrite] = table![
    Repair Pass mends::release_broken_stubs,
    Repair Mend mends::revive_broken_stubs,
    Repair Pass mends::revert_needless_mends,
    Both Pass layout::drop_unused_stubs,
    Generation Path keys::stub_each_key,
    Generation Path layout::stub_before_each_act,
];

/// Values come first, since matchers name them, and the layout last.
pub(crate) const WORDING: &[Rewrite] = table![
    Repair Path mends::move_unused_stubs,
    Repair Path users_matchers::take_back_matchers,
    Generation Path chains::return_the_same_mock,
    Generation Pass reactions::pass_clean_texts_on,
    Generation Pass reactions::give_responses_a_status,
    Generation Pass real_objects::read_fixture_files,
    Both Pass real_objects::build_real_objects,
    Generation Path real_objects::replace_idle_mocks,
    Generation Pass reactions::replace_real_methods,
    Generation Path reactions::name_returned_arguments,
    Generation Path plain_values::plain_text each,
    Generation Path plain_values::more_than_a_prefix each,
    Generation Path plain_values::plain_number each,
    Generation Pass plain_values::spell_flags,
    Generation Path plain_values::wide_margin each,
    Generation Path reactions::spell_out_deciding_defaults,
    Generation Path samples::fill_null_arguments,
    Generation Path samples::sample_for_an_odd_text each,
    Generation Path samples::id_of_its_own each,
    Generation Path helpers::fill_by_helpers,
    Generation Path texts::spell_addresses,
    Generation Path texts::begin_with_the_prefix,
    Generation Pass plain_values::keep_declared_defaults,
    Generation Path samples::fill_blank each,
    Generation Path keys::key_that_found_it each,
    Generation Path keys::request_that_found_it each,
    Generation Path reactions::spell_out_what_is_denied,
    Repair Path users_matchers::realign_matchers,
    Both Path matchers::narrow_matchers,
    Generation Path reactions::return_the_matched_argument,
    Both Path layout::order_by_first_call,
    Both Path layout::gather_stubs,
    Both Path names::name_values,
    Both Path names::make_immutable,
    Both Path layout::stub_before_each_act,
    Both Path layout::drop_repeated_stubs,
    Generation Path layout::stub_before_the_block,
    Generation Pass layout::choose_stubbing_form,
    Generation Path samples::number_samples_in_order,
    Generation Path helpers::use_helpers,
    Generation Path names::name_numbers,
    Both Path builders::order_setters,
    Generation Path builders::use_builders,
    Both Pass layout::drop_unused_stubs,
];

/// These see the user's sound stubs as statements again.
pub(crate) const AFTER_RESTORING: &[Rewrite] = table![
    Repair Mend mends::revive_missed_stubs,
    Repair Path users_matchers::keep_exact_matchers,
    Repair Pass mends::follow_unused_stubs,
    Both Pass matchers::satisfy_strict_stubs,
];

/// Runs show no calls on the mocks that a default answer makes, so nothing can be read from a draft after these.
pub(crate) const LAST: &[Rewrite] = table![
    Generation Path chains::shorten_chains,
    Generation Path names::name_repeated_texts,
];

/// What an audit does to a stub that accepts any argument.
pub(crate) const NARROWING: &[Rewrite] = table![Repair Path matchers::name_wildcards,];

fn each(draft: &Draft, other: fn(&Draft, &Slot) -> Option<Expr>) -> Vec<Program> {
    draft.values().iter().filter_map(|slot| Some(draft.with(slot, &other(draft, slot)?))).collect()
}
