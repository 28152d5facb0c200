//! Repair: fits a value of the user's to a type, a constructor or a factory that has changed under it.

use std::sync::Arc;

use stub::{Container, Expr, Kind, Literal, Method, Receiver, Shape, Type, Typed};

use crate::distance;
use crate::lab::Lab;
use crate::values::{Choice, Want};

/// Ways to write a value that no longer compiles, keeping as many of its arguments as will fit.
pub(super) fn resolutions(lab: &Lab, written: &Typed, want: &Want) -> Vec<Choice> {
    let mut choices = Vec::new();
    if let Expr::Unresolved { owner, receiver, name, arguments } = &written.expr {
        let info = lab.describe(owner);
        let members = match receiver {
            Receiver::Value(_) => info.methods.iter().collect::<Vec<_>>(),
            _ => info
                .constructors
                .iter()
                .chain(info.statics.iter().filter(|it| lab.fits(&it.returns, &want.ty)))
                .collect(),
        };
        for method in members {
            let (values, kept) = fitted(lab, arguments, method, want);
            let cost = 3.0 * distance::names(name, &method.name) + (arguments.len() + values.len() - 2 * kept) as f64;
            choices.push(Choice::composed(cost, &values.iter().collect::<Vec<_>>(), |arguments| {
                match method.name == Method::CONSTRUCTOR {
                    true => Expr::new(owner, method, arguments),
                    false => Expr::call(receiver.clone(), method, arguments),
                }
            }));
        }
        choices.extend(by_builder(lab, owner, arguments).filter(|_| !matches!(receiver, Receiver::Value(_))));
    } else {
        choices.extend(adapted(lab, &written.expr, &written.ty, want));
    }
    choices.extend(lab.values(want).iter().take(2).map(|choice| choice.clone().plus(5.0)));
    crate::values::ranked(choices, 5)
}

/// The arguments for a method, taking the old ones in order where they fit, and how many were taken.
fn fitted(lab: &Lab, old: &[Typed], method: &Method, want: &Want) -> (Vec<Choice>, usize) {
    let mut left: Vec<&Typed> = old.iter().collect();
    let mut values = Vec::new();
    for (index, parameter) in method.parameters.iter().enumerate() {
        let part = want.part(parameter, method.parameter_names.get(index).map_or("value", String::as_str));
        let kept = left
            .iter()
            .enumerate()
            .find_map(|(at, it)| Some((at, adapted(lab, &it.expr, &it.ty, &part).filter(|it| it.cost < 1.0)?)));
        values.push(match kept {
            Some((at, choice)) => (left.remove(at), choice).1,
            None if parameter.is_string() => lab.first_value(&part).unwrap_or(Choice::new(0.0, Expr::NULL)),
            None => lab
                .values(&part)
                .iter()
                .find(|it| it.elements.is_empty() && !matches!(it.expr, Expr::Named(_)))
                .cloned()
                .unwrap_or(Choice::new(0.0, Literal::default_of(parameter))),
        });
    }
    (values, old.len() - left.len())
}

/// A constructor's arguments, given to the builder that replaced it in the order of the hidden constructor's fields.
fn by_builder(lab: &Lab, owner: &Type, arguments: &[Typed]) -> Option<Choice> {
    let start = lab
        .describe(owner)
        .statics
        .iter()
        .find(|it| it.parameters.is_empty() && it.name.to_lowercase().ends_with("builder"))?
        .clone();
    let builder = lab.describe(&start.returns);
    let mut steps: Vec<_> = builder
        .methods
        .iter()
        .filter(|it| it.parameters.len() == 1 && it.returns.name() == start.returns.name())
        .collect();
    steps.sort_by_key(|step| builder.fields.iter().position(|field| *field == step.property()));
    let mut chain = Expr::call(Receiver::Static(owner.erased()), &start, Vec::new());
    for argument in arguments.iter().filter(|it| it.expr.can_be_evaluated()) {
        let want = |step: &Method| Want::new(&step.parameters[0], Default::default(), "");
        let (at, value) = steps.iter().enumerate().find_map(|(at, step)| {
            Some((at, adapted(lab, &argument.expr, &argument.ty, &want(step)).filter(|it| it.cost < 1.0)?))
        })?;
        chain = Expr::call(Receiver::Value(Box::new(chain)), steps.remove(at), vec![value.expr]);
    }
    let finish = builder.methods.iter().find(|it| it.name == "build" && it.parameters.is_empty())?;
    Some(Choice::new(1.5, Expr::call(Receiver::Value(Box::new(chain)), finish, Vec::new())))
}

