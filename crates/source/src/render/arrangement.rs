//! Writes the parts of an arrangement that are no stubs: settings, thread-local context, and scoped mocks around the act.
//! Their values are left open, as marked casts, for a search to fill.

use std::sync::Arc;

use stub::{Literal, Method as JavaMethod, Type};
use tree_sitter::Node;

use super::layout::{GAP, newline};
use super::literal;
use super::names::Names;
use super::naming::{name_for, qualified};
use super::style::Style;
use crate::method::annotations;
use crate::splices::{Splices, indentation, line_end, line_start};
use crate::syntax::Syntax;
use crate::{File, Method, Role};

const OPEN_VALUE: &str = "/*stubcoder:";
pub const REFLECTION_TEST_UTILS: &str = "org.springframework.test.util.ReflectionTestUtils";
/// For the package of each framework's `@Test`: its mark of a tear-down, and what such a method must be.
const TEAR_DOWNS: [(&str, &str, &str); 3] = [
    ("org.junit.jupiter.", "org.junit.jupiter.api.AfterEach", ""),
    ("org.testng.", "org.testng.annotations.AfterMethod", "public "),
    ("org.junit.", "org.junit.After", "public "),
];

pub enum Arrangement {
    Settings(Vec<Setting>),
    Context(Context),
    /// The methods of the class stay real. The scope begins with the statement that holds the offset.
    StaticMock {
        class: Type,
        from: usize,
    },
    ConstructionMock {
        class: Type,
        from: usize,
    },
}

/// A field of an object that the test holds in a variable.
pub struct Setting {
    pub variable: String,
    pub field: String,
    pub ty: Type,
    pub default: Option<Literal>,
    /// Without one, it is set by reflection.
    pub setter: Option<String>,
}

/// What a class keeps for the thread or the process, and gives to any code that asks.
pub struct Context {
    pub holder: Type,
    /// The holder's static method that gives the setter's receiver, unless the setter is static itself.
    pub getter: Option<String>,
    pub setter: Arc<JavaMethod>,
    /// Without one, it is set to null.
    pub clean_up: Option<String>,
    /// It is called in place of the setter.
    pub helper: Option<Helper>,
}

/// A method of the tests' own.
pub struct Helper {
    /// Nothing, if the test can call it by its bare name.
    pub class: Option<Type>,
    pub name: String,
    /// Each with its type, as it is written.
    pub parameters: Vec<(String, String)>,
}

/// The label of the open value that the node is.
pub(crate) fn open_value<'s>(node: Node, source: &'s str) -> Option<&'s str> {
    let mark = node.named_child(0).filter(|_| node.kind() == "parenthesized_expression")?;
    mark.text(source).strip_prefix(OPEN_VALUE)?.strip_suffix("*/")
}

impl File {
    /// Nothing, if the test's body does not stand on lines of its own.
    pub fn arranged(&self, test: &Method, arrangement: &Arrangement) -> Option<String> {
        let (source, first) = (self.text(), *test.body.parts().first()?);
        let stands_alone = |offset: usize| source[line_start(source, offset)..offset].trim().is_empty();
        if !stands_alone(first.start_byte()) || !stands_alone(test.body.end_byte() - 1) {
            return None;
        }
        let mut writer = Arranger {
            file: self,
            test,
            style: Style::of(self, test),
            names: Names::new(self, self.units().swap_remove(0), true),
            indent: indentation(source, first.start_byte()),
            newline: newline(source, first.start_byte()),
            splices: Splices::default(),
        };
        match arrangement {
            Arrangement::Settings(settings) => settings.iter().for_each(|it| writer.set(it)),
            Arrangement::Context(context) => writer.fill(context)?,
            Arrangement::StaticMock { class, from } => writer.enclose(class, *from, true)?,
            Arrangement::ConstructionMock { class, from } => writer.enclose(class, *from, false)?,
        }
        writer.names.write_imports(&mut writer.splices);
        Some(writer.splices.apply(source))
    }
}

struct Arranger<'a, 't> {
    file: &'t File,
    test: &'a Method<'t>,
    style: Style,
    names: Names<'t>,
    indent: &'t str,
    newline: &'t str,
    splices: Splices,
}

