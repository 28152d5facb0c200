//! From a program that passes to the one that the test's author would have written. Every change is checked by a run.

mod acts;
mod blanks;
mod chains;
mod challenge;
mod date_matchers;
mod draft;
mod elsewhere;
mod fixture_files;
mod found_rows;
mod fuller_path;
mod helpers;
mod idiom;
mod items;
mod keys;
mod margins;
mod matchers;
mod minimise;
mod named_answers;
mod named_constant;
mod named_default;
mod named_failure;
mod named_flag;
mod named_numbers;
mod named_retry;
mod odd_defaults;
mod open_calls;
mod operands;
mod placement;
mod plain_reactions;
mod plain_values;
mod real_containers;
mod real_objects;
mod relative_times;
mod repair;
mod repair_strength;
mod samples;
mod skipped_code;
mod spelling;
mod strengthen;
mod telling_values;

use stub::{Observation, Program};

use crate::facts::shortcuts::{self, Shortcut, merely_throws};
use crate::session::Session;
use crate::strength::Strength;
use draft::Draft;
pub use draft::Flaw;

pub struct Polished {
    pub program: Program,
    pub observation: Observation,
    /// The oracles would hold for other stubs that lead the code another way, or hardly run it.
    pub weak_oracle: bool,
    /// Nothing in a repair, if the strategy is one of the paper's, or if time ran out.
    pub strength: Option<Strength>,
    pub shortcuts: Vec<Shortcut>,
}

/// For a winner whose polishing was cut short, and so may have ended before its runs elsewhere.
pub(crate) fn hold_elsewhere(session: &Session, rough: Polished) -> Result<Polished, Flaw> {
    if !session.pool.history.has_met_outside() {
        return Ok(rough);
    }
    let mut draft = Draft::of(session, rough.program)?;
    elsewhere::hold_elsewhere(&mut draft)?;
    Ok(Polished { program: draft.program, observation: draft.run, ..rough })
}

pub(crate) fn polish(session: &Session, winner: Program) -> Result<Polished, Flaw> {
    let draft = &mut Draft::of(session, winner)?;
    idiom::inline_literals(draft);
    repair::revive_broken_stubs(draft);
    repair::revert_needless_mends(draft);
    idiom::prefer_builders(draft);
    minimise::minimise(draft);
    repair::move_unused_stubs(draft);
    repair::rehome_orphans(draft);
    repair::pass_values_through(draft);
    let path_changed = fuller_path::take_the_fuller_path(draft);
    let is_measured = session.measures_strength;
    if is_measured {
        keys::stub_each_key(draft);
        fuller_path::answer_the_first_choice(draft);
        named_answers::leave_out_what_is_denied(draft);
        named_default::leave_numbers_to_their_defaults(draft);
        named_answers::answer_the_named_key(draft);
        named_failure::fail_as_named(draft);
        named_retry::fail_the_first_attempt(draft);
        named_answers::answer_what_is_named(draft).ok();
        skipped_code::reach_skipped_code(draft).ok();
    }
    matchers::loosen_matchers(draft);
    if is_measured {
        odd_defaults::pass_clean_texts_on(draft);
        odd_defaults::give_responses_a_status(draft);
    }
    fixture_files::prefer_fixture_files(draft);
    real_objects::prefer_real_objects(draft);
    plain_reactions::prefer_plain_reactions(draft);
    plain_values::prefer_plain_values(draft);
    repair_strength::realign_matchers(draft);
    if is_measured {
        named_flag::set_a_named_flag(draft);
        telling_values::replace_null_arguments(draft);
        telling_values::move_dates_to_their_bounds(draft);
    }
    samples::prefer_samples(draft);
    if is_measured {
        named_constant::answer_the_named_constant(draft);
    }
    helpers::fill_by_helpers(draft);
    blanks::fill_blanks(draft);
    found_rows::give_rows_their_keys(draft);
    margins::widen_margins(draft);
    matchers::narrow_matchers(draft);
    let mut strength = is_measured.then(|| strengthen::strengthen(draft).ok()).flatten();
    let strengthened = draft.program.clone();
    if is_measured {
        odd_defaults::spell_out_what_is_denied(draft);
    }
    if draft.program != strengthened {
        matchers::narrow_matchers(draft);
    }
    placement::place(draft);
    idiom::name_values(draft);
    placement::stub_before_each_act(draft);
    let placed = draft.program.clone();
    if is_measured {
        acts::reach_code_of_their_own(draft);
        if draft.program != placed {
            matchers::narrow_matchers(draft);
        }
    }
    relative_times::count_from_the_present(draft, None);
    if is_measured && draft.program != placed {
        strength = draft.strength().ok();
    }
    idiom::set_each_property_once(draft);
    found_rows::order_rows(draft);
    samples::number_samples_in_order(draft);
    samples::number_ids_in_order(draft);
    helpers::prefer_helpers(draft);
    named_numbers::name_numbers(draft);
    idiom::order_setters(draft);
    idiom::prefer_builders(draft);

    minimise::drop_unused_stubs(draft);
    repair::restore_sound_stubs(draft)?;
    repair_strength::revive_missed_stubs(draft);
    repair_strength::keep_exact_matchers(draft);
    repair_strength::follow_unused_stubs(draft);
    matchers::satisfy_strict_stubs(draft);
    elsewhere::hold_elsewhere(draft)?;
    let weak_oracle =
        path_changed || merely_throws(draft.pool, &draft.program, &draft.run) && draft.run.oracles.len() <= 1;
    let traced = is_measured.then(|| draft.traced().ok()).flatten();
    let shortcuts = traced.map(|run| shortcuts::of(draft.pool, &draft.program, &run)).unwrap_or_default();
    if is_measured {
        chains::shorten_chains(draft);
        idiom::name_repeated_texts(draft);
    }
    Ok(Polished { strength, shortcuts, program: draft.program.clone(), observation: draft.run.clone(), weak_oracle })
}
