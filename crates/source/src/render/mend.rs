//! Changes in a stub of the user's only the parts that differ, so that the rest keeps its every byte.

use stub::{ExistingStub, Matcher, StubCall};

use super::expression::Writer;
use super::layout::{BODY, CHAIN, GAP, broken, mark_chain, newline, replace_fitted};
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
            return self.rewrite(stub, old, splices);
        };
        let mut edits = Splices::default();
        if existing.mock.as_ref().is_none_or(|it| it.expr != stub.mock) {
            edits.replace(mock.byte_range(), self.expression(&stub.mock));
        }
        if let Some(name) = call.field("name").filter(|name| name.text(source) != stub.method.name) {
            edits.replace(name.byte_range(), stub.method.name.clone());
        }
        self.mend_arguments(stub, existing, old, &mut edits);
        for ((new, (was, _)), (_, node)) in stub.reactions.iter().zip(&existing.reactions).zip(&old.reactions) {
            if let Some(node) = node.filter(|_| new != was) {
                edits.replace(node.byte_range(), self.reaction(new, stub).1);
            }
        }
        mark_chain(old, source, &mut edits);
        replace_fitted(source, old.statement.byte_range(), edits, &self.style, splices);
    }

    /// Writes the whole statement anew. If the user's chain was broken over lines, so is this one.
    fn rewrite(&mut self, stub: &StubCall, old: &StubSyntax<'t>, splices: &mut Splices) {
        let (source, start, statement) = (self.source, old.statement.start_byte(), self.stub(stub, Some(old)));
        let (indent, newline) = (indentation(source, start), newline(source, start));
        let continued = old.statement.text(source).lines().skip(1).find(|line| line.trim_start().starts_with('.'));
        let Some(continued) = continued.filter(|_| !statement.contains(BODY)) else {
            return splices.replace(old.statement.byte_range(), broken(&statement, indent, newline, &self.style));
        };
        let mut edits = Splices::default();
        edits.replace(
            old.statement.byte_range(),
            statement.replace(CHAIN, &format!("{newline}{}", indentation(continued, 0))),
        );
        replace_fitted(source, old.statement.byte_range(), edits, &self.style, splices);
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
        let texts = self.matchers(stub, &written);

        let same = |(text, node): &(&String, &tree_sitter::Node)| *text == node.text(source);
        let head = texts.iter().zip(&nodes).take_while(same).count();
        let tail = texts[head..].iter().rev().zip(nodes[head..].iter().rev()).take_while(same).count();
        let (new, gone) = (&texts[head..texts.len() - tail], &nodes[head..nodes.len() - tail]);
        new.iter().zip(gone).for_each(|(text, node)| splices.replace(node.byte_range(), text.clone()));

        // What is left over on either side comes after that many arguments, which keep their places and separators.
        let placed = head + new.len().min(gone.len());
        let gaps: Vec<_> = nodes.windows(2).map(|pair| &source[pair[0].end_byte()..pair[1].start_byte()]).collect();
        let one_a_line = gaps.first().filter(|_| gaps.iter().all(|gap| gap.trim() == "," && gap.contains('\n')));
        let separator = one_a_line.map_or(format!(",{GAP}"), |gap| (*gap).to_owned());
        let (added, Some(list)) =
            (new[placed - head..].join(&separator), old.call.and_then(|call| call.field("arguments")))
        else {
            return;
        };
        match (gone[placed - head..].last(), placed.checked_sub(1).map(|last| nodes[last].end_byte())) {
            (Some(last), Some(end)) => splices.replace(end..last.end_byte(), ""),
            (Some(last), None) => splices.replace(
                nodes[0].start_byte()..nodes.get(gone.len()).map_or(last.end_byte(), |it| it.start_byte()),
                "",
            ),
            (None, _) if added.is_empty() => {}
            (None, Some(end)) => splices.insert(end, separator + &added),
            (None, None) if tail > 0 => splices.insert(nodes[0].start_byte(), added + &separator),
            (None, None) => splices.insert(list.start_byte() + 1, added),
        }
    }
}
