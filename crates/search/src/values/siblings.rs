//! A test that has `firstKey` and `secondKey` means one for the first item of a collection, and one for the next. If it
//! also has `firstValue` and `secondValue`, each goes with its key.

use stub::{Call, Container, Expr, Program, Shape, SiteId, Type, Usage, Value, Variable};

use super::{Choice, ValuePool, ValueRequest};
use crate::intent::words::affinity;

/// The value with each of the test's variables exchanged for a like-named one that the program does not use yet.
/// Nothing, if there is none.
pub(crate) fn with_siblings(pool: &ValuePool, value: &Choice, program: &Program, site: SiteId) -> Option<Choice> {
    let is_it = |variable: &Variable, expr: &Expr| match expr {
        Expr::Named(name) => *name == variable.name,
        Expr::Literal(literal) if variable.ty.is_string() => {
            pool.history.value_of(&variable.name).is_some_and(|it| it.literal() == Some(literal))
        }
        _ => false,
    };
    let own = || pool.model.variables(site).filter(|it| it.usage != Usage::Unmentioned);
    let (slots, mut sibling, mut is_changed) = (program.slots(), value.clone(), false);
    sibling.rewrite(&mut |expr| {
        let Some(old) = own().find(|it| is_it(it, expr)) else { return };
        let unused = own().filter(|it| it.ty == old.ty && !slots.iter().any(|slot| is_it(it, &slot.expr)));
        let alike = unused.map(|it| (affinity(&it.name, &old.name), it)).filter(|(likeness, _)| *likeness > 0.0);
        if let Some((_, new)) = alike.min_by(|a, b| b.0.total_cmp(&a.0)) {
            (*expr, is_changed) = (Expr::Named(new.name.clone()), true);
        }
    });
    is_changed.then_some(sibling)
}

/// The variables of a type whose names differ only in their marks, as `someKey` and `anotherKey` do, or `key1` and `key2`.
pub(super) struct Family {
    /// What the names share.
    pub noun: String,
    /// Each with its mark, in the order of their declaration.
    pub members: Vec<(String, Choice)>,
}

/// Those of two or more members, of which the test makes no more use than `most`.
pub(super) fn families(pool: &ValuePool, ty: &Type, site: SiteId, most: Usage) -> Vec<Family> {
    let mut families: Vec<Family> = Vec::new();
    for variable in pool.model.variables(site).filter(|it| it.usage <= most && pool.types.fits(&it.ty, ty)) {
        let Some((mark, noun)) = mark_and_noun(&variable.name) else { continue };
        let member = (mark.to_owned(), Choice::of(Expr::Named(variable.name.clone())));
        match families.iter_mut().find(|it| it.noun == noun) {
            Some(family) => family.members.push(member),
            None => families.push(Family { noun: noun.to_owned(), members: vec![member] }),
        }
    }
    families.retain(|it| it.members.len() > 1);
    families
}

/// The value with each variable exchanged for the next of its family, and those. Nothing, if none has a next.
pub(crate) fn with_the_next_marks(pool: &ValuePool, value: &Choice, site: SiteId) -> Option<(Choice, Vec<Expr>)> {
    let next_of = |expr: &Expr| {
        let Expr::Named(name) = expr else { return None };
        let families = families(pool, &pool.model.variable(site, name)?.ty, site, Usage::Used);
        let mut pairs = families.iter().flat_map(|family| family.members.windows(2));
        pairs.find(|pair| pair[0].1.expr == *expr).map(|pair| pair[1].1.expr.clone())
    };
    let (mut next, mut names) = (value.clone(), Vec::new());
    next.rewrite(&mut |expr| {
        if let Some(name) = next_of(expr) {
            names.push(name.clone());
            *expr = name;
        }
    });
    (!names.is_empty()).then_some((next, names))
}

/// For each of the calls, the variable that has the mark of its argument: `value2` for `key2`, `devPage` for `Stage.DEV`.
/// All are of the family whose noun is most like the method's.
pub(crate) fn counterparts(pool: &ValuePool, calls: &[&Call]) -> Option<Vec<Choice>> {
    let first = calls.first().filter(|_| calls.len() > 1)?;
    let request = ValueRequest::answering(first, first.site);
    let wrapper = Container::of(&request.ty).filter(|(kind, _)| kind.holds_one());
    let counterpart = |family: &Family, call: &Call| {
        let differing =
            call.arguments.iter().enumerate().filter(|(at, own)| calls.iter().any(|it| it.arguments[*at] != **own));
        let (marks, given): (Vec<_>, Vec<_>) = differing.map(|(_, it)| (marks_of(it), it.names.clone())).unzip();
        let (_, member) = family.members.iter().find(|(mark, _)| marks.concat().contains(mark))?;
        let wrapped = wrapper.as_ref().map(|(kind, element)| Choice::container(0.0, *kind, element, &[member]));
        (!given.concat().contains(&member.expr)).then(|| wrapped.unwrap_or_else(|| member.clone()))
    };
    let mut families =
        families(pool, wrapper.as_ref().map_or(&request.ty, |(_, element)| element), first.site, Usage::Expected);
    families.sort_by(|a, b| affinity(&b.noun, &request.label).total_cmp(&affinity(&a.noun, &request.label)));
    families.iter().find_map(|family| calls.iter().map(|call| counterpart(family, call)).collect())
}

fn marks_of(value: &Value) -> Vec<String> {
    let mark = |name: &Expr| if let Expr::Named(name) = name { Some(mark_and_noun(name)?.0.to_owned()) } else { None };
    let constant = if let Shape::Constant(_, name) = &value.shape { Some(name.to_lowercase()) } else { None };
    value.names.iter().filter_map(mark).chain(constant).collect()
}

/// A name's last number, or else its first word; and the rest of it.
fn mark_and_noun(name: &str) -> Option<(&str, &str)> {
    let (noun, number) = name.split_at(name.trim_end_matches(|it: char| it.is_ascii_digit()).len());
    if number.is_empty() {
        name.find(char::is_uppercase).filter(|at| *at > 0).map(|at| name.split_at(at))
    } else {
        Some((number, noun))
    }
}
