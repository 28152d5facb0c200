//! What is asked of the engine, and the module and worker that serve one request.

pub(crate) mod code;
pub(crate) mod context;
pub(crate) mod input;
pub(crate) mod launch;
pub(crate) mod offer;
pub(crate) mod settings;
pub(crate) mod target;
pub(crate) mod time_limit;
