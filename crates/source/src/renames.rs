//! A method's new name, in the stubs and verifications of a test.

use tree_sitter::Node;

use crate::splices::Splices;
use crate::stub_syntax::StubSyntax;
use crate::syntax::Syntax;
use crate::{File, Method};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rename {
    /// As the test spells it.
    mock: String,
    pub old: String,
    pub new: String,
    /// How many the call has. An overload may have had another fate.
    pub arguments: usize,
}

impl File {
    /// The renames that make the `edited` file of this one, in the method at this position. None, if it changes more.
    pub fn renames_in(&self, edited: &File, position: usize) -> Vec<Rename> {
        let (methods, others) = (self.methods(), edited.methods());
        let Some((test, other)) = methods.get(position).zip(others.get(position)) else { return Vec::new() };
        let mut renames = Vec::new();
        for ((mock, old), (_, new)) in self.named_calls(test).into_iter().zip(edited.named_calls(other)) {
            let arguments = count_after(old);
            let (old, new) = (old.text(self.text()).to_owned(), new.text(edited.text()).to_owned());
            let rename = Rename { mock: mock.text(self.text()).to_owned(), old, new, arguments };
            renames.extend((rename.old != rename.new && !renames.contains(&rename)).then_some(rename));
        }
        if self.renamed(&[test], &renames) == edited.text() { renames } else { Vec::new() }
    }

    /// Those of the renames that the test needs.
    pub fn renames_for<'r>(&self, test: &Method, renames: &'r [Rename]) -> Vec<&'r Rename> {
        let calls = self.named_calls(test);
        renames.iter().filter(|rename| calls.iter().any(|call| self.is_renamed_by(rename, call))).collect()
    }

    pub fn renamed(&self, tests: &[&Method], renames: &[Rename]) -> String {
        let mut splices = Splices::default();
        for call in tests.iter().flat_map(|test| self.named_calls(test)) {
            if let Some(rename) = renames.iter().find(|rename| self.is_renamed_by(rename, &call)) {
                splices.replace(call.1.byte_range(), rename.new.as_str());
            }
        }
        splices.apply(self.text())
    }

    fn is_renamed_by(&self, rename: &Rename, (mock, name): &(Node, Node)) -> bool {
        mock.text(self.text()) == rename.mock
            && name.text(self.text()) == rename.old
            && count_after(*name) == rename.arguments
    }

    /// The mock and the method's name of each stub and verification.
    fn named_calls<'t>(&self, test: &Method<'t>) -> Vec<(Node<'t>, Node<'t>)> {
        let statement =
            |node| StubSyntax::of(node, self.text()).or_else(|| StubSyntax::of_verification(node, self.text()));
        let statements = test.body.descendants().into_iter().filter_map(statement);
        statements.filter_map(|it| Some((it.mock?, it.call?.field("name")?))).collect()
    }
}

/// The number of arguments of the call that has this name.
fn count_after(name: Node) -> usize {
    name.parent().map_or(0, |call| call.arguments().len())
}
