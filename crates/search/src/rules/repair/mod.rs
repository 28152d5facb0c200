//! Rules that mend the user's own stubs, and what they share.

mod adapt_value;
mod align_matchers;
pub(crate) mod retarget;
pub(super) mod retarget_all;
pub(super) mod retarget_stub;
pub(crate) mod roots;
