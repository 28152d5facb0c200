//! Between the bytes of a Java file and its text. What [`decode`] accepts encodes back to the very same bytes.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

const MARK: char = '\u{feff}';

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Charset {
    /// encoding_rs follows the web, where the names of these two mean windows-1252. To javac they do not.
    Ascii,
    Latin1,
    Other(&'static Encoding),
}

/// How a file is saved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Format {
    charset: Charset,
    marked: bool,
}

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum Undecodable {
    #[error(
        "line {line} is not UTF-8 and the project declares no encoding. Pass --encoding, or declare it in the build \
         (project.build.sourceEncoding in Maven)."
    )]
    Ambiguous { line: usize },
    #[error("line {line} is not valid {name}. Save the file as {name}, or pass --encoding with its real encoding.")]
    Malformed { line: usize, name: &'static str },
    #[error("the encoding {0} is not supported. Save the file as UTF-8, or pass --encoding with another name for it.")]
    Unsupported(String),
}

/// A byte-order mark decides, then the zero bytes of UTF-16, then the `declared` name. Nothing else is guessed.
pub fn decode(bytes: &[u8], declared: Option<&str>) -> Result<(String, Format), Undecodable> {
    let (charset, body) = match (bytes, Encoding::for_bom(bytes), declared) {
        ([0xff, 0xfe, 0, 0, ..] | [0, 0, ..] | [_, 0, 0, 0, ..], ..) => {
            return Err(Undecodable::Unsupported("UTF-32".into()));
        }
        (_, Some((encoding, mark)), _) => (Charset::Other(encoding), &bytes[mark..]),
        ([0, _, ..], ..) => (Charset::Other(UTF_16BE), bytes),
        ([_, 0, ..], ..) => (Charset::Other(UTF_16LE), bytes),
        (.., Some(name)) => (Charset::named(name).ok_or_else(|| Undecodable::Unsupported(name.into()))?, bytes),
        // Whichever default the compiler has, it reads ASCII and Unicode escapes alike.
        _ if bytes.is_ascii() => (Charset::Ascii, bytes),
        _ => (Charset::Other(UTF_8), bytes),
    };
    let text = charset.decode(body).into_owned();
    let format = Format { charset, marked: body.len() < bytes.len() };
    let again = charset.encode(&text);
    if again == body {
        return Ok((text, format));
    }
    let sound = again.iter().zip(body).take_while(|(ours, theirs)| ours == theirs).count();
    let line = charset.decode(&body[..sound]).matches('\n').count() + 1;
    Err(match declared {
        None if format == (Format { charset: Charset::Other(UTF_8), marked: false }) => Undecodable::Ambiguous { line },
        _ => Undecodable::Malformed { line, name: charset.name() },
    })
}

/// The ASCII of a file in any encoding: enough to tell what kind of file it is.
pub fn glimpse(bytes: &[u8]) -> String {
    bytes.iter().filter(|byte| (1..0x80).contains(*byte)).map(|&byte| char::from(byte)).collect()
}

impl Format {
    /// The byte-order mark that the file starts with, or nothing.
    pub fn mark(self) -> String {
        self.marked.then_some(MARK).into_iter().collect()
    }

    pub fn encode(self, text: &str) -> Vec<u8> {
        self.charset.encode(&(self.mark() + text))
    }

    /// The same Java code, with a Unicode escape for each character that the encoding cannot hold.
    pub fn escape(self, code: &str) -> String {
        let spell = |character: char| {
            let plain = character.to_string();
            if self.charset.decode(&self.charset.encode(&plain)) == plain {
                return plain;
            }
            plain.encode_utf16().map(|unit| format!("\\u{unit:04x}")).collect()
        };
        code.chars().map(spell).collect()
    }
}

impl Charset {
    fn named(name: &str) -> Option<Self> {
        match name.trim().to_ascii_lowercase().replace(['-', '_'], "").as_str() {
            "ascii" | "usascii" => Some(Self::Ascii),
            "iso88591" | "88591" | "latin1" => Some(Self::Latin1),
            bare => [name, bare]
                .into_iter()
                .find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()))
                .map(Self::Other),
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Ascii => "US-ASCII",
            Self::Latin1 => "ISO-8859-1",
            Self::Other(encoding) => encoding.name(),
        }
    }

    fn decode(self, bytes: &[u8]) -> Cow<'_, str> {
        match self {
            Self::Ascii | Self::Latin1 => encoding_rs::mem::decode_latin1(bytes),
            Self::Other(encoding) => encoding.decode_without_bom_handling(bytes).0,
        }
    }

    fn encode(self, text: &str) -> Vec<u8> {
        let narrow = |last: u8| text.chars().map(move |c| u8::try_from(c).ok().filter(|&b| b <= last).unwrap_or(b'?'));
        match self {
            Self::Ascii => narrow(0x7f).collect(),
            Self::Latin1 => narrow(0xff).collect(),
            // encoding_rs reads UTF-16 but does not write it.
            Self::Other(encoding) if encoding == UTF_16LE => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Self::Other(encoding) if encoding == UTF_16BE => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            Self::Other(encoding) => encoding.encode(text).0.into_owned(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(bytes: &[u8], declared: Option<&str>, expected: &str) {
        let (text, format) = decode(bytes, declared).unwrap();
        assert_eq!(text, expected);
        assert_eq!(format.encode(&text), bytes);
    }

    #[test]
    fn a_mark_outranks_the_declared_encoding() {
        check(b"\xef\xbb\xbf\xc3\xa9\r\n", Some("ISO-8859-1"), "é\r\n");
        check(b"\xff\xfe\xe9\0", Some("UTF-8"), "é");
        check(b"\xfe\xff\xd8\x3d\xde\x00", None, "😀");
    }

    #[test]
    fn utf_16_needs_no_mark() {
        check(b"a\0\xe9\0", None, "aé");
        check(b"\0a\0\xe9", None, "aé");
    }

    #[test]
    fn latin_1_is_not_windows_1252() {
        check(b"\x80\xe9", Some("ISO8859_1"), "\u{80}é");
        check(b"\x80\xe9", Some("Cp1252"), "€é");
    }

    #[test]
    fn what_cannot_be_read_is_refused_with_its_line() {
        assert_eq!(decode(b"a\nb\n\xe9", None), Err(Undecodable::Ambiguous { line: 3 }));
        assert_eq!(decode(b"a\n\xe9", Some("utf-8")), Err(Undecodable::Malformed { line: 2, name: "UTF-8" }));
        assert_eq!(decode(b"ab", Some("IBM037")), Err(Undecodable::Unsupported("IBM037".into())));
        assert_eq!(decode(b"\xff\xfe\0\0a\0\0\0", None), Err(Undecodable::Unsupported("UTF-32".into())));
    }

    #[test]
    fn only_what_the_encoding_lacks_is_escaped() {
        let escaped = |declared| decode(b"ab", declared).unwrap().1.escape("é€😀?");
        assert_eq!(escaped(Some("UTF-8")), "é€😀?");
        assert_eq!(escaped(Some("windows-1252")), r"é€\ud83d\ude00?");
        assert_eq!(escaped(Some("ISO-8859-1")), r"é\u20ac\ud83d\ude00?");
        assert_eq!(escaped(None), r"\u00e9\u20ac\ud83d\ude00?");
    }
}
