//! Writes a class for new tests, with its mocks and its object under test.

use std::sync::Arc;

use stub::{Literal, Method, Type};

use super::arrangement::REFLECTION_TEST_UTILS;
use super::expression::Writer;
use super::layout::{GAP, newline};
use super::literal;
use super::names::Names;
use super::naming::{name_for, qualified};
use super::probe::indent_of;
use super::style::Style;
use super::wrapping::wrapped;
use crate::File;
use crate::cover::{Framework, Habits};
use crate::splices::Splices;

pub struct Skeleton<'a> {
    pub name: &'a str,
    pub class: &'a Type,
    pub mocks: &'a [(String, Type)],
    pub making: &'a Making,
    /// The tear-down empties these.
    pub holders: &'a [Holder],
    /// Mockito has `openMocks`.
    pub can_open_mocks: bool,
}

/// Where the object under test comes from.
pub enum Making {
    ByEachTest,
    /// Mockito makes it from the mocks. The set-up hands it those that Mockito leaves out.
    Injected(Vec<Wiring>),
    /// The set-up makes it, and meanwhile each new object of these classes is a mock, which gets a field.
    WithMockedParts {
        arguments: Vec<Argument>,
        parts: Vec<(String, Type)>,
        may_throw: bool,
    },
}

/// A class that keeps something for the thread, such as the user who is logged in.
pub struct Holder {
    pub class: Type,
    /// Both are static.
    pub setter: Arc<Method>,
    pub clean_up: String,
}

pub struct Wiring {
    /// The mock has its name.
    pub field: String,
    /// Without one, it is set by reflection.
    pub setter: Option<String>,
}

#[derive(Clone)]
pub enum Argument {
    Mock(String),
    New(Type),
    Literal(Literal),
}

impl File {
    /// A test class for this production file, with no test yet.
    pub fn test_class(&self, skeleton: &Skeleton, habits: &Habits) -> Option<String> {
        let package = Some(self.package()).filter(|it| !it.is_empty()).map(|it| format!("package {it};\n\n"));
        let head = self.header().replace("\r\n", "\n") + &package.unwrap_or_default();
        let declaration = format!("{}class {} {{\n", habits.framework.modifier(), skeleton.name);
        let bare = File::parse(&format!("{head}{declaration}}}\n")).ok()?;
        let (mut names, mut splices) = (Names::new(&bare, bare.units().swap_remove(0), true), Splices::default());
        let (indent, mut set_up) = (indent_of(self, habits), Vec::new());
        let runner = match habits.framework {
            _ if skeleton.mocks.is_empty() => None,
            Framework::JUnit4 => Some(("org.junit.runner.RunWith", "org.mockito.junit.MockitoJUnitRunner")),
            Framework::Jupiter if habits.libraries.has_mockito_extension => {
                Some(("org.junit.jupiter.api.extension.ExtendWith", "org.mockito.junit.jupiter.MockitoExtension"))
            }
            _ => {
                let verb = if skeleton.can_open_mocks { "openMocks" } else { "initMocks" };
                set_up.push(format!("{}(this);", names.member("org.mockito.MockitoAnnotations", verb)));
                None
            }
        };
        let runner = runner.map(|(mark, it)| format!("@{}({}.class)\n", names.class(mark), names.class(it)));
        let mut members = fields(skeleton, &indent, &mut names);
        let mut models = habits.exemplar.iter().chain([self]);
        let style = models.find_map(|file| Some(Style::of(file, file.methods().first()?)))?;
        set_up.extend(making(skeleton, &indent, &style, &mut names));
        if !set_up.is_empty() {
            let may_throw = matches!(skeleton.making, Making::WithMockedParts { may_throw: true, .. });
            members += &set_up_method(&set_up, may_throw, &indent, habits, &mut names);
        }
        if !skeleton.holders.is_empty() {
            let lines: Vec<_> =
                skeleton.holders.iter().map(|it| format!("{}.{}();", names.ty(&it.class), it.clean_up)).collect();
            members += &method(&names.class(habits.framework.tear_down()), "tearDown()", &lines, &indent, habits);
        }
        splices.insert(head.len(), runner.unwrap_or_default());
        splices.insert(head.len() + declaration.len(), members);
        names.write_imports(&mut splices);
        Some(splices.apply(bare.text()).replace('\n', newline(self.text(), 0)))
    }
}

