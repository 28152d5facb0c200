//! Writes the tests that were found with a probe, in the probe's place.

use std::collections::{BTreeMap, HashMap};

use stub::{
    ARGUMENTS, Assertion, Case, Element, Expr, Filling, HoleId, Program, Reaction, Receiver, Root, SUBJECT, SiteId,
    Type,
};
use tree_sitter::Node;

use super::arrangement::REFLECTION_TEST_UTILS;
use super::expression::Writer;
use super::layout::{self, BODY, GAP, newline};
use super::names::Names;
use super::naming::{name_for, qualified};
use super::probe::{GETTERS, PROBE};
use super::style::Style;
use super::wrapping::wrapped;
use super::{Dialect, RenderOptions, order};
use crate::cover::Habits;
use crate::splices::{Splices, indentation};
use crate::syntax::{Syntax, declarators, is_comment};
use crate::{Plan, Readings};

/// So many assertions on one part are worth a local for it.
const SHARED: usize = 3;

pub struct NewTest<'a> {
    /// A test of the user's keeps its own.
    pub name: String,
    pub case: &'a Case,
    pub options: RenderOptions,
}

impl<'t> Plan<'t> {
    /// The static type of the probe's act, and the method that it calls last.
    pub fn act(&self, readings: &Readings) -> Option<stub::Typed> {
        readings.of(self.act_node()?).cloned()
    }

    /// The text with these tests in place of the probe. If that is a test of the user's, there is one, which completes it.
    pub fn render_tests(
        &self,
        tests: &[NewTest],
        readings: &Readings,
        dialect: Dialect,
        habits: &Habits,
    ) -> Option<String> {
        let (source, host, unit) = (self.source(), &self.focus.host, self.file.units().swap_remove(0));
        let (outer, newline) = (indentation(source, host.range().start), newline(source, host.range().start));
        let (mut names, mut splices, mut methods) =
            (Names::new(self.file, unit.clone(), true), Splices::default(), Vec::new());
        let last = *host.body.parts().last()?;
        for test in tests {
            let program = with_all_uses(test.case);
            let mut writer = Writer::new(self, &unit, &program, readings, dialect, &test.options);
            writer.names = names;
            if let Some((file, first)) =
                habits.exemplar.as_ref().and_then(|it| Some((it, it.methods().into_iter().find(|it| it.is_test())?)))
            {
                writer.style = Style { this: false, ..Style::of(file, &first) };
            }
            let mut body = Body { plan: self, writer, case: test.case, habits, arguments: HashMap::new() };
            let (paragraphs, earlier) = body.paragraphs(&program, self.act_node()?, &self.act(readings)?.ty)?;
            let (indent, style) = (indentation(source, last.start_byte()), &body.writer.style);
            let line = |it: &String| match it.starts_with("try ") && it.contains(BODY) {
                true => layout::broken(it, indent, newline, style),
                false => wrapped(it, indent, style).join(newline),
            };
            let paragraph =
                |all: &Vec<String>| all.iter().map(line).collect::<Vec<_>>().join(&format!("{newline}{indent}"));
            let text: Vec<_> = paragraphs.iter().filter(|it| !it.is_empty()).map(paragraph).collect();
            let (text, throws) = (text.join(&format!("{newline}{newline}{indent}")), self.throws(test.case, readings));
            if host.name == PROBE {
                let head = source[host.range().start..host.node.field("name")?.start_byte()].to_owned();
                methods.push(format!("{head}{}(){throws} {{{newline}{indent}{text}{newline}{outer}}}", test.name));
            } else {
                splices.replace(last.byte_range(), text);
                earlier.iter().for_each(|(site, lines)| {
                    layout::insert(self, &self.sites[site.0 as usize], lines, false, style, &mut splices)
                });
                if host.node.parts().iter().all(|it| it.kind() != "throws") {
                    splices.insert(host.node.field("parameters")?.end_byte(), throws);
                }
            }
            names = body.writer.names;
        }
        if let Some(getters) = host.node.prev_named_sibling().filter(|it| it.name(source) == GETTERS) {
            splices
                .replace(getters.start_byte()..host.range().end, methods.join(&format!("{newline}{newline}{outer}")));
        }
        names.write_imports(&mut splices);
        Some(splices.apply(source))
    }

