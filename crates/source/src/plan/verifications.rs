//! The `verify` statements that a changed signature has broken. Their calls are modelled as those of stubs are.

use stub::{BrokenVerification, StatementId};
use tree_sitter::Node;

use super::{Plan, Readings};
use crate::method::annotations;
use crate::stub_syntax::StubSyntax;
use crate::syntax::{Syntax, mentions};
use crate::{File, Focus, Method};

pub(super) fn find<'t>(file: &'t File, methods: &[Method<'t>], focus: &Focus<'t>) -> Vec<StubSyntax<'t>> {
    if focus.repairing { run_by(file, methods, &focus.tests) } else { Vec::new() }
}

/// Those of the tests, of their tear-downs, and of the methods that these name, however indirectly.
fn run_by<'t>(file: &'t File, methods: &[Method<'t>], tests: &[Method<'t>]) -> Vec<StubSyntax<'t>> {
    let source = file.text();
    let mut others: Vec<_> =
        methods.iter().filter(|it| !it.is_test() && tests.iter().any(|test| it.reaches(test))).collect();
    let is_tear_down = |method: &mut &Method| {
        method.name == "tearDown" || annotations(method.node, source).iter().any(|mark| mark.starts_with("After"))
    };
    let (mut open, mut found): (Vec<_>, Vec<_>) = (others.extract_if(.., is_tear_down).chain(tests).collect(), vec![]);
    while let Some(method) = open.pop() {
        let nodes = method.body.descendants();
        open.extend(others.extract_if(.., |other| nodes.iter().any(|it| it.name(source) == other.name)));
        found.extend(nodes.into_iter().filter_map(|node| StubSyntax::of_verification(node, source)));
    }
    found.sort_by_key(|it| it.statement.start_byte());
    found
}

impl File {
    /// The name and the number of arguments of each call that these tests verify with a mode that allows none.
    pub fn upper_bounds(&self, tests: &[Method]) -> Vec<(String, usize)> {
        let source = self.text();
        let bounds = run_by(self, &self.methods(), tests).into_iter().filter(|it| is_upper_bound(it, source));
        bounds.map(|it| (it.name(source).to_owned(), it.arguments().len())).collect()
    }

    /// The names, other than those of methods, in the statements that have a part on a line.
    pub fn names_on(&self, line: u32) -> Vec<&str> {
        let rows = |node: Node| node.start_position().row + 1..=node.end_position().row + 1;
        let is_elsewhere = |node: Node| !rows(node).contains(&(line as usize));
        let nodes = self.root().walk_until(is_elsewhere).into_iter();
        let statements = nodes.filter(|it| it.kind() == "expression_statement" && !is_elsewhere(*it));
        statements.flat_map(mentions).map(|name| name.text(self.text())).collect()
    }
}

/// The call of `verify` or `should`, which takes the mode.
fn taking_mode<'t>(verification: &StubSyntax<'t>) -> Option<Node<'t>> {
    if verification.is_static { verification.statement.named_child(0) } else { verification.call?.field("object") }
}

fn is_upper_bound(verification: &StubSyntax, source: &str) -> bool {
    let allows_none = |link: Node| match link.name(source) {
        "never" | "atMost" | "atMostOnce" => true,
        "times" => link.arguments().iter().all(|count| count.text(source) == "0"),
        _ => false,
    };
    let modes = taking_mode(verification).map(Syntax::arguments).unwrap_or_default();
    modes.into_iter().flat_map(Syntax::chain).any(allows_none)
}

/// Whether the mode of this call of `verify` or `should` is other than `never()`.
pub(crate) fn expects_a_call(verify: Node, source: &str) -> bool {
    !verify.arguments().iter().any(|mode| matches!(mode.text(source).rsplit('.').next(), Some("never()" | "times(0)")))
}

impl Plan<'_> {
    pub(super) fn broken_verifications(&self, readings: &Readings) -> Vec<BrokenVerification> {
        self.modelled_verifications(readings).into_iter().filter(|it| !it.call.compiles).collect()
    }

    /// Each as it would be if it were broken.
    pub fn modelled_verifications(&self, readings: &Readings) -> Vec<BrokenVerification> {
        let modelled = |(verification, id): (&StubSyntax, u32)| BrokenVerification {
            call: self.modelled(verification, StatementId(id), readings, &[]),
            expects_call: taking_mode(verification).is_none_or(|verify| expects_a_call(verify, self.source())),
            is_upper_bound: is_upper_bound(verification, self.source()),
            stays: false,
        };
        self.verifications.iter().zip(0..).map(modelled).collect()
    }

    pub fn is_in_verification(&self, offset: usize) -> bool {
        self.verifications.iter().any(|it| it.statement.holds(offset))
    }
}

#[cfg(test)]
mod tests {
    use crate::File;

    #[test]
    fn every_mode_that_allows_no_call_is_found_in_the_test_its_helpers_and_its_tear_down() {
        let text = "class T {
            @Test void sails() { verify(a, times(2)).twice(); verify(a, Mockito.times( 0 )).zero(1); quiet(); }
            @Test void other() { verify(a, never()).elsewhere(); }
            void quiet() { then(a).should(never().description(\"no\")).told(1, 2); deeper(); }
            void deeper() { order.verify(a, atMost(3)).few(); }
            @AfterEach void end() { verify(a, after(50).never()).late(); } }";
        let file = File::parse(text).unwrap();
        let found: Vec<_> = file.upper_bounds(&file.methods()[..1]).iter().map(|(it, n)| format!("{it}/{n}")).collect();
        assert_eq!(found, ["zero/1", "told/2", "few/0", "late/0"]);
    }

    #[test]
    fn the_names_of_a_statement_are_found_from_any_of_its_lines() {
        let file = File::parse("class T { void t() {\n use(x);\n verifyNoMoreInteractions(a,\n this.b); } }").unwrap();
        assert_eq!([file.names_on(3), file.names_on(4)], [["a", "b"]; 2]);
    }
}
