//! Generate and repair as one pipeline, with progress and cancellation. Knows nothing of LSP or terminals.
//!
//! Start at [`Engine::generate`]; `solve::single_test` takes one test through every step. The modules are layers, and
//! each imports only from those after it: `engine`, `cover`, `run`, `audit`, `solve`, `review`, `prove`, `evaluate`, `compile`, `request`, `report`.

mod audit;
mod compile;
mod cover;
mod engine;
mod evaluate;
mod prove;
mod report;
mod request;
mod review;
mod run;
mod solve;

pub use engine::Engine;
pub use project::{Check, declared_encoding, diagnose, is_module, text};
pub use report::audit::{Audit, AuditFinding, Fix, LeftOut, Location, Rule};
pub use report::cover::{Covered, Remark};
pub use report::edit::{Edit, FileEdit, TextEdit, apply};
pub use report::error::Error;
pub use report::outcome::{BrokenStub, Effort, FileOutcome, Finding, Held, Nearest, Outcome, SourceLine, Verdict};
pub use report::progress::{Phase, Progress, Watch};
pub use report::test_run::{CodeLine, MockCall, TestFailure, TestRun};
pub use request::input::{Approval, AuditRequest, RepairPolicy, Request, Target, Wish};
pub use request::offer::{Action, Offer, is_mockito_test, is_test, method_text, offer};
pub use request::settings::{Settings, Strategy};
pub use request::target::{declares_test, points_at_one_method};
pub use search::PartSet;
