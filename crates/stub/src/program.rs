//! A candidate: definitions and stub calls, and what becomes of the stub code that is already in the test.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::{Container, Elsewhere, Expr, FaultId, Method, Type, Var};

/// A place between two statements where stub code can stand.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct SiteId(pub u32);

/// A stub statement that the user wrote.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct StatementId(pub u32);

/// An expression that feeds the user's stubs, and that a program may replace.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct HoleId(pub u32);

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Program {
    pub elements: Vec<Element>,
    /// The user's stubs that do not run.
    pub dropped: BTreeSet<StatementId>,
    pub holes: BTreeMap<HoleId, Filling>,
    /// The fault that is planted while it runs. It is no part of the stub code.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub fault: Option<FaultId>,
    /// The surroundings in which it runs, if not those of here and now. Nor is that part of the stub code.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub elsewhere: Option<Elsewhere>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Filling {
    pub site: SiteId,
    pub ty: Type,
    pub expr: Expr,
    /// That of its hole.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub label: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Element {
    Define(Definition),
    Stub(StubCall),
}

/// It is evaluated where it is first used.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Definition {
    pub var: Var,
    pub ty: Type,
    pub init: Expr,
    /// Setters called on the value; or, if there is a `finish`, the chain of calls on its builder.
    pub steps: Vec<Step>,
    pub finish: Option<Arc<Method>>,
    /// What a neighbouring test calls it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
}

