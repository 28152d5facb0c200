//! Declares a mock for a new collaborator of the class under test, as the test declares the mocks that it has.

use stub::Type;
use tree_sitter::Node;

use crate::File;
use crate::dependencies::Dependency;
use crate::method::annotations;
use crate::render::names::Names;
use crate::splices::{Splices, indentation, line_end, line_start};
use crate::syntax::{Syntax, is_within};

const MOCK_MARKS: [&str; 3] = ["Mock", "MockBean", "MockitoBean"];

impl File {
    /// The simple names of the classes that the test constructs, or has Mockito or Spring construct.
    pub fn constructed_classes(&self) -> Vec<&str> {
        let source = self.text();
        let class = |node: Node| match node.kind() {
            "field_declaration"
                if annotations(node, source).iter().any(|it| ["InjectMocks", "Autowired"].contains(it)) =>
            {
                node.field("type").map(|ty| simple_name(ty, source))
            }
            "class_literal" if node.ancestors().any(|it| it.kind() == "annotation") => {
                node.named_child(0).map(|ty| simple_name(ty, source))
            }
            _ => None,
        };
        self.root().descendants().into_iter().filter_map(class).collect()
    }

    /// The class whose constructor is called at an offset.
    pub fn class_created_at(&self, offset: usize) -> Option<&str> {
        Some(simple_name(self.creation_at(offset)?.field("type")?, self.text()))
    }

    /// Whether a field is of that type.
    pub fn has_field_of(&self, ty: &Type) -> bool {
        self.declarations().iter().any(|it| it.kind() == "field_declaration" && self.is_of(*it, ty))
    }

    /// The text with an annotated field for each, after the last of its kind. Nothing, if the file has no such field.
    pub fn with_injected_mocks(&self, dependencies: &[Dependency]) -> Option<String> {
        let is_marked = |it: &Node| annotations(*it, self.text()).iter().any(|mark| MOCK_MARKS.contains(mark));
        let own = self.units().swap_remove(0);
        let sibling = self.declarations().into_iter().rfind(|it| is_marked(it) && own.contains(&it.start_byte()))?;
        let (mut names, mut splices) = (Names::new(self, own, true), Splices::default());
        for dependency in dependencies {
            self.declare_like(sibling, dependency, &mut names, &mut splices)?;
        }
        names.write_imports(&mut splices);
        Some(splices.apply(self.text()))
    }

    /// The text in which the constructor call at an offset gets a mock for each parameter that it lacks, and those
    /// parameters. Nothing, if mocks alone cannot make up the difference.
    pub fn with_mock_arguments(&self, offset: usize, parameters: &[Dependency]) -> Option<(String, Vec<Dependency>)> {
        let (source, creation) = (self.text(), self.creation_at(offset)?);
        let arguments = creation.arguments();
        let declared: Vec<_> = arguments.iter().filter_map(|it| self.declaration_of(*it)).collect();
        let is_given = |ty: &Type| declared.iter().any(|it| self.is_of(*it, ty));
        let lacking: Vec<_> =
            parameters.iter().enumerate().filter(|(_, it)| it.ty.as_ref().is_some_and(|ty| !is_given(ty))).collect();
        let count = parameters.len().checked_sub(arguments.len()).filter(|count| *count > 0)?;
        let lacking = &lacking[lacking.len().checked_sub(count)?..];
        let sibling = declared.iter().copied().filter(|it| self.is_mock(*it)).max_by_key(Node::start_byte)?;
        let unit = self.units().into_iter().find(|unit| unit.contains(&sibling.start_byte()))?;
        let (mut names, mut splices) = (Names::new(self, unit, true), Splices::default());
        let separator = match arguments[..] {
            [.., before, last] => &source[before.end_byte()..last.start_byte()],
            _ => ", ",
        };
        let this = if arguments.iter().any(|it| it.text(source).starts_with("this.")) { "this." } else { "" };
        for (earlier, (position, dependency)) in lacking.iter().enumerate() {
            let is_ready = |it: &Node| {
                self.is_in_scope(*it, creation)
                    && self.is_mock(*it)
                    && dependency.ty.as_ref().is_some_and(|ty| self.is_of(*it, ty))
            };
            let name = match self.declarations().into_iter().find(is_ready) {
                Some(ready) => variable(ready, source),
                None => self.declare_like(sibling, dependency, &mut names, &mut splices).map(|()| &*dependency.name)?,
            };
            match arguments.get(position - earlier) {
                Some(next) => splices.insert(next.start_byte(), format!("{this}{name}{separator}")),
                None => splices.insert(arguments.last()?.end_byte(), format!("{separator}{this}{name}")),
            }
        }
        names.write_imports(&mut splices);
        Some((splices.apply(source), lacking.iter().map(|(_, it)| (*it).clone()).collect()))
    }