/// The user's value for a place of another type: as it is, converted, wrapped or unwrapped.
pub(super) fn adapted(lab: &Lab, expr: &Expr, ty: &Type, want: &Want) -> Option<Choice> {
    match expr {
        Expr::Unresolved { owner, .. } if want.depth < 3 => {
            let made = if Container::of(owner).is_some() { want.clone() } else { want.part(owner, &want.label) };
            let resolved = resolutions(lab, &Typed::new(ty.clone(), expr.clone()), &made)
                .into_iter()
                .next()
                .filter(|it| it.cost < 5.0)?;
            return Some(Choice { elements: resolved.elements, ..adapted(lab, &resolved.expr, &made.ty, want)? });
        }
        Expr::Call { receiver: Receiver::Static(_), .. } if !expr.can_be_evaluated() => {
            let mut mended = expr.clone();
            for (argument, parameter) in mended.children_mut().into_iter().filter(|(it, _)| !it.can_be_evaluated()) {
                *argument = adapted(lab, argument, &parameter?, &Want { ty: Type::object(), ..want.clone() })
                    .filter(|it| it.elements.is_empty())?
                    .expr;
            }
            return Some(Choice::new(0.5, mended));
        }
        _ if !expr.can_be_evaluated() => return None,
        Expr::Literal(literal) if literal.fits(&want.ty) => return Some(Choice::new(0.0, expr.clone())),
        Expr::Literal(literal) if want.ty.unboxed().is_some() || want.ty.is_string() => {
            let is_numeric = literal.number().is_some() && !want.ty.is_string();
            return literal.converted(&want.ty).map(|it| Choice::new(if is_numeric { 0.3 } else { 1.5 }, it));
        }
        // In a call that does not compile, javac gives such an expression no useful type.
        Expr::Opaque { .. } if ty.is_object() || !lab.is_visible(ty) || lab.fits(&ty.erased(), &want.ty) => {
            return Some(Choice::new(0.1, expr.clone()));
        }
        _ if lab.fits(ty, &want.ty) => {
            return Some(Choice::new(0.0, expr.clone()));
        }
        _ => {}
    }
    let items = match expr {
        Expr::Call { receiver: Receiver::Static(_), arguments, .. } if !ty.arguments().is_empty() => Some(arguments),
        _ => None,
    };
    let inner = ty.argument(0);
    if let Some((kind, element)) = Container::of(&want.ty) {
        let part = want.part(&element, &want.label);
        // A factory's result takes its type from the place, so javac reports only the class for one that did not fit.
        if items.is_some_and(Vec::is_empty) && lab.fits(&ty.erased(), &want.ty) {
            return Some(Choice::new(0.0, expr.clone()));
        }
        let rewrapped = items
            .and_then(|items| items.iter().map(|item| adapted(lab, item, &inner, &part)).collect::<Option<Vec<_>>>());
        let parts = adapted(lab, expr, ty, &part).map(|whole| vec![whole]).or(rewrapped)?;
        let mut wrapped = Choice::container(0.5, kind, &element, &parts.iter().collect::<Vec<_>>());
        wrapped.expr.rewrite(&mut |it| {
            if let Expr::Container { mutable, .. } = it {
                *mutable = false
            }
        });
        return (parts.len() <= 1 || !kind.holds_one()).then_some(wrapped);
    }
    match items.map(Vec::as_slice) {
        Some([only]) => return adapted(lab, only, &inner, want).map(|choice| choice.plus(0.5)),
        Some([]) if !want.ty.is_primitive() => return Some(Choice::new(0.5, Expr::NULL)),
        _ => {}
    }
    let info = lab.describe(&want.ty);
    let is_mock = matches!(expr, Expr::Named(name) if lab.value_of(name).is_some_and(|value| matches!(value.shape, Shape::Mock(_))));
    let takes_it =
        |it: &&Arc<Method>| matches!(&it.parameters[..], [only] if !only.bound().is_object() && lab.fits(ty, only));
    let factory = info
        .statics
        .iter()
        .filter(|it| {
            it.returns.name() == want.ty.name()
                && ["of", "just", "ok", "valueOf", "from", "success"].contains(&it.name.as_str())
        })
        .find(takes_it);
    let made = factory.map(|it| Expr::call(Receiver::Static(want.ty.erased()), it, vec![expr.clone()]));
    let constructed = || info.constructors.iter().find(takes_it).map(|it| Expr::new(&want.ty, it, vec![expr.clone()]));
    let wrapped = made
        .or_else(constructed)
        .filter(|_| !want.ty.name().starts_with("java.io."))
        .map(|expr| Choice::new(0.8, expr));
    let can_be_mocked = !want.ty.is_jdk() && matches!(info.kind, Kind::Class | Kind::Abstract | Kind::Interface);
    wrapped.or_else(|| {
        (is_mock && can_be_mocked).then(|| Choice::new(1.0, Expr::Mock(want.ty.erased())).defined(&want.ty))
    })
}
