//! Java source for a literal, which reads back as exactly that value.

use std::fmt::Write;

use stub::{Literal, Primitive};

/// A class file holds at most 65,535 bytes in one constant, and a character can take six.
const MAX_CHARACTERS: usize = 10_000;

/// Any literal but a class.
pub(super) fn source(literal: &Literal) -> String {
    match literal {
        Literal::Integer(Primitive::Char, unit) => format!("'{}'", escaped(&[*unit as u16], '\'')),
        Literal::Integer(Primitive::Long, i64::MAX) => "Long.MAX_VALUE".to_owned(),
        Literal::Integer(Primitive::Int, value) if *value == i64::from(i32::MAX) => "Integer.MAX_VALUE".to_owned(),
        Literal::Integer(Primitive::Long, value) => format!("{}L", grouped(&value.to_string())),
        Literal::Integer(Primitive::Int, value) => grouped(&value.to_string()),
        Literal::Integer(narrow, value) => format!("({}) {value}", narrow.keyword()),
        Literal::Real(primitive, text) => {
            let class = primitive.boxed().trim_start_matches("java.lang.");
            match text.as_str() {
                "NaN" => format!("{class}.NaN"),
                "Infinity" => format!("{class}.POSITIVE_INFINITY"),
                "-Infinity" => format!("{class}.NEGATIVE_INFINITY"),
                _ => format!("{}{}", grouped(text), if *primitive == Primitive::Float { "f" } else { "" }),
            }
        }
        Literal::String(text) => {
            let characters: Vec<char> = text.chars().collect();
            if text.len() < 65_535 / 2 {
                return quoted(&characters);
            }
            let pieces: Vec<_> = characters.chunks(MAX_CHARACTERS).map(quoted).collect();
            format!("String.join(\"\", {})", pieces.join(", "))
        }
        other => other.text(),
    }
}

/// Whole millions, such as a time in nanoseconds, are hard to read without marks.
fn grouped(number: &str) -> String {
    let (whole, fraction) = number.split_at(number.find('.').unwrap_or(number.len()));
    let (mut text, digits) = (whole.to_owned(), whole.trim_start_matches('-').len());
    for place in (3..digits).step_by(3).filter(|_| whole.ends_with("000000")) {
        text.insert(whole.len() - place, '_');
    }
    text + fraction
}

fn quoted(characters: &[char]) -> String {
    let mut text = String::from('"');
    for character in characters {
        if character.is_alphanumeric() {
            text.push(*character);
        } else {
            text += &escaped(&Literal::code_units(*character), '"');
        }
    }
    text + "\""
}

fn escaped(units: &[u16], quote: char) -> String {
    let mut text = String::new();
    for unit in units {
        match u8::try_from(*unit).map(char::from) {
            Ok('\n') => text += "\\n",
            Ok('\r') => text += "\\r",
            Ok('\t') => text += "\\t",
            Ok(special) if special == quote || special == '\\' => text.extend(['\\', special]),
            Ok(plain @ ' '..='~') => text.push(plain),
            _ => write!(text, "\\u{unit:04x}").expect("a string accepts any text"),
        }
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn strings_are_escaped_so_that_they_stay_text() {
        let written = |text: &str| source(&Literal::String(text.into()));
        assert_eq!(written("a\"b\\c\n"), r#""a\"b\\c\n""#);
        assert_eq!(written("\\u0022"), r#""\\u0022""#);
        assert_eq!(written("é\u{0}\u{10F800}"), r#""é\u0000\ud800""#);
        assert_eq!(written("😀"), r#""\ud83d\ude00""#);
        assert!(written(&"x".repeat(70_000)).starts_with("String.join(\"\", \"xxx"));
    }

    #[test]
    fn numbers_keep_their_type() {
        assert_eq!(source(&Literal::Integer(Primitive::Long, -3)), "-3L");
        assert_eq!(source(&Literal::Integer(Primitive::Byte, 7)), "(byte) 7");
        assert_eq!(source(&Literal::Integer(Primitive::Char, 39)), r"'\''");
        assert_eq!(source(&Literal::Real(Primitive::Float, "NaN".into())), "Float.NaN");
    }

    #[test]
    fn whole_millions_are_written_in_groups() {
        assert_eq!(source(&Literal::Integer(Primitive::Long, -300_000_000)), "-300_000_000L");
        assert_eq!(source(&Literal::Real(Primitive::Double, "2000000.0".into())), "2_000_000.0");
        assert_eq!(source(&Literal::int(20_240_131)), "20240131");
    }
}