impl Arranger<'_, '_> {
    fn set(&mut self, Setting { variable, field, ty, default, setter }: &Setting) {
        let value = open(field, &self.names.ty(ty), default.as_ref().unwrap_or(&Literal::default_of(ty)));
        let statement = match setter {
            Some(setter) => format!("{variable}.{setter}({value});"),
            None => {
                format!("{}({variable}, \"{field}\", {value});", self.names.member(REFLECTION_TEST_UTILS, "setField"))
            }
        };
        let declares_it =
            |it: &Node| crate::syntax::declarators(*it).iter().any(|it| it.name(self.file.text()) == variable);
        self.insert(self.test.body.parts().into_iter().find(declares_it), &statement);
    }

    fn fill(&mut self, context: &Context) -> Option<()> {
        let statement = match &context.helper {
            Some(Helper { class, name, parameters }) => {
                let blank = |ty: &str| ty.parse().map_or(Literal::Null, |ty| Literal::default_of(&ty));
                let values: Vec<_> = parameters.iter().map(|(name, ty)| open(name, ty, &blank(ty))).collect();
                let callee = class.as_ref().map_or_else(|| name.clone(), |it| self.names.member(it.name(), name));
                format!("{callee}({});", values.join(", "))
            }
            None => {
                let ty = context.setter.parameter(0, false);
                let value = open(&context.setter.property(), &self.names.ty(&ty), &Literal::default_of(&ty));
                self.setting(context, &value)
            }
        };
        self.insert(None, &statement);
        self.tear_down(context)
    }

    fn setting(&mut self, context: &Context, value: &str) -> String {
        let getter = context.getter.as_ref().map(|it| format!(".{it}()")).unwrap_or_default();
        format!("{}{getter}.{}({value});", self.names.ty(&context.holder), context.setter.name)
    }

    /// A method before the first test of the class, unless one of its tear-downs names the holder.
    fn tear_down(&mut self, context: &Context) -> Option<()> {
        let (source, methods) = (self.file.text(), self.file.methods());
        let cleans_up = |it: &Method| {
            annotations(it.node, source).iter().any(|mark| mark.starts_with("After"))
                && it.reaches(self.test)
                && it.body.text(source).contains(context.holder.simple_name())
        };
        if methods.iter().any(cleans_up) {
            return Some(());
        }
        let (_, mark, modifier) = TEAR_DOWNS.iter().find(|(package, ..)| source.contains(package))?;
        let statement = match &context.clean_up {
            Some(name) => format!("{}.{name}();", self.names.ty(&context.holder)),
            None => self.setting(context, "null"),
        };
        let wishes = ["tearDown".to_owned(), format!("clear{}", context.holder.simple_name())];
        let name = wishes.into_iter().find(|name| methods.iter().all(|it| it.name != *name))?;
        let first = methods.iter().find(|it| it.class == self.test.class && it.role == Role::Test)?;
        let (outer, inner, newline) = (indentation(source, first.range().start), self.indent, self.newline);
        let lines = [
            format!("{outer}@{}", self.names.class(mark)),
            format!("{outer}{modifier}void {name}() {{"),
            format!("{inner}{statement}"),
            format!("{outer}}}{newline}{newline}"),
        ];
        self.splices.insert(line_start(source, with_its_comments(first.node, source)), lines.join(newline));
        Some(())
    }

    /// After that statement, or else as the first of the test.
    fn insert(&mut self, after: Option<Node>, statement: &str) {
        let (source, body) = (self.file.text(), self.test.body);
        let comments = body.named_children(&mut body.walk()).take_while(|it| crate::syntax::is_comment(*it)).last();
        let heading = comments.filter(|it| super::layout::heads_the_arrangement(it.text(source)));
        let end = after.or(heading).map_or(body.start_byte(), |it| it.end_byte());
        self.splices.insert(line_end(source, end).1, format!("{}{statement}{}", self.indent, self.newline));
    }

    /// A `try` from the statement at the offset to the end of the test.
    fn enclose(&mut self, class: &Type, from: usize, is_static: bool) -> Option<()> {
        let (source, body) = (self.file.text(), self.test.body);
        let start =
            line_start(source, with_its_comments(body.parts().into_iter().find(|it| it.end_byte() > from)?, source));
        let (ty, is_qualified) = (self.names.ty(&class.erased()), self.style.qualified);
        let mut mockito = |name: &str| self.names.mockito("org.mockito.Mockito", name, is_qualified);
        let (scope, call) = if is_static {
            ("MockedStatic", format!("{}({ty}.class,{GAP}{})", mockito("mockStatic"), mockito("CALLS_REAL_METHODS")))
        } else {
            ("MockedConstruction", format!("{}({ty}.class)", mockito("mockConstruction")))
        };
        let is_free = |name: &String| {
            self.file.root().descendants().iter().all(|it| it.kind() != "identifier" || it.text(source) != name)
        };
        let name = [name_for(class), qualified("mocked", &name_for(class))].into_iter().find(is_free)?;
        let scope = self.names.class(&format!("org.mockito.{scope}"));
        let head = format!("try ({scope}<{ty}> {name} = {call}) {{");
        let (indent, newline, end) = (self.indent, self.newline, line_start(source, body.end_byte() - 1));
        let deeper =
            |line: &str| if line.trim().is_empty() { line.to_owned() } else { format!("{}{line}", self.style.indent) };
        let inner: String = source[start..end].split_inclusive('\n').map(deeper).collect();
        let head = super::layout::broken(&head, indent, newline, &self.style);
        self.splices.replace(start..end, format!("{indent}{head}{newline}{inner}{indent}}}{newline}"));
        Some(())
    }
}

