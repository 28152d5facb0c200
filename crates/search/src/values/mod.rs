//! The symbol pool: the values that could stand for a type, the likeliest first. Each source of values is one file.

mod containers;
mod exceptions;
mod objects;
mod precedents;
mod reify;
mod scalars;

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use stub::{Container, Definition, Element, Expr, Literal, Method, Program, SiteId, Type, Usage};

use crate::distance::affinity;
use crate::lab::Lab;
pub(crate) use objects::setter_for;
pub(crate) use scalars::sample;

pub(crate) type Cache = HashMap<Want, Rc<Vec<Choice>>>;

/// How deep values are built inside values, and how many are kept at each depth.
const KEPT_BY_DEPTH: [usize; 4] = [28, 8, 4, 2];

/// A value, the definitions and stubs that it needs, and how unlikely it is. Zero is a near certainty.
#[derive(Clone, Debug)]
pub(crate) struct Choice {
    pub cost: f64,
    pub expr: Expr,
    pub elements: Vec<Element>,
}

/// A place that needs a value.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Want {
    pub ty: Type,
    pub site: SiteId,
    /// The property or parameter that it is for.
    pub label: String,
    /// The name of the stubbed method that returns it, if one does.
    pub method: Option<String>,
    pub depth: usize,
}

impl Want {
    pub fn new(ty: &Type, site: SiteId, label: &str) -> Self {
        Self { ty: ty.bound(), site, label: label.to_owned(), method: None, depth: 0 }
    }

    pub fn returned_by(method: &Method, site: SiteId) -> Self {
        Self { method: Some(method.name.clone()), ..Self::new(&method.returns, site, &method.property()) }
    }

    pub fn part(&self, ty: &Type, label: &str) -> Self {
        Self { depth: self.depth + 1, ..Self::new(ty, self.site, label) }
    }
}

impl Choice {
    pub fn new(cost: f64, expr: impl Into<Expr>) -> Self {
        Self { cost, expr: expr.into(), elements: Vec::new() }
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

    /// A value like it whose every string and whole number differs from those in `program`, and so can be traced.
    pub fn varied(&self, program: &Program) -> Self {
        let mut taken: HashSet<Literal> =
            program.slots().iter().filter_map(|slot| slot.expr.literal().cloned()).collect();
        let mut varied = self.clone();
        varied.rewrite(&mut |expr| {
            let Expr::Literal(literal) = expr else { return };
            let variant = |step: i64| match &*literal {
                Literal::String(text) if step > 0 => {
                    Literal::String(format!("{}{}", text.trim_end_matches(|it: char| it.is_ascii_digit()), step + 1))
                }
                Literal::Integer(kind, value) if (0..100).contains(value) => Literal::Integer(*kind, value + step),
                other => other.clone(),
            };
            if let Some(free) = (0..27).map(variant).find(|it| !taken.contains(it)) {
                taken.insert(free.clone());
                *literal = free;
            }
        });
        varied
    }
}

impl Lab<'_> {
    pub fn values(&self, want: &Want) -> Rc<Vec<Choice>> {
        if let Some(known) = self.choices.borrow().get(want) {
            return known.clone();
        }
        let mut choices = Vec::new();
        if !want.ty.is_void() {
            self.own_values(want, &mut choices);
            self.scalars(want, &mut choices);
            self.precedents(want, &mut choices);
            if want.depth + 1 < KEPT_BY_DEPTH.len() {
                self.containers(want, &mut choices);
            }
            if Container::of(&want.ty).is_none() && want.ty.unboxed().is_none() && !want.ty.is_string() {
                self.objects(want, &mut choices);
            }
            choices.extend(
                (!want.ty.is_primitive()).then(|| Choice::new(if want.depth == 0 { 5.0 } else { 4.2 }, Expr::NULL)),
            );
        }
        let choices = Rc::new(ranked(choices, KEPT_BY_DEPTH[want.depth.min(KEPT_BY_DEPTH.len() - 1)]));
        self.choices.borrow_mut().insert(want.clone(), choices.clone());
        choices
    }

    /// The likeliest value. A void has none.
    pub fn first_value(&self, want: &Want) -> Option<Choice> {
        self.values(want).first().cloned()
    }

    /// The variables in scope, the elements of those that are lists, and the test's own expressions.
    fn own_values(&self, want: &Want, choices: &mut Vec<Choice>) {
        let is_vague = want.ty.is_object() || want.ty.is_string() || want.ty.unboxed().is_some();
        for variable in self.scene.variables(want.site) {
            let kinship = affinity(&variable.name, &want.label);
            let base = match (variable.usage, is_vague) {
                (Usage::Idle, _) => 0.6,
                (Usage::Expected, false) => 0.8,
                (Usage::Expected, true) => 1.8,
                (Usage::Used, false) => 1.6,
                (Usage::Unmentioned, false) => 1.8,
                (Usage::Used, true) => 2.6,
                (Usage::Unmentioned, true) => 3.4,
            };
            let cost = base - kinship * if is_vague { 0.7 * base } else { 0.4 };
            let is_unlikely = self.value_of(&variable.name).is_some_and(|value| {
                value.is_null() || want.ty.is_object() && variable.usage != Usage::Idle && value.literal().is_none()
            });
            let name = Expr::Named(variable.name.clone());
            if self.fits(&variable.ty, &want.ty) {
                choices.push(Choice::new(cost + if is_unlikely { 2.0 } else { 0.0 }, name));
            } else if variable.ty.is("java.util.List") && self.fits(&variable.ty.argument(0), &want.ty) {
                let info = self.describe(&variable.ty);
                for (index, get) in (0..2)
                    .flat_map(|index| info.methods.iter().filter(|it| it.name == "get").map(move |get| (index, get)))
                {
                    let element = Expr::call(
                        stub::Receiver::Value(Box::new(name.clone())),
                        get,
                        vec![Literal::int(index).into()],
                    );
                    choices.push(Choice::new(cost.min(1.6) + 0.2 + index as f64, element));
                }
            }
        }
        let fitting = self
            .scene
            .expressions
            .iter()
            .filter(|it| self.scene.can_name(want.site, &it.expr) && self.fits(&it.ty, &want.ty));
        for (rank, typed) in fitting.enumerate() {
            choices.push(Choice::new(if is_vague { 2.8 } else { 1.9 } + 0.1 * rank as f64, typed.expr.clone()));
        }
    }
}

/// The `most` cheapest, each once.
pub(crate) fn ranked(mut choices: Vec<Choice>, most: usize) -> Vec<Choice> {
    choices.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    let mut seen = HashSet::new();
    choices.retain(|choice| seen.insert(crate::lab::hash_of(&(&choice.expr, &choice.elements))));
    choices.truncate(most);
    choices
}
