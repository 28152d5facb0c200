//! The methods of a test file, and what each is for.

use std::ops::Range;

use tree_sitter::Node;

use crate::File;
use crate::stub_syntax::stubs_in;
use crate::syntax::Syntax;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Test,
    SetUp,
    Helper,
}

#[derive(Clone, Debug)]
pub struct Method<'t> {
    /// `Outer$Inner`.
    pub class: String,
    pub name: String,
    pub role: Role,
    /// Its class is abstract, so only a subclass can run it.
    pub in_abstract_class: bool,
    /// It stands in a file that was joined to the test's, such as a base class.
    pub in_other_file: bool,
    pub(crate) node: Node<'t>,
    pub(crate) body: Node<'t>,
    /// `this` for itself and each enclosing class that it sees, or the class where there is no instance.
    pub(crate) selves: Vec<String>,
}

pub(crate) const CLASSES: [&str; 4] =
    ["class_declaration", "interface_declaration", "enum_declaration", "record_declaration"];
const SET_UPS: [&str; 6] = ["Before", "BeforeEach", "BeforeMethod", "BeforeAll", "BeforeClass", "BeforeTest"];
/// The marks of a test that do not end in `Test`.
const OTHER_TESTS: [&str; 2] = ["TestTemplate", "Theory"];

/// The usual marks on methods that are no tests, or no longer.
pub(crate) const NOT_TESTS: [&str; 8] =
    ["Override", "SuppressWarnings", "Deprecated", "SneakyThrows", "SafeVarargs", "Ignore", "Disabled", "DisplayName"];

impl<'t> Method<'t> {
    pub(crate) fn all(file: &'t File) -> Vec<Self> {
        Self::among(file, &Syntax::parts)
    }

    /// Without a look at the others.
    pub(crate) fn holding(file: &'t File, offset: usize) -> Option<Self> {
        let innermost = file.root().descendant_for_byte_range(offset, offset + 1)?;
        let on_the_way =
            |node: Node<'t>| Vec::from_iter(node.child_with_descendant(innermost).filter(|it| it.holds(offset)));
        Self::among(file, &on_the_way).pop()
    }

    fn among(file: &'t File, parts: Parts<'_, 't>) -> Vec<Self> {
        let mut methods = Vec::new();
        collect(file.root(), file, parts, &mut Vec::new(), &mut methods);
        for method in methods.iter_mut().filter(|method| method.range().start >= file.own_end) {
            method.in_other_file = true;
            method.role = if method.is_test() { Role::Helper } else { method.role };
        }
        methods
    }

    pub fn label(&self) -> String {
        format!("{}#{}", self.class, self.name)
    }

    pub fn range(&self) -> Range<usize> {
        self.node.byte_range()
    }

    pub fn parameter_count(&self) -> usize {
        let parameters = self.node.field("parameters").map(Syntax::parts).unwrap_or_default();
        parameters.iter().filter(|it| matches!(it.kind(), "formal_parameter" | "spread_parameter")).count()
    }

    pub fn is_test(&self) -> bool {
        self.role == Role::Test
    }

    pub fn has_stubs(&self, file: &File) -> bool {
        !stubs_in(self.body, &file.text).is_empty()
    }

    /// Whether it calls neither Mockito nor another method of its class, so that it is unlikely to touch a mock.
    pub(crate) fn only_builds(&self, source: &str) -> bool {
        let mut calls = self.body.descendants().into_iter().filter(|node| node.kind() == "method_invocation");
        calls.all(|call| {
            call.field("object").is_some_and(|it| it.kind() != "this" && !it.text(source).ends_with("Mockito"))
        })
    }

    /// Whether it may run for `other`: that is of its class or of one nested in it, or it stands in another file.
    pub fn reaches(&self, other: &Method) -> bool {
        self.in_other_file
            || other.class.strip_prefix(&self.class).is_some_and(|rest| rest.is_empty() || rest.starts_with('$'))
    }
}

/// Gives the children of a node that are to be looked at.
type Parts<'a, 't> = &'a dyn Fn(Node<'t>) -> Vec<Node<'t>>;

