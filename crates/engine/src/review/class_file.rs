//! The methods that a class file declares. The format is that of the JVM specification, chapter 4.

use stub::{Declaration, Parameter};

/// `ACC_PRIVATE` and `ACC_SYNTHETIC`.
const HIDDEN: usize = 0x1002;

struct Reader<'b>(&'b [u8]);

impl<'b> Reader<'b> {
    fn take(&mut self, length: usize) -> Option<&'b [u8]> {
        self.0.split_off(..length)
    }

    fn number(&mut self, length: usize) -> Option<usize> {
        Some(self.take(length)?.iter().fold(0, |number, byte| number << 8 | usize::from(*byte)))
    }

    /// The constant pool, in which all but the texts are empty.
    fn texts(&mut self) -> Option<Vec<String>> {
        let (count, mut texts) = (self.number(2)?, vec![String::new()]);
        while texts.len() < count {
            let tag = self.number(1)?;
            let length = match tag {
                1 => self.number(2)?,
                5 | 6 => 8,
                7 | 8 | 16 | 19 | 20 => 2,
                15 => 3,
                _ => 4,
            };
            let bytes = self.take(length)?;
            texts.push(if tag == 1 { String::from_utf8_lossy(bytes).into_owned() } else { String::new() });
            texts.extend(matches!(tag, 5 | 6).then(String::new));
        }
        Some(texts)
    }

    /// The flags, the name and the descriptor of each field, or of each method.
    fn members(&mut self) -> Option<Vec<[usize; 3]>> {
        let mut members = Vec::new();
        for _ in 0..self.number(2)? {
            members.push([self.number(2)?, self.number(2)?, self.number(2)?]);
            for _ in 0..self.number(2)? {
                let length = self.take(2).and_then(|_| self.number(4))?;
                self.take(length)?;
            }
        }
        Some(members)
    }
}

/// The constructors and the methods that a mock could have, without the names of their parameters. Nothing, if the file is damaged.
pub(super) fn declarations(class: &str, bytes: &[u8]) -> Option<Vec<Declaration>> {
    let mut reader = Reader(bytes.get(8..)?);
    let texts = reader.texts()?;
    let interfaces = reader.take(6).and_then(|_| reader.number(2))?;
    reader.take(2 * interfaces)?;
    reader.members()?;
    let mut all = Vec::new();
    for [flags, name, descriptor] in reader.members()? {
        let (name, parameters) = (texts.get(name)?.clone(), parameters(texts.get(descriptor)?)?);
        if flags & HIDDEN == 0 && name != "<clinit>" {
            all.push(Declaration { class: class.to_owned(), name, parameters });
        }
    }
    Some(all)
}

fn parameters(descriptor: &str) -> Option<Vec<Parameter>> {
    const PRIMITIVES: [&str; 8] = ["byte", "char", "double", "float", "int", "long", "short", "boolean"];
    let (mut rest, mut all) = (descriptor.strip_prefix('(')?.split_once(')')?.0, Vec::new());
    while !rest.is_empty() {
        let element = rest.trim_start_matches('[');
        let (ty, after) = match element.split_at_checked(1)? {
            ("L", class) => {
                class.split_once(';').and_then(|(it, after)| Some((it.rsplit(['/', '$']).next()?, after)))?
            }
            (letter, after) => (PRIMITIVES["BCDFIJSZ".find(letter)?], after),
        };
        all.push(Parameter { name: String::new(), ty: ty.to_owned() + &"[]".repeat(rest.len() - element.len()) });
        rest = after;
    }
    Some(all)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_descriptor_gives_simple_types() {
        let types: Vec<_> = parameters("(J[[ZLyard/Crane$Hook;)V").unwrap().into_iter().map(|it| it.ty).collect();
        assert_eq!(types, ["long", "boolean[][]", "Hook"]);
    }
}
