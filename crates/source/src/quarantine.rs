//! Sets aside the parts of a file that do not compile, so that one test of it can still be run.

use std::collections::BTreeSet;

use crate::splices::Splices;
use crate::syntax::Syntax;
use crate::{File, Method};

/// What a compile error lies in.
#[derive(Debug)]
pub enum Blame<'t> {
    Import,
    Method(Method<'t>),
    /// A field, or the class itself.
    Elsewhere,
}

impl File {
    pub fn blame(&self, offset: usize) -> Blame<'_> {
        if self.imports().iter().any(|import| import.node.holds(offset)) {
            return Blame::Import;
        }
        Method::holding(self, offset).map_or(Blame::Elsewhere, Blame::Method)
    }

    /// The text without the imports and methods in which these errors lie. Line numbers stay as they are.
    pub fn quarantined(&self, errors: &[usize]) -> String {
        let mut splices = Splices::default();
        self.quarantine(errors, &mut splices, |_| false);
        splices.apply(&self.text)
    }

    /// Saves javac the work on tests that are not needed. They stay declared, as one may implement an abstract method.
    pub(crate) fn empty_tests(&self, splices: &mut Splices, spared: impl Fn(&Method) -> bool) {
        // TestNG runs the tests that a test depends on.
        if self.text.contains("dependsOn") {
            return;
        }
        for test in self.methods().iter().filter(|method| method.is_test() && !spared(method)) {
            if !self.calls(&test.name)
                && !test.body.has_error()
                && test.node.field("type").is_some_and(|ty| ty.kind() == "void_type")
            {
                splices.blank(&self.text, test.body.start_byte() + 1..test.body.end_byte() - 1, "");
            }
        }
    }

    pub(crate) fn quarantine(&self, errors: &[usize], splices: &mut Splices, spared: impl Fn(&Method) -> bool) {
        let errors: BTreeSet<_> = errors.iter().copied().collect();
        let is_broken = |node: tree_sitter::Node| errors.range(node.byte_range()).next().is_some();
        for import in self.imports().iter().filter(|import| is_broken(import.node)) {
            splices.blank(&self.text, import.node.byte_range(), "");
        }
        for method in self.methods().iter().filter(|method| is_broken(method.node) && !spared(method)) {
            if errors.range(method.range().start..method.body.start_byte()).next().is_some() {
                splices.blank(&self.text, method.range(), "");
            } else {
                let failing = format!("{{ throw new IllegalStateException(\"{} does not compile\"); }}", method.name);
                splices.blank(&self.text, method.body.byte_range(), &failing);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_offset_is_blamed_on_the_method_that_holds_it() {
        let own =
            "import a.B; class T { int f; @Test void a() { new B() { void c() {} }; } class N { void b() { x } } }";
        let file = File::parse(&crate::join_units([own, "class Base { @Test void d() {} }"])).unwrap();
        let methods = file.methods();
        for offset in "import a.B;".len()..=file.text().len() {
            let told = |it: &Method| (it.label(), it.role);
            let blamed = if let Blame::Method(method) = file.blame(offset) { Some(told(&method)) } else { None };
            assert_eq!(blamed, methods.iter().find(|it| it.node.holds(offset)).map(told), "{offset}");
        }
    }
}
