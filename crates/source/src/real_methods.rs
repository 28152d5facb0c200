//! Lets the other static methods of a JDK class work under `mockStatic`. They call each other in ways that differ
//! between versions, so they cannot be stubbed one by one.

use std::ops::Range;

use tree_sitter::Node;

use crate::render::names::Names;
use crate::splices::Splices;
use crate::stub_syntax::stubs_in;
use crate::syntax::Syntax;
use crate::{File, Method};

impl File {
    /// The text with `CALLS_REAL_METHODS` in the test's first `mockStatic` of a JDK class that has a stub and no default
    /// answer, and that class. `is_own` knows the project's classes by their qualified names.
    pub fn with_real_static_methods(&self, test: &Method, is_own: &dyn Fn(&str) -> bool) -> Option<(String, String)> {
        let source = self.text();
        let stubs = stubs_in(test.body, source);
        let class_of = |call: Node| {
            let &[literal] = &call.arguments()[..] else { return None };
            let class = literal.text(source).strip_suffix(".class").filter(|_| call.name(source) == "mockStatic")?;
            let variable = call.parent()?.name(source);
            let has_stub = stubs.iter().any(|stub| stub.mock.is_some_and(|mock| mock.text(source) == variable));
            let is_jdk = class.starts_with("java.") || self.qualified(class, is_own).starts_with("java.");
            (has_stub && is_jdk).then_some(class)
        };
        let (call, class) = test.body.descendants().into_iter().find_map(|call| Some((call, class_of(call)?)))?;
        let unit = self.units().into_iter().find(|unit: &Range<usize>| unit.contains(&call.start_byte()))?;
        let (mut names, mut splices) = (Names::new(self, unit, true), Splices::default());
        let answer = names.mockito("org.mockito.Mockito", "CALLS_REAL_METHODS", call.field("object").is_some());
        splices.insert(call.arguments()[0].end_byte(), format!(", {answer}"));
        names.write_imports(&mut splices);
        Some((splices.apply(source), class.to_owned()))
    }
}
