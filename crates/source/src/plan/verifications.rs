//! The `verify` statements that a changed signature has broken. Their calls are modelled as those of stubs are.

use stub::{BrokenVerification, StatementId};
use tree_sitter::Node;

use super::{Plan, Readings};
use crate::stub_syntax::StubSyntax;
use crate::syntax::Syntax;
use crate::{File, Focus, Method};

/// Those of the tests, and of the other methods that the tests name.
pub(super) fn find<'t>(file: &'t File, methods: &[Method<'t>], focus: &Focus<'t>) -> Vec<StubSyntax<'t>> {
    let source = file.text();
    let runs = |method: &&Method| {
        focus.tests.iter().any(|test| {
            let is_named = || test.body.descendants().iter().any(|it| it.name(source) == method.name);
            test.node == method.node || !method.is_test() && method.reaches(test) && is_named()
        })
    };
    let statements = methods.iter().filter(|_| focus.repairing).filter(runs).flat_map(|it| it.body.descendants());
    statements.filter_map(|node| StubSyntax::of_verification(node, source)).collect()
}

/// Whether the mode of this call of `verify` or `should` is other than `never()`.
pub(super) fn expects_a_call(verify: Node, source: &str) -> bool {
    !verify.arguments().iter().any(|mode| matches!(mode.text(source).rsplit('.').next(), Some("never()" | "times(0)")))
}

impl Plan<'_> {
    pub(super) fn broken_verifications(&self, readings: &Readings) -> Vec<BrokenVerification> {
        self.modelled_verifications(readings).into_iter().filter(|it| !it.call.compiles).collect()
    }

    /// Each as it would be if it were broken.
    pub fn modelled_verifications(&self, readings: &Readings) -> Vec<BrokenVerification> {
        let modelled = |(verification, id): (&StubSyntax, u32)| {
            let verify = if verification.is_static {
                verification.statement.named_child(0)
            } else {
                verification.call.and_then(|call| call.field("object"))
            };
            BrokenVerification {
                call: self.modelled(verification, StatementId(id), readings, &[]),
                expects_call: verify.is_none_or(|verify| expects_a_call(verify, self.source())),
            }
        };
        self.verifications.iter().zip(0..).map(modelled).collect()
    }

    pub fn is_in_verification(&self, offset: usize) -> bool {
        self.verifications.iter().any(|it| it.statement.holds(offset))
    }
}