    /// Copies a mock's declaration, and the statement that assigns it, for another type and name.
    fn declare_like(&self, sibling: Node, new: &Dependency, names: &mut Names, splices: &mut Splices) -> Option<()> {
        let (source, ty) = (self.text(), new.ty.as_ref()?);
        for statement in [Some(sibling), self.assignment_of(sibling)].into_iter().flatten() {
            let mut edits = Splices::default();
            for node in statement.descendants() {
                match node.kind() {
                    "identifier" if node.text(source) == variable(sibling, source) => {
                        edits.replace(node.byte_range(), &new.name)
                    }
                    "annotation_argument_list" => edits.replace(node.byte_range(), ""),
                    "argument_list" if !node.parts().is_empty() => {
                        edits.replace(node.byte_range(), format!("({}.class)", names.ty(&ty.erased())))
                    }
                    _ if Some(node) == statement.field("type") && node.text(source) != "var" => {
                        edits.replace(node.byte_range(), names.ty(ty))
                    }
                    _ => {}
                }
            }
            let (start, (end, next)) = (statement.start_byte(), line_end(source, statement.end_byte()));
            let copy = edits.apply_within(source, statement.byte_range());
            if !source[line_start(source, start)..start].trim().is_empty() || end == next {
                splices.insert(statement.end_byte(), format!(" {copy}"));
                continue;
            }
            // Declarations of several lines are set apart by a blank line, if the file does that.
            let newline = &source[end..next];
            let is_spaced =
                source[next..line_end(source, next).0].trim().is_empty() && statement.text(source).contains('\n');
            splices.insert(
                end,
                format!("{}{}{copy}", newline.repeat(1 + usize::from(is_spaced)), indentation(source, start)),
            );
        }
        Some(())
    }

    fn creation_at(&self, offset: usize) -> Option<Node<'_>> {
        let creations = self.root().descendants().into_iter().filter(|it| it.kind() == "object_creation_expression");
        creations.filter(|it| it.holds(offset)).max_by_key(Node::start_byte)
    }

    fn declarations(&self) -> Vec<Node<'_>> {
        let is_declaration = |it: &Node| matches!(it.kind(), "field_declaration" | "local_variable_declaration");
        self.root().descendants().into_iter().filter(is_declaration).collect()
    }

    fn is_in_scope(&self, declaration: Node, place: Node) -> bool {
        declaration.kind() == "field_declaration" || declaration.parent().is_some_and(|block| is_within(place, block))
    }

    /// That of the variable which an argument names. A local hides a field.
    fn declaration_of(&self, argument: Node) -> Option<Node<'_>> {
        let name = argument.text(self.text()).trim_start_matches("this.");
        let named = self.declarations().into_iter().filter(|it| variable(*it, self.text()) == name);
        named.filter(|it| self.is_in_scope(*it, argument)).min_by_key(|it| it.kind() == "field_declaration")
    }

    fn assignment_of(&self, declaration: Node) -> Option<Node<'_>> {
        let source = self.text();
        let assigns = |statement: &Node| {
            let assignment = statement.named_child(0).filter(|it| it.kind() == "assignment_expression");
            assignment.and_then(|it| it.field("left").zip(it.field("right"))).is_some_and(|(left, right)| {
                left.text(source).trim_start_matches("this.") == variable(declaration, source)
                    && right.name(source) == "mock"
            })
        };
        self.root().descendants().into_iter().filter(|it| it.kind() == "expression_statement").find(assigns)
    }

    fn is_mock(&self, declaration: Node) -> bool {
        let value = declaration.field("declarator").and_then(|it| it.field("value"));
        annotations(declaration, self.text()).iter().any(|mark| MOCK_MARKS.contains(mark))
            || value.is_some_and(|it| it.name(self.text()) == "mock")
            || self.assignment_of(declaration).is_some()
    }

    fn is_of(&self, declaration: Node, ty: &Type) -> bool {
        let classes = declaration.descendants().into_iter().filter(|it| it.kind() == "class_literal");
        let mut named = declaration.field("type").into_iter().chain(classes.filter_map(|it| it.named_child(0)));
        named.any(|it| simple_name(it, self.text()) == ty.simple_name())
    }
}

