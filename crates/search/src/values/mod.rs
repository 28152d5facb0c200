//! The symbol pool: the values that could stand for a type, the likeliest first. Each source of values is one file.

mod choice;
mod containers;
mod exceptions;
mod objects;
mod own;
mod precedents;
mod properties;
mod reify;
mod scalars;

use std::collections::HashMap;
use std::rc::Rc;

use stub::{Container, Expr};

use crate::lab::Lab;
pub(crate) use choice::{Choice, Want, ranked};
pub(crate) use properties::setter_for;
pub(crate) use scalars::sample;

pub(crate) type Cache = HashMap<Want, Rc<Vec<Choice>>>;

/// How deep values are built inside values, and how many are kept at each depth.
const KEPT_BY_DEPTH: [usize; 4] = [28, 8, 4, 2];

impl Lab<'_> {
    pub fn values(&self, want: &Want) -> Rc<Vec<Choice>> {
        if let Some(known) = self.choices.borrow().get(want) {
            return known.clone();
        }
        let mut choices = Vec::new();
        if !want.ty.is_void() {
            self.own_values(want, &mut choices);
            self.scalars(want, &mut choices);
            self.precedents(want, &mut choices);
            if want.depth + 1 < KEPT_BY_DEPTH.len() {
                self.containers(want, &mut choices);
            }
            if Container::of(&want.ty).is_none() && want.ty.unboxed().is_none() && !want.ty.is_string() {
                self.objects(want, &mut choices);
            }
            choices.extend(
                (!want.ty.is_primitive()).then(|| Choice::new(if want.depth == 0 { 5.0 } else { 4.2 }, Expr::NULL)),
            );
        }
        let choices = Rc::new(ranked(choices, KEPT_BY_DEPTH[want.depth.min(KEPT_BY_DEPTH.len() - 1)]));
        self.choices.borrow_mut().insert(want.clone(), choices.clone());
        choices
    }

    /// The likeliest value. A void has none.
    pub fn first_value(&self, want: &Want) -> Option<Choice> {
        self.values(want).first().cloned()
    }
}
