//! Steps inside the values that the program already has: properties that were read, items, entries, other values.

use stub::{Definition, Expr, Literal, Method, Program, Role, Shape, Slot, Step, Value};

use super::steps::Steps;
use crate::values::{Choice, Want, setter_for};

const MAX_ITEMS: usize = 12;

impl Steps<'_, '_> {
    pub(super) fn grow_values(&mut self) {
        for (index, element) in self.program.elements.iter().enumerate() {
            if let stub::Element::Define(definition) = element
                && !matches!(definition.init, Expr::Mock(_) | Expr::Literal(_))
            {
                self.set_properties(definition, self.program.site_of(index));
            }
        }
        self.recast();
        for slot in self.slots.clone().iter().filter(|slot| slot.role == Role::Value) {
            self.resize(slot);
            self.add_entries(slot);
            self.replace(slot);
        }
    }

    /// A cast may have refused an item of ours, and most likely the latest.
    fn recast(&mut self) {
        let Some(class) = self.observation.failure.as_ref().and_then(|it| it.cast()) else { return };
        let is_wider = |ty: &stub::Type| ty.erased() != class.erased() && self.lab.fits(class, ty);
        let items = self.slots.iter().rev().filter(|slot| slot.role == Role::Value && !slot.outermost);
        let refused: Vec<_> = items.filter(|slot| is_wider(&slot.ty)).take(4).cloned().collect();
        for (rank, slot) in refused.iter().enumerate() {
            for choice in self.lab.values(&Want::new(class, slot.site, &slot.label)).iter().take(2) {
                self.fill("recast", slot, &choice.clone().plus(0.8 * rank as f64 - 2.5));
            }
        }
    }

    fn replace(&mut self, slot: &Slot) {
        let stub = slot.element.and_then(|index| self.program.stub(index));
        let method = stub.filter(|_| slot.outermost).map(|stub| stub.method.name.clone());
        let want = Want { method, ..Want::new(&slot.ty, slot.site, &slot.label) };
        let (most, cost) = if slot.outermost { (7, 1.3) } else { (4, 1.9) };
        for choice in self.choices(&want, None, most) {
            self.fill("replace", slot, &choice.plus(cost));
        }
        if let Some(Literal::String(name)) = slot.expr.literal() {
            for (rank, other) in self.lab.model.resources.get(name).into_iter().flatten().take(12).enumerate() {
                self.fill("other resource", slot, &Choice::new(1.0 + 0.2 * rank as f64, Expr::string(other)));
            }
        }
    }

    fn set_properties(&mut self, definition: &Definition, site: stub::SiteId) {
        let holder =
            definition.finish.as_ref().and(definition.init.method()).map_or(&definition.ty, |start| &start.returns);
        let info = self.lab.describe(holder);
        let is_set = |method: &Method| definition.steps.iter().any(|step| *step.method == *method);
        let getters = self
            .observation
            .reads
            .iter()
            .filter(|(var, _)| *var == definition.var)
            .map(|(_, name)| Method::property_of(name));
        let mut wanted: Vec<(String, Option<Value>)> = getters.map(|property| (property, None)).collect();
        for lead in self.evidence.leads.iter().filter(|lead| lead.have.names.contains(&Expr::Local(definition.var))) {
            if let (Shape::Object(_, had), Shape::Object(_, fields)) = (&lead.have.shape, &lead.want.shape) {
                wanted.extend(
                    fields
                        .iter()
                        .filter(|field| !had.contains(field))
                        .map(|(name, value)| (name.clone(), Some(value.clone()))),
                );
            }
        }
        let mut all = self.program.clone();
        for (age, (property, value)) in wanted.iter().rev().enumerate() {
            let Some(setter) = setter_for(&info.methods, property).filter(|setter| !is_set(setter)) else { continue };
            let want = Want::new(&setter.parameters[0], site, property);
            let now = Value::from(Literal::default_of(&want.ty));
            let choices = value
                .as_ref()
                .map_or_else(|| self.choices(&want, Some((&now, None)), 5), |value| self.lab.reified(value, &want));
            for choice in &choices {
                self.add(
                    "set",
                    choice.cost + 0.2 + (0.15 * age as f64).min(1.5),
                    with_step(self.program, definition, setter, &[choice]),
                );
            }
            if let Some(first) = if value.is_some() { choices.first().cloned() } else { self.lab.first_value(&want) } {
                all = with_step(
                    &all,
                    definition,
                    setter,
                    &[&if first.expr.literal().is_some() && value.is_none() { first.varied(&all) } else { first }],
                );
            }
        }
        if wanted.len() > 1 {
            self.add("set all", 1.2, all);
        }
        let mutators = info.methods.iter().filter(|it| (1..=2).contains(&it.parameters.len()) && !it.varargs);
        for method in mutators
            .filter(|it| {
                ["set", "add", "put"].iter().any(|verb| it.name.starts_with(verb)) || definition.finish.is_some()
            })
            .take(24)
        {
            let adds = !method.name.starts_with("set") && definition.finish.is_none();
            let wants = method.parameters.iter().map(|ty| Want::new(ty, site, &method.property()));
            let Some(values) = wants.map(|want| self.choices(&want, None, 1).pop()).collect::<Option<Vec<_>>>() else {
                continue;
            };
            if adds || !is_set(method) {
                let cost = if adds {
                    2.2
                } else if holder.is_jdk() || self.observation.reads.is_empty() {
                    2.8
                } else {
                    4.0
                };
                self.add(
                    "mutate",
                    cost + 0.5 * values[0].cost,
                    with_step(self.program, definition, method, &values.iter().collect::<Vec<_>>()),
                );
            }
        }
    }

