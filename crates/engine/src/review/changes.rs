//! What a program changes in the user's stub code, and whether each change carries the user's values over.

use std::mem::discriminant;

use stub::{
    Element, ExistingStub, Expr, Filling, Hole, Literal, Matcher, Observation, Program, Reaction, Shape, StubCall,
    TestModel,
};

pub(crate) enum Change<'a> {
    /// `index` is the new stub's in the program.
    Mended {
        old: &'a ExistingStub,
        new: &'a StubCall,
        index: usize,
    },
    Added {
        new: &'a StubCall,
        index: usize,
    },
    Removed(&'a ExistingStub),
    /// The value of a local that feeds a stub.
    Refilled {
        hole: &'a Hole,
        filling: &'a Filling,
    },
}

/// A program that passes, and its run.
#[derive(Clone, Copy)]
pub(crate) struct Repair<'a> {
    pub model: &'a TestModel,
    pub program: &'a Program,
    pub run: &'a Observation,
    /// The run of the test as it was written, on the code as it is now.
    pub baseline: &'a Observation,
}

impl<'a> Repair<'a> {
    pub fn changes(self) -> Vec<Change<'a>> {
        let Self { model, program, .. } = self;
        let stubs = program.stubs().map(|(index, new)| match new.mends {
            Some(id) => Change::Mended { old: model.existing(id), new, index },
            None => Change::Added { new, index },
        });
        let removed = program.dropped.iter().filter(|id| program.mending(**id).is_none());
        let holes = model
            .holes
            .iter()
            .filter_map(|hole| Some(Change::Refilled { hole, filling: program.holes.get(&hole.id)? }));
        stubs.chain(removed.map(|id| Change::Removed(model.existing(*id)))).chain(holes).collect()
    }

    /// Whether the old code no longer compiles, and the new says the same.
    pub fn follows_interface(self, change: &Change) -> bool {
        match *change {
            // A stub on a mock that had to be replaced compiles, and must move all the same.
            Change::Mended { old, new, index } => {
                (!old.compiles || matches!(new.mock, Expr::Local(_)) || has_become_optional(old, new))
                    && self.keeps_matchers(old, new, index)
                    && self.keeps_reactions(old, new)
            }
            Change::Added { .. } => false,
            Change::Removed(old) => {
                !old.compiles
                    && self.run.calls.iter().any(|call| call.method.name == old.name && call.method.returns.is_void())
            }
            Change::Refilled { hole, filling } => !hole.compiles && self.keeps_value(&hole.written.expr, &filling.expr),
        }
    }

    /// A matcher may go only with its parameter, which is when the new ones are all among the old.
    pub fn keeps_matchers(self, old: &ExistingStub, new: &StubCall, index: usize) -> bool {
        let matchers = flattened(&new.matchers);
        let atoms: Vec<_> = matchers.iter().flat_map(|it| it.exprs()).flat_map(|expr| self.atoms(expr)).collect();
        let is_kept = |(position, (matcher, _)): (usize, &(Matcher, _))| {
            let own: Vec<_> = matcher.exprs().into_iter().flat_map(|expr| self.atoms(expr)).collect();
            let gets_null =
                || self.run.answered_by(index).any(|call| call.arguments.get(position).is_some_and(|it| it.is_null()));
            matchers.contains(&matcher)
                || if matcher.is_wildcard() {
                    !old.compiles && (matchers.len() != old.arguments.len() || !gets_null())
                } else {
                    !own.is_empty() && own.iter().all(|atom| atoms.contains(atom))
                }
        };
        let only_loses_parameters = matchers.len() < old.arguments.len()
            && matchers.iter().all(|new| old.arguments.iter().any(|(old, _)| old == *new));
        old.arguments.iter().enumerate().all(is_kept) || only_loses_parameters && !old.compiles
    }

    pub fn keeps_reactions(self, old: &ExistingStub, new: &StubCall) -> bool {
        let keeps = |((was, _), is): (&(Reaction, _), &Reaction)| match (was, is) {
            // The method has gained or lost its result.
            (Reaction::Nothing, Reaction::Return(_)) | (Reaction::Return(_), Reaction::Nothing) => !old.compiles,
            (Reaction::Return(was), Reaction::ReturnFresh(is)) => self.keeps_value(was, is),
            _ => {
                discriminant(was) == discriminant(is)
                    && was.exprs().iter().zip(is.exprs()).all(|(was, is)| self.keeps_value(was, is))
            }
        };
        old.reactions.len() == new.reactions.len() && old.reactions.iter().zip(&new.reactions).all(keeps)
    }

    /// Whether the new value is made of all that the old was made of. Null and an empty container are made of nothing.
    fn keeps_value(self, old: &Expr, new: &Expr) -> bool {
        let (was, is) = (self.atoms(old), self.atoms(new));
        let loses_parameters =
            old.contains(|it| matches!(it, Expr::Unresolved { .. })) && is.iter().all(|atom| was.contains(atom));
        let is_mocked_anew = self.is_mock(old) && self.makes_mock(new);
        let gains_parameters = matches!(old, Expr::Unresolved { .. });
        !old.contains(|it| *it == Expr::Unknown)
            && self.keeps_items(old, new)
            && (was.iter().all(|atom| is.contains(atom)) && (gains_parameters || was.is_empty() == is.is_empty())
                || loses_parameters
                || is_mocked_anew)
    }

    /// A value that moves into another container keeps the number of its items, and their order.
    fn keeps_items(self, old: &Expr, new: &Expr) -> bool {
        let mut lists = Vec::new();
        old.walk(&mut |it| match it {
            Expr::Call { arguments: items, .. } | Expr::Container { items, .. } => lists.push(items.iter().collect()),
            Expr::Unresolved { arguments, .. } => lists.push(Vec::from_iter(arguments.iter().map(|it| &it.expr))),
            _ => {}
        });
        let most = lists.iter().map(Vec::len).fold(1, usize::max);
        let is_changed = |it: &Expr| {
            let Expr::Container { items, .. } = it else { return false };
            let is_shuffled = |list: &Vec<&Expr>| {
                list.len() == items.len()
                    && items.iter().all(|it| list.contains(&it))
                    && !items.iter().eq(list.iter().copied())
            };
            items.len() > most || lists.iter().any(is_shuffled)
        };
        !self.program.slice_of(new).iter().flat_map(Element::exprs).chain([new]).any(|it| it.contains(is_changed))
    }

    pub fn is_mock(self, expr: &Expr) -> bool {
        expr.contains(|inner| match inner {
            Expr::Named(name) => {
                self.baseline.variables.iter().any(|(it, value)| it == name && matches!(value.shape, Shape::Mock(_)))
            }
            _ => inner.method().is_some_and(|method| method.name == "mock"),
        })
    }

    /// Whether the value is, or holds, a mock that the program makes.
    pub fn makes_mock(self, expr: &Expr) -> bool {
        let needed = self.program.slice_of(expr);
        needed
            .iter()
            .flat_map(Element::exprs)
            .chain([expr])
            .any(|it| it.contains(|inner| matches!(inner, Expr::Mock(_))))
    }

    /// The literals and names in an expression and in the definitions that it uses. A variable that holds a literal
    /// counts as that.
    pub fn atoms(self, expr: &Expr) -> Vec<String> {
        let (needed, mut atoms) = (self.program.slice_of(expr), Vec::new());
        let held = |name: &String| self.baseline.variables.iter().find(|(it, _)| it == name)?.1.literal().map(text_of);
        for part in needed.iter().flat_map(Element::exprs).chain([expr]) {
            part.walk(&mut |inner| match inner {
                Expr::Literal(Literal::Null) => {}
                Expr::Literal(literal) => atoms.push(text_of(literal)),
                Expr::Named(name) => atoms.push(held(name).unwrap_or_else(|| name.clone())),
                Expr::Field { name, .. } | Expr::Opaque { text: name, .. } => atoms.push(name.clone()),
                Expr::Call { receiver: stub::Receiver::Test, method, .. } => atoms.push(method.name.clone()),
                _ => {}
            });
        }
        atoms
    }
}

/// A stub that returns null still compiles when its method's result has become an `Optional`.
fn has_become_optional(old: &ExistingStub, new: &StubCall) -> bool {
    old.method.as_ref() == Some(&new.method)
        && new.method.returns.is("java.util.Optional")
        && old.reactions.iter().any(|(reaction, _)| *reaction == Reaction::Return(Expr::NULL))
}

/// The same for a number of any type.
fn text_of(literal: &Literal) -> String {
    let text = literal.text();
    if matches!(literal, Literal::Real(..)) { text.trim_end_matches(".0").to_owned() } else { text }
}

/// With the variable arguments one by one, as the user writes them.
pub(super) fn flattened(matchers: &[Matcher]) -> Vec<&Matcher> {
    matchers
        .iter()
        .flat_map(|it| if let Matcher::Spread(inner) = it { inner.iter().collect() } else { vec![it] })
        .collect()
}
