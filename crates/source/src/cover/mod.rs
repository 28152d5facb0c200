//! What new tests need from syntax: the methods to test, the habits of a module's tests, and words for a test's name.

mod conditions;
mod entries;
mod habits;
mod state;
mod titles;

pub use entries::Entry;
pub use habits::{Framework, Habits, Libraries};
pub use titles::{Circumstance, Title};
