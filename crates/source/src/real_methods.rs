//! Lets the other static methods of a JDK class work under `mockStatic`. They call each other in ways that differ
//! between versions, so they cannot be stubbed one by one.

use std::ops::Range;

use tree_sitter::Node;

use crate::construction::{after_arguments, holder};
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
            let has_no_answer = call.arguments().iter().all(|it| it.kind() == "class_literal");
            let class = (call.name(source) == "mockStatic" && has_no_answer).then(|| self.mocked_class(call))??;
            let variable = holder(call).map_or(class, |it| it.text(source));
            let is_on_it = |mock: Node| [variable, class].contains(&mock.text(source));
            let has_stub = stubs.iter().any(|stub| stub.mock.is_some_and(is_on_it));
            let qualified = self.qualified(class, is_own);
            // Only a module of the JDK can be imported on the classpath.
            let may_be_of_module = !self.imported_modules(&self.units()[0]).is_empty()
                && !is_own(&qualified)
                && self.imports().iter().all(|import| import.member != class);
            let is_jdk = class.starts_with("java.") || qualified.starts_with("java.") || may_be_of_module;
            (has_stub && is_jdk).then_some(class)
        };
        let (call, class) = test.body.descendants().into_iter().find_map(|call| Some((call, class_of(call)?)))?;
        let unit = self.units().into_iter().find(|unit: &Range<usize>| unit.contains(&call.start_byte()))?;
        let (mut names, mut splices) = (Names::new(self, unit, true), Splices::default());
        let answer = names.mockito("org.mockito.Mockito", "CALLS_REAL_METHODS", call.field("object").is_some());
        let (at, comma) = after_arguments(call);
        splices.insert(at, format!("{comma}{answer}"));
        names.write_imports(&mut splices);
        Some((splices.apply(source), class.to_owned()))
    }
}
