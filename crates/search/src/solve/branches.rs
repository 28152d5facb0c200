//! Takes a branch the other way, and keeps the path up to it: the comparisons behind it are solved for the answers that
//! went into them. Where those are an item's, a further item takes the other way.

use stub::{
    Answerer, Branch, BranchId, Comparison, Element, Expr, Kind, Literal, Method, OriginId, Primitive, Program,
    Relation, Shape, Slot, Value,
};

use crate::facts::draft::Draft;
use crate::facts::inversion::{Inversion, Solution};
use crate::facts::items::{collection_behind, collections, items_of};
use crate::facts::origins::text_of;
use crate::facts::{Constraint, Facts, path};
use crate::intent::samples::sample;
use crate::rules::assignment::{assigned, calls, mutators, supplied, with_step};
use crate::tuning::limit;
use crate::values::{Choice, ValueRequest, setter_for, with_properties};

pub(super) fn turned(draft: &Draft, id: BranchId) -> Vec<Program> {
    let Some(position) = draft.run.path.iter().rposition(|it| it.id == id) else { return Vec::new() };
    let mut turned = in_place(&draft.facts(), position);
    turned.retain(|it| *it != draft.program);
    turned.dedup();
    turned.truncate(limit::TWO);
    let mut deciders = path::deciders(&draft.run, &draft.run.path[position]).into_iter();
    let Some(nth) = deciders.find_map(|leaf| collection_behind(draft, leaf)) else { return turned };
    let list = &collections(&draft.program)[nth];
    let changed = turned.iter().filter_map(|program| changed_item(draft, list, program, nth));
    let items: Vec<_> = changed.take(1).chain(plain_item(draft, list)).collect();
    // The test's own data comes first. Else the code may end at the first item that it wants, and see no later one.
    let is_own = items_of(list).iter().any(|it| matches!(it, Expr::Named(_)));
    let places = [items_of(list).len()].into_iter().chain((!is_own).then_some(0));
    let longer = places.flat_map(|at| items.iter().map(move |item| with_item(draft, list, item, at)));
    let mut all: Vec<_> = longer.collect();
    all.splice(all.len().min(1)..all.len().min(1), turned);
    all
}

/// Makes the operands of the branch's comparison of order equal.
pub(crate) fn at_the_bound(facts: &Facts, branch: &Branch) -> Vec<Program> {
    let orders = path::comparisons(facts.run, branch).filter(|it| it.test == Relation::Order);
    let pairs = orders.flat_map(|it| [(&it.left, &it.right), (&it.right, &it.left)]);
    let targets = pairs.filter_map(|(own, other)| Some((own.origin?, text_of(&other.withheld().shape)?)));
    let inversion = Inversion::of(facts);
    targets.flat_map(|(origin, text)| inversion.solve(origin, &text)).map(|it| assigned(facts, &it)).collect()
}

/// Those first that change an answer on which the fewest earlier branches depend.
fn in_place(facts: &Facts, position: usize) -> Vec<Program> {
    let (branch, earlier) = (&facts.run.path[position], &facts.run.path[..position]);
    let inversion = Inversion::of(facts);
    let comparisons = path::comparisons(facts.run, branch).collect::<Vec<_>>().into_iter().rev();
    let targets = comparisons.flat_map(|it| targets(facts, it));
    let mut solutions: Vec<Solution> = targets.flat_map(|(origin, text)| inversion.solve(origin, &text)).collect();
    solutions.sort_by_key(|solution| {
        let depends = |other: &&Branch| {
            path::deciders(facts.run, other).iter().any(|it| solution.iter().any(|(leaf, _)| leaf == it))
        };
        earlier.iter().filter(|it| it.id != branch.id).filter(depends).count()
    });
    let solved = solutions.iter().take(limit::FEW).map(|solution| assigned(facts, solution));
    solved.chain(path::deciders(facts.run, branch).into_iter().flat_map(|leaf| by_guessing(facts, leaf))).collect()
}

