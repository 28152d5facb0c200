//! A test as the first of a new class, with no other test and no stubs in the set-up to learn from.

use std::ops::Range;

use anyhow::{Context, Result};
use source::{File, Method, Outline, Role};

pub struct NewClass {
    pub stripped: String,
    /// The author's statements of stub code, those of the set-up too if they went.
    pub size: usize,
}

impl NewClass {
    /// The set-up's stubs stay if the test does not pass with them in its own body. There is none for a test that
    /// needs the others.
    pub fn of(file: &File, test: &Method, passes: impl Fn(&str) -> Result<bool>) -> Result<Option<Self>> {
        let methods = file.methods().into_iter();
        let others: Vec<_> =
            methods.filter(|it| it.is_test() && it.range() != test.range()).map(|it| it.range()).collect();
        let alone = File::parse(&file.without(&others))?;
        let moved = with_set_up_stubs_moved(&alone)?;
        for version in moved.iter().chain([&alone]) {
            if passes(version.text())? {
                let stub_code = Outline::of(version, &only_test(version)?).stub_code();
                let task = Self { stripped: version.without(&stub_code), size: stub_code.len() };
                return Ok((!passes(&task.stripped)?).then_some(task));
            }
        }
        Ok(None)
    }
}

fn only_test(file: &File) -> Result<Method<'_>> {
    file.methods().into_iter().find(Method::is_test).context("the test was lost with the others")
}

/// Nothing, if the set-up has no stubs.
fn with_set_up_stubs_moved(file: &File) -> Result<Option<File>> {
    let (test, text) = (only_test(file)?, file.text());
    let set_ups = file.methods().into_iter().filter(|it| it.role == Role::SetUp && it.reaches(&test));
    let mut statements: Vec<_> = set_ups.flat_map(|it| Outline::of(file, &it).stub_code()).collect();
    if statements.is_empty() {
        return Ok(None);
    }
    statements.sort_by_key(|statement| statement.start);
    let moved: String = statements.iter().map(|it| format!("\n        {}", &text[it.clone()])).collect();
    let at = Outline::of(file, &test).body.start + 1;
    let doubled = File::parse(&[&text[..at], &moved, &text[at..]].concat())?;
    let shifted = |it: Range<usize>| if it.start < at { it } else { it.start + moved.len()..it.end + moved.len() };
    Ok(Some(File::parse(&doubled.without(&statements.into_iter().map(shifted).collect::<Vec<_>>()))?))
}

#[cfg(test)]
mod tests {
    use super::*;

    const CLASS: &str = "class T {\n@Test void mine() {\nwhen(a.one()).thenReturn(1);\nact();\n}\n\
        @BeforeEach void open() {\nstart();\nwhen(a.two()).thenReturn(2);\n}\n@Test void other() {}\n}";

    fn task(passes: fn(&str) -> bool) -> (String, usize) {
        let file = File::parse(CLASS).unwrap();
        let task = NewClass::of(&file, &file.methods()[0], |text| Ok(passes(text))).unwrap().unwrap();
        (task.stripped.split_whitespace().collect::<Vec<_>>().join(" "), task.size)
    }

    #[test]
    fn the_other_tests_and_all_stubs_go() {
        let expected = "class T { @Test void mine() { act(); } @BeforeEach void open() { start(); } }";
        assert_eq!(task(|text| text.contains("a.one")), (expected.to_owned(), 2));
    }

    #[test]
    fn a_stub_that_the_set_up_itself_needs_stays() {
        let (text, size) = task(|text| text.contains("a.one") && text.contains("start();\nwhen"));
        assert!(text.contains("a.two") && !text.contains("a.one") && !text.contains("other"), "{text}");
        assert_eq!(size, 1);
    }
}