fn open(label: &str, ty: &str, value: &Literal) -> String {
    format!("({OPEN_VALUE}{label}*/ ({ty}) ({}))", literal::source(value))
}

/// Where the comments start that stand on the lines right above the node.
fn with_its_comments(node: Node, source: &str) -> usize {
    let is_above = |comment: &Node| {
        crate::syntax::is_comment(*comment)
            && source[line_start(source, comment.start_byte())..comment.start_byte()].trim().is_empty()
    };
    std::iter::successors(Some(node), |it| it.prev_named_sibling().filter(is_above)).last().unwrap_or(node).start_byte()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn arranged(text: &str, arrangement: &Arrangement) -> Option<String> {
        let file = File::parse(text).unwrap();
        file.arranged(&file.methods().into_iter().find(Method::is_test).unwrap(), arrangement)
    }

    fn context(clean_up: Option<&str>) -> Arrangement {
        let setter = JavaMethod::new(Type::class("Tenant"), "setName", vec![Type::string()], "void".parse().unwrap());
        let clean_up = clean_up.map(str::to_owned);
        Arrangement::Context(Context {
            holder: Type::class("Tenant"),
            getter: None,
            setter: setter.into(),
            clean_up,
            helper: None,
        })
    }

    #[test]
    fn a_scope_begins_at_the_acts_comment_and_keeps_line_ends_and_tabs() {
        let text = "class T {\r\n\t@Test\r\n\tvoid t() {\r\n\t\tint a = 1;\r\n\r\n\t\t// when\r\n\t\tact(a);\r\n\r\n\t\tcheck();\r\n\t}\r\n}\r\n";
        let scope = Arrangement::ConstructionMock { class: Type::class("Mailer"), from: text.find("act").unwrap() };
        let body = "\t\tint a = 1;\r\n\r\n\t\ttry (MockedConstruction<Mailer> mailer = mockConstruction(Mailer.class)) {\r\n\
                    \t\t\t// when\r\n\t\t\tact(a);\r\n\r\n\t\t\tcheck();\r\n\t\t}\r\n\t}\r\n";
        assert!(arranged(text, &scope).unwrap().contains(body));
    }

    #[test]
    fn a_tear_down_of_junit_4_is_public_and_stands_above_the_first_tests_comment() {
        let text = "import org.junit.Test;\n\nclass T {\n  /** First. */\n  @Test\n  public void t() {\n    // given\n    act();\n  }\n}\n";
        let written = arranged(text, &context(None)).unwrap();
        assert!(
            written.contains("  @After\n  public void tearDown() {\n    Tenant.setName(null);\n  }\n\n  /** First. */")
        );
        assert!(written.contains("    // given\n    Tenant.setName((/*stubcoder:name*/ (String) (null)));\n"));
    }

    #[test]
    fn a_setting_follows_the_declaration_of_its_object_and_its_default_stays_text() {
        let text = "class T {\n  @Test\n  void t() {\n    Till till = new Till();\n    act(till);\n  }\n}\n";
        let (variable, field, default) = ("till".to_owned(), "sign".to_owned(), Some(Literal::String("a\"b".into())));
        let setting = Setting { variable, field, ty: Type::string(), default, setter: Some("setSign".into()) };
        let written = arranged(text, &Arrangement::Settings(vec![setting])).unwrap();
        assert!(written.contains("new Till();\n    till.setSign((/*stubcoder:sign*/ (String) (\"a\\\"b\")));\n"));
    }

    #[test]
    fn a_test_on_one_line_is_left_alone() {
        assert_eq!(
            arranged("import org.junit.Test; class T { @Test void t() { act(); } }", &context(Some("clear"))),
            None
        );
    }
}
