//! Changes in a stub of the user's only the parts that differ, so that the rest keeps its every byte.

use stub::{ExistingStub, Matcher, StubCall};

use super::expression::Writer;
use super::layout::{broken, newline, unbroken};
use crate::splices::{Splices, indentation};
use crate::stub_syntax::StubSyntax;
use crate::syntax::Syntax;

impl<'t> Writer<'_, 't> {
    pub fn mend(&mut self, stub: &StubCall, existing: &ExistingStub, old: &StubSyntax<'t>, splices: &mut Splices) {
        let source = self.source;
        for ((reaction, _), (_, node)) in existing.reactions.iter().zip(&old.reactions) {
            if let ([value], Some(node)) = (reaction.exprs(), node) {
                self.spellings.insert(value.clone(), node.text(source));
            }
        }
        let same_verbs = stub.reactions.len() == existing.reactions.len()
            && stub
                .reactions
                .iter()
                .zip(&existing.reactions)
                .all(|(new, (old, _))| std::mem::discriminant(new) == std::mem::discriminant(old));
        let keeps_shape = same_verbs
            && (old.is_static || self.form(stub, Some(old.form)) == old.form || self.keeps_values(stub, existing));
        let (true, Some(mock), Some(call), Some(_)) = (keeps_shape, old.mock, old.call, &existing.mock) else {
            let (start, statement) = (old.statement.start_byte(), self.stub(stub, Some(old)));
            let text = broken(&statement, indentation(source, start), newline(source, start), &self.style);
            return splices.replace(old.statement.byte_range(), text);
        };
        if existing.mock.as_ref().is_none_or(|it| it.expr != stub.mock) {
            splices.replace(mock.byte_range(), self.expression(&stub.mock));
        }
        if let Some(name) = call.field("name").filter(|name| name.text(source) != stub.method.name) {
            splices.replace(name.byte_range(), stub.method.name.clone());
        }
        self.mend_arguments(stub, existing, old, splices);
        for ((new, (was, _)), (_, node)) in stub.reactions.iter().zip(&existing.reactions).zip(&old.reactions) {
            if let Some(node) = node.filter(|_| new != was) {
                splices.replace(node.byte_range(), unbroken(&self.reaction(new, stub).1));
            }
        }
    }

    /// The user's form has held these values so far, even where we would have chosen another.
    fn keeps_values(&self, stub: &StubCall, existing: &ExistingStub) -> bool {
        !self.options.explicit
            && !stub.method.returns.is_void()
            && stub.reactions.iter().eq(existing.reactions.iter().map(|(it, _)| it))
    }

    fn mend_arguments(
        &mut self,
        stub: &StubCall,
        existing: &ExistingStub,
        old: &StubSyntax<'t>,
        splices: &mut Splices,
    ) {
        let (source, nodes) = (self.source, old.arguments());
        let is_matcher = |(matcher, node): (&Matcher, &tree_sitter::Node)| match matcher {
            Matcher::Eq(_) => node.name(source) == "eq",
            Matcher::Opaque(text) => text.contains("That("),
            _ => true,
        };
        let pairs = || existing.arguments.iter().map(|(matcher, _)| matcher).zip(&nodes);
        let had_matchers = pairs().any(is_matcher);
        let written: Vec<_> = pairs().map(|(matcher, node)| (matcher, node.text(source), had_matchers)).collect();
        let texts: Vec<_> = self.matchers(stub, &written).iter().map(|text| unbroken(text)).collect();

        let same = |(text, node): &(&String, &tree_sitter::Node)| *text == node.text(source);
        let head = texts.iter().zip(&nodes).take_while(same).count();
        let tail = texts[head..].iter().rev().zip(nodes[head..].iter().rev()).take_while(same).count();
        let (new, gone) = (&texts[head..texts.len() - tail], &nodes[head..nodes.len() - tail]);
        let Some(list) = old.call.and_then(|call| call.field("arguments")) else { return };
        match (gone.first().zip(gone.last()), new.join(", ")) {
            _ if new.len() == gone.len() => {
                new.iter().zip(gone).for_each(|(text, node)| splices.replace(node.byte_range(), text.clone()))
            }
            (Some((first, last)), text) if !new.is_empty() || head + tail == 0 => {
                splices.replace(first.start_byte()..last.end_byte(), text)
            }
            (Some((_, last)), _) if head > 0 => splices.replace(nodes[head - 1].end_byte()..last.end_byte(), ""),
            (Some((first, _)), _) => splices.replace(first.start_byte()..nodes[gone.len()].start_byte(), ""),
            (None, text) if head > 0 => splices.insert(nodes[head - 1].end_byte(), format!(", {text}")),
            (None, text) if tail > 0 => splices.insert(nodes[0].start_byte(), format!("{text}, ")),
            (None, text) => splices.insert(list.start_byte() + 1, text),
        }
    }
}
