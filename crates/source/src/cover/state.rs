//! The methods that change the state on which another depends.

use tree_sitter::Node;

use super::entries::Entry;
use crate::File;
use crate::method::has_modifier;
use crate::syntax::Syntax;

/// A call that begins with one of these changes nothing.
const QUERIES: [&str; 8] = ["get", "is", "has", "contains", "size", "stream", "values", "keySet"];

impl File {
    /// Those of the class that write a field which the entry names: by an assignment, or by a call on an object that
    /// the class has made itself. The entry may be one of them, and then comes first.
    pub fn preparers(&self, class: &str, entry: &Entry) -> Vec<Entry> {
        let source = self.text();
        let body = self.root().parts().into_iter().find(|it| it.name(source) == class).and_then(|it| it.field("body"));
        let Some(body) = body.filter(|_| !entry.is_static) else { return Vec::new() };
        let (nodes, mut fields) = (body.descendants(), body.parts());
        fields.retain(|it| it.kind() == "field_declaration" && !has_modifier(*it, "static"));
        let mut fields: Vec<_> = fields.into_iter().flat_map(|it| it.parts()).collect();
        let names = nodes.iter().filter(|it| it.kind() == "identifier" && entry.runs(it.start_byte()));
        let names: Vec<_> = names.map(|it| it.text(source)).collect();
        fields.retain(|it| it.kind() == "variable_declarator" && names.contains(&it.name(source)));
        let created =
            nodes.iter().filter(|it| it.field("right").is_some_and(|it| it.kind() == "object_creation_expression"));
        let created: Vec<_> = created.filter_map(|it| Some(field_name(it.field("left")?, source))).collect();
        let is_made = |field: &Node| field.field("value").is_some() || created.contains(&field.name(source));
        let is_a_write = |node: &&Node| {
            let target = match node.kind() {
                "assignment_expression" => node.field("left"),
                "update_expression" => node.named_child(0),
                "method_invocation" if !QUERIES.iter().any(|it| node.name(source).starts_with(it)) => {
                    node.field("object")
                }
                _ => None,
            };
            let name = target.map(|it| field_name(it, source));
            let field = fields.iter().find(|it| Some(it.name(source)) == name);
            field.is_some_and(|it| node.kind() != "method_invocation" || is_made(it))
        };
        let writes: Vec<_> = nodes.iter().filter(is_a_write).map(Node::start_byte).collect();
        let mut all = self.callable(class);
        all.retain(|it| !it.is_static && writes.iter().any(|at| it.runs(*at)));
        all.sort_by_key(|it| it.reach[0] != entry.reach[0]);
        all
    }
}

fn field_name<'s>(access: Node, source: &'s str) -> &'s str {
    access.text(source).trim_start_matches("this.")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_method_is_prepared_by_those_that_write_what_it_reads() {
        let text = "class Gate { final Bell bell; boolean open; int knocks; final Set<String> guests = new HashSet<>();
            void setOpen(boolean open) { this.open = open; }
            void invite(String guest) { note(guest); }
            private void note(String guest) { guests.add(guest); }
            void knock() { knocks++; bell.ring(); }
            boolean admits(String guest) { bell.ring(); return open && guests.contains(guest); } }";
        let file = File::parse(text).unwrap();
        let of = |name: &str| {
            let entry = file.entries("Gate").into_iter().find(|it| it.name == name).unwrap();
            Vec::from_iter(file.preparers("Gate", &entry).into_iter().map(|it| it.name))
        };
        assert_eq!(of("admits"), ["setOpen", "invite"]);
        assert_eq!(of("knock"), ["knock"]);
    }
}
