//! The symbol pool: the values that could stand for a type, the likeliest first. Each source of values is one file.

mod choice;
mod containers;
pub(crate) mod content;
pub(crate) mod documents;
mod exceptions;
mod file_names;
mod fixture_files;
mod objects;
mod own;
mod precedents;
mod properties;
mod reflection;
mod refusals;
mod reify;
mod scalars;
mod siblings;

use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

use stub::{Container, Expr, Method, Program, SiteId, TestModel, Type};

use crate::context::{History, Types};
use crate::intent::Intent;
use crate::tuning::cost;
use choice::VALUES_BY_DEPTH;
pub(crate) use choice::{Choice, VARIED_NUMBER, ValueRequest, ranked};
pub(crate) use exceptions::{exceptions, failures, instance_of, is_failure, may_throw, throw_cost};
pub(crate) use fixture_files::from_fixture_files;
pub(crate) use objects::{SAMPLE_DAY, implementation, is_effectful, is_sample_value, sample_text};
pub(crate) use properties::{Builder, builder_of, built, setter_for, with_properties, with_steps};
pub(crate) use refusals::{MISSED_PROPERTIES, with_a_mock_for, with_what_was_missed};
pub(crate) use reify::{is_near_now, name_for, rebuilt, reified, reified_or_wrapped};
pub(crate) use scalars::{TRIED_TEXTS, round_share};
pub(crate) use siblings::{counterparts, with_siblings, with_the_next_marks};

pub(crate) struct ValuePool<'a> {
    pub model: &'a TestModel,
    pub intent: Intent,
    pub types: Types<'a>,
    pub history: Rc<History>,
    known: RefCell<HashMap<ValueRequest, Rc<Vec<Choice>>>>,
    /// The size of the history when the known values were drawn.
    history_seen: Cell<usize>,
}

impl<'a> ValuePool<'a> {
    pub fn new(model: &'a TestModel, types: Types<'a>, history: Rc<History>) -> Self {
        Self { model, intent: Intent::of(model), types, history, known: RefCell::default(), history_seen: Cell::new(0) }
    }

    pub fn values(&self, request: &ValueRequest) -> Rc<Vec<Choice>> {
        let size = self.history.size();
        if self.history_seen.replace(size) != size {
            self.known.borrow_mut().clear();
        }
        if let Some(known) = self.known.borrow().get(request) {
            return known.clone();
        }
        let kept = VALUES_BY_DEPTH[request.depth.min(VALUES_BY_DEPTH.len() - 1)];
        let choices = Rc::new(ranked(self.draw(request), kept));
        self.known.borrow_mut().insert(request.clone(), choices.clone());
        choices
    }

    /// The likeliest value. A void has none.
    pub fn first_value(&self, request: &ValueRequest) -> Option<Choice> {
        self.values(request).first().cloned()
    }

    /// The test class's own methods that return such a value.
    fn helpers_for(&self, ty: &Type) -> impl Iterator<Item = &'a Arc<Method>> {
        self.model.helpers.iter().filter(|it| !it.returns.bound().is_object() && self.types.fits(&it.returns, ty))
    }

    /// The static type of a variable or a constant.
    pub fn type_of_name(&self, name: &Expr, program: &Program, site: SiteId) -> Option<Type> {
        match name {
            Expr::Named(name) => self.model.variable(site, name).map(|variable| variable.ty.clone()),
            Expr::Local(var) => program.definition(*var).map(|definition| definition.ty.clone()),
            _ => self.history.constants().iter().find(|it| it.expr == *name).map(|constant| constant.ty.clone()),
        }
    }

    fn draw(&self, request: &ValueRequest) -> Vec<Choice> {
        let (ty, mut choices) = (&request.ty, Vec::new());
        if ty.is_void() {
            return choices;
        }
        own::own_values(self, request, &mut choices);
        scalars::scalars(self, request, &mut choices);
        file_names::file_names(self, request, &mut choices);
        precedents::precedents(self, request, &mut choices);
        reflection::methods(self, request, &mut choices);
        if !request.is_deepest() {
            containers::containers(self, request, &mut choices);
            content::contents(self, request, &mut choices);
        }
        if Container::of(ty).is_none() && ty.unboxed().is_none() && !ty.is_string() {
            objects::objects(self, request, &mut choices);
        } else if ty.unboxed().is_none() {
            objects::helpers(self, request, &mut choices);
        }
        if !ty.is_primitive() {
            choices.push(Choice::new(if request.depth == 0 { cost::LAST_RESORT } else { cost::LONG_SHOT }, Expr::NULL));
        }
        choices
    }
}
