//! The stub program, the scene in which it runs, and what a run observed. Plain data: no I/O, no syntax trees.
//! The serialised form of these types is the harness's wire format.

mod display;
mod expr;
mod literal;
mod observation;
mod program;
mod scene;
mod slots;
mod types;

pub use expr::{Container, Expr, Receiver, Typed, Var};
pub use literal::Literal;
pub use observation::*;
pub use program::*;
pub use scene::*;
pub use slots::{Role, Slot};
pub use types::{Kind, Method, Primitive, Type, TypeInfo};
