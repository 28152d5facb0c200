//! Makes a stub of the user's lenient, so that the tests which use it keep it and strict stubs let the others pass.

use super::expression::Writer;
use super::layout::{mark_chain, replace_fitted};
use crate::splices::Splices;
use crate::stub_syntax::StubSyntax;
use crate::syntax::Syntax;

impl Writer<'_, '_> {
    /// `lenient()` has no BDD form, so such a stub gets the classic verbs.
    pub fn make_lenient(&mut self, stub: &StubSyntax, splices: &mut Splices) {
        let (source, mut edits) = (self.source, Splices::default());
        let links = stub.statement.named_child(0).map(Syntax::chain).unwrap_or_default();
        let verbs = links.iter().filter(|link| Some(**link) != stub.call).filter_map(|link| link.field("name"));
        for (position, name) in verbs.enumerate() {
            let verb = classic(name.text(source), stub.form.reacts_first());
            if position == 0 {
                let lenient = self.mockito("Mockito", "lenient");
                edits.replace(stub.statement.start_byte()..name.end_byte(), format!("{lenient}().{verb}"));
            } else {
                edits.replace(name.byte_range(), verb);
            }
        }
        mark_chain(stub, source, &mut edits);
        replace_fitted(source, stub.statement.byte_range(), edits, &self.style, splices);
    }
}

fn classic(verb: &str, reacts_first: bool) -> String {
    let prefix = if reacts_first { "do" } else { "then" };
    match verb.strip_prefix("will") {
        _ if verb == "given" => "when".to_owned(),
        Some("") => format!("{prefix}Answer"),
        Some("DoNothing") => "doNothing".to_owned(),
        Some(reaction) => format!("{prefix}{reaction}"),
        None => verb.to_owned(),
    }
}