impl Definition {
    pub fn new(var: Var, ty: Type, init: Expr) -> Self {
        Self { var, ty, init, steps: Vec::new(), finish: None, name: None }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Step {
    pub method: Arc<Method>,
    pub arguments: Vec<Expr>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct StubCall {
    pub site: SiteId,
    /// The mock, or the `MockedStatic` of a static method.
    pub mock: Expr,
    pub kind: MockKind,
    pub method: Arc<Method>,
    /// One for each declared parameter.
    pub matchers: Vec<Matcher>,
    /// The last repeats for ever.
    pub reactions: Vec<Reaction>,
    /// The user's stub of which this is the mended form.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub mends: Option<StatementId>,
}

impl StubCall {
    /// What is stubbed, whatever the arguments.
    pub fn callee(&self) -> (&Expr, &Method) {
        (&self.mock, &self.method)
    }

    pub fn is_on_same_call(&self, other: &StubCall) -> bool {
        self.mock == other.mock && self.method == other.method && self.matchers == other.matchers
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum MockKind {
    #[default]
    Plain,
    /// Calling it would run real code, or an earlier stub, so it is stubbed in the `do..when` form.
    Live,
    Static,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Matcher {
    Any,
    /// Any instance, but not `null`.
    Typed(Type),
    Eq(Expr),
    /// A call that registers a matcher, such as `captor.capture()`.
    Written(Expr),
    /// The user's own text. It is searched as `Any` and left to the proof.
    Opaque(String),
    /// The variable arguments, one by one.
    Spread(Vec<Matcher>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Reaction {
    Return(Expr),
    /// Evaluates the expression again on each call. A void method drops its value.
    ReturnFresh(Expr),
    ReturnArgument(usize),
    /// An exception, or its class.
    Throw(Expr),
    /// Calls a method of an argument, such as a callback or a setter.
    Invoke {
        argument: usize,
        method: Arc<Method>,
        arguments: Vec<Expr>,
        #[serde(default)]
        then: Afterwards,
        /// The methods that it calls first. Their arguments come first too.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        earlier: Vec<Arc<Method>>,
    },
    Nothing,
    RealMethod,
    /// An `Answer` of the user's.
    Answer(Expr),
}

/// What a stub returns after it has called a method of an argument.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Afterwards {
    /// The result of that call, or null if either method is void.
    #[default]
    Result,
    /// That result as the one item of a container.
    Wrapped(Container),
    /// The argument.
    Argument,
}

impl Reaction {
    /// One call of a method of an argument.
    pub fn invoke(argument: usize, method: &Arc<Method>, arguments: Vec<Expr>, then: Afterwards) -> Self {
        Self::Invoke { argument, method: method.clone(), arguments, then, earlier: Vec::new() }
    }

    /// The calls that it makes on an argument, in order.
    pub fn steps(&self) -> Vec<Step> {
        let Self::Invoke { method, arguments, earlier, .. } = self else { return Vec::new() };
        let mut rest = arguments.iter().cloned();
        let step =
            |it: &Arc<Method>| Step { method: it.clone(), arguments: rest.by_ref().take(it.erased.len()).collect() };
        earlier.iter().chain([method]).map(step).collect()
    }

    /// The same with other calls on its argument, if it makes any and there are any.
    pub fn with_steps(&self, steps: Vec<Step>) -> Self {
        let (Self::Invoke { argument, then, .. }, Some((last, first))) = (self, steps.split_last()) else {
            return self.clone();
        };
        Self::Invoke {
            argument: *argument,
            method: last.method.clone(),
            arguments: steps.iter().flat_map(|it| it.arguments.clone()).collect(),
            then: *then,
            earlier: first.iter().map(|it| it.method.clone()).collect(),
        }
    }

    pub fn exprs(&self) -> &[Expr] {
        match self {
            Self::Return(expr) | Self::ReturnFresh(expr) | Self::Throw(expr) | Self::Answer(expr) => {
                std::slice::from_ref(expr)
            }
            Self::Invoke { arguments, .. } => arguments,
            Self::ReturnArgument(_) | Self::Nothing | Self::RealMethod => &[],
        }
    }
}

impl Matcher {
    /// Whether it takes every argument of a type.
    pub fn is_wildcard(&self) -> bool {
        let is_any = |expr: &Expr| {
            expr.method().is_some_and(|it| it.name.starts_with("any") || ["isA", "nullable"].contains(&&*it.name))
        };
        match self {
            Self::Any | Self::Typed(_) => true,
            Self::Written(expr) => expr.contains(is_any),
            _ => false,
        }
    }

    pub fn exprs(&self) -> Vec<&Expr> {
        match self {
            Self::Eq(expr) | Self::Written(expr) => vec![expr],
            Self::Spread(matchers) => matchers.iter().flat_map(Self::exprs).collect(),
            Self::Any | Self::Typed(_) | Self::Opaque(_) => Vec::new(),
        }
    }
}

impl Element {
    /// Its outermost expressions, in the order in which Java evaluates them.
    pub fn exprs(&self) -> Vec<&Expr> {
        match self {
            Self::Define(definition) => {
                [&definition.init].into_iter().chain(definition.steps.iter().flat_map(|s| &s.arguments)).collect()
            }
            Self::Stub(stub) => [&stub.mock]
                .into_iter()
                .chain(stub.matchers.iter().flat_map(Matcher::exprs))
                .chain(stub.reactions.iter().flat_map(Reaction::exprs))
                .collect(),
        }
    }

    pub fn uses(&self) -> Vec<Var> {
        self.exprs().into_iter().flat_map(vars_of).collect()
    }
}

pub(crate) fn vars_of(expr: &Expr) -> Vec<Var> {
    let mut vars = Vec::new();
    expr.walk(&mut |inner| vars.extend(if let Expr::Local(var) = inner { Some(*var) } else { None }));
    vars
}

impl Program {
    /// The most elements that a candidate may have.
    pub const LIMIT: usize = 50;

    pub fn of(elements: Vec<Element>) -> Self {
        Self { elements, ..Self::default() }
    }

    pub fn stubs(&self) -> impl Iterator<Item = (usize, &StubCall)> {
        self.elements.iter().enumerate().filter_map(|(index, _)| Some((index, self.stub(index)?)))
    }

    pub fn stub(&self, index: usize) -> Option<&StubCall> {
        if let Element::Stub(stub) = self.elements.get(index)? { Some(stub) } else { None }
    }

    pub fn has_stubs_on(&self, mock: &Expr) -> bool {
        self.stubs().any(|(_, stub)| stub.mock == *mock)
    }

    /// Whether the definition is of a mock that has no stub.
    pub fn is_idle_mock(&self, definition: &Definition) -> bool {
        matches!(definition.init, Expr::Mock(_)) && !self.has_stubs_on(&Expr::Local(definition.var))
    }

    /// The index of the stub that stands for one of the user's.
    pub fn mending(&self, statement: StatementId) -> Option<usize> {
        self.stubs().find(|(_, stub)| stub.mends == Some(statement)).map(|(index, _)| index)
    }

    /// How many of its reactions throw.
    pub fn throws(&self) -> usize {
        self.stubs().flat_map(|(_, stub)| &stub.reactions).filter(|it| matches!(it, Reaction::Throw(_))).count()
    }

    pub fn stubs_mut(&mut self) -> impl Iterator<Item = &mut StubCall> {
        self.elements.iter_mut().filter_map(|element| if let Element::Stub(stub) = element { Some(stub) } else { None })
    }

    pub fn definitions(&self) -> impl Iterator<Item = &Definition> {
        self.elements.iter().filter_map(|element| if let Element::Define(it) = element { Some(it) } else { None })
    }

    pub fn definition(&self, var: Var) -> Option<&Definition> {
        self.definitions().find(|definition| definition.var == var)
    }

    /// A copy in which the stub at `index` is changed.
    pub fn with_stub(&self, index: usize, change: impl FnOnce(&mut StubCall)) -> Program {
        let mut changed = self.clone();
        if let Some(Element::Stub(stub)) = changed.elements.get_mut(index) {
            change(stub);
        }
        changed
    }

    /// A copy in which the definition of `var` is changed.
    pub fn with_definition(&self, var: Var, change: impl FnOnce(&mut Definition)) -> Program {
        let mut changed = self.clone();
        let position = self.definer(var);
        if let Some(Element::Define(definition)) = position.map(|index| &mut changed.elements[index]) {
            change(definition);
        }
        changed
    }

    pub fn without(&self, index: usize) -> Program {
        let mut rest = self.clone();
        rest.elements.remove(index);
        rest
    }

    pub fn use_count(&self, var: Var) -> usize {
        let in_holes = self.holes.values().flat_map(|filling| vars_of(&filling.expr));
        self.elements.iter().flat_map(Element::uses).chain(in_holes).filter(|used| *used == var).count()
    }

    pub(crate) fn definer(&self, var: Var) -> Option<usize> {
        self.elements.iter().position(|element| matches!(element, Element::Define(it) if it.var == var))
    }

    /// Gives its variables the numbers from `first` on, and returns the old ones' new names.
    pub fn renumber(&mut self, first: u32) -> HashMap<Var, Var> {
        let names: HashMap<Var, Var> = self.definitions().map(|it| it.var).zip((first..).map(Var)).collect();
        for element in &mut self.elements {
            if let Element::Define(definition) = element {
                definition.var = names[&definition.var];
            }
        }
        self.rewrite(&mut |expr| rename(expr, &names));
        names
    }

    /// Adds another program's elements under fresh variables, and returns `expr` as it reads here.
    pub fn graft(&mut self, elements: &[Element], expr: &Expr) -> Expr {
        let mut expr = expr.clone();
        if !elements.is_empty() {
            let mut other = Program::of(elements.to_vec());
            let names = other.renumber(self.fresh_var().0);
            self.elements.extend(other.elements);
            expr.rewrite(&mut |inner| rename(inner, &names));
        }
        expr
    }

    /// Whether it asks for the time, and so may not do the same in every run.
    pub fn reads_the_clock(&self) -> bool {
        let is_clock =
            |it: &Method| it.owner.is_jdk() && ["currentTimeMillis", "nanoTime", "now"].contains(&it.name.as_str());
        let mut exprs = self.elements.iter().flat_map(Element::exprs);
        exprs.any(|expr| expr.contains(|inner| inner.method().is_some_and(|it| is_clock(it))))
    }

    pub fn fresh_var(&self) -> Var {
        Var(self.definitions().map(|definition| definition.var.0 + 1).max().unwrap_or(0))
    }
}

fn rename(expr: &mut Expr, names: &HashMap<Var, Var>) {
    if let Expr::Local(var) = expr {
        *var = names.get(var).copied().unwrap_or(*var);
    }
}
