//! An XML file as a tree. The XML library finds its encoding, by its byte-order mark or its declaration.

use std::collections::HashMap;
use std::io;

use quick_xml::Reader;
use quick_xml::encoding::DecodingReader;
use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::Event;

/// Dropping a tree takes a frame of the stack for each level.
const MAX_DEPTH: usize = 200;

#[derive(Debug, Default)]
pub struct Element {
    /// Without its prefix.
    pub name: String,
    pub attributes: HashMap<String, String>,
    pub children: Vec<Element>,
    /// Trimmed.
    pub text: String,
}

impl Element {
    /// The root. An entity that XML does not define, as Maven allows those of HTML, stands for no text.
    pub fn parse(bytes: &[u8]) -> io::Result<Self> {
        let mut reader = Reader::from_reader(DecodingReader::new(bytes));
        reader.config_mut().expand_empty_elements = true;
        let (mut open, mut current, mut buffer) = (Vec::new(), Self::default(), Vec::new());
        loop {
            match reader.read_event_into(&mut buffer).map_err(io::Error::other)? {
                Event::Decl(declaration) => {
                    // A byte-order mark, or the width of the first characters, has settled any encoding but UTF-8.
                    let declared = declaration.encoder().filter(|_| reader.get_ref().encoding() == encoding_rs::UTF_8);
                    declared.into_iter().for_each(|it| reader.get_mut().set_encoding(it.output_encoding()));
                }
                Event::Start(_) if open.len() == MAX_DEPTH => return Err(io::Error::other("it is nested too deeply")),
                Event::Start(tag) => {
                    let attributes = tag.attributes().flatten();
                    let attributes = attributes.map(|it| (it.key.as_ref().into(), it.value.into_owned())).collect();
                    let started = Self { name: tag.local_name().as_ref().into(), attributes, ..Self::default() };
                    open.push(std::mem::replace(&mut current, started));
                }
                Event::End(_) => {
                    let ended = std::mem::replace(&mut current, open.pop().unwrap_or_default());
                    let ended = Self { text: ended.text.trim().to_owned(), ..ended };
                    if open.is_empty() {
                        return Ok(ended);
                    }
                    current.children.push(ended);
                }
                Event::Text(text) => current.text += &*text,
                Event::CData(text) => current.text += &*text,
                Event::GeneralRef(name) => match name.resolve_char_ref().map_err(io::Error::other)? {
                    Some(character) => current.text.push(character),
                    None => current.text += resolve_predefined_entity(&name).unwrap_or_default(),
                },
                Event::Eof => return Err(io::Error::other("it ends too early")),
                _ => {}
            }
        }
    }

    pub fn child(&self, name: &str) -> Option<&Self> {
        self.children.iter().find(|child| child.name == name)
    }

    pub fn text_at(&self, path: &[&str]) -> Option<&str> {
        Some(&path.iter().try_fold(self, |element, name| element.child(name))?.text)
    }

    /// It and all elements inside it, in the file's order.
    pub fn descendants(&self) -> Vec<&Self> {
        [self].into_iter().chain(self.children.iter().flat_map(Self::descendants)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_is_read_in_the_encoding_that_it_states() {
        let xml = |encoding: &str| {
            format!("<?xml version='1.0' encoding='{encoding}'?><p><d>&oslash;</d><e/><m> café &amp; t&#233; </m></p>")
        };
        let wide = |encoding| format!("\u{feff}{}", xml(encoding)).encode_utf16().flat_map(u16::to_be_bytes).collect();
        let files: [Vec<u8>; 5] = [
            xml("UTF-8").into(),
            format!("\u{feff}{}", xml("UTF-8")).into(),
            encoding_rs::WINDOWS_1252.encode(&xml("windows-1252")).0.into(),
            wide("UTF-16"),
            wide("UTF-8"),
        ];
        for bytes in files {
            assert_eq!(Element::parse(&bytes).unwrap().text_at(&["m"]), Some("café & té"));
        }
    }

    #[test]
    fn a_broken_file_is_refused() {
        for bytes in [&b"<p><m>caf\xe9</m></p>"[..], b"<p><m></p>", b"<p>", "<p>".repeat(100_000).as_bytes()] {
            assert!(Element::parse(bytes).is_err());
        }
    }
}
