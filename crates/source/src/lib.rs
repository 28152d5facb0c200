//! Java source as syntax: finds tests, sites and stubs, and writes a stub program back as text.
//! Types are never worked out here; they come from javac, as [`Readings`].

mod annotated;
mod audit;
mod constants;
mod construction;
mod cover;
mod declarations;
mod dependencies;
mod file;
mod grammar;
mod method;
mod new_mock;
mod oracles;
mod orphans;
mod outline;
mod plan;
mod precedents;
mod quarantine;
mod real_methods;
mod renames;
mod render;
mod splices;
mod stub_code;
mod stub_syntax;
mod syntax;
mod units;

pub use audit::{Checks, Coverage, Raise, SourceFault, Unrun, quoted};
pub use cover::{Circumstance, Entry, Framework, Habits, Libraries, Title};
pub use dependencies::{Dependencies, Dependency};
pub use file::{File, TooLarge};
pub use method::{Method, Role};
pub use outline::{Outline, StubOutline};
pub use plan::{Focus, Plan, Readings, Span};
pub use quarantine::Blame;
pub use renames::Rename;
pub use render::arrangement::{Arrangement, Context, Helper, REFLECTION_TEST_UTILS, Setting};
pub use render::case::NewTest;
pub use render::naming::name_for as variable_for;
pub use render::probe::{PROBE, Probe, ProbeCall, Receiver};
pub use render::sharing::Sharing;
pub use render::skeleton::{Argument, Holder, Making, Skeleton, Wiring};
pub use render::{Dialect, RenderOptions, Rendered};
pub use syntax::unescaped;
pub use units::{join_units, unit_ranges};
