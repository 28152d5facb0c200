//! The stub code of the file's other methods, as programs that could run in this test.

use std::collections::{HashMap, HashSet};

use stub::{Container, Definition, Element, Expr, MockKind, Program, Receiver, Step, StubCall, TestModel, Type, Var};

use super::existing::reaction;
use super::readings::mocked_class;
use super::{Plan, Readings};
use crate::stub_code::StubCode;
use crate::syntax::Syntax;
use crate::{File, Method};

const MAX_NEIGHBOURS: usize = 40;

/// The methods with stubs that share most words with the host.
pub(super) fn most_alike<'t>(file: &'t File, methods: &[Method<'t>], host: &Method) -> Vec<(Method<'t>, StubCode<'t>)> {
    let source = file.text();
    let words = |method: &Method| -> HashSet<&str> {
        method.node.text(source).split(|letter: char| !letter.is_alphanumeric()).filter(|it| !it.is_empty()).collect()
    };
    let own = words(host);
    let mut ranked: Vec<_> = methods
        .iter()
        .filter(|method| method.node != host.node)
        .map(|method| (words(method), method))
        .filter(|(theirs, method)| theirs.contains("when") || theirs.contains("given") || !method.is_test())
        .map(|(theirs, method)| (1000 * own.intersection(&theirs).count() / (2 * own.len() + theirs.len()), method))
        .collect();
    ranked.sort_by_key(|(likeness, method)| {
        (std::cmp::Reverse(*likeness), method.range().start.abs_diff(host.range().start))
    });
    ranked
        .into_iter()
        .take(MAX_NEIGHBOURS)
        .map(|(_, method)| (method.clone(), StubCode::of(method.body, source)))
        .collect()
}

impl Plan<'_> {
    pub(super) fn neighbour_programs(&self, readings: &Readings, model: &TestModel) -> Vec<Program> {
        let host = self.host_index();
        let own: HashMap<&str, &Type> = model
            .sites
            .iter()
            .filter(|site| site.host == host)
            .flat_map(|site| &site.locals)
            .map(|it| (&*it.name, &it.ty))
            .collect();
        let programs = self.neighbours.iter().map(|(_, code)| {
            let mut adopter = Adopter {
                source: self.source(),
                readings,
                code,
                own: &own,
                vars: HashMap::new(),
                elements: Vec::new(),
            };
            adopter.adopt_all();
            Program::of(adopter.elements)
        });
        programs.filter(|program| !program.elements.is_empty()).collect()
    }
}

/// Rewrites a neighbour's code so that its locals are the test's own of the same name, or else definitions.
struct Adopter<'a, 't> {
    source: &'t str,
    readings: &'a Readings,
    code: &'a StubCode<'t>,
    own: &'a HashMap<&'a str, &'a Type>,
    vars: HashMap<String, Expr>,
    elements: Vec<Element>,
}

impl Adopter<'_, '_> {
    fn adopt_all(&mut self) {
        let (code, readings) = (self.code, self.readings);
        for stub in code.stubs.iter().filter(|stub| readings.compiles(stub.statement)) {
            let (Some(mock), Some(call)) = (stub.mock, stub.call) else { continue };
            let Some((method, matchers)) = readings.matchers(call, self.source) else { continue };
            let reactions = stub
                .reactions
                .iter()
                .map(|(verb, node)| reaction(*verb, node.map_or(Expr::NULL, |it| readings.expr(it))));
            let kind = if stub.is_static { MockKind::Static } else { MockKind::Plain };
            let (site, mock, reactions) = (Default::default(), readings.expr(mock), reactions.collect());
            let mut single = Program::of(vec![Element::Stub(StubCall {
                site,
                mock,
                kind,
                method,
                matchers,
                reactions,
                mends: None,
            })]);
            single.rewrite(&mut |expr| self.adopt(expr));
            self.elements
                .extend(single.elements.pop().filter(|it| it.exprs().iter().all(|expr| expr.can_be_evaluated())));
        }
        for local in &code.locals {
            let value = local.value.map_or(Expr::Unknown, |value| readings.expr(value));
            if builds_a_value(&value) {
                self.variable(local.name.text(self.source));
            }
        }
    }

