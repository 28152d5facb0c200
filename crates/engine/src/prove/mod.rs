//! Compiles and runs text as it stands, without instrumentation.

pub(crate) mod in_class;
pub(crate) mod plain_run;
pub(crate) mod proof;
pub(crate) mod reach;
pub(crate) mod unused_stubs;
