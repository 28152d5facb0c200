//! Writes a probe: the test with an act and no oracles by which new tests are found.

use stub::{ARGUMENTS, Method as JavaMethod, SUBJECT, Type};
use tree_sitter::Node;

use super::arrangement::REFLECTION_TEST_UTILS;
use super::layout::newline;
use super::names::Names;
use super::naming::{name_for, qualified};
use super::skeleton::Holder;
use super::style::Style;
use crate::cover::Habits;
use crate::splices::{Splices, line_start};
use crate::syntax::{Syntax, declarators};
use crate::{File, Method};

/// The name of the probe's method.
pub const PROBE: &str = "stubcoderProbe";
/// That of the interface whose mock gives its arguments.
pub(super) const GETTERS: &str = "StubcoderArguments";
const HOOK: &str = "dev.stubcoder.harness.hook.Hook";

pub struct Probe<'a> {
    pub class: &'a Type,
    pub receiver: Receiver<'a>,
    /// The calls that put the receiver into a state, and last the act. Parameters of one name and type get one value.
    pub calls: Vec<ProbeCall<'a>>,
    /// The receiver's configured fields, which the test sets.
    pub settings: Vec<(String, Type)>,
    /// Those that the test fills. The file has imported their classes.
    pub holders: Vec<&'a Holder>,
    /// The calls that wait for the result, such as `.block()`.
    pub ending: &'a str,
}

impl Probe<'_> {
    pub fn getters_of_settings(&self) -> Vec<String> {
        self.settings.iter().map(|(field, _)| qualified("get", field)).collect()
    }
}

pub struct ProbeCall<'a> {
    pub method: &'a JavaMethod,
    pub parameter_names: Vec<&'a str>,
}

pub enum Receiver<'a> {
    Static,
    Field(&'a str),
    /// Each test makes its own, in a way that the search finds.
    Own,
    /// Each test calls the constructor or the factory, after any stubs that it needs. A parameter that is no field is to be found.
    Constructed {
        factory: Option<&'a str>,
        parameters: &'a [(String, Type)],
        fields: &'a [(String, Type)],
    },
}

impl File {
    /// The text with a probe as the last member of its class of that name. Without one, the probe's method is empty.
    pub fn with_probe(&self, class: &str, probe: Option<&Probe>, habits: &Habits) -> Option<String> {
        let source = self.text();
        let body = self.root().parts().into_iter().find(|it| it.name(source) == class)?.field("body")?;
        let (mut names, mut splices) = (Names::new(self, self.units().swap_remove(0), true), Splices::default());
        let (getters, statements) = probe.map(parts_of).unwrap_or_default();
        let (indent, end, newline) = (indent_of(self, habits), body.end_byte() - 1, newline(source, body.start_byte()));
        let statements: String = statements.iter().map(|it| format!("{indent}{indent}{it}\n")).collect();
        let (mark, modifier) = (names.class(habits.framework.test()), habits.framework.modifier());
        let text = format!(
            "\n{indent}interface {GETTERS} {{ {} }}\n{indent}@{mark}\n{indent}{modifier}void {PROBE}() throws Throwable {{\n{statements}{indent}}}\n",
            getters.join(" ")
        );
        let last_line = line_start(source, end);
        let (at, lead) = if source[last_line..end].trim().is_empty() { (last_line, "") } else { (end, newline) };
        let follows_a_gap = source[..at].strip_suffix(newline).is_some_and(|it| it.ends_with(newline));
        splices.insert(at, lead.to_owned() + &text[usize::from(follows_a_gap)..].replace('\n', newline));
        names.write_imports(&mut splices);
        Some(splices.apply(source))
    }

    /// The text in which the test's last statement is a probe's act. Nothing, if that is no call.
    pub fn with_probe_in(&self, test: &Method) -> Option<String> {
        let statement = *test.body.parts().last()?;
        let (call, mut splices) = (act_in(statement)?, Splices::default());
        let name = declarators(statement).first().map_or(String::new(), |it| {
            format!("/*{}*/", &self.text()[statement.start_byte()..it.field("name").unwrap_or(*it).end_byte()])
        });
        splices.replace(statement.start_byte()..call.start_byte(), format!("{HOOK}.act({name}() -> "));
        splices.insert(call.end_byte(), ")");
        Some(splices.apply(self.text()))
    }
}