    fn adopt(&mut self, expr: &mut Expr) {
        if let Expr::Named(name) = expr {
            *expr = self.variable(&name.clone());
        } else if let Some(class) = mocked_class(expr) {
            *expr = Expr::Mock(class.clone());
        } else if let Some(container) = as_container(expr) {
            *expr = container;
        }
    }

    fn variable(&mut self, name: &str) -> Expr {
        if let Some(known) = self.vars.get(name) {
            return known.clone();
        }
        let code = self.code;
        let Some(local) = code.local(name, self.source) else { return Expr::Named(name.to_owned()) };
        let Some(ty) = self.readings.of(local.name).map(|typed| typed.ty.clone()) else { return Expr::Unknown };
        if self.own.get(name) == Some(&&ty) {
            return Expr::Named(name.to_owned());
        }
        self.vars.insert(name.to_owned(), Expr::Unknown);
        let mut init =
            local.value.filter(|it| self.readings.compiles(*it)).map_or(Expr::Unknown, |it| self.readings.expr(it));
        init.rewrite(&mut |expr| self.adopt(expr));
        let mut steps = Vec::new();
        for call in local.setters.iter().filter_map(|statement| statement.named_child(0)) {
            if let Expr::Call { receiver: Receiver::Value(on), method, mut arguments, spread: false } =
                self.readings.expr(call)
                && matches!(*on, Expr::Named(_))
            {
                arguments.iter_mut().for_each(|argument| argument.rewrite(&mut |expr| self.adopt(expr)));
                steps.extend(arguments.iter().all(Expr::can_be_evaluated).then_some(Step { method, arguments }));
            }
        }
        let is_inlined = steps.is_empty()
            && matches!(init, Expr::Literal(_) | Expr::Container { .. })
            && init.literal().is_none_or(|it| it.fits(&ty));
        let adopted = if is_inlined || !init.can_be_evaluated() {
            init
        } else {
            let var = Var(self.elements.len() as u32);
            self.elements.push(Element::Define(Definition {
                steps,
                name: Some(name.to_owned()),
                ..Definition::new(var, ty, init)
            }));
            Expr::Local(var)
        };
        self.vars.insert(name.to_owned(), adopted.clone());
        adopted
    }
}

/// A constructor, a helper of the test class, or a builder chain: none of which is likely to be the act.
fn builds_a_value(expr: &Expr) -> bool {
    match expr {
        Expr::New { ty, .. } => !ty.is_jdk(),
        Expr::Call { receiver: Receiver::Test, .. } => true,
        Expr::Call { method, .. } => method.name == "build",
        _ => false,
    }
}

/// A call of a well-known factory, in the form that the search can grow and shrink.
fn as_container(expr: &Expr) -> Option<Expr> {
    let Expr::Call { receiver: Receiver::Static(_), method, arguments, spread } = expr else { return None };
    let (kind, element) = match method.returns.name() {
        "java.util.ArrayList" | "com.google.common.collect.ImmutableList" => {
            (Container::List, method.returns.argument(0))
        }
        "java.util.HashSet" | "com.google.common.collect.ImmutableSet" => (Container::Set, method.returns.argument(0)),
        _ => Container::of(&method.returns)?,
    };
    let factories = [
        "of",
        "asList",
        "singletonList",
        "singleton",
        "newArrayList",
        "newHashSet",
        "completedFuture",
        "just",
        "empty",
        "emptyList",
        "emptySet",
    ];
    let takes_items = *spread || method.parameters.iter().all(|parameter| parameter.bound() == element);
    (factories.contains(&method.name.as_str()) && takes_items && kind != Container::Array).then(|| Expr::Container {
        kind,
        element,
        items: arguments.clone(),
        mutable: true,
    })
}
