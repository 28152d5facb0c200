//! The methods that change the state on which another depends.

use tree_sitter::Node;

use super::entries::Entry;
use crate::File;
use crate::method::has_modifier;
use crate::syntax::Syntax;

/// A call that begins with one of these changes nothing.
const QUERIES: [&str; 8] = ["get", "is", "has", "contains", "size", "stream", "values", "keySet"];

impl File {
    /// For each entry, the methods of the class that write a field which it, or one that it calls, names. The entry may be one of them, and then
    /// comes first.
    pub fn preparers(&self, class: &str, entries: &[Entry]) -> Vec<Vec<Entry>> {
        let source = self.text();
        let body = self.root().parts().into_iter().find(|it| it.name(source) == class).and_then(|it| it.field("body"));
        let Some(body) = body else { return vec![Vec::new(); entries.len()] };
        let (nodes, callable) = (body.descendants(), self.callable(class));
        let writes = writes(body, &nodes, source);
        let of = |entry: &Entry| {
            let names_in = |entry: &Entry| {
                let names = nodes.iter().filter(|it| it.kind() == "identifier" && entry.runs(it.start_byte()));
                Vec::from_iter(names.map(|it| it.text(source)))
            };
            let own = names_in(entry);
            let names: Vec<_> = callable.iter().filter(|it| own.contains(&&*it.name)).flat_map(names_in).collect();
            let prepares = |it: &&Entry| writes.iter().any(|(field, at)| it.runs(*at) && names.contains(field));
            let mut all: Vec<_> =
                callable.iter().filter(|it| !it.is_static && !entry.is_static).filter(prepares).cloned().collect();
            all.sort_by_key(|it| it.reach[0] != entry.reach[0]);
            all
        };
        entries.iter().map(of).collect()
    }
}

/// The instance field and the offset of each assignment, and of each call on an object that the class has made itself.
fn writes<'s>(body: Node, nodes: &[Node], source: &'s str) -> Vec<(&'s str, usize)> {
    let declared =
        body.parts().into_iter().filter(|it| it.kind() == "field_declaration" && !has_modifier(*it, "static"));
    let fields: Vec<_> = declared.flat_map(|it| it.parts()).filter(|it| it.kind() == "variable_declarator").collect();
    let is_made = |it: Node| ["object_creation_expression", "method_invocation"].contains(&it.kind());
    let created = nodes.iter().filter(|it| it.field("right").is_some_and(is_made));
    let created: Vec<_> = created.filter_map(|it| Some(field_name(it.field("left")?, source))).collect();
    let write = |node: &Node| {
        let target = match node.kind() {
            "assignment_expression" => node.field("left"),
            "update_expression" => node.named_child(0),
            "method_invocation" if !QUERIES.iter().any(|it| node.name(source).starts_with(it)) => node.field("object"),
            _ => None,
        };
        let name = field_name(target?, source);
        let field = fields.iter().find(|it| it.name(source) == name)?;
        let is_made = field.field("value").is_some() || created.contains(&name);
        (node.kind() != "method_invocation" || is_made).then_some((name, node.start_byte()))
    };
    nodes.iter().filter_map(write).collect()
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
            Vec::from_iter(file.preparers("Gate", &[entry]).concat().into_iter().map(|it| it.name))
        };
        assert_eq!(of("admits"), ["setOpen", "invite"]);
        assert_eq!(of("knock"), ["knock"]);
    }
}
