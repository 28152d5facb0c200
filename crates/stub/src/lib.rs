//! The stub program, the model in which it runs, and what a run observed. Plain data: no I/O, no syntax trees.
//! The serialised form of these types is the harness's wire format.

mod case;
mod code_map;
mod direct_call;
mod display;
mod elsewhere;
mod expr;
mod failure;
mod fault;
mod literal;
mod members;
mod model;
mod observation;
mod origin;
mod path;
mod program;
mod slicing;
mod slots;
pub mod strictness;
mod succession;
mod types;
mod value;

pub use case::{ARGUMENTS, Act, Assertion, Case, Expected, Root, SUBJECT, Verification};
pub use code_map::{Block, CodeMap, FaultSite};
pub use direct_call::{DirectCall, Parse};
pub use elsewhere::Elsewhere;
pub use expr::{Container, Expr, Receiver, Typed, Var};
pub use failure::{Cause, Failure, FailureKind};
pub use fault::{Exposure, Fault, FaultId, FaultKind};
pub use literal::Literal;
pub use members::{Kind, Method, TypeInfo};
pub use model::*;
pub use observation::*;
pub use origin::{Operation, Origin, OriginId, Place, Source};
pub use path::{Branch, BranchId};
pub use program::*;
pub use slots::{Role, Slot};
pub use succession::{Declaration, Parameter, Succession, places};
pub use types::{Primitive, Type};
pub use value::{Provenance, Shape, Value};
