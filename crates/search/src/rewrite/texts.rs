//! A text has the form that the code's use of it shows, though the test would pass without.

use stub::{Expr, Literal, Operation, Program, Source};

use crate::facts::draft::Draft;
use crate::facts::forms::{is_address, with_a_host};
use crate::rules::assignment::assigned;

/// A parser of addresses takes any word for a relative one. A path is meant to be that.
pub(super) fn spell_addresses(draft: &Draft) -> Vec<Program> {
    let is_word = |text: String| !text.starts_with('/') && !draft.pool.model.spells(&Expr::string(text));
    let words =
        draft.run.parses.iter().filter(|it| is_address(it) && draft.origins().text(it.text).is_some_and(is_word));
    let spelled = |parse| {
        let facts = draft.facts();
        Some(assigned(&facts, &with_a_host(&facts, parse)?))
    };
    words.filter_map(spelled).collect()
}

/// What the code cuts off the start of a text is a text of the test's or of the code's that is just so long.
pub(super) fn begin_with_the_prefix(draft: &Draft) -> Vec<Program> {
    let (origins, constants) = (draft.origins(), draft.pool.history.constants());
    let known = draft.pool.model.expressions.iter().chain(constants.iter());
    let known = known.filter_map(|it| it.expr.literal().or(it.constant.as_ref()));
    let arguments = draft.run.calls.iter().flat_map(|it| &it.arguments).filter(|it| it.is_known());
    let prefixes = arguments.filter_map(|it| it.literal()).chain(known);
    let prefixes: Vec<_> = prefixes.filter(|it| matches!(it, Literal::String(_))).map(Literal::text).collect();
    let with_prefix = |source: &Source| {
        let Source::Computed { operation: Operation::Slice, operands, .. } = source else { return None };
        let &[whole, start] = &operands[..] else { return None };
        let text = origins.text(origins.answer_behind(whole)?)?;
        let cut = text.get(..origins.number(start)? as usize).filter(|it| !prefixes.iter().any(|own| own == it))?;
        let prefix = prefixes.iter().find(|it| it.len() == cut.len() && !it.ends_with(char::is_alphanumeric))?;
        let mut program = draft.program.clone();
        for slot in draft.values().iter().filter(|it| !draft.pool.model.spells(&it.expr)) {
            if let Some(rest) = slot.expr.literal().map(Literal::text).as_ref().and_then(|it| it.strip_prefix(cut)) {
                program.fill(slot.index, Expr::string(format!("{prefix}{rest}")));
            }
        }
        Some(program)
    };
    draft.run.origins.iter().filter_map(|it| with_prefix(&it.source)).collect()
}
