//! The same values as an author writes them: the test's own names, its builders, immutable collections.

use stub::{
    Definition, Element, Expr, Literal, Matcher, Program, Role, Shape, Slot, StubCall, Type, Usage, Value, Variable,
};

use super::draft::Draft;
use super::spelling::joined_from_variables;
use crate::facts::parsed_text;
use crate::tuning::limit;
use crate::values::{Choice, ValueRequest, built, name_for, sample};

pub(super) fn inline_literals(draft: &mut Draft) {
    let mut program = draft.program.clone();
    for definition in
        draft.program.definitions().filter(|it| it.init.literal().is_some_and(|literal| literal.fits(&it.ty)))
    {
        program.rewrite(&mut |expr| {
            if *expr == Expr::Local(definition.var) {
                *expr = definition.init.clone()
            }
        });
    }
    draft.attempt(program);
}

/// An object comes from its builder, in a file that uses builders, and then needs no filler for any parameter.
pub(super) fn prefer_builders(draft: &mut Draft) {
    let variants =
        |draft: &Draft| (0..draft.program.elements.len()).filter_map(|index| with_builder(draft, index)).collect();
    if draft.pool.model.uses_builders && !draft.pool.model.repairing {
        draft.improve(variants, Draft::attempt_alike);
    }
}

fn with_builder(draft: &Draft, index: usize) -> Option<Program> {
    let Element::Define(definition) = &draft.program.elements[index] else { return None };
    let Expr::New { method, arguments, .. } = &definition.init else { return None };
    let set = definition.steps.iter().map(|step| match &step.arguments[..] {
        [value] if step.method.name.starts_with("set") => Some((step.method.property(), value)),
        _ => None,
    });
    let given =
        arguments.iter().enumerate().map(|(index, value)| Some((method.parameter_names.get(index)?.clone(), value)));
    let properties: Vec<_> = given.chain(set).collect::<Option<_>>()?;
    let names: Vec<_> = properties.iter().map(|(name, _)| (name.clone(), Choice::of(Expr::NULL))).collect();
    let object = built(draft.pool, &definition.ty, &names).filter(|_| !names.is_empty())?;
    let Element::Define(mut builder) = object.elements.into_iter().next()? else { return None };
    builder.steps.iter_mut().zip(properties).for_each(|(step, (_, value))| step.arguments = vec![value.clone()]);
    Some(draft.program.with_definition(definition.var, |it| {
        (it.init, it.steps, it.finish) = (builder.init, builder.steps, builder.finish)
    }))
}

/// A setter that overrides an argument of the constructor gives that argument its value.
pub(super) fn set_each_property_once(draft: &mut Draft) {
    let folded = |draft: &Draft, object: &Definition| {
        let Expr::New { method, .. } = &object.init else { return None };
        let (at, parameter) = object.steps.iter().enumerate().find_map(|(at, step)| {
            let parameter = method.parameter_names.iter().position(|name| *name == step.method.property())?;
            (step.method.name.starts_with("set") && step.method.erased == [method.erased.get(parameter)?.clone()])
                .then_some((at, parameter))
        })?;
        Some(draft.program.with_definition(object.var, |it| {
            if let Expr::New { arguments, .. } = &mut it.init {
                arguments[parameter] = it.steps.remove(at).arguments.remove(0);
            }
        }))
    };
    draft.improve(
        |draft| draft.program.definitions().filter_map(|it| folded(draft, it)).collect(),
        Draft::attempt_alike,
    );
}

/// A long text that several stubs match, such as a query, stands once, in a local named for its parameter.
pub(super) fn name_repeated_texts(draft: &mut Draft) {
    let named = |draft: &Draft, stub: &StubCall, at: usize| {
        let Matcher::Eq(text @ Expr::Literal(Literal::String(letters))) = &stub.matchers[at] else { return None };
        let uses = draft.program.stubs().filter(|(_, it)| it.matchers.contains(&stub.matchers[at])).count();
        if letters.len() < limit::REPEATED_TEXT || uses < 2 {
            return None;
        }
        let (mut program, var) = (draft.program.clone(), draft.program.fresh_var());
        program.rewrite(&mut |expr| *expr = if expr == text { Expr::Local(var) } else { expr.clone() });
        let name = stub.method.parameter_names.get(at).filter(|name| name.len() > 1);
        let name = Some(name.map_or(kind_of_text(letters), String::as_str).to_owned());
        program
            .elements
            .push(Element::Define(Definition { name, ..Definition::new(var, Type::string(), text.clone()) }));
        Some(program)
    };
    let variants = |draft: &Draft| {
        let places = draft.program.stubs().flat_map(|(_, stub)| (0..stub.matchers.len()).map(move |at| (stub, at)));
        places.filter_map(|(stub, at)| named(draft, stub, at)).collect()
    };
    draft.improve(variants, Draft::attempt_alike);
}

