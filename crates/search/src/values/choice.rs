//! A place that needs a value, and a value that could stand there.

use std::collections::HashSet;
use std::net::Ipv4Addr;

use stub::{Call, Definition, Element, Expr, Literal, Method, Program, SiteId, Type};

use crate::context::hash_of;
use crate::intent::vocabulary::Topic;
use crate::tuning::limit;

/// Deeper values are fillers.
pub(super) const SHALLOW_DEPTH: usize = 2;
/// A larger number was chosen for a reason.
pub(crate) const VARIED_NUMBER: i64 = 100;
/// More than a program has values of one kind.
const VARIANTS: i64 = 27;
/// How many values are kept at each depth of values inside values. There is no deeper one.
pub(super) const VALUES_BY_DEPTH: [usize; 4] = [limit::MANY, limit::SOME, limit::FEW, limit::TWO];

/// A value, the definitions and stubs that it needs, and how unlikely it is. Zero is a near certainty.
#[derive(Clone, Debug)]
pub(crate) struct Choice {
    pub cost: f64,
    pub expr: Expr,
    pub elements: Vec<Element>,
}

/// A place that needs a value.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ValueRequest {
    pub ty: Type,
    pub site: SiteId,
    /// The property or parameter that it is for.
    pub label: String,
    /// The name of the stubbed method that returns it, if one does.
    pub method: Option<String>,
    pub depth: usize,
}

impl ValueRequest {
    pub fn new(ty: &Type, site: SiteId, label: &str) -> Self {
        Self { ty: ty.bound(), site, label: label.to_owned(), method: None, depth: 0 }
    }

    pub fn returned_by(method: &Method, site: SiteId) -> Self {
        Self { method: Some(method.name.clone()), ..Self::new(&method.returns, site, &method.property()) }
    }

    /// A look-up such as `getHeader("Accept")` is for what its key says.
    pub fn answering(call: &Call, site: SiteId) -> Self {
        let request = Self::returned_by(&call.method, site);
        match call.arguments.first().and_then(|key| key.literal()) {
            Some(Literal::String(key)) if Topic::Lookup.has(&request.label) && key.len() > 1 => {
                Self { label: key.rsplit('.').next().unwrap_or(key).to_owned(), ..request }
            }
            _ => request,
        }
    }

    /// Its type says little about which of several values is meant.
    pub fn is_vague(&self) -> bool {
        self.ty.is_object() || self.ty.is_string() || self.ty.unboxed().is_some()
    }

    /// It is the value itself or a direct part of it, where rarer ways to make one are still worth trying.
    pub fn is_shallow(&self) -> bool {
        self.depth < SHALLOW_DEPTH
    }

    /// Its value may have no parts of its own.
    pub fn is_deepest(&self) -> bool {
        self.depth + 1 >= VALUES_BY_DEPTH.len()
    }

    pub fn part(&self, ty: &Type, label: &str) -> Self {
        Self { depth: self.depth + 1, ..Self::new(ty, self.site, label) }
    }
}

impl Choice {
    pub fn new(cost: f64, expr: impl Into<Expr>) -> Self {
        Self { cost, expr: expr.into(), elements: Vec::new() }
    }

    /// A value that is certain, or whose cost is counted elsewhere.
    pub fn of(expr: impl Into<Expr>) -> Self {
        Self::new(0.0, expr)
    }

    pub fn plus(mut self, cost: f64) -> Self {
        self.cost += cost;
        self
    }

    /// Builds a value from parts, each of which keeps its own definitions.
    pub fn composed(cost: f64, parts: &[&Choice], build: impl FnOnce(Vec<Expr>) -> Expr) -> Self {
        let mut program = Program::default();
        let exprs = parts.iter().map(|part| part.add_to(&mut program)).collect();
        Self { cost, expr: build(exprs), elements: program.elements }
    }

    /// The same value in a variable of its own, so that it can be given setters and stubs.
    pub fn defined(mut self, ty: &Type) -> Self {
        let var = Program::of(self.elements.clone()).fresh_var();
        let init = std::mem::replace(&mut self.expr, Expr::Local(var));
        self.elements.push(Element::Define(Definition::new(var, ty.clone(), init)));
        self
    }

    /// A copy of what an expression of `program` stands for, with all its stubs at `site`.
    pub fn copied(cost: f64, program: &Program, expr: &Expr, site: SiteId) -> Self {
        let mut slice = Program::of(program.slice_of(expr));
        slice.stubs_mut().for_each(|stub| (stub.site, stub.mends) = (site, None));
        Self { cost, expr: expr.clone(), elements: slice.elements }
    }

    pub fn add_to(&self, program: &mut Program) -> Expr {
        program.graft(&self.elements, &self.expr)
    }

    pub fn rewrite(&mut self, change: &mut impl FnMut(&mut Expr)) {
        let mut program = Program::of(std::mem::take(&mut self.elements));
        program.rewrite(change);
        self.expr.rewrite(change);
        self.elements = program.elements;
    }

    /// A value like it whose every string and small number differs from those in `program`.
    pub fn varied(&self, program: &Program) -> Self {
        let mut taken: HashSet<Literal> =
            program.slots().iter().filter_map(|slot| slot.expr.literal().cloned()).collect();
        let mut varied = self.clone();
        varied.rewrite(&mut |expr| {
            let Expr::Literal(literal) = expr else { return };
            let variant = |step: i64| match &*literal {
                Literal::String(text) if text.parse::<Ipv4Addr>().is_ok() || text.ends_with("@example.com") => {
                    Literal::String(with_its_last_number_raised(text, step))
                }
                // A time or a decimal would no longer parse, or mean something else.
                Literal::String(text) if step > 0 && !text.contains(['.', ':']) && text.matches('-').count() < 2 => {
                    Literal::String(format!("{}{}", text.trim_end_matches(|it: char| it.is_ascii_digit()), step + 1))
                }
                Literal::Integer(kind, value) if (0..VARIED_NUMBER).contains(value) => {
                    Literal::Integer(*kind, value + step)
                }
                Literal::Real(kind, text) if text == "1.0" => Literal::Real(*kind, format!("{}.0", step + 1)),
                other => other.clone(),
            };
            if let Some(free) = (0..VARIANTS).map(variant).find(|it| !taken.contains(it)) {
                taken.insert(free.clone());
                *literal = free;
            }
        });
        varied
    }
}

fn with_its_last_number_raised(text: &str, step: i64) -> String {
    let end = text.rfind(|it: char| it.is_ascii_digit()).map_or(0, |last| last + 1);
    let head = text[..end].trim_end_matches(|it: char| it.is_ascii_digit());
    let raised = text[head.len()..end].parse().ok().and_then(|number: i64| number.checked_add(step));
    raised.map_or_else(|| text.to_owned(), |number| format!("{head}{number}{}", &text[end..]))
}

/// The `most` cheapest, each once.
pub(crate) fn ranked(mut choices: Vec<Choice>, most: usize) -> Vec<Choice> {
    choices.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    let mut seen = HashSet::new();
    choices.retain(|choice| seen.insert(hash_of(&(&choice.expr, &choice.elements))));
    choices.truncate(most);
    choices
}