impl Method<'_> {
    /// Whether it is a test that ends in a call, and has nothing like an oracle.
    pub fn lacks_only_oracles(&self, file: &File) -> bool {
        let Some(last) = self.body.parts().last().copied() else { return false };
        // An editor asks on each move of the caret, so the walk over the whole file comes last.
        self.is_test()
            && act_in(last).is_some()
            && crate::Checks::of(file, self).lacks_oracle
            && !file.stub_ranges().contains(&last.byte_range())
    }
}

fn act_in(statement: Node) -> Option<Node> {
    let value = match declarators(statement)[..] {
        [only] => only.field("value"),
        _ => statement.named_child(0).filter(|_| statement.kind() == "expression_statement"),
    };
    value.filter(|it| it.kind() == "method_invocation")
}

/// The declarations of its getters, and its statements.
fn parts_of(probe: &Probe) -> (Vec<String>, Vec<String>) {
    let mut getters: Vec<String> = Vec::new();
    let mut ask = |getter: String, ty: &Type| {
        let declaration = |getter: &str| format!("{} {getter}();", canonical(&ty.bound()));
        let is_taken = |getter: &str| {
            let is_of_another_type = |it: &String| it.contains(&format!(" {getter}(")) && *it != declaration(getter);
            getter == "getClass" || getters.iter().any(is_of_another_type)
        };
        let getter = if is_taken(&getter) { format!("{getter}Value") } else { getter };
        getters.extend(Some(declaration(&getter)).filter(|it| !getters.contains(it)));
        format!("{ARGUMENTS}.{getter}()")
    };
    let mut statements = vec![format!("{GETTERS} {ARGUMENTS} = {HOOK}.arguments({GETTERS}.class);")];
    let receiver = match probe.receiver {
        Receiver::Constructed { factory, parameters, fields } => {
            let given = |it: &(String, Type)| {
                if fields.contains(it) { it.0.clone() } else { ask(qualified("get", &it.0), &it.1) }
            };
            let (class, name) = (probe.class.simple_name(), name_for(probe.class));
            let callee = factory.map_or_else(|| format!("new {class}"), |it| format!("{class}.{it}"));
            statements.push(format!(
                "{class} {name} = {callee}({});",
                Vec::from_iter(parameters.iter().map(given)).join(", ")
            ));
            name
        }
        Receiver::Static => probe.class.simple_name().to_owned(),
        Receiver::Field(name) => name.to_owned(),
        Receiver::Own => ask(SUBJECT.to_owned(), probe.class),
    };
    let written = |call: &ProbeCall| {
        let parameters = call.parameter_names.iter().zip(&call.method.parameters);
        let arguments: Vec<_> = parameters.map(|(name, ty)| ask(qualified("get", name), ty)).collect();
        format!("{receiver}.{}({})", call.method.name, arguments.join(", "))
    };
    let mut calls: Vec<_> = probe.calls.iter().map(written).collect();
    let act = calls.pop().unwrap_or_default();
    for Holder { class, setter, .. } in &probe.holders {
        let value = ask(qualified("get", &setter.property()), &setter.parameters[0]);
        statements.push(format!("{}.{}({value});", class.simple_name(), setter.name));
    }
    for (field, ty) in &probe.settings {
        statements.push(format!(
            "{REFLECTION_TEST_UTILS}.setField({receiver}, \"{field}\", {});",
            ask(qualified("get", field), ty)
        ));
    }
    statements.extend(calls.iter().map(|it| format!("{it};")));
    statements.push(format!("{HOOK}.act(() -> {act}{});", probe.ending));
    (getters, statements)
}

/// As any file can write it.
fn canonical(ty: &Type) -> String {
    match ty {
        Type::Class(name, arguments) if arguments.is_empty() => name.replace('$', "."),
        Type::Class(name, arguments) => {
            format!("{}<{}>", name.replace('$', "."), arguments.iter().map(canonical).collect::<Vec<_>>().join(", "))
        }
        Type::Array(element) => canonical(&element.bound()) + "[]",
        Type::Wildcard(Some(bound)) => format!("? extends {}", canonical(bound)),
        other => other.to_string(),
    }
}

/// One level: that of the module's tests, or else of this file.
pub(super) fn indent_of(file: &File, habits: &Habits) -> String {
    let of = |file: &File| file.methods().first().map(|it| Style::of(file, it).indent);
    habits.exemplar.as_ref().and_then(of).or_else(|| of(file)).unwrap_or_else(|| "    ".to_owned())
}