/// With an empty line before it.
pub(super) fn set_up_method(
    lines: &[String],
    may_throw: bool,
    indent: &str,
    habits: &Habits,
    names: &mut Names,
) -> String {
    let signature = if may_throw { "setUp() throws Exception" } else { "setUp()" };
    method(&names.class(habits.framework.set_up()), signature, lines, indent, habits)
}

fn method(mark: &str, signature: &str, lines: &[String], indent: &str, habits: &Habits) -> String {
    let body: String = lines.iter().map(|it| format!("{indent}{indent}{it}\n")).collect();
    format!("\n{indent}@{mark}\n{indent}{}void {signature} {{\n{body}{indent}}}\n", habits.framework.modifier())
}

fn fields(skeleton: &Skeleton, indent: &str, names: &mut Names) -> String {
    let mut all: Vec<_> = skeleton.mocks.iter().map(|it| (Some("Mock"), it.clone())).collect();
    let subject = (name_for(skeleton.class), skeleton.class.clone());
    match skeleton.making {
        Making::ByEachTest => {}
        Making::Injected(_) => all.push((Some("InjectMocks"), subject)),
        Making::WithMockedParts { parts, .. } => {
            all.extend(parts.iter().cloned().chain([subject]).map(|it| (None, it)))
        }
    }
    let field = |(mark, (name, ty)): (Option<&str>, (String, Type))| {
        let mark = mark.map(|it| format!("{indent}@{}\n", names.class(&format!("org.mockito.{it}"))));
        format!("\n{}{indent}private {} {name};\n", mark.unwrap_or_default(), names.ty(&ty))
    };
    all.into_iter().map(field).collect()
}

/// The statements of the set-up.
fn making(skeleton: &Skeleton, indent: &str, style: &Style, names: &mut Names) -> Vec<String> {
    let subject = name_for(skeleton.class);
    let fitted = |text: String, depth: usize| wrapped(&text, &indent.repeat(depth), style).join("\n");
    let (arguments, parts) = match skeleton.making {
        Making::ByEachTest => return Vec::new(),
        Making::Injected(wirings) => {
            let wire = |Wiring { field, setter }: &Wiring| match setter {
                Some(setter) => format!("{subject}.{setter}({field});"),
                None => {
                    format!("{}.setField({subject},{GAP}\"{field}\",{GAP}{field});", names.class(REFLECTION_TEST_UTILS))
                }
            };
            return wirings.iter().map(wire).map(|it| fitted(it, 2)).collect();
        }
        Making::WithMockedParts { arguments, parts, .. } => (arguments, parts),
    };
    let argument = |it: &Argument| match it {
        Argument::Mock(name) => name.clone(),
        Argument::New(ty) => format!("new {}()", names.ty(ty)),
        Argument::Literal(value) => literal::source(value),
    };
    let arguments = Writer::list(arguments.iter().map(argument).collect());
    let (mut scopes, mut body) =
        (Vec::new(), vec![format!("{subject} ={GAP}new {}({arguments});", names.ty(skeleton.class))]);
    for (field, ty) in parts {
        let (scope, ty) = (qualified("mocked", field), names.ty(&ty.erased()));
        let opens = names.mockito("org.mockito.Mockito", "mockConstruction", style.qualified);
        let text = format!("{}<{ty}> {scope} ={GAP}{opens}({ty}.class)", names.class("org.mockito.MockedConstruction"));
        scopes.push(fitted(text, 4));
        body.push(format!("{field} = {scope}.constructed().get(0);"));
    }
    let head = format!("try ({}) {{", scopes.join(&format!(";\n{}", indent.repeat(4))));
    [head]
        .into_iter()
        .chain(body.into_iter().map(|it| format!("{indent}{}", fitted(it, 3))))
        .chain(["}".into()])
        .collect()
}