fn kind_of_text(text: &str) -> &'static str {
    match text.to_lowercase().split([' ', ':']).next().unwrap_or_default() {
        "select" | "insert" | "update" | "delete" => "sql",
        "http" | "https" => "url",
        start if start.starts_with('/') => "path",
        _ => "text",
    }
}

/// In the order of the class's fields, after its id and those that it inherits.
pub(super) fn order_setters(draft: &mut Draft) {
    let mut program = draft.program.clone();
    for definition in draft.program.definitions().filter(|it| it.steps.len() > 1) {
        let info = draft.pool.types.describe(&definition.ty);
        let inherited = info.state.iter().map(|(name, _)| name).filter(|name| !info.fields.contains(name));
        let fields: Vec<_> = inherited.chain(&info.fields).collect();
        let position = |step: &stub::Step| {
            let property = step.method.property();
            (property != "id", fields.iter().position(|field| **field == property).unwrap_or(fields.len()))
        };
        program = program.with_definition(definition.var, |it| it.steps.sort_by_key(position));
    }
    draft.attempt_alike(program);
}

pub(super) fn name_values(draft: &mut Draft) {
    draft.improve(with_a_name, Draft::attempt_alike);
    let mut fixed = draft.program.clone();
    fixed.rewrite(&mut |expr| match expr {
        Expr::Container { mutable, kind, .. } if *kind != stub::Container::Array => *mutable = false,
        Expr::Map { mutable, .. } => *mutable = false,
        _ => {}
    });
    draft.attempt_alike(fixed);
}

/// The program with one of the literals that we wrote replaced by a variable or a constant that equals it.
fn with_a_name(draft: &Draft) -> Vec<Program> {
    let mut variants = Vec::new();
    for slot in
        draft.program.slots().into_iter().filter(|slot| slot.role == Role::Value || parsed_text(&slot.expr).is_some())
    {
        if slot.element.is_none_or(|index| draft.program.stub(index).is_some_and(|stub| stub.mends.is_some())) {
            continue;
        }
        let name = equal_name(draft, &slot).or_else(|| joined(draft, &slot));
        variants.extend(name.map(|name| draft.program.filled(&slot, &[], &name)));
    }
    variants
}

/// A text that is little more than the test's variables, as in `firstUrl + "," + secondUrl`.
fn joined(draft: &Draft, slot: &Slot) -> Option<Expr> {
    let Expr::Literal(Literal::String(text)) = &slot.expr else { return None };
    let joined = joined_from_variables(draft, text, slot.site);
    let has_words = joined.contains(|it| it.literal().is_some_and(|it| it.text().contains(char::is_alphanumeric)));
    (slot.ty.is_string() && !has_words && joined != slot.expr && !text.contains('"')).then_some(joined)
}

fn equal_name(draft: &Draft, slot: &Slot) -> Option<Expr> {
    if let Expr::Field { receiver: stub::Receiver::Static(ty), name } = &slot.expr {
        let shape = Shape::Constant(ty.clone(), name.clone());
        let is_meant = |it: &&Variable| it.usage != Usage::Unmentioned && !it.is_reassigned && it.ty == *ty;
        let mut variables = draft.pool.model.variables(slot.site).filter(is_meant);
        let holder = variables.find(|it| draft.pool.history.value_of(&it.name).is_some_and(|it| it.shape == shape));
        return holder.map(|it| Expr::Named(it.name.clone()));
    }
    let shape = match (slot.expr.literal(), parsed_text(&slot.expr)) {
        (Some(Literal::Null | Literal::Boolean(_)), _) | (None, None) => return None,
        (Some(literal), _) => Shape::Literal(literal.clone()),
        (_, Some(text)) => Shape::Text(slot.ty.clone(), text.text()),
    };
    let holds_it = |name: &str| draft.pool.history.value_of(name).is_some_and(|value| value.shape == shape);
    let equal = draft.pool.model.variables(slot.site).filter(|it| holds_it(&it.name));
    let value = Value { names: equal.map(|it| Expr::Named(it.name.clone())).collect(), ..shape.clone().into() };
    let constant = || {
        let Shape::Text(ty, text) = &shape else { return None };
        let (_, name) = [("0", "ZERO"), ("1", "ONE"), ("10", "TEN")].into_iter().find(|(digits, _)| digits == text)?;
        ty.name()
            .starts_with("java.math.")
            .then(|| Expr::Field { receiver: stub::Receiver::Static(ty.clone()), name: name.into() })
    };
    // A word of our own equals a constant only by chance.
    let second = slot.expr.literal().map(|it| Expr::string(it.text() + "2"));
    let is_sample = slot.expr == Expr::string(sample(&slot.label))
        || draft.program.slots().iter().any(|other| Some(&other.expr) == second.as_ref());
    let name = name_for(draft.pool, &value, &ValueRequest::new(&slot.ty, slot.site, &slot.label));
    name.filter(|name| !is_sample || !matches!(name, Expr::Field { .. })).or_else(constant)
}
