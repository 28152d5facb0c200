//! The stub program, the scene in which it runs, and what a run observed. Plain data: no I/O, no syntax trees.
//! The serialised form of these types is the harness's wire format.

mod display;
mod expr;
mod literal;
mod members;
mod observation;
mod program;
mod scene;
mod slicing;
mod slots;
mod types;

pub use expr::{Container, Expr, Receiver, Typed, Var};
pub use literal::Literal;
pub use members::{Kind, Method, TypeInfo};
pub use observation::*;
pub use program::*;
pub use scene::*;
pub use slots::{Role, Slot};
pub use types::{Primitive, Type};
