//! Several compilation units as one text: a test's file, then the files whose stubs a repair of it may change.
//!
//! Joined, they have one syntax tree and one set of offsets, and the test's own lines keep their numbers.

use std::ops::Range;

use crate::File;

/// A comment that no Java file has.
const SEPARATOR: &str = "\n//\u{1f}stubcoder\u{1f}\n";

pub fn join_units<'a>(texts: impl IntoIterator<Item = &'a str>) -> String {
    texts.into_iter().collect::<Vec<_>>().join(SEPARATOR)
}

/// Where the units of a joined text lie. Any other text is one unit.
pub fn unit_ranges(text: &str) -> Vec<Range<usize>> {
    let mut start = 0;
    let range = |unit: &str| {
        let range = start..start + unit.len();
        start = range.end + SEPARATOR.len();
        range
    };
    text.split(SEPARATOR).map(range).collect()
}

impl File {
    pub(crate) fn units(&self) -> Vec<Range<usize>> {
        unit_ranges(self.text())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_methods_of_a_later_unit_are_no_tests_and_reach_every_test() {
        let (test, base) = ("class ATest { @Test void a() {} } // end", "package b; class Base { @Test void b() {} }");
        let file = File::parse(&join_units([test, base])).unwrap();
        assert_eq!(file.units().into_iter().map(|unit| &file.text()[unit]).collect::<Vec<_>>(), [test, base]);
        let [a, b] = &file.methods()[..] else { panic!("{:?}", file.methods()) };
        assert!(a.is_test() && !b.is_test() && b.reaches(a) && !a.reaches(b));
        assert_eq!(file.binary_name(a), "ATest");
    }
}