/// The texts that an operand could have for the comparison to come out otherwise.
fn targets(facts: &Facts, comparison: &Comparison) -> Vec<(OriginId, String)> {
    let (left, right) = (&comparison.left, &comparison.right);
    let for_one = |actual: &Value, other: &Value| {
        let texts = match comparison.test {
            Relation::Equal if actual.shape == other.shape => others(facts, actual),
            Relation::Equal if other.literal() == Some(&Literal::Boolean(false)) => vec!["false".to_owned()],
            Relation::Equal | Relation::Order => {
                let ty = actual.ty().unwrap_or_else(stub::Type::object);
                let targets = Constraint::of_code(actual, other, comparison.test).targets(&ty);
                let mut texts: Vec<_> = targets.iter().filter_map(|(_, it)| text_of(&it.shape)).collect();
                // A bound that is strict needs the value beyond it, and one that is not is met by that too.
                texts.sort_by_key(|it| comparison.test == Relation::Order && !is_across(actual, other, it));
                texts
            }
            relation => Vec::from_iter(with_or_without(relation, actual, other)),
        };
        actual.origin.into_iter().flat_map(move |origin| texts.clone().into_iter().map(move |text| (origin, text)))
    };
    for_one(left, right).chain(for_one(right, left)).collect()
}

fn is_across(actual: &Value, bound: &Value, text: &str) -> bool {
    let side = |own: Option<String>| {
        let (own, bound) = own.zip(text_of(&bound.shape))?;
        own.parse::<f64>().ok().zip(bound.parse::<f64>().ok()).map_or(Some(own.cmp(&bound)), |(a, b)| a.partial_cmp(&b))
    };
    let new = side(Some(text.to_owned()));
    new != side(text_of(&actual.shape)) && new.is_some_and(|it| it.is_ne())
}

/// Values of its type that differ from it. Enums tend to end in the state that does not count, as `CANCELLED`.
fn others(facts: &Facts, value: &Value) -> Vec<String> {
    match &value.shape {
        Shape::Literal(Literal::Boolean(flag)) => vec![(!flag).to_string()],
        Shape::Literal(Literal::Integer(_, number)) => vec![number.saturating_add(1).to_string()],
        Shape::Literal(Literal::String(_)) => vec![sample("other")],
        Shape::Constant(ty, own) if facts.pool.types.supertypes(ty).kind == Kind::Enum => {
            let info = facts.pool.types.describe(ty);
            let names = info
                .constants
                .iter()
                .rev()
                .filter_map(|it| if let Expr::Field { name, .. } = &it.expr { Some(name) } else { None });
            names.filter(|name| *name != own).take(1).cloned().collect()
        }
        _ => Vec::new(),
    }
}

/// The text without the piece that it was found to have, or with the one that it lacked.
fn with_or_without(relation: Relation, text: &Value, piece: &Value) -> Option<String> {
    let (text, piece) = (text_of(&text.shape)?, text_of(&piece.withheld().shape)?);
    Some(match relation {
        Relation::StartsWith => text.strip_prefix(&piece).map_or_else(|| piece.clone() + &text, str::to_owned),
        Relation::EndsWith => text.strip_suffix(&piece).map_or_else(|| text.clone() + &piece, str::to_owned),
        Relation::Contains if text.contains(&piece) => text.replace(&piece, ""),
        Relation::Contains => text + &piece,
        _ => return None,
    })
}

