//! Moves the object under test, which the tests of a new file each make for themselves, into a field.

use tree_sitter::Node;

use super::layout::newline;
use super::names::Names;
use super::naming::name_for;
use super::probe::indent_of;
use super::skeleton::set_up_method;
use crate::cover::{Framework, Habits};
use crate::splices::{Splices, line_end, line_start};
use crate::syntax::{Syntax, declarators};
use crate::{File, Method};

pub struct Sharing<'a> {
    pub class: &'a stub::Type,
    /// Its constructor only stores what it is given, so a test may set that up afterwards.
    pub only_stores: bool,
    pub may_throw: bool,
}

/// A local that is declared with a new object.
#[derive(Clone, Copy)]
struct Made<'t> {
    statement: Node<'t>,
    name: &'t str,
    creation: Node<'t>,
}

/// One test's object under test.
struct Subject<'t> {
    body: Node<'t>,
    made: Made<'t>,
    /// For each argument, its local if that is a plain new object.
    parts: Vec<Option<Made<'t>>>,
    /// The arguments, with the creation of each part in place of its name. Nothing, if they need another local.
    form: Option<Vec<&'t str>>,
}

impl File {
    /// Nothing, unless most tests make it alike. One that does not assigns its own.
    pub fn with_shared_subject(&self, sharing: &Sharing, habits: &Habits) -> Option<String> {
        let (source, methods) = (self.text(), self.methods());
        let all: Vec<_> =
            methods.iter().filter(|it| it.is_test()).filter_map(|it| Subject::of(it, source, sharing)).collect();
        let count = |own: &Subject| all.iter().filter(|it| it.form.is_some() && it.form == own.form).count();
        let usual =
            all.iter().rev().max_by_key(|it| count(it)).filter(|it| count(it) > 1 && 2 * count(it) > all.len())?;
        let (alike, others): (Vec<_>, Vec<_>) = all.iter().partition(|it| it.form == usual.form);
        let parts: Vec<_> = (0..usual.parts.len()).map(|at| alike.iter().find_map(|it| it.parts[at])).collect();
        let (mut splices, field) = (Splices::default(), name_for(sharing.class));
        for subject in &alike {
            let locals = subject.parts.iter().zip(&parts).filter_map(|(own, shared)| own.zip(*shared));
            for (own, name) in locals.map(|(own, shared)| (own, shared.name)).chain([(subject.made, &*field)]) {
                let (start, end) = (own.statement.start_byte(), line_end(source, own.statement.end_byte()).1);
                // An empty line after it may have become the first of the body.
                let is_first = own.statement.prev_named_sibling().is_none() && source[end..].starts_with(['\r', '\n']);
                splices.replace(line_start(source, start)..if is_first { line_end(source, end).1 } else { end }, "");
                let uses = subject.body.descendants().into_iter().filter(|it| is_a_use(*it, own.name, source));
                let uses = uses.filter(|it| !own.statement.holds(it.start_byte()));
                let uses = uses.filter(|it| !subject.made.statement.holds(it.start_byte()));
                uses.for_each(|it| splices.replace(it.byte_range(), name));
            }
        }
        for Subject { made, .. } in others.iter().filter(|it| it.made.name == field) {
            splices.replace(made.statement.start_byte()..made.creation.parent()?.start_byte(), "");
        }
        let mut creation = Splices::default();
        for (argument, part) in usual.made.creation.arguments().iter().zip(&parts) {
            part.iter().for_each(|it| creation.replace(argument.byte_range(), it.name));
        }
        let lead = &source[usual.made.creation.prev_sibling()?.end_byte()..usual.made.creation.start_byte()];
        let mut shared: Vec<_> = parts
            .iter()
            .flatten()
            .map(|it| (it.ty(source), it.name, format!(" {}", it.creation.text(source))))
            .collect();
        let creation = creation.apply_within(source, usual.made.creation.byte_range());
        shared.push((usual.made.ty(source), &field, format!("{lead}{creation}").replace("\r\n", "\n")));
        let needs_no_set_up = usual.parts.is_empty() && others.is_empty() && habits.framework != Framework::TestNg;
        self.declare(&shared, needs_no_set_up && !sharing.may_throw, sharing, habits, &mut splices)?;
        Some(splices.apply(source))
    }

