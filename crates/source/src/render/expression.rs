//! Java source for a program's expressions. What needs a local is declared in the prelude of the statement in hand.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use stub::{Container, Definition, Expr, Literal, Method, Program, Receiver, Type, Var};

use super::layout::{CHAIN, GAP, unbroken};
use super::names::Names;
use super::naming::{self, is_noun, name_for};
use super::style::Style;
use super::{Dialect, RenderOptions, literal};
use crate::syntax::Syntax;
use crate::{Plan, Readings};

/// A value that is longer than this gets a name.
const MAX_INLINE: usize = 70;
const KEYWORDS: &str = "abstract assert boolean break byte case catch char class const continue default do double else enum \
    extends false final finally float for goto if implements import instanceof int interface long native new null package \
    private protected public record return short static super switch synchronized this throw throws transient true try var void \
    volatile while";

pub(super) struct Writer<'a, 't> {
    pub source: &'t str,
    pub style: Style,
    pub names: Names<'t>,
    pub dialect: Dialect,
    pub options: &'a RenderOptions,
    /// Statements that must come before the one being written.
    pub prelude: Vec<String>,
    /// How the file already spells an expression.
    pub spellings: HashMap<Expr, &'t str>,
    pub invocation: String,
    program: &'a Program,
    locals: HashMap<Var, String>,
    /// The locals that hold mocks which had to be cast.
    cast_mocks: HashMap<Expr, String>,
    /// The locals that stand for an expression from their declaration on.
    named: HashMap<Expr, String>,
    taken: HashSet<String>,
    methods: Vec<crate::Method<'t>>,
    /// By the name that javac sees.
    host_locals: HashMap<String, &'t str>,
    /// Those of them that no stub can see.
    results: Vec<&'t str>,
}

impl<'a, 't> Writer<'a, 't> {
    pub fn new(
        plan: &'a Plan<'t>,
        unit: &Range<usize>,
        program: &'a Program,
        readings: &Readings,
        dialect: Dialect,
        options: &'a RenderOptions,
    ) -> Self {
        let source = plan.source();
        let mut spelled: Vec<_> =
            readings.all().filter(|(range, typed)| is_worth_spelling(&typed.expr, &source[(*range).clone()])).collect();
        spelled.retain(|(range, _)| unit.contains(&range.start));
        spelled
            .sort_by_key(|(range, _)| std::cmp::Reverse((range.start.abs_diff(plan.focus.selection.start), range.end)));
        let is_variable = |node: &tree_sitter::Node| {
            node.parent()
                .is_none_or(|parent| parent.kind() != "method_invocation" || parent.field("name") != Some(*node))
        };
        let in_hosts = plan
            .hosts
            .iter()
            .flat_map(|(method, _)| method.node.descendants())
            .filter(|it| it.kind() == "identifier")
            .filter(is_variable);
        let fields = plan
            .file
            .root()
            .walk_until(|node| node.kind() == "block")
            .into_iter()
            .filter(|it| it.kind() == "variable_declarator");
        let taken = in_hosts.map(|it| it.text(source)).chain(fields.map(|it| it.name(source)));
        let names_at = |site: &'a crate::plan::SiteSyntax<'t>| site.locals.iter().map(move |name| name.text(source));
        let stub_sites = program.stubs().filter_map(|(_, stub)| plan.sites.get(stub.site.0 as usize));
        let seen: HashSet<_> = stub_sites.flat_map(names_at).collect();
        Self {
            results: plan.sites.iter().flat_map(names_at).filter(|name| !seen.contains(name)).collect(),
            source,
            style: Style::of(plan.file, &plan.focus.host),
            names: Names::new(plan.file, unit.clone(), !options.exact_imports),
            dialect,
            options,
            prelude: Vec::new(),
            spellings: spelled.into_iter().map(|(range, typed)| (typed.expr.clone(), &source[range.clone()])).collect(),
            invocation: String::new(),
            program,
            locals: HashMap::new(),
            cast_mocks: HashMap::new(),
            named: HashMap::new(),
            taken: taken.chain(KEYWORDS.split_whitespace()).map(str::to_owned).collect(),
            methods: plan.file.methods(),
            host_locals: plan
                .sites
                .iter()
                .flat_map(|site| &site.locals)
                .map(|name| (crate::unescaped(name.text(source)), name.text(source)))
                .collect(),
        }
    }

    /// An expression that stands inside a stubbing, where a call that touches a mock would leave it unfinished.
    pub fn operand(&mut self, expr: &Expr, ty: &Type, label: &str) -> String {
        let text = self.expression(expr);
        let is_spelled = self.spellings.contains_key(expr) && !self.options.hoisted;
        if !is_spelled && self.may_touch_mocks(expr) && !self.taken.contains(&text) {
            self.declare(
                &ty.bound(),
                Some(label).filter(|_| name_for(ty).starts_with("value") && is_noun(label)),
                &text,
            )
        } else {
            text
        }
    }