    fn act_node(&self) -> Option<Node<'t>> {
        self.focus.host.body.parts().last()?.named_child(0)?.arguments().first()?.field("body")
    }

    /// The statements of a probe of ours between the mock of its arguments and its act.
    fn preparations(&self) -> Vec<Node<'t>> {
        let statements = self.focus.host.body.parts();
        let inner = statements.get(1..statements.len() - 1).filter(|_| self.focus.host.name == PROBE);
        inner.unwrap_or_default().to_vec()
    }

    /// The clause that the test needs, with a space before it.
    fn throws(&self, case: &Case, readings: &Readings) -> &'static str {
        let act = self.act(readings).filter(|_| case.thrown.is_none()).map(|it| it.expr);
        let own = case.program.elements.iter().flat_map(Element::exprs).cloned();
        let mut methods: Vec<_> = case.stubs().map(|it| it.method.clone()).collect();
        methods.extend(case.verifications.iter().map(|it| it.method.clone()));
        methods.extend(case.program.definitions().flat_map(|it| &it.steps).map(|it| it.method.clone()));
        own.chain(case.oracle_exprs())
            .chain(act)
            .chain(self.preparations().iter().filter_map(|it| {
                Some(
                    readings
                        .of(declarators(*it).first().map_or(it.named_child(0), |it| it.field("value"))?)?
                        .expr
                        .clone(),
                )
            }))
            .for_each(|expr| expr.walk(&mut |it| methods.extend(it.method().cloned())));
        match methods.iter().flat_map(|it| &it.throws).map(|it| it.is("java.lang.Throwable")).max() {
            Some(true) => " throws Throwable",
            Some(false) => " throws Exception",
            None => "",
        }
    }
}

/// An object gets a local if it has several uses, and the oracles' count too. An argument's has its parameter's name.
fn with_all_uses(case: &Case) -> Program {
    let (mut program, mut uses) = (case.program.clone(), case.oracle_exprs());
    for (_, stub) in case.program.stubs().filter(|(_, it)| it.mock.is_arguments()) {
        let [Reaction::Return(value @ Expr::Local(var))] = &stub.reactions[..] else { continue };
        if stub.method.name == SUBJECT {
            uses.push(value.clone());
        } else {
            program =
                program.with_definition(*var, |it| it.name = Some(stub.method.property()).filter(|it| it.len() > 1));
        }
    }
    let filling = |expr| Filling { site: SiteId::default(), ty: Type::object(), expr, label: String::new() };
    program.holes = (0..).map(HoleId).zip(uses.into_iter().map(filling)).collect();
    program
}

struct Body<'a, 't> {
    plan: &'a Plan<'t>,
    writer: Writer<'a, 't>,
    case: &'a Case,
    habits: &'a Habits,
    /// By the names of their getters.
    arguments: HashMap<String, String>,
}

type Lines = Vec<String>;

/// The receivers in a chain of calls, the innermost first.
fn holders(chain: &Expr) -> Vec<&Expr> {
    let mut all: Vec<_> = std::iter::successors(receiver(chain), |it| receiver(it)).collect();
    all.reverse();
    all
}

fn receiver(call: &Expr) -> Option<&Expr> {
    if let Expr::Call { receiver: Receiver::Value(value), .. } = call { Some(value) } else { None }
}

