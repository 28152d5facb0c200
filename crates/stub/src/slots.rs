//! The places of a program where another value of the same type could stand.

use crate::program::vars_of;
use crate::{Element, Expr, Matcher, Program, Reaction, SiteId, Type};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// It is, or is part of, what a stub answers with.
    Value,
    /// It is, or is part of, what an argument is matched with.
    Matcher,
}

#[derive(Clone, Debug)]
pub struct Slot {
    /// Its position among the program's slots.
    pub index: usize,
    pub expr: Expr,
    pub ty: Type,
    pub role: Role,
    /// Where it is evaluated.
    pub site: SiteId,
    /// The property that it gives a value to, or nothing.
    pub label: String,
    /// The element that holds it, unless a hole does.
    pub element: Option<usize>,
    /// It is no part of a larger expression.
    pub outermost: bool,
}

struct Root<'a> {
    expr: &'a mut Expr,
    ty: Option<Type>,
    role: Role,
    label: String,
}

impl Program {
    pub fn slots(&self) -> Vec<Slot> {
        let sites = self.sites();
        let hole_sites: Vec<SiteId> = self.holes.values().map(|filling| filling.site).collect();
        let mut slots = Vec::new();
        for (owner, root) in self.clone().roots() {
            let element = (owner < sites.len()).then_some(owner);
            let site = element.map_or_else(|| hole_sites[owner - sites.len()], |index| sites[index]);
            descend(root.expr, root.ty, &root.label, true, &mut |expr, ty, label, outermost| {
                let (index, label) = (slots.len(), label.to_owned());
                slots.push(Slot { index, expr: expr.clone(), ty, role: root.role, site, label, element, outermost });
                true
            });
        }
        slots
    }

    /// Puts `new` into the slot at `index`. Elements added at the end since [`Program::slots`] do not move it, unless
    /// it is a hole's.
    pub fn fill(&mut self, index: usize, new: Expr) {
        let (mut at, mut new) = (0, Some(new));
        for (_, root) in self.roots() {
            descend(root.expr, root.ty, "", true, &mut |expr, _, _, _| {
                if at == index
                    && let Some(new) = new.take()
                {
                    *expr = new;
                }
                at += 1;
                new.is_some()
            });
        }
    }

    /// A copy with `expr`, which may use what `elements` define, in a slot.
    pub fn filled(&self, slot: &Slot, elements: &[Element], expr: &Expr) -> Program {
        let mut grown = self.clone();
        let expr = grown.graft(elements, expr);
        self.filled_from(&grown, slot, expr)
    }

    /// A copy with `expr` in a slot. It may use the definitions that `grown` has after this program's own elements.
    pub fn filled_from(&self, grown: &Program, slot: &Slot, expr: Expr) -> Program {
        let mut filled = self.clone();
        filled.fill(slot.index, expr);
        filled.elements.extend_from_slice(&grown.elements[self.elements.len()..]);
        filled
    }

    /// Changes every expression, innermost first.
    pub fn rewrite(&mut self, change: &mut impl FnMut(&mut Expr)) {
        self.roots().into_iter().for_each(|(_, root)| root.expr.rewrite(change));
    }

    /// Where an element is evaluated: a definition at the first site that uses it.
    pub fn site_of(&self, index: usize) -> SiteId {
        self.sites()[index]
    }

    fn sites(&self) -> Vec<SiteId> {
        let stubs = self.stubs().map(|(index, stub)| (stub.site, self.elements[index].uses()));
        let mut users: Vec<_> = stubs.chain(self.holes.values().map(|it| (it.site, vars_of(&it.expr)))).collect();
        users.sort_by_key(|(site, _)| *site);
        let mut sites: Vec<_> = (0..self.elements.len()).map(|index| Some(self.stub(index)?.site)).collect();
        for (site, mut used) in users {
            while let Some(var) = used.pop() {
                if let Some(index) = self.definer(var).filter(|it| sites[*it].is_none()) {
                    sites[index] = Some(site);
                    used.extend(self.elements[index].uses());
                }
            }
        }
        sites.into_iter().map(Option::unwrap_or_default).collect()
    }