    /// What a stub of the method returns.
    pub fn returned(&mut self, expr: &Expr, method: &Method) -> String {
        self.map_of(method, expr).unwrap_or_else(|| self.operand(expr, &method.returns, &method.property()))
    }

    /// A map's type does not say what it holds, but its getter or its setter does.
    fn map_of(&mut self, accessor: &Method, expr: &Expr) -> Option<String> {
        let (Expr::Map { key, value, entries, mutable }, property) = (expr, accessor.property()) else { return None };
        let is_named = property != accessor.name && is_noun(&property) && !self.spellings.contains_key(expr);
        (is_named && !self.may_touch_mocks(expr)).then(|| self.map(key, value, entries, *mutable, Some(&property)))
    }

    /// The mock of a stub. One that needs a cast gets a local.
    pub fn mock(&mut self, expr: &Expr) -> String {
        let Expr::Cast { ty, .. } = expr else { return self.expression(expr) };
        if !self.cast_mocks.contains_key(expr) {
            let value = self.expression(expr);
            let name = self.declare(ty, None, &value);
            self.cast_mocks.insert(expr.clone(), name);
        }
        self.cast_mocks[expr].clone()
    }

    pub fn expression(&mut self, expr: &Expr) -> String {
        if let Some(text) = self.named.get(expr).map(String::as_str).or(self.spellings.get(expr).copied()) {
            return text.to_owned();
        }
        match expr {
            Expr::Literal(Literal::Class(class)) => self.names.ty(&class.erased()) + ".class",
            Expr::Literal(other) => literal::source(other),
            Expr::Named(name) if self.host_locals.contains_key(name) => self.host_locals[name].to_owned(),
            Expr::Named(name) if self.style.this && name.starts_with(char::is_lowercase) => {
                format!("this.{name}")
            }
            Expr::Named(name) => name.clone(),
            Expr::Local(var) => self.local(*var),
            Expr::Argument(index) => format!("{}.getArgument({index})", self.invocation()),
            Expr::Field { receiver, name } => self.member(receiver, name),
            Expr::Call { receiver, method, arguments, .. } => {
                format!("{}({})", self.member(receiver, &method.name), self.arguments(method, arguments))
            }
            Expr::New { ty, method, arguments, .. } => {
                let diamond = if ty.arguments().is_empty() { "" } else { "<>" };
                format!("new {}{diamond}({})", self.names.ty(&ty.erased()), self.arguments(method, arguments))
            }
            Expr::Mock(ty) => format!("{}({}.class)", self.mockito("Mockito", "mock"), self.names.ty(&ty.erased())),
            Expr::Container { kind, element, items, mutable } => self.container(*kind, element, items, *mutable),
            Expr::Map { key, value, entries, mutable } => self.map(key, value, entries, *mutable, None),
            Expr::Binary { operator, left, right, .. } => {
                let chained = matches!(**left, Expr::Binary { operator: inner, .. } if inner == *operator);
                let left = if chained { self.expression(left) } else { self.enclosed(left) };
                format!("{left} {operator}{GAP}{}", self.enclosed(right))
            }
            Expr::Cast { ty, inner } => format!("({}) {}", self.names.ty(ty), self.enclosed(inner)),
            Expr::Opaque { text, .. } => text.clone(),
            Expr::Unresolved { .. } | Expr::Unknown => {
                unreachable!("the model admits no program with such an expression")
            }
        }
    }

    pub fn mockito(&mut self, class: &str, name: &str) -> String {
        self.names.mockito(&format!("org.mockito.{class}"), name, self.style.qualified)
    }

    pub fn list(texts: Vec<String>) -> String {
        texts.join(&format!(",{GAP}"))
    }

    pub fn arguments(&mut self, method: &Method, arguments: &[Expr]) -> String {
        let mut texts = Vec::new();
        for (index, argument) in arguments.iter().enumerate() {
            if let Expr::Container { kind: Container::Array, items, .. } = argument
                && method.varargs
                && index + 1 == method.parameters.len()
                && !self.options.explicit
                && !items.contains(&Expr::NULL)
            {
                texts.extend(items.iter().map(|item| self.expression(item)));
                continue;
            }
            let ambiguous =
                *argument == Expr::NULL && method.overloaded && (self.options.explicit || arguments.len() == 1);
            let cast = method.erased.get(index).filter(|_| ambiguous).map(|ty| format!("({}) ", self.names.ty(ty)));
            let text = self.map_of(method, argument).unwrap_or_else(|| self.expression(argument));
            texts.push(cast.unwrap_or_default() + &text);
        }
        Self::list(texts)
    }

    pub fn name(&mut self, expr: &Expr, ty: &Type, wish: &str) {
        if !self.named.contains_key(expr) {
            let value = self.expression(expr);
            let name = self.declare(ty, Some(wish), &value);
            self.named.insert(expr.clone(), name);
        }
    }

    pub fn is_free(&self, name: &str) -> bool {
        !self.taken.contains(name)
    }

