//! Rules that change the values that a program has already.

pub(super) mod add_entry;
pub(super) mod add_next_rows;
pub(super) mod align_text;
pub(super) mod call_mutator;
pub(super) mod extrapolate_number;
pub(super) mod fill_report;
pub(super) mod lengthen_list;
pub(super) mod match_all_parts;
pub(super) mod recast_item;
pub(super) mod replace_value;
pub(super) mod resize_container;
pub(super) mod set_property;
pub(super) mod shape_json;
pub(super) mod solve_backwards;
pub(super) mod substitute;
pub(super) mod suit_parser;
pub(super) mod write_json;

use stub::{Definition, Element, SiteId};

use crate::facts::{Constraint, Facts, Input, Trail};

const LIST_SEPARATORS: [char; 4] = [',', ';', '|', ' '];

/// The inputs whose very value the constraint is on.
fn holders<'a>(facts: &'a Facts, constraint: &Constraint) -> Vec<&'a Input> {
    let equal = facts.inputs.iter().filter(|input| input.holds(&constraint.actual));
    equal.filter(|input| facts.trail_from(input, constraint) != Trail::Unrelated).collect()
}

/// The inputs that may have had a part in the constraint's value, in a way that its origin does not spell out.
fn suspects<'a>(facts: &'a Facts, constraint: &Constraint) -> Vec<&'a Input> {
    let has_answer = |origin| facts.origins.has_answer(origin);
    let is_spelled_out = |origin| !facts.origins.is_opaque(origin) && (has_answer(origin) || !constraint.is_oracle());
    if constraint.actual.origin.is_some_and(is_spelled_out) {
        return Vec::new();
    }
    let known = facts.inputs.iter().filter(|input| input.value.is_some());
    known.filter(|input| facts.trail_from(input, constraint) != Trail::Unrelated).collect()
}

/// The program's live definitions, each with the site at which it is evaluated.
fn definitions<'a>(facts: &'a Facts) -> impl Iterator<Item = (&'a Definition, SiteId)> {
    facts.live.iter().filter_map(|&index| match &facts.program.elements[index] {
        Element::Define(definition) => Some((definition, facts.program.site_of(index))),
        Element::Stub(_) => None,
    })
}