    /// The outermost expressions, each with the index of its element. Holes are counted on from the elements.
    fn roots(&mut self) -> Vec<(usize, Root<'_>)> {
        let count = self.elements.len();
        let elements = self.elements.iter_mut().enumerate();
        let mut roots: Vec<_> = elements.flat_map(|(i, it)| roots_of(it).into_iter().map(move |r| (i, r))).collect();
        for (index, filling) in self.holes.values_mut().enumerate() {
            roots.push((count + index, value(&mut filling.expr, Some(filling.ty.clone()), filling.label.clone())));
        }
        roots
    }
}

fn value(expr: &mut Expr, ty: Option<Type>, label: String) -> Root<'_> {
    Root { expr, ty, role: Role::Value, label }
}

fn roots_of(element: &mut Element) -> Vec<Root<'_>> {
    let mut roots = Vec::new();
    match element {
        Element::Define(definition) => {
            let free = definition.init.literal().is_some().then(|| definition.ty.clone());
            roots.push(value(&mut definition.init, free, definition.name.clone().unwrap_or_default()));
            for step in &mut definition.steps {
                for (index, argument) in step.arguments.iter_mut().enumerate() {
                    roots.push(value(argument, Some(step.method.parameter(index, false)), step.method.property()));
                }
            }
        }
        Element::Stub(stub) => {
            roots.push(value(&mut stub.mock, None, String::new()));
            for (index, matcher) in stub.matchers.iter_mut().enumerate() {
                let ty = stub.method.parameter(index, matches!(matcher, Matcher::Spread(_)));
                matcher_roots(matcher, &ty, &mut roots);
            }
            for reaction in &mut stub.reactions {
                let label = stub.method.property();
                match reaction {
                    Reaction::Return(expr) | Reaction::ReturnFresh(expr) => {
                        roots.push(value(expr, Some(stub.method.returns.bound()), label));
                    }
                    Reaction::Throw(expr) | Reaction::Answer(expr) => roots.push(value(expr, None, label)),
                    Reaction::Invoke { method, arguments, earlier, .. } => {
                        let types = earlier.iter().chain([&*method]).flat_map(|it| &it.parameters);
                        for (argument, ty) in arguments.iter_mut().zip(types) {
                            roots.push(value(argument, Some(ty.bound()), label.clone()));
                        }
                    }
                    Reaction::ReturnArgument(_) | Reaction::Nothing | Reaction::RealMethod => {}
                }
            }
        }
    }
    roots
}

fn matcher_roots<'a>(matcher: &'a mut Matcher, ty: &Type, roots: &mut Vec<Root<'a>>) {
    let root = |expr, ty| Root { expr, ty, role: Role::Matcher, label: String::new() };
    match matcher {
        Matcher::Eq(expr) => roots.push(root(expr, Some(ty.clone()))),
        Matcher::Written(expr) => roots.push(root(expr, None)),
        Matcher::Spread(matchers) => matchers.iter_mut().for_each(|inner| matcher_roots(inner, ty, roots)),
        Matcher::Any | Matcher::Typed(_) | Matcher::Opaque(_) => {}
    }
}

/// Visits the slots in `expr`, outermost first, and inside each only if the visitor says so.
fn descend(
    expr: &mut Expr,
    ty: Option<Type>,
    label: &str,
    outermost: bool,
    visit: &mut impl FnMut(&mut Expr, Type, &str, bool) -> bool,
) {
    // Any value in place of an argument that is passed on would hide what the code gave.
    if ty.filter(|_| !expr.takes_an_argument()).is_some_and(|ty| !visit(expr, ty, label, outermost)) {
        return;
    }
    let method = expr.method().cloned();
    let mut names = method.iter().flat_map(|method| &method.parameter_names);
    for (child, ty) in expr.children_mut() {
        let label = if ty.is_some() { names.next().map_or(label, String::as_str) } else { label };
        descend(child, ty, label, false, visit);
    }
}