    /// Each field has its type, its name, and its value with the space before it.
    fn declare(
        &self,
        fields: &[(&str, &str, String)],
        are_final: bool,
        sharing: &Sharing,
        habits: &Habits,
        splices: &mut Splices,
    ) -> Option<()> {
        let (source, methods, indent) = (self.text(), self.methods(), indent_of(self, habits));
        let (first, newline) = (methods.first()?, newline(source, 0));
        let declaration = |(ty, name, value): &(&str, &str, String)| match are_final {
            true => format!("{indent}private final {ty} {name} ={value};\n\n"),
            false => format!("{indent}private {ty} {name};\n\n"),
        };
        let mut members: String = fields.iter().map(declaration).collect();
        let lines: Vec<_> = fields.iter().map(|(_, name, value)| format!("{name} ={value};")).collect();
        let mut names = Names::new(self, self.units().swap_remove(0), true);
        if first.name == "setUp" && !are_final {
            let lines: String = lines.iter().map(|it| format!("{indent}{indent}{it}\n")).collect();
            splices.insert(line_start(source, first.body.end_byte()), lines.replace('\n', newline));
        } else if !are_final {
            members += &(set_up_method(&lines, sharing.may_throw, &indent, habits, &mut names)[1..].to_owned() + "\n");
        }
        splices.insert(line_start(source, first.range().start), members.replace('\n', newline));
        names.write_imports(splices);
        Some(())
    }
}

impl<'t> Subject<'t> {
    fn of(test: &Method<'t>, source: &'t str, sharing: &Sharing) -> Option<Self> {
        let statements = test.body.parts();
        let locals: Vec<_> = statements.iter().filter_map(|it| Made::of(*it, source)).collect();
        let is_the_subject = |it: &&Made| {
            let class = it.creation.field("type").map_or("", |it| it.text(source));
            class.trim_end_matches("<>") == sharing.class.simple_name()
        };
        let made = *locals.iter().find(is_the_subject)?;
        let part = |argument: &Node| {
            let is_plain = |it: &&Made| it.name == argument.text(source) && it.creation.arguments().is_empty();
            locals.iter().find(is_plain).filter(|_| sharing.only_stores).copied()
        };
        let names: Vec<_> = statements.iter().flat_map(|it| declarators(*it)).map(|it| it.name(source)).collect();
        let form = |argument: &Node<'t>| {
            let needs_a_local =
                argument.descendants().iter().any(|it| names.iter().any(|name| is_a_use(*it, name, source)));
            part(argument).map(|it| it.creation).or((!needs_a_local).then_some(*argument)).map(|it| it.text(source))
        };
        let arguments = made.creation.arguments();
        Some(Self {
            body: test.body,
            made,
            parts: arguments.iter().map(part).collect(),
            form: arguments.iter().map(form).collect(),
        })
    }
}

impl<'t> Made<'t> {
    fn of(statement: Node<'t>, source: &'t str) -> Option<Self> {
        let [declarator] = declarators(statement)[..] else { return None };
        let creation = declarator.field("value").filter(|it| it.kind() == "object_creation_expression")?;
        Some(Self { statement, name: declarator.name(source), creation })
    }

    fn ty(self, source: &'t str) -> &'t str {
        let written = [self.statement, self.creation].map(|it| it.field("type").map_or("", |it| it.text(source)));
        written[usize::from(written[0] == "var")]
    }
}

fn is_a_use(node: Node, name: &str, source: &str) -> bool {
    let is_a_member = |parent: Node| [parent.field("name"), parent.field("field")].contains(&Some(node));
    node.kind() == "identifier" && node.text(source) == name && !node.parent().is_some_and(is_a_member)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Libraries;

    fn shared(bodies: &[&str], only_stores: bool) -> Option<String> {
        let test = |body: &&str| format!("\n  @Test\n  void t() {{\n    {}\n  }}\n", body.replace("; ", ";\n    "));
        let file = File::parse(&format!("class T {{\n{}}}\n", bodies.iter().map(test).collect::<String>())).unwrap();
        let frameworks = vec![Framework::Jupiter];
        let libraries =
            Libraries { frameworks, has_assertj: false, has_mockito_extension: true, has_assert_throws: true };
        let sharing = Sharing { class: &stub::Type::class("Till"), only_stores, may_throw: false };
        let text = file.with_shared_subject(&sharing, &Habits::of(&[], libraries))?;
        Some(text.split_whitespace().collect::<Vec<_>>().join(" "))
    }

    #[test]
    fn an_object_without_arguments_is_a_final_field() {
        let text =
            shared(&["var till = new Till(); till.open();", "var till = new Till(); till.shut();"], true).unwrap();
        assert!(text.contains("private final Till till = new Till(); @Test void t() { till.open(); }"), "{text}");
    }

    #[test]
    fn settings_are_shared_only_if_the_constructor_does_not_read_them() {
        let bodies = [
            "Rates rates = new Rates(); rates.setVat(7); Till till = new Till(bell, rates); till.open();",
            "Till till = new Till(bell, new Rates()); till.shut();",
            "Till till = new Till(null, new Rates()); till.ring();",
        ];
        let text = shared(&bodies, true).unwrap();
        assert!(text.contains("void setUp() { rates = new Rates(); till = new Till(bell, rates); }"), "{text}");
        assert!(
            text.contains("{ rates.setVat(7); till.open(); }") && text.contains("{ till = new Till(null, "),
            "{text}"
        );
        assert_eq!(shared(&bodies, false), None);
    }
}
