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

/// A build may have told its JVM to write UTF-8, and text in a code page is hardly ever valid as that.
pub fn decoded(output: &[u8], system: &'static Encoding) -> String {
    let encoding = if str::from_utf8(output).is_ok() { UTF_8 } else { system };
    encoding.decode_without_bom_handling(output).0.into_owned()
}

#[cfg(test)]
mod tests {
    use encoding_rs::WINDOWS_1252;

    use super::*;

    #[test]
    fn output_is_read_in_the_code_page_unless_it_is_utf_8() {
        for output in [&b"Maven home: C:\\Zo\xEB"[..], "Maven home: C:\\Zoë".as_bytes()] {
            assert_eq!(decoded(output, WINDOWS_1252), "Maven home: C:\\Zoë");
        }
    }
}
