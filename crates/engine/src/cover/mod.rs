//! Writes whole tests. An audit tells what the class's tests miss; a probe for each method is searched for the ways
//! through it; the tests that come of that are written, and proven.

mod class;
mod completion;
mod fixture;
mod needs;
mod probing;
mod proof;
mod remarks;
mod test_file;
mod titles;

pub(crate) use class::cover;
pub(crate) use completion::complete;
