//! The methods that a production file declares, and the calls that it makes, as far as syntax tells.

use stub::{Declaration, Method, Parameter};
use tree_sitter::Node;

use crate::File;
use crate::method::{CLASSES, annotations, has_modifier};
use crate::syntax::Syntax;

impl File {
    /// The constructors, and the methods that a mock could have, in source order. Those that a record has or that
    /// Lombok may write are among them.
    pub fn declared_methods(&self) -> Vec<Declaration> {
        let (source, has_lombok) = (self.text(), self.text().contains("lombok"));
        let mut all = Vec::new();
        let nodes = self.root().walk_until(|node| node.kind() == "block");
        for class in nodes.into_iter().filter(|node| CLASSES.contains(&node.kind())) {
            let mut declare = |name: String, parameters| {
                all.push(Declaration { class: class.name(source).to_owned(), name, parameters });
            };
            parameters(class, source).into_iter().for_each(|component| declare(component.name, Vec::new()));
            let members = class.field("body").map(Syntax::parts).unwrap_or_default();
            let is_field = |it: &Node| it.kind() == "field_declaration" && !has_modifier(*it, "static");
            if class.kind() == "record_declaration" {
                declare(Method::CONSTRUCTOR.to_owned(), parameters(class, source));
            } else if annotations(class, source).iter().any(|mark| ["AllArgsConstructor", "Value"].contains(mark)) {
                let fields = members.iter().copied().filter(is_field);
                declare(Method::CONSTRUCTOR.to_owned(), fields.map(|it| parameter(it, source)).collect());
            }
            for member in members {
                if member.kind() == "constructor_declaration" {
                    declare(Method::CONSTRUCTOR.to_owned(), parameters(member, source));
                } else if member.kind() == "method_declaration" && !has_modifier(member, "private") {
                    declare(member.name(source).to_owned(), parameters(member, source));
                } else if has_lombok && is_field(&member) {
                    let field = parameter(member, source);
                    let mut letters = field.name.chars();
                    let stem: String = letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect();
                    declare(format!("{}{stem}", if field.ty == "boolean" { "is" } else { "get" }), Vec::new());
                    declare(format!("set{stem}"), vec![field]);
                }
            }
        }
        all
    }

    /// For each call of that name on another object, the number of its arguments. Nothing for a method reference.
    pub fn calls_of(&self, name: &str) -> Vec<Option<usize>> {
        let source = self.text();
        let call = |node: Node| match node.kind() {
            "method_invocation" if node.name(source) == name => {
                node.field("object").filter(|it| it.kind() != "this").map(|_| Some(node.arguments().len()))
            }
            "method_reference" if node.parts().last().is_some_and(|it| it.text(source) == name) => Some(None),
            _ => None,
        };
        self.root().descendants().into_iter().filter_map(call).collect()
    }
}

pub(crate) fn parameters(declaration: Node, source: &str) -> Vec<Parameter> {
    let list = declaration.field("parameters").map(Syntax::parts).unwrap_or_default();
    list.into_iter().filter(|it| it.kind() != "receiver_parameter").map(|it| parameter(it, source)).collect()
}

/// Of a parameter, one of variable arity too, or of a field.
fn parameter(node: Node, source: &str) -> Parameter {
    let parts = node.parts();
    let name = parts.iter().find(|it| it.kind() == "variable_declarator").unwrap_or(&node).name(source);
    let ty = node.field("type").or(parts.iter().copied().find(|it| it.kind() != "modifiers"));
    let dimensions = if node.kind() == "spread_parameter" || node.field("dimensions").is_some() { "[]" } else { "" };
    Parameter { name: name.to_owned(), ty: ty.map(|ty| simple(ty, source)).unwrap_or_default() + dimensions }
}

fn simple(ty: Node, source: &str) -> String {
    let parts = ty.parts();
    match (ty.kind(), parts.first().zip(parts.last())) {
        ("generic_type", Some((raw, _))) => simple(*raw, source),
        ("scoped_type_identifier" | "annotated_type", Some((_, last))) => simple(*last, source),
        ("array_type", Some((element, dimensions))) => {
            simple(*element, source) + &"[]".repeat(dimensions.text(source).matches('[').count())
        }
        _ => ty.text(source).to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn methods_and_accessors_are_listed_with_their_classes_and_simple_types() {
        let text = "@lombok.Getter class Yard { boolean open; private void hide() {} record Lot(int size) {}
            interface Crane { void lift(final @Heavy java.util.List<Lot> lots, byte[] tag, String... hooks); } }";
        let shown = |it: Declaration| {
            let parameters: Vec<_> = it.parameters.iter().map(|it| format!("{} {}", it.ty, it.name)).collect();
            format!("{}.{}({})", it.class, it.name, parameters.join(", "))
        };
        let listed: Vec<_> = File::parse(text).unwrap().declared_methods().into_iter().map(shown).collect();
        let lift = "Crane.lift(List lots, byte[] tag, String[] hooks)";
        assert_eq!(listed, ["Yard.isOpen()", "Yard.setOpen(boolean open)", "Lot.size()", "Lot.<init>(int size)", lift]);
    }

    #[test]
    fn a_call_on_the_object_itself_is_not_counted() {
        let text = "class Yard { void work() { lift(1); this.lift(1); crane.lift(1, 2); all.forEach(crane::lift); } }";
        assert_eq!(File::parse(text).unwrap().calls_of("lift"), [Some(2), None]);
    }
}