    fn resize(&mut self, slot: &Slot) {
        let Expr::Container { kind, element, items, .. } = &slot.expr else { return };
        let count = |value: &Value| {
            if let Some(Literal::Integer(_, count)) = value.literal() { usize::try_from(*count).ok() } else { None }
        };
        let sizes = self.evidence.leads.iter().filter(|lead| lead.is_oracle()).filter_map(|lead| {
            (items.len() + count(&lead.want)?).checked_sub(count(&lead.have)?).map(|size| (lead.cost + 0.6, size))
        });
        let sizes: Vec<_> = sizes
            .chain(
                self.evidence.overrun.filter(|(_, length)| *length == items.len()).map(|(index, _)| (-0.5, index + 1)),
            )
            .chain([(2.2, items.len() + 1)])
            .filter(|(_, size)| *size <= if kind.holds_one() { 1 } else { MAX_ITEMS })
            .collect();
        let want = Want::new(element, slot.site, slot.label.strip_suffix('s').unwrap_or(&slot.label));
        let with_items = |mut program: Program, items: Vec<Expr>| {
            let added = program.elements.split_off(self.program.elements.len());
            program.fill(slot.index, Expr::Container { kind: *kind, element: element.clone(), items, mutable: true });
            program.elements.extend(added);
            program
        };
        let mut steps = Vec::new();
        let own = items
            .last()
            .filter(|last| !matches!(last, Expr::Named(_)))
            .map(|last| Choice::copied(0.0, self.program, last, slot.site));
        let fresh = self.lab.values(&want).iter().find(|it| !matches!(it.expr, Expr::Named(_))).cloned();
        for (cost, size) in sizes {
            let Some(template) = own.as_ref().or(fresh.as_ref()) else { continue };
            let (mut program, mut items) = (self.program.clone(), items.clone());
            items.truncate(size);
            while items.len() < size {
                let so_far = with_items(program.clone(), items.clone());
                items.push(template.varied(&so_far).add_to(&mut program));
            }
            steps.push((cost, with_items(program, items)));
        }
        for choice in self
            .choices(&want, None, 4)
            .iter()
            .filter(|it| !kind.holds_one() && (!items.contains(&it.expr) || !it.elements.is_empty()))
        {
            let mut program = self.program.clone();
            let item = choice.add_to(&mut program);
            steps.push((1.6 + choice.cost, with_items(program, items.iter().cloned().chain([item]).collect())));
        }
        if items.len() > 1 {
            steps.push((2.8, with_items(self.program.clone(), items.iter().rev().cloned().collect())));
        }
        steps.into_iter().for_each(|(cost, program)| self.add("resize", cost, program));
    }

    fn add_entries(&mut self, slot: &Slot) {
        let Expr::Map { key, value, entries, .. } = &slot.expr else { return };
        let missed = self.observation.missed_keys.iter().filter(|(size, _)| *size == entries.len());
        let key_want = Want::new(key, slot.site, "key");
        let mut keys: Vec<_> =
            missed.filter_map(|(_, key)| self.lab.reified(key, &key_want).into_iter().next()).take(8).collect();
        keys.extend(self.lab.first_value(&key_want).map(|choice| choice.varied(self.program).plus(1.5)));
        for (rank, name) in keys.iter().enumerate() {
            let label = name.expr.literal().map_or_else(|| "value".to_owned(), Literal::text);
            for item in self.choices(&Want::new(value, slot.site, &label), None, 4) {
                let mut grown = self.program.clone();
                let entry = (name.add_to(&mut grown), item.add_to(&mut grown));
                let added = grown.elements.split_off(self.program.elements.len());
                let entries = entries.iter().cloned().chain([entry]).collect();
                grown.fill(slot.index, Expr::Map { key: key.clone(), value: value.clone(), entries, mutable: true });
                grown.elements.extend(added);
                self.add("put", name.cost + 0.6 * item.cost + 0.1 * rank as f64, grown);
            }
        }
    }
}

fn with_step(
    program: &Program,
    definition: &Definition,
    method: &std::sync::Arc<Method>,
    values: &[&Choice],
) -> Program {
    let mut grown = program.clone();
    let arguments = values.iter().map(|value| value.add_to(&mut grown)).collect();
    grown.with_definition(definition.var, |it| it.steps.push(Step { method: method.clone(), arguments }))
}
