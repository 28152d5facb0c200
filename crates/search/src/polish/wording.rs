//! The same values in better words: the test's own names, real objects for data, and collections that stay as they are.

use stub::{Element, Expr, Kind, Literal, Program, Reaction, Role, Value};

use super::Draft;
use crate::values::{Choice, Want};

impl Draft<'_, '_> {
    pub(super) fn inline_literals(&mut self) {
        let mut program = self.program.clone();
        for definition in
            self.program.definitions().filter(|it| it.init.literal().is_some_and(|literal| literal.fits(&it.ty)))
        {
            program.rewrite(&mut |expr| {
                if *expr == Expr::Local(definition.var) {
                    *expr = definition.init.clone()
                }
            });
        }
        self.attempt(program);
    }

    /// A mock whose stubs only give values to its getters is a data object in disguise.
    pub(super) fn prefer_real_objects(&mut self) {
        let variants = |draft: &Self| {
            (0..draft.program.elements.len()).filter_map(|index| draft.with_real_object(index)).collect()
        };
        self.improve(variants, Self::attempt);
    }

    fn with_real_object(&self, index: usize) -> Option<Program> {
        let Element::Define(definition) = &self.program.elements[index] else { return None };
        let (mock, ty, site) = (Expr::Local(definition.var), &definition.ty, self.program.site_of(index));
        if !matches!(definition.init, Expr::Mock(_)) || ty.is_jdk() {
            return None;
        }
        let properties =
            self.program.stubs().filter(|(_, stub)| stub.mock == mock).map(|(_, stub)| match &stub.reactions[..] {
                [Reaction::Return(value)] if stub.matchers.is_empty() => {
                    Some((stub.method.property(), Choice::copied(0.0, &self.program, value, site)))
                }
                _ => None,
            });
        let properties: Vec<_> = properties.collect::<Option<_>>()?;
        let info = self.lab.describe(ty);
        if properties.is_empty()
            && (info.kind != Kind::Class || info.constructors.iter().all(|it| !it.parameters.is_empty()))
        {
            return None;
        }
        let object = self.lab.with_properties(&Want::new(ty, site, "value"), ty, &properties)?;
        let mut program = self.program.clone();
        program.elements.retain(|element| !matches!(element, Element::Stub(stub) if stub.mock == mock));
        let object = object.add_to(&mut program);
        program.rewrite(&mut |expr| {
            if *expr == mock {
                *expr = object.clone()
            }
        });
        Some(program)
    }

    /// In the order of the class's fields.
    pub(super) fn order_setters(&mut self) {
        let mut program = self.program.clone();
        for definition in self.program.definitions().filter(|it| it.steps.len() > 1) {
            let fields = &self.lab.describe(&definition.ty).fields;
            let position = |step: &stub::Step| {
                fields.iter().position(|field| *field == step.method.property()).unwrap_or(fields.len())
            };
            program = program.with_definition(definition.var, |it| it.steps.sort_by_key(position));
        }
        self.attempt_alike(program);
    }

    pub(super) fn name_values(&mut self) {
        self.improve(Self::with_a_name, Self::attempt_alike);
        let mut fixed = self.program.clone();
        fixed.rewrite(&mut |expr| match expr {
            Expr::Container { mutable, kind, .. } if *kind != stub::Container::Array => *mutable = false,
            Expr::Map { mutable, .. } => *mutable = false,
            _ => {}
        });
        self.attempt_alike(fixed);
    }

    /// The program with one of the literals that we wrote replaced by a variable or a constant that equals it.
    fn with_a_name(&self) -> Vec<Program> {
        let model = self.lab.model;
        let mut variants = Vec::new();
        for slot in self.program.slots().into_iter().filter(|slot| slot.role == Role::Value) {
            let Some(literal) = slot.expr.literal().filter(|it| !matches!(it, Literal::Null | Literal::Boolean(_)))
            else {
                continue;
            };
            if slot.element.is_none_or(|index| self.program.stub(index).is_some_and(|stub| stub.mends.is_some())) {
                continue;
            }
            let equal = model
                .variables(slot.site)
                .filter(|it| self.lab.value_of(&it.name).is_some_and(|value| value.literal() == Some(literal)));
            let value =
                Value { names: equal.map(|it| Expr::Named(it.name.clone())).collect(), ..literal.clone().into() };
            let name = self.lab.name_for(&value, &Want::new(&slot.ty, slot.site, &slot.label));
            variants.extend(name.map(|name| self.program.filled(&slot, &[], &name)));
        }
        variants
    }
}