    /// A name that nothing in the hosts uses yet.
    pub fn fresh_name(&mut self, wish: &str) -> String {
        let others = ["other", "another"].map(|word| naming::qualified(word, wish));
        let mut candidates =
            [wish.to_owned()].into_iter().chain(others).chain((2..).map(|number| format!("{wish}{number}")));
        let name = candidates.find(|name| !self.taken.contains(name)).unwrap_or_default();
        self.taken.insert(name.clone());
        name
    }

    fn enclosed(&mut self, expr: &Expr) -> String {
        let text = self.expression(expr);
        if matches!(expr, Expr::Binary { .. } | Expr::Cast { .. }) { format!("({text})") } else { text }
    }

    fn member(&mut self, receiver: &Receiver, name: &str) -> String {
        match receiver {
            Receiver::Static(owner) if owner.is("org.mockito.ArgumentMatchers") || owner.is("org.mockito.Mockito") => {
                self.mockito(owner.simple_name(), name)
            }
            Receiver::Static(owner) => self.names.member(owner.name(), name),
            Receiver::Test => name.to_owned(),
            Receiver::Value(value) => format!("{}.{name}", self.enclosed(value)),
        }
    }

    fn may_touch_mocks(&self, expr: &Expr) -> bool {
        expr.contains(|inner| match inner {
            Expr::Call { receiver: Receiver::Test, method, .. } => self.options.hoisted || !self.only_builds(method),
            Expr::Call { method, .. } | Expr::New { method, .. } => {
                self.options.hoisted && !method.owner.name().starts_with("org.mockito.")
            }
            _ => false,
        })
    }

    /// A helper that is inherited, or has a namesake that stubs, may do anything.
    fn only_builds(&self, helper: &Method) -> bool {
        let mut namesakes = self.methods.iter().filter(|it| it.name == helper.name).peekable();
        namesakes.peek().is_some() && namesakes.all(|it| it.only_builds(self.source))
    }

    fn local(&mut self, var: Var) -> String {
        if let Some(name) = self.locals.get(&var) {
            return name.clone();
        }
        let program = self.program;
        let definition = program.definition(var).expect("a normalised program defines what it uses");
        // A class literal is raw, and Mockito 5 can do without it.
        if matches!(definition.init, Expr::Mock(_))
            && is_parameterised(&definition.ty)
            && self.dialect.mockito >= 5
            && !self.options.explicit
        {
            let mock = self.mockito("Mockito", "mock");
            return self.declare_with_setters(definition, &format!("{mock}()"), false);
        }
        let mut value = self.expression(&definition.init);
        if let Some(finish) = &definition.finish {
            for step in &definition.steps {
                value += &format!("{CHAIN}.{}({})", step.method.name, self.arguments(&step.method, &step.arguments));
            }
            value += &format!("{CHAIN}.{}()", finish.name);
        }
        let has_setters = definition.finish.is_none() && !definition.steps.is_empty();
        // An answer that passes its arguments to an object needs the same one on every call.
        let mut values = program.elements.iter().flat_map(stub::Element::exprs);
        let is_captured = values.any(|it| it.takes_an_argument() && it.contains(|inner| *inner == Expr::Local(var)));
        if !has_setters
            && !naming::is_a_listed_helper_call(program, definition)
            && !is_captured
            && program.use_count(var) == 1
            && unbroken(&value).len() <= MAX_INLINE
            && !self.may_touch_mocks(&definition.init)
        {
            return value;
        }
        self.declare_with_setters(definition, &value, has_setters)
    }

    fn declare_with_setters(&mut self, definition: &Definition, value: &str, has_setters: bool) -> String {
        let steps = definition.steps.iter().filter(|_| has_setters);
        let calls: Vec<_> =
            steps.map(|it| format!("{}({})", it.method.name, self.arguments(&it.method, &it.arguments))).collect();
        let wish = naming::wishes(self.program, definition, self.options.hoisted, &self.results)
            .into_iter()
            .find(|name| !self.taken.contains(name));
        let name = self.declare(&definition.ty, wish.as_deref(), value);
        self.locals.insert(definition.var, name.clone());
        self.prelude.extend(calls.iter().map(|call| format!("{name}.{call};")));
        name
    }

    pub fn declare(&mut self, ty: &Type, wish: Option<&str>, value: &str) -> String {
        let name = self.fresh_name(&wish.map_or_else(|| name_for(ty), str::to_owned));
        let inferred = self.style.var_locals && ty.arguments().is_empty() && !self.options.explicit;
        let declared = if inferred { "var".to_owned() } else { self.names.ty(ty) };
        let modifier = if self.style.final_locals { "final " } else { "" };
        self.prelude.push(format!("{modifier}{declared} {name} ={GAP}{value};"));
        name
    }
}

/// Whether its raw form would draw an unchecked warning in its place.
pub(super) fn is_parameterised(ty: &Type) -> bool {
    ty.arguments().iter().any(|argument| *argument != Type::Wildcard(None))
}

fn is_worth_spelling(expr: &Expr, text: &str) -> bool {
    expr.can_be_evaluated()
        && !matches!(expr, Expr::Named(_) | Expr::Container { .. })
        && !text.contains(['\n', '\r'])
        && !text.starts_with('(')
}
