//! The encoding in which a JVM reads its argument files and writes to a pipe or a file.

use encoding_rs::{Encoding, UTF_8};

#[cfg(not(windows))]
pub fn system_encoding() -> &'static Encoding {
    UTF_8
}

#[cfg(windows)]
pub fn system_encoding() -> &'static Encoding {
    // SAFETY: it takes no argument and cannot fail.
    let page = unsafe { windows_sys::Win32::Globalization::GetACP() };
    u16::try_from(page).ok().and_then(codepage::to_encoding).unwrap_or(UTF_8)
}