/// For an answer that no comparison shows how to change. A null gets its likeliest value. An object of the test's own gives
/// way to one of ours that has the flag. In any other, a flag that was read or an enum's constant becomes another.
fn by_guessing(facts: &Facts, leaf: OriginId) -> Vec<Program> {
    let likeliest = |request: &ValueRequest| facts.pool.values(request).iter().find(|it| !it.expr.is_blank()).cloned();
    let (program, on) = (facts.program, Choice::of(Literal::Boolean(true)));
    match facts.origins.shape(leaf) {
        Some(Shape::Literal(Literal::Null)) => return Vec::from_iter(supplied(facts, program, leaf, &likeliest)),
        Some(Shape::Literal(Literal::Boolean(false))) => {
            let Some((call, [.., property])) = path::answer_of(facts.run, leaf) else { return Vec::new() };
            let own = facts.inputs.iter().map(|it| &it.slot).filter(|it| matches!(it.expr, Expr::Named(_)));
            let flagged = own
                .filter(|it| it.element.is_some_and(|index| call.answer == Answerer::Program(index)))
                .filter_map(|slot| {
                    let request = ValueRequest::new(&slot.ty, slot.site, &slot.label);
                    let object = with_properties(
                        facts.pool,
                        &request,
                        &slot.ty,
                        &[(Method::property_of(property), on.clone())],
                    )?;
                    Some(program.filled(slot, &object.elements, &object.expr))
                });
            return flagged.collect();
        }
        _ => {}
    }
    let unset = facts.run.reads.iter().filter_map(|(var, getter)| {
        let object = program.definition(*var)?;
        let methods = mutators(facts.pool, object);
        let setter = setter_for(&methods, &Method::property_of(getter))
            .filter(|it| Literal::Boolean(true).fits(&it.parameters[0]))?;
        (!calls(object, setter)).then(|| with_step(program, object, setter, std::slice::from_ref(&on)))
    });
    let others = facts
        .inputs
        .iter()
        .rev()
        .map(|it| &it.slot)
        .filter(|it| !it.outermost || it.element.is_some_and(|at| program.stub(at).is_none()));
    let others = others.flat_map(|slot| {
        let has_few_values =
            slot.ty.unboxed() == Some(Primitive::Boolean) || facts.pool.types.supertypes(&slot.ty).kind == Kind::Enum;
        let values = if has_few_values {
            facts.pool.values(&ValueRequest::new(&slot.ty, slot.site, &slot.label))
        } else {
            Default::default()
        };
        let other = values
            .iter()
            .find(|it| it.expr != slot.expr && it.expr != Expr::NULL && !matches!(it.expr, Expr::Named(_)));
        other.map(|it| program.filled(slot, &it.elements, &it.expr))
    });
    unset.chain(others).collect()
}

/// The item that the `turned` program has changed in its `nth` collection, with samples of its own.
fn changed_item(draft: &Draft, list: &Slot, turned: &Program, nth: usize) -> Option<Choice> {
    let copy = |program: &Program, item: &Expr| Choice::copied(0.0, program, item, list.site);
    let own = collections(turned).into_iter().nth(nth)?;
    let pairs =
        items_of(&own).iter().zip(items_of(list)).map(|(new, old)| (copy(turned, new), copy(&draft.program, old)));
    let (new, _) = pairs.rev().find(|(new, old)| (&new.expr, &new.elements) != (&old.expr, &old.elements))?;
    let is_own = |it: &Expr| matches!(it, Expr::Named(_));
    (!is_own(&new.expr)).then(|| new.varied(&draft.program))
}

/// A copy of the object that holds the collection, if that is of its items' type, as in a tree; then a plain item.
pub(super) fn first_items(draft: &Draft, list: &Slot) -> Vec<Program> {
    let Expr::Container { element, .. } = &list.expr else { return Vec::new() };
    let holder = list.element.and_then(|index| match &draft.program.elements[index] {
        Element::Define(it) if it.ty == *element => {
            Some(Choice::copied(0.0, &draft.program, &Expr::Local(it.var), list.site))
        }
        _ => None,
    });
    let items = holder.map(|it| it.varied(&draft.program)).into_iter().chain(plain_item(draft, list));
    items.map(|item| with_item(draft, list, &item, 0)).collect()
}

/// One that has nothing of what the code looks for.
fn plain_item(draft: &Draft, list: &Slot) -> Option<Choice> {
    let Expr::Container { element, .. } = &list.expr else { return None };
    let values = draft.pool.values(&ValueRequest::new(element, list.site, list.label.trim_end_matches('s')));
    values
        .iter()
        .find(|it| !matches!(it.expr, Expr::Named(_)) && it.expr != Expr::NULL)
        .map(|it| it.varied(&draft.program))
}

pub(crate) fn with_item(draft: &Draft, list: &Slot, item: &Choice, at: usize) -> Program {
    let (mut grown, mut longer) = (draft.program.clone(), list.expr.clone());
    if let Expr::Container { items, .. } = &mut longer {
        items.insert(at, item.add_to(&mut grown));
    }
    draft.program.filled_from(&grown, list, longer)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sketch::Sketch;

    #[test]
    fn a_further_item_lacks_the_suffix_that_the_first_has() {
        let proposed = Sketch::filtering("a.pdf", ".pdf").programs(|draft| turned(draft, BranchId(0)));
        assert_eq!(proposed[0], r#"store.names() -> List["a.pdf", "a"]"#);
    }
}
