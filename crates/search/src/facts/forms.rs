//! The forms of text that a run's parsers ask for, by the types that they make.

use stub::{Expr, Kind, Operation, OriginId, Parse, Source};

use crate::facts::Facts;
use crate::facts::inversion::{Inversion, Solution};
use crate::intent::samples::address;
use crate::intent::vocabulary::Topic;
use crate::tuning::limit;
use crate::values::sample_text;

/// Values for the answers behind the text with which the parser would accept it, the likeliest first.
pub(crate) fn well_formed(facts: &Facts, parse: &Parse) -> Vec<Solution> {
    let ty = &parse.result;
    let texts = if facts.pool.types.supertypes(ty).kind == Kind::Enum {
        let name = |expr: &Expr| if let Expr::Field { name, .. } = expr { Some(name.clone()) } else { None };
        let info = facts.pool.types.describe(ty);
        let mut names: Vec<_> = info.constants.iter().filter_map(|it| name(&it.expr)).collect();
        names.sort_by(|a, b| facts.pool.intent.likeness(b).total_cmp(&facts.pool.intent.likeness(a)));
        names
    } else if is_address(parse) {
        return Vec::from_iter(with_a_host(facts, parse));
    } else {
        Vec::from_iter(sample_text(ty).or(ty.unboxed().map(|_| "1")).map(str::to_owned))
    };
    texts.iter().take(limit::FEW).flat_map(|text| Inversion::of(facts).solve(parse.text, text)).collect()
}

pub(crate) fn is_address(parse: &Parse) -> bool {
    Topic::Address.is_in(parse.result.simple_name())
}

/// A base address for the answer with which the text begins, unless it has a scheme.
pub(crate) fn with_a_host(facts: &Facts, parse: &Parse) -> Option<Solution> {
    let leaf = first_piece(facts, parse.text);
    let Source::Answer { call, path } = facts.origins.source(leaf) else { return None };
    let label = path.last().cloned().or_else(|| Some(facts.run.calls.get(*call)?.method.property()))?;
    (!facts.origins.text(parse.text)?.contains(':')).then(|| vec![(leaf, address(&label))])
}

fn first_piece(facts: &Facts, text: OriginId) -> OriginId {
    match facts.origins.source(text) {
        Source::Computed { operation: Operation::Concatenate, operands, .. } => {
            operands.first().map_or(text, |first| first_piece(facts, *first))
        }
        _ => text,
    }
}
