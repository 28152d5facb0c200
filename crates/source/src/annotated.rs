//! The methods that a test file declares for the code under test to reflect on, as an aspect or a filter does.

use tree_sitter::Node;

use crate::method::{CLASSES, NOT_TESTS, annotations, role};
use crate::syntax::Syntax;
use crate::{File, Role};

/// The class, as `Outer$Inner`, and the name of each. It has an annotation, or stands in a nested class which has one
/// and holds no tests. It may lack a body.
pub(crate) fn annotated_methods(file: &File) -> Vec<(String, &str)> {
    let (source, own) = (file.text(), file.units().swap_remove(0));
    let is_marked = |node: Node| {
        annotations(node, source).iter().any(|mark| !NOT_TESTS.contains(mark) && !mark.starts_with("After"))
    };
    let is_class = |node: &Node| CLASSES.contains(&node.kind()) && own.contains(&node.start_byte());
    let top = file.root().parts().into_iter().filter(is_class);
    let mut classes: Vec<_> = top.map(|class| (class, class.name(source).to_owned())).collect();
    let (outermost, mut found, mut next) = (classes.len(), Vec::new(), 0);
    while let Some((class, name)) = classes.get(next).cloned() {
        let members = class.field("body").map(Syntax::parts).unwrap_or_default();
        let methods = members.iter().filter(|it| it.kind() == "method_declaration");
        let (plain, others): (Vec<Node>, Vec<Node>) = methods.partition(|it| role(**it, class, file) == Role::Helper);
        let are_all = next >= outermost && others.is_empty() && is_marked(class);
        found
            .extend(plain.into_iter().filter(|it| are_all || is_marked(*it)).map(|it| (name.clone(), it.name(source))));
        classes.extend(members.into_iter().filter(is_class).map(|it| (it, format!("{name}${}", it.name(source)))));
        next += 1;
    }
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mark_counts_on_a_method_or_its_nested_class_unless_it_is_the_compilers_or_the_runners() {
        let file = File::parse(
            "@Suite class BellTest {
                @Test void rings() {}
                @AfterEach void mute() {}
                @Override public String toString() { return null; }
                @Timed public void toll() {}
                void wind() {}
                interface Tower { @Timed void chime(int hour); void rust(); }
                @Timed interface Belfry { void peal(); }
                @Nested class AtNight { @Test void rests() {} void dim() {} }
            }",
        );
        let expected = [("BellTest", "toll"), ("BellTest$Tower", "chime"), ("BellTest$Belfry", "peal")];
        assert_eq!(annotated_methods(&file.unwrap()), expected.map(|(class, name)| (class.to_owned(), name)));
    }
}
