//! Shows the parser a copy of the text, with every offset kept, in which what it would stumble over is smoothed out.

use std::ops::Range;

/// Java allows three things that the grammar does not: a Unicode escape in a name, whose backslash becomes a letter here,
/// a lone carriage return as the end of a comment, and the import of a module.
pub(crate) fn smoothed(text: &str) -> Vec<u8> {
    let (mut bytes, mut at) = (text.as_bytes().to_vec(), 0);
    while at + 1 < bytes.len() {
        if bytes[at] == b'\r' && bytes[at + 1] != b'\n' {
            bytes[at] = b'\n';
        } else if bytes[at] == b'\\' {
            if bytes[at + 1] == b'u' {
                bytes[at] = b'_';
            }
            at += 1;
        } else if let Some(keyword) = module_keyword(&bytes[at..]) {
            bytes[at..][keyword].fill(b' ');
        }
        at += 1;
    }
    blank_unclosed_calls(&mut bytes);
    bytes
}

/// Where `module` stands, if the text starts with the import of one. That word may also name a package.
pub(crate) fn module_keyword(text: &[u8]) -> Option<Range<usize>> {
    let keyword = text.strip_prefix(b"import")?.trim_ascii_start();
    let rest = keyword.strip_prefix(b"module")?;
    let is_keyword = rest.first()?.is_ascii_whitespace() && *rest.trim_ascii_start().first()? != b'.';
    is_keyword.then(|| text.len() - keyword.len()..text.len() - rest.len())
}

/// A half-typed `when(mock.` can swallow the whole class, so its statement is blanked up to the end of its line.
fn blank_unclosed_calls(bytes: &mut [u8]) {
    // Each open bracket, with its offset and the start of its statement.
    let mut open: Vec<(u8, usize, usize)> = Vec::new();
    let (mut at, mut statement) = (0, 0);
    while at < bytes.len() {
        match bytes[at] {
            bracket @ (b'(' | b'{') => open.push((bracket, at, statement)),
            b')' => statement = open.pop_if(|(bracket, ..)| *bracket == b'(').map_or(statement, |(.., start)| start),
            b'}' => {
                while let Some((b'(', offset, start)) = open.pop() {
                    let end =
                        bytes[offset..at].iter().position(|byte| *byte == b'\n').map_or(at, |length| offset + length);
                    if !bytes[start..end].contains(&b'{') {
                        bytes[start..end].iter_mut().filter(|byte| **byte != b'\n').for_each(|byte| *byte = b' ');
                    }
                }
            }
            _ => {}
        }
        statement = if b";{}".contains(&bytes[at]) { at + 1 } else { statement };
        at += token_length(&bytes[at..]);
    }
}

/// The length of the comment or the quoted literal at the start, else one.
fn token_length(bytes: &[u8]) -> usize {
    let (opening, closing): (usize, &[u8]) = match bytes {
        [b'/', b'/', ..] => (2, b"\n"),
        [b'/', b'*', ..] => (2, b"*/"),
        [b'"', b'"', b'"', ..] => (3, b"\"\"\""),
        [b'"' | b'\'', ..] => (1, &bytes[..1]),
        _ => return 1,
    };
    let mut at = opening;
    while at < bytes.len() && !bytes[at..].starts_with(closing) && (opening > 1 || bytes[at] != b'\n') {
        at += if bytes[at] == b'\\' && bytes[0] != b'/' { 2 } else { 1 };
    }
    at + closing.len()
}