impl<'t> Body<'_, 't> {
    /// The arrangement, the act and the oracles; and the stubs for the user's statements before the act.
    fn paragraphs(
        &mut self,
        program: &Program,
        act: Node<'t>,
        returns: &Type,
    ) -> Option<([Lines; 3], BTreeMap<SiteId, Lines>)> {
        let (host, mut stubs) = (&self.plan.focus.host, BTreeMap::<SiteId, Lines>::new());
        let last = self.plan.sites.iter().position(|it| it.offset <= act.start_byte() && act.end_byte() <= it.end);
        let last = SiteId(last? as u32);
        for stub in order::as_read(program) {
            let statement = match &stub.reactions[..] {
                [Reaction::Return(value)] if stub.mock.is_arguments() => {
                    let is_ambiguous = *value == Expr::NULL && self.writer.options.explicit;
                    let cast = is_ambiguous.then(|| format!("({}) ", self.writer.names.ty(&stub.method.returns)));
                    if matches!(value, Expr::Call { .. }) && self.uses(value) > 1 {
                        self.writer.name(value, &stub.method.returns.bound(), &stub.method.property());
                    }
                    let text = cast.unwrap_or_default() + &self.writer.returned(value, &stub.method);
                    self.arguments.insert(stub.method.name.clone(), text);
                    None
                }
                _ => Some(self.writer.stub(stub, None)),
            };
            let lines = stubs.entry(stub.site).or_default();
            lines.extend(self.writer.prelude.drain(..).chain(statement));
        }
        let mut arrangement = Vec::new();
        let is_idle = |it: &Node| {
            let asks = |getter: &String| it.text(self.plan.source()).contains(&format!("{ARGUMENTS}.{getter}()"));
            self.case.idle_settings.iter().any(asks)
        };
        for statement in self.plan.preparations().into_iter().filter(|it| !is_idle(it)) {
            let later = self.plan.sites.iter().take_while(|it| it.offset <= statement.start_byte()).count();
            let later = stubs.split_off(&SiteId(later as u32));
            arrangement.extend(std::mem::replace(&mut stubs, later).into_values().flatten());
            let text = self.filled(statement);
            let setting = text.strip_prefix(REFLECTION_TEST_UTILS);
            arrangement.push(setting.map_or(text.clone(), |it| self.writer.names.class(REFLECTION_TEST_UTILS) + it));
        }
        let first = if host.name == PROBE { SiteId::default() } else { last };
        arrangement.extend(stubs.split_off(&first).into_values().flatten());
        let (act, oracles) = self.act_and_oracles(act, returns);
        Some(([arrangement, act, oracles], stubs))
    }

    fn uses(&self, value: &Expr) -> usize {
        let own = self.case.program.elements.iter().flat_map(Element::exprs).cloned();
        own.chain(self.case.oracle_exprs()).filter(|it| it.contains(|part| part == value)).count()
    }

    fn act_and_oracles(&mut self, node: Node<'t>, returns: &Type) -> (Lines, Lines) {
        let (case, call) = (self.case, self.filled(node));
        let on_result: Vec<_> = case.assertions.iter().filter(|it| it.root == Root::Result).collect();
        // The user's own declaration of the result stands in a comment before the lambda.
        let comment = node.parent().and_then(|it| it.prev_named_sibling()).filter(|it| is_comment(*it));
        let declared = comment.map(|it| it.text(self.plan.source()).trim_matches(['/', '*']));
        let (act, mut oracles) = match (&case.thrown, declared) {
            (Some(class), _) => {
                let name = (!on_result.is_empty()).then(|| self.writer.fresh_name("exception"));
                let checks = name.as_deref().map(|name| (name, self.assertions(&on_result, name)));
                let mut lines = self.writer.expecting(class, &call, case.message.as_ref(), checks, self.habits);
                let checks = lines.split_off(1);
                (lines, checks)
            }
            (None, Some(declared)) => {
                let name = declared.rsplit(' ').next().unwrap_or_default();
                (vec![format!("{declared} ={GAP}{call};")], self.assertions(&on_result, name))
            }
            (None, None) if on_result.is_empty() => (vec![format!("{call};")], Vec::new()),
            (None, None) if self.is_one_line(&on_result, returns) => (self.assertions(&on_result, &call), Vec::new()),
            (None, None) => {
                let name = self.writer.declare(&returns.bound(), Some("result"), &call);
                (self.writer.prelude.drain(..).collect(), self.assertions(&on_result, &name))
            }
        };
        for assertion in &case.assertions {
            if let Root::Object(var) = assertion.root {
                let name = self.writer.expression(&Expr::Local(var));
                oracles.extend(self.assertions(&[assertion], &name));
            }
        }
        (0..case.verifications.len()).for_each(|index| oracles.extend(self.verification(index)));
        (act, oracles)
    }

    /// A flag is asserted where it is asked for.
    fn is_one_line(&self, on_result: &[&Assertion], returns: &Type) -> bool {
        let is_flag = returns.unboxed() == Some(stub::Primitive::Boolean);
        is_flag && on_result.len() == self.case.assertions.len() && self.case.verifications.is_empty()
    }

    fn verification(&mut self, index: usize) -> Lines {
        let (verification, mut captured) = (&self.case.verifications[index], BTreeMap::<_, Vec<_>>::new());
        for assertion in &self.case.assertions {
            if let Root::Argument { verification, position, nth } = assertion.root
                && verification == index
            {
                captured.entry((position, nth)).or_default().push(assertion);
            }
        }
        let mut captors: Vec<(usize, String)> = Vec::new();
        for (position, _) in captured.keys() {
            let ty = verification.method.parameter(*position, false);
            if captors.iter().all(|(at, _)| at != position) {
                let noun = Some(name_for(&ty)).filter(|it| !it.starts_with("value"));
                let noun = noun.or(verification.method.parameter_names.get(*position).cloned());
                captors.push((*position, self.writer.captor(&ty, &(noun.unwrap_or("argument".to_owned()) + "Captor"))));
            }
        }
        let statement = self.writer.verification(verification, &captors);
        let mut lines: Lines = self.writer.prelude.drain(..).chain([statement]).collect();
        for ((position, nth), assertions) in &captured {
            let value =
                if verification.times > 1 { format!("getAllValues().get({nth})") } else { "getValue()".to_owned() };
            let captor = captors.iter().find(|(at, _)| at == position).map_or("", |(_, name)| name);
            let (mut root, ty) = (format!("{captor}.{value}"), verification.method.parameter(*position, false));
            if assertions.len() > 2 && !ty.is_object() {
                root = self.writer.declare(&ty, Some(&qualified("captured", captor.trim_end_matches("Captor"))), &root);
            }
            lines.extend(self.assertions(assertions, &root));
        }
        lines
    }

    /// A part that is cast, or that several of them look into, gets a local.
    fn assertions(&mut self, assertions: &[&Assertion], root: &str) -> Lines {
        let (mut lines, mut texts) = (Vec::new(), HashMap::from([(Expr::Unknown, root.to_owned())]));
        for assertion in assertions {
            if let Expr::Cast { ty, .. } = &assertion.actual
                && !texts.contains_key(&assertion.actual)
            {
                let value = self.spelled(&assertion.actual, &texts);
                texts.insert(assertion.actual.clone(), self.writer.declare(ty, None, &value));
            }
            for part in holders(&assertion.actual) {
                let uses = assertions.iter().filter(|it| holders(&it.actual).contains(&part)).count();
                let Some(getter) = part.method().filter(|_| uses >= SHARED && !texts.contains_key(part)) else {
                    continue;
                };
                if !getter.returns.bound().is_jdk() {
                    let value = self.spelled(part, &texts);
                    let wish = Some(getter.property()).filter(|it| *it != getter.name && getter.parameters.is_empty());
                    let wish = wish.unwrap_or_else(|| name_for(&getter.returns.bound()));
                    let wish = if self.writer.is_free(&wish) { wish } else { qualified("actual", &wish) };
                    texts.insert(part.clone(), self.writer.declare(&getter.returns.bound(), Some(&wish), &value));
                }
            }
            let actual = self.spelled(&assertion.actual, &texts);
            let statements = self.writer.assertion(assertion, &actual, self.habits);
            lines.extend(self.writer.prelude.drain(..).chain(statements));
        }
        lines
    }

    /// With the `texts` in place of the outermost parts that have one.
    fn spelled(&mut self, expr: &Expr, texts: &HashMap<Expr, String>) -> String {
        fn replace(expr: &mut Expr, texts: &HashMap<Expr, String>) {
            match texts.get(expr) {
                Some(text) => *expr = Expr::Opaque { offer: 0, text: text.clone() },
                None => expr.children_mut().into_iter().for_each(|(it, _)| replace(it, texts)),
            }
        }
        let mut expr = expr.clone();
        replace(&mut expr, texts);
        self.writer.expression(&expr)
    }

    /// The node's text, with the value of each argument in place of the call that asks for it.
    fn filled(&self, node: Node) -> String {
        let (source, mut edits) = (self.plan.source(), Splices::default());
        for call in node
            .descendants()
            .into_iter()
            .filter(|it| it.field("object").is_some_and(|it| it.text(source) == ARGUMENTS))
        {
            let has_gap = source[..call.start_byte()].ends_with(", ");
            let value = self.arguments.get(call.name(source)).map_or("null", String::as_str);
            let lead = if has_gap { GAP.to_string() } else { String::new() };
            edits.replace(call.start_byte() - usize::from(has_gap)..call.end_byte(), lead + value);
        }
        let is_a_field =
            |it: &Node| it.kind() == "identifier" && it.parent().is_some_and(|it| it.kind() == "argument_list");
        let breaks = node
            .descendants()
            .into_iter()
            .filter(|it| is_a_field(it) || it.parent().and_then(|it| it.field("value")) == Some(*it));
        for start in breaks.filter(|_| !declarators(node).is_empty()).map(|it| it.start_byte()) {
            if source[..start].ends_with(' ') {
                edits.replace(start - 1..start, GAP);
            }
        }
        edits.apply_within(source, node.byte_range())
    }
}
