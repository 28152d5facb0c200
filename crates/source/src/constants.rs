//! The string constants that a file declares, and the classes from which it may take others.

use tree_sitter::Node;

use crate::File;
use crate::method::has_modifier;
use crate::syntax::Syntax;

impl File {
    /// The public ones of its public top-level class, by name and value, if they are plain literals without an escape.
    pub fn string_constants(&self) -> Vec<(&str, &str)> {
        let source = self.text();
        let is_constant = |member: &Node| {
            member.kind() == "constant_declaration"
                || member.kind() == "field_declaration"
                    && ["public", "static", "final"].iter().all(|it| has_modifier(*member, it))
        };
        let classes = self.root().parts().into_iter().filter(|class| has_modifier(*class, "public"));
        let members = classes.filter_map(|class| class.field("body")).flat_map(Syntax::parts).filter(is_constant);
        let constants =
            members.flat_map(Syntax::parts).filter(|it| it.kind() == "variable_declarator").filter_map(|declarator| {
                let literal = declarator.field("value").filter(|value| value.kind() == "string_literal")?.text(source);
                let value = literal.strip_prefix('"')?.strip_suffix('"').filter(|it| !it.contains(['\\', '"']))?;
                Some((declarator.name(source), value))
            });
        constants.collect()
    }

    /// The qualified names of the classes that it imports, or imports members of.
    pub fn imported_classes(&self) -> Vec<String> {
        let imports = self.imports().into_iter();
        imports.map(|it| if it.is_static { it.owner } else { format!("{}.{}", it.owner, it.member) }).collect()
    }
}
