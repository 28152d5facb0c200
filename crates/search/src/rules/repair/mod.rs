//! Rules that mend the user's own stubs, and what they share.

mod adapt_value;
pub(crate) mod align_matchers;
pub(crate) mod follow_verification;
mod gather_arguments;
pub(crate) mod retarget;
pub(super) mod retarget_all;
pub(super) mod retarget_stub;
pub(crate) mod roots;
pub(crate) mod successor;
