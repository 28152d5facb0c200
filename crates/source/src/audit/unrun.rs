//! The code that no test runs, with one entry for each method, each run of statements and each lambda.

use std::collections::BTreeMap;
use std::ops::Range;

use tree_sitter::Node;

use super::arid::Arid;
use super::spots::is_statement;
use crate::File;
use crate::method::{CLASSES, annotations};
use crate::syntax::Syntax;

/// A container runs such a method once, which need not be in the run of any test.
const LIFE_CYCLE: [&str; 4] = ["PostConstruct", "PreDestroy", "Bean", "EventListener"];

/// For each line that has code, whether any of that ran.
#[derive(Default)]
pub struct Coverage {
    pub lines: BTreeMap<u32, bool>,
    /// The same for the lines on which a lambda begins to run.
    pub lambdas: BTreeMap<u32, bool>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Unrun {
    /// Its name, and all of it.
    Method(Range<usize>, Range<usize>),
    Statements(Range<usize>),
    Lambda(Range<usize>),
}

impl Unrun {
    /// Whether it starts a branch of the `if` statement in that range.
    pub fn is_a_branch_of(&self, statement: &Range<usize>, file: &File) -> bool {
        let Self::Statements(own) = self else { return false };
        let first = file.root().descendant_for_byte_range(own.start, own.start + 1);
        let around =
            first.into_iter().flat_map(Syntax::ancestors).find(|it| is_statement(*it) && it.start_byte() < own.start);
        around.is_some_and(|it| it.byte_range() == *statement)
    }
}

impl File {
    /// The name of its first class.
    pub fn class_name(&self) -> Option<Range<usize>> {
        let class = self.root().parts().into_iter().find(|it| CLASSES.contains(&it.kind()))?;
        Some(class.field("name")?.byte_range())
    }

    /// Constructors and arid code are left out.
    pub fn unrun(&self, coverage: &Coverage) -> Vec<Unrun> {
        let mut walk = Walk { file: self, coverage, arid: Arid::of(self), found: Vec::new() };
        let methods = self.root().walk_until(|it| it.kind() == "block").into_iter();
        for method in methods.filter(|it| it.kind() == "method_declaration") {
            let Some((name, body)) = method.field("name").zip(method.field("body")) else { continue };
            let is_managed = annotations(method, self.text()).iter().any(|it| LIFE_CYCLE.contains(it));
            if is_managed || name.text(self.text()) == "main" || walk.arid.holds(body) {
                continue;
            } else if walk.is_unrun(&coverage.lines, body) {
                walk.found.push(Unrun::Method(name.byte_range(), method.byte_range()));
            } else {
                walk.inside(body);
            }
        }
        walk.found
    }
}

struct Walk<'a> {
    file: &'a File,
    coverage: &'a Coverage,
    arid: Arid,
    found: Vec<Unrun>,
}

impl Walk<'_> {
    fn is_unrun(&self, lines: &BTreeMap<u32, bool>, node: Node) -> bool {
        let mut own = lines.range(self.file.lines_of(&node.byte_range())).peekable();
        own.peek().is_some() && own.all(|(_, has_run)| !has_run)
    }

    fn inside(&mut self, node: Node) {
        let mut open: Option<Range<usize>> = None;
        for part in node.parts() {
            if self.arid.holds(part) {
                continue;
            } else if is_statement(part) && self.is_unrun(&self.coverage.lines, part) {
                open = Some(open.map_or(part.start_byte(), |it| it.start)..part.end_byte());
                continue;
            }
            self.found.extend(open.take().map(Unrun::Statements));
            let body = part.field("body").filter(|_| part.kind() == "lambda_expression");
            if body.is_some_and(|it| self.is_unrun(&self.coverage.lambdas, it)) {
                self.found.push(Unrun::Lambda(part.byte_range()));
            } else {
                self.inside(part);
            }
        }
        self.found.extend(open.map(Unrun::Statements));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A line that ends in `//+` ran, one in `//-` did not, and one in `//L` ran but for its lambda.
    fn unrun(text: &str) -> Vec<String> {
        let mut coverage = Coverage::default();
        for (line, number) in text.lines().zip(1..).filter(|(it, _)| it.contains("//")) {
            coverage.lines.insert(number, !line.ends_with('-'));
            coverage.lambdas.extend(line.ends_with('L').then_some((number, false)));
        }
        let first_line = |it| match it {
            Unrun::Method(range, _) | Unrun::Statements(range) | Unrun::Lambda(range) => text[range].to_owned(),
        };
        File::parse(text).unwrap().unrun(&coverage).into_iter().map(first_line).collect()
    }

    #[test]
    fn a_block_a_lambda_and_a_method_are_each_one_entry() {
        let text = "class A {
            int f() {
                if (a) { //+
                    b(); //-\nc(); //-
                }
                return g().orElseThrow(() -> new X()); //L
            }
            void idle() {
                d(); //-
            }
        }";
        assert_eq!(unrun(text), ["b(); //-\nc();", "() -> new X()", "idle"]);
    }

    #[test]
    fn accessors_constructors_and_logging_are_left_out() {
        let text = "class A {
            A() { n = g(); } //-
            int n() { return n; } //-
            void f() {
                try { g(); } //+
                catch (X x) {
                    log.error(\"lost\", x); //-
                }
            }
        }";
        assert_eq!(unrun(text), [""; 0]);
    }
}
