//! The one place where a file's bytes become text: by the declared encoding, or as UTF-8. A byte-order mark outranks both.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252, mem};

const MARK: char = '\u{feff}';

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum Undecodable {
    #[error(
        "line {line} is not valid {name}. Save the file as {name}, or name its real encoding with --encoding or in the \
         build (project.build.sourceEncoding in Maven)."
    )]
    Malformed { line: usize, name: &'static str },
    #[error(
        "the encoding {0} is not supported. Save the sources as UTF-8, or pass --encoding with another name for it."
    )]
    Unsupported(String),
}

/// How a file is saved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Format {
    encoding: &'static Encoding,
    /// encoding_rs follows the web, where US-ASCII and ISO-8859-1 are names of windows-1252. To javac they are not:
    /// each byte is the character of its number, up to this one.
    last_byte: Option<u8>,
    marked: bool,
    /// Whichever default the compiler has, it reads ASCII and Unicode escapes alike.
    stays_ascii: bool,
}

pub struct Decoded {
    /// Without a byte-order mark, and with U+FFFD for bytes that are not valid. It will do to look for a name.
    pub text: String,
    pub format: Format,
    is_malformed: bool,
}

pub fn decode(bytes: &[u8], declared: Option<&str>) -> Result<Decoded, Undecodable> {
    let (named, last_byte) = declared.map_or(Ok((UTF_8, None)), encoding_named)?;
    let (text, encoding, is_malformed) = named.decode(bytes);
    let marked = Encoding::for_bom(bytes).is_some();
    let last_byte = last_byte.filter(|_| !marked);
    let text = if last_byte.is_some() { mem::decode_latin1(bytes) } else { text }.into_owned();
    let format = Format { encoding, last_byte, marked, stays_ascii: declared.is_none() && bytes.is_ascii() };
    // No source starts so. It is what wider characters look like in a narrower encoding.
    if text.chars().take(2).any(|character| character == '\0') {
        return Err(Undecodable::Malformed { line: 1, name: format.name() });
    }
    Ok(Decoded { text, format, is_malformed })
}

/// By Java's name for it.
fn encoding_named(name: &str) -> Result<(&'static Encoding, Option<u8>), Undecodable> {
    match name.trim().to_ascii_lowercase().replace(['-', '_'], "").as_str() {
        "ascii" | "usascii" => Ok((WINDOWS_1252, Some(0x7f))),
        "iso88591" | "88591" | "latin1" => Ok((WINDOWS_1252, Some(0xff))),
        "utf16" => Ok((UTF_16BE, None)),
        bare => {
            let known = [name, bare].into_iter().find_map(|it| Encoding::for_label_no_replacement(it.as_bytes()));
            Ok((known.ok_or_else(|| Undecodable::Unsupported(name.into()))?, None))
        }
    }
}

impl Decoded {
    /// For a text that is to be compiled or edited.
    pub fn checked(self) -> Result<Self, Undecodable> {
        let is_bad = |character: char| match self.format.last_byte {
            Some(last) => character > last.into(),
            None => self.is_malformed && character == char::REPLACEMENT_CHARACTER,
        };
        match self.text.find(is_bad) {
            Some(at) => Err(Undecodable::Malformed {
                line: self.text[..at].matches('\n').count() + 1,
                name: self.format.name(),
            }),
            None => Ok(self),
        }
    }
}

impl Format {
    /// The byte-order mark that the file starts with, or nothing.
    pub fn mark(self) -> String {
        self.marked.then_some(MARK).into_iter().collect()
    }

    /// For a new file beside this one. Javac reads no mark in UTF-8, so it gets none.
    pub fn unmarked(self) -> Self {
        Self { marked: false, ..self }
    }

    /// The text must be [escaped](Self::escape).
    pub fn encode(self, text: &str) -> Vec<u8> {
        let text = self.mark() + text;
        match self.encoding {
            _ if self.last_byte.is_some() => text.chars().map(|it| u8::try_from(it).unwrap_or(b'?')).collect(),
            // encoding_rs reads UTF-16 but does not write it.
            encoding if encoding == UTF_16LE => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            encoding if encoding == UTF_16BE => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            encoding => encoding.encode(&text).0.into_owned(),
        }
    }

    /// The same Java code, with a Unicode escape for each character that the encoding cannot hold.
    pub fn escape(self, code: &str) -> String {
        let spell = |character: char| {
            let plain = character.to_string();
            let fits = match self.last_byte {
                _ if self.stays_ascii => character.is_ascii(),
                Some(last) => character <= last.into(),
                None => self.encoding.decode(&self.encode(&plain)).0 == plain,
            };
            if fits { plain } else { plain.encode_utf16().map(|unit| format!("\\u{unit:04x}")).collect() }
        };
        code.chars().map(spell).collect()
    }

    fn name(self) -> &'static str {
        match self.last_byte {
            Some(0x7f) => "US-ASCII",
            Some(_) => "ISO-8859-1",
            None => self.encoding.name(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(bytes: &[u8], declared: Option<&str>, expected: &str) {
        let Decoded { text, format, .. } = decode(bytes, declared).unwrap().checked().unwrap();
        assert_eq!(text, expected);
        assert_eq!(format.encode(&text), bytes);
    }

    fn refusal(bytes: &[u8], declared: Option<&str>) -> Option<Undecodable> {
        decode(bytes, declared).and_then(Decoded::checked).err()
    }

    #[test]
    fn a_mark_outranks_the_declared_encoding() {
        check(b"\xef\xbb\xbf\xc3\xa9\r\n", Some("ISO-8859-1"), "é\r\n");
        check(b"\xff\xfe\xe9\0", Some("UTF-8"), "é");
        check(b"\xfe\xff\xd8\x3d\xde\x00", None, "😀");
    }

    #[test]
    fn names_mean_what_they_mean_to_java() {
        check(b"\x80\xe9", Some("ISO8859_1"), "\u{80}é");
        check(b"\x80\xe9", Some("Cp1252"), "€é");
        check(b"\0a\0\xe9", Some("UTF-16"), "aé");
        check(b"a\0\xe9\0", Some("UTF-16LE"), "aé");
    }

    #[test]
    fn what_is_not_in_its_encoding_is_refused_with_its_line() {
        let malformed = |line, name| Some(Undecodable::Malformed { line, name });
        assert_eq!(refusal(b"a\nb\n\xe9", None), malformed(3, "UTF-8"));
        assert_eq!(refusal(b"a\n\xe9", Some("ascii")), malformed(2, "US-ASCII"));
        assert_eq!(refusal(b"a\0b\0", None), malformed(1, "UTF-8"));
        assert_eq!(refusal(b"\xff\xfe\0\0a\0\0\0", None), malformed(1, "UTF-16LE"));
        assert_eq!(refusal(b"ab", Some("IBM037")), Some(Undecodable::Unsupported("IBM037".into())));
    }

    #[test]
    fn only_what_the_encoding_lacks_is_escaped() {
        let escaped = |declared| decode(b"ab", declared).unwrap().format.escape("é€😀?");
        assert_eq!(escaped(Some("UTF-8")), "é€😀?");
        assert_eq!(escaped(Some("UTF-16LE")), "é€😀?");
        assert_eq!(escaped(Some("windows-1252")), r"é€\ud83d\ude00?");
        assert_eq!(escaped(Some("ISO-8859-1")), r"é\u20ac\ud83d\ude00?");
        assert_eq!(escaped(None), r"\u00e9\u20ac\ud83d\ude00?");
    }
}
