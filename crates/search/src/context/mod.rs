//! What all parts of one search share: its runs, what they have shown so far, and Java's types.

mod history;
mod runner;
pub(crate) mod transcript;
mod types;

use std::cell::RefCell;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::rc::Rc;

use crate::evaluator::Evaluator;
pub(crate) use history::History;
pub(crate) use runner::Runner;
pub(crate) use types::Types;

type SharedEvaluator<'a> = Rc<RefCell<&'a mut dyn Evaluator>>;

/// The two users of an evaluator. Rules get only the types, and so cannot run anything.
pub(crate) fn open(evaluator: &mut dyn Evaluator) -> (Runner<'_>, Types<'_>) {
    let shared = Rc::new(RefCell::new(evaluator));
    (Runner::new(shared.clone()), Types::new(shared))
}

pub(crate) fn hash_of(value: &impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
