//! All that javac is asked: the changed sources, the types in a test, and the test with its hooks.

pub(crate) mod analysis;
pub(crate) mod built;
pub(crate) mod constants;
pub(crate) mod javac;
pub(crate) mod overlay;
pub(crate) mod resources;
pub(crate) mod sources;
pub(crate) mod subclass;