fn variable<'s>(declaration: Node, source: &'s str) -> &'s str {
    declaration.field("declarator").map_or("", |declarator| declarator.name(source))
}

fn simple_name<'s>(ty: Node, source: &'s str) -> &'s str {
    let erased = ty.text(source).split('<').next().unwrap_or_default();
    erased.rsplit('.').next().unwrap_or_default().trim()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn wants(names: &[&str]) -> Vec<Dependency> {
        let dependency =
            |name: &&str| Dependency { name: name.to_lowercase(), ty: Some(Type::class(&format!("a.{name}"))) };
        names.iter().map(dependency).collect()
    }

    /// The lines that end in `//+` are those that the file gains.
    #[track_caller]
    fn check(marked: &str, change: impl Fn(&File) -> Option<String>) {
        let before: String = marked.split_inclusive('\n').filter(|line| !line.ends_with("//+\n")).collect();
        let file = File::parse(&before.replace("$0", "")).unwrap();
        assert_eq!(change(&file).unwrap(), marked.replace(" //+", "").replace("$0", "scale, "));
    }

    fn with_scale(file: &File) -> Option<String> {
        let call = file.text().find("new Till")?;
        file.with_mock_arguments(call, &wants(&["Bank", "Scale", "Printer"])).map(|(text, _)| text)
    }

    #[test]
    fn an_injected_mock_copies_the_annotation_and_the_layout_of_the_last() {
        let marked = "package b;\nimport a.Bank;\nimport a.Scale; //+\nclass T {\n  @MockitoBean\n  private Bank bank;\n //+\n  \
                      @MockitoBean //+\n  private Scale scale; //+\n\n  @Autowired Till till;\n}\n";
        check(marked, |file| file.with_injected_mocks(&wants(&["Scale"])));
    }

    #[test]
    fn a_constructor_gets_its_argument_in_its_place_from_a_field_that_the_set_up_assigns() {
        check(
            "package a;\nclass T {\n  Bank bank;\n  Printer printer;\n  Scale scale; //+\n  void setUp() {\n    bank = mock(Bank.class);\n    \
             printer = mock(Printer.class);\n    scale = mock(Scale.class); //+\n    till = new Till(bank, $0printer);\n  }\n}\n",
            with_scale,
        );
    }

    #[test]
    fn local_mocks_get_a_local_beside_them() {
        check(
            "package a;\nclass T {\n  void test() {\n    var bank = mock(Bank.class);\n    var printer = mock(Printer.class);\n    \
             var scale = mock(Scale.class); //+\n    new Till(bank, $0printer);\n  }\n}\n",
            with_scale,
        );
    }

    #[test]
    fn a_missing_value_is_not_made_up() {
        let file = File::parse("class T { @Mock Bank bank; Till till = new Till(bank); }").unwrap();
        let parameters = [wants(&["Bank"]), vec![Dependency { name: "limit".into(), ty: None }]].concat();
        assert_eq!(file.with_mock_arguments(file.text().find("new").unwrap(), &parameters), None);
    }
}