fn collect<'t>(
    parent: Node<'t>,
    file: &File,
    parts: Parts<'_, 't>,
    classes: &mut Vec<Node<'t>>,
    methods: &mut Vec<Method<'t>>,
) {
    let source = file.text();
    for node in parts(parent) {
        if CLASSES.contains(&node.kind()) && classes.len() < 64 {
            classes.push(node);
            node.field("body").into_iter().for_each(|body| collect(body, file, parts, classes, methods));
            classes.pop();
        } else if node.is_error() && !parent.is_error() {
            collect(node, file, parts, classes, methods);
        } else if let ("method_declaration", Some(body), Some(class)) =
            (node.kind(), node.field("body").filter(|it| it.is_closed(source)), classes.last())
        {
            methods.push(Method {
                class: classes.iter().map(|class| class.name(source)).collect::<Vec<_>>().join("$"),
                name: node.name(source).to_owned(),
                role: role(node, *class, file),
                in_abstract_class: has_modifier(*class, "abstract") || class.kind() == "interface_declaration",
                in_other_file: false,
                node,
                body,
                selves: selves(node, classes, source),
            });
        }
    }
}

pub(crate) fn role(method: Node, class: Node, file: &File) -> Role {
    let source = file.text();
    let marks = annotations(method, source);
    let is_junit3 = class.field("superclass").is_some_and(|parent| parent.text(source).ends_with("TestCase"));
    let is_fixture = |mark: &&str| mark.starts_with("Before") || mark.starts_with("After");
    // In TestNG, a mark on the class makes a test of every public method that returns nothing.
    let is_marked_by_class = annotations(class, source).contains(&"Test")
        && has_modifier(method, "public")
        && method.field("type").is_some_and(|ty| ty.kind() == "void_type");
    let is_marked = marks.iter().any(|mark| mark.ends_with("Test") || OTHER_TESTS.contains(mark));
    if (is_marked || is_marked_by_class || has_composed_mark(method, &marks, file)) && !marks.iter().any(is_fixture) {
        Role::Test
    } else if marks.iter().any(|mark| SET_UPS.contains(mark)) || is_junit3 && method.name(source) == "setUp" {
        Role::SetUp
    } else if is_junit3 && method.name(source).starts_with("test") && has_modifier(method, "public") {
        Role::Test
    } else {
        Role::Helper
    }
}

/// A mark of the project's own may be composed from `@Test`. It is taken for that on a method which checks something
/// and which nothing in the file calls. The runner has the last word.
fn has_composed_mark(method: Node, marks: &[&str], file: &File) -> bool {
    let source = file.text();
    let body = method.field("body").map_or("", |body| body.text(source));
    marks.iter().any(|mark| !NOT_TESTS.contains(mark))
        && method.field("type").is_some_and(|ty| ty.kind() == "void_type")
        && !has_modifier(method, "private")
        && !has_modifier(method, "static")
        && ["assert", "verify("].iter().any(|oracle| body.contains(oracle))
        && !file.calls(method.name(source))
}

fn selves(method: Node, classes: &[Node], source: &str) -> Vec<String> {
    let mut is_static = has_modifier(method, "static");
    let mut selves = Vec::new();
    for class in classes.iter().rev() {
        selves.push(format!("{}.{}", class.name(source), if is_static { "class" } else { "this" }));
        is_static |= has_modifier(*class, "static") || class.kind() != "class_declaration";
    }
    selves
}

fn modifiers(declaration: Node) -> Option<Node> {
    declaration.named_child(0).filter(|first| first.kind() == "modifiers")
}

pub(crate) fn has_modifier(declaration: Node, keyword: &str) -> bool {
    modifiers(declaration).is_some_and(|all| all.children(&mut all.walk()).any(|it| it.kind() == keyword))
}

pub(crate) fn annotations<'s>(declaration: Node, source: &'s str) -> Vec<&'s str> {
    let marks = modifiers(declaration).map(Syntax::parts).unwrap_or_default();
    marks.into_iter().filter_map(|mark| mark.name(source).rsplit('.').next()).collect()
}
