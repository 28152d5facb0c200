//! Fits a value of the user's to a type, a constructor or a factory that has changed under it.

use std::sync::Arc;

use stub::{Container, Expr, Kind, Literal, Method, Receiver, Shape, SiteId, Type, Typed, places};

use crate::tuning::limit;
use crate::values::{Builder, Choice, ValuePool, ValueRequest, builder_of, ranked};

/// Javac could not say whether it fits.
const UNTYPED: f64 = 0.1;
/// The same number in another type.
const WIDENED: f64 = 0.3;
/// The same value in or out of a container.
const REWRAPPED: f64 = 0.5;
/// The same value inside another class.
const IN_WRAPPER: f64 = 0.8;
/// The old mock's stubs must move too.
const MOCKED_ANEW: f64 = 1.0;
/// A number as a text, or the reverse.
const CONVERTED: f64 = 1.5;
/// The order of the builder's fields is a guess.
const BUILDER_FOR_CONSTRUCTOR: f64 = 1.5;
/// For each argument that is lost or invented.
const CHANGED_ARGUMENT: f64 = 1.0;
/// Times the distance of the names.
const OTHER_MEMBER_NAME: f64 = 3.0;
/// Nothing of the user's value is kept.
const UNRELATED_VALUE: f64 = 5.0;

/// A value of the user's, made to fit a place.
pub(crate) struct Adapted {
    pub choice: Choice,
    /// It is still that value, at most widened, wrapped or unwrapped; not parsed, printed or mocked anew.
    pub is_faithful: bool,
}

impl Adapted {
    fn faithful(choice: Choice) -> Option<Self> {
        Some(Self { choice, is_faithful: true })
    }
}

/// Ways to write a value that no longer compiles: with as many of its arguments as will fit, or else anew.
pub(crate) fn resolutions(pool: &ValuePool, written: &Typed, request: &ValueRequest) -> Vec<Choice> {
    let mut choices = match &written.expr {
        Expr::Unresolved { .. } => with_other_members(pool, &written.expr, request),
        expr => Vec::from_iter(adapted(pool, expr, &written.ty, request).map(|it| it.choice)),
    };
    choices.extend(pool.values(request).iter().take(limit::TWO).map(|choice| choice.clone().plus(UNRELATED_VALUE)));
    ranked(choices, limit::FEW)
}

/// A call that does not compile, as a call of each member of its owner that could stand for it.
fn with_other_members(pool: &ValuePool, call: &Expr, request: &ValueRequest) -> Vec<Choice> {
    let Expr::Unresolved { owner, receiver, name, arguments } = call else { return Vec::new() };
    let (info, is_creation) = (pool.types.describe(owner), !matches!(receiver, Receiver::Value(_)));
    let factories = info.statics.iter().filter(|it| pool.types.fits(&it.returns, &request.ty));
    let members: Vec<_> =
        if is_creation { info.constructors.iter().chain(factories).collect() } else { info.methods.iter().collect() };
    let mut choices = Vec::new();
    for method in members {
        let (values, kept) = fitted(pool, arguments, method, request);
        let changed = arguments.len() + values.len() - 2 * kept;
        let cost =
            OTHER_MEMBER_NAME * crate::intent::words::names(name, &method.name) + CHANGED_ARGUMENT * changed as f64;
        // Under another name and with none of its arguments, it is another value.
        if kept > 0 || arguments.is_empty() || *name == method.name {
            choices.push(Choice::composed(cost, &values.iter().collect::<Vec<_>>(), |arguments| {
                match method.name == Method::CONSTRUCTOR {
                    true => Expr::new(owner, method, arguments),
                    false => Expr::call(receiver.clone(), method, arguments),
                }
            }));
        }
    }
    choices.extend(by_builder(pool, owner, arguments).filter(|_| is_creation));
    choices
}

fn carried_over(pool: &ValuePool, argument: &Typed, request: &ValueRequest) -> Option<Choice> {
    adapted(pool, &argument.expr, &argument.ty, request).filter(|it| it.is_faithful).map(|it| it.choice)
}

/// The arguments for a method, taking the old ones where their parameters went or else in order where they fit, and
/// how many were taken.
fn fitted(pool: &ValuePool, old: &[Typed], method: &Method, request: &ValueRequest) -> (Vec<Choice>, usize) {
    let mut left: Vec<_> = old.iter().enumerate().collect();
    let succession = pool.model.constructor(&method.returns, old.len()).filter(|it| it.has_names());
    let declared = succession.map(|it| places(&it.was.parameters, &it.parameters_of(method)));
    let mut values = Vec::new();
    for (index, parameter) in method.parameters.iter().enumerate() {
        let part = request.part(parameter, method.parameter_names.get(index).map_or("value", String::as_str));
        let mut due =
            left.iter().enumerate().filter(|(_, (old, _))| declared.as_ref().is_none_or(|it| it[*old] == Some(index)));
        let kept = due.find_map(|(at, (_, it))| Some((at, carried_over(pool, it, &part)?)));
        let is_filler =
            |it: &&Choice| parameter.is_string() || it.elements.is_empty() && !matches!(it.expr, Expr::Named(_));
        values.push(match kept {
            Some((at, choice)) => {
                left.remove(at);
                choice
            }
            None => {
                pool.values(&part).iter().find(is_filler).cloned().unwrap_or(Choice::of(Literal::default_of(parameter)))
            }
        });
    }
    (values, old.len() - left.len())
}

/// A constructor's arguments, given to the builder that replaced it: by their names, or else in the order of the
/// builder's fields.
fn by_builder(pool: &ValuePool, owner: &Type, arguments: &[Typed]) -> Option<Choice> {
    let builder = builder_of(pool, owner)?;
    let Builder { start, info, finish } = &builder;
    let mut steps: Vec<_> = info
        .methods
        .iter()
        .filter(|it| it.parameters.len() == 1 && it.returns.name() == start.returns.name())
        .collect();
    let mut chain = builder.begun(owner, Vec::new());
    let succession = pool.model.constructor(owner, arguments.len());
    for (position, argument) in arguments.iter().enumerate().filter(|(_, it)| it.expr.can_be_evaluated()) {
        let name = succession.map(|it| &it.was.parameters[position].name);
        steps.sort_by_key(|step| {
            (Some(&step.property()) != name, info.fields.iter().position(|it| *it == step.property()))
        });
        let request = |step: &Method| ValueRequest::new(&step.parameters[0], SiteId::default(), "");
        let (at, value) = steps
            .iter()
            .enumerate()
            .find_map(|(at, step)| Some((at, carried_over(pool, argument, &request(step))?)))?;
        chain = Expr::call(Receiver::Value(Box::new(chain)), steps.remove(at), vec![value.expr]);
    }
    Some(Choice::new(BUILDER_FOR_CONSTRUCTOR, Expr::call(Receiver::Value(Box::new(chain)), finish, Vec::new())))
}

/// The user's value, of type `ty`, for a place of another type: as it is, converted, wrapped or unwrapped.
pub(crate) fn adapted(pool: &ValuePool, expr: &Expr, ty: &Type, request: &ValueRequest) -> Option<Adapted> {
    let types = &pool.types;
    match expr {
        Expr::Unresolved { owner, .. } if !request.is_deepest() => {
            let made =
                if Container::of(owner).is_some() { request.clone() } else { request.part(owner, &request.label) };
            let resolved = ranked(with_other_members(pool, expr, &made), 1).pop()?;
            let placed = adapted(pool, &resolved.expr, &made.ty, request)?;
            Some(Adapted { choice: Choice { elements: resolved.elements, ..placed.choice }, ..placed })
        }
        Expr::Call { receiver: Receiver::Static(_), .. } if !expr.can_be_evaluated() => {
            let (mut mended, anything) = (expr.clone(), ValueRequest { ty: Type::object(), ..request.clone() });
            for (argument, parameter) in mended.children_mut().into_iter().filter(|(it, _)| !it.can_be_evaluated()) {
                *argument = adapted(pool, argument, &parameter?, &anything)
                    .filter(|it| it.choice.elements.is_empty())?
                    .choice
                    .expr;
            }
            Adapted::faithful(Choice::new(REWRAPPED, mended))
        }
        _ if !expr.can_be_evaluated() => None,
        _ if *expr == Expr::NULL && request.ty.is("java.util.Optional") => {
            Adapted::faithful(empty_optional(&request.ty))
        }
        Expr::Literal(literal) if literal.fits(&request.ty) => Adapted::faithful(Choice::of(expr.clone())),
        Expr::Literal(literal) if request.ty.unboxed().is_some() || request.ty.is_string() => {
            let is_faithful = literal.number().is_some() && !request.ty.is_string();
            let cost = if is_faithful { WIDENED } else { CONVERTED };
            Some(Adapted { choice: Choice::new(cost, literal.converted(&request.ty)?), is_faithful })
        }
        // In a call that does not compile, javac gives such an expression no useful type.
        Expr::Opaque { .. } if ty.is_object() || !types.is_visible(ty) || types.fits(&ty.erased(), &request.ty) => {
            Adapted::faithful(Choice::new(UNTYPED, expr.clone()))
        }
        _ if types.fits(ty, &request.ty) => Adapted::faithful(Choice::of(expr.clone())),
        _ => match Container::of(&request.ty) {
            Some(container) => {
                in_container(pool, expr, ty, container, request).or_else(|| unwrapped(pool, expr, ty, request))
            }
            None => in_wrapper(pool, expr, ty, request)
                .or_else(|| unwrapped(pool, expr, ty, request))
                .or_else(|| mocked_anew(pool, expr, request)),
        },
    }
}

/// What `null` meant before its method returned an `Optional`.
pub(super) fn empty_optional(ty: &Type) -> Choice {
    Choice::new(
        REWRAPPED,
        Expr::Container { kind: Container::Optional, element: ty.argument(0), items: Vec::new(), mutable: false },
    )
}

/// The one thing that a container or a wrapper was made of, or null for none.
fn unwrapped(pool: &ValuePool, expr: &Expr, ty: &Type, request: &ValueRequest) -> Option<Adapted> {
    let inner = match (items_of(expr, ty), expr) {
        (Some([only]), _) => adapted(pool, only, &ty.argument(0), request)?,
        (Some([]), _) if !request.ty.is_primitive() => Adapted::faithful(Choice::of(Expr::NULL))?,
        (None, Expr::New { method, arguments, .. }) if arguments.len() == 1 && !ty.arguments().is_empty() => {
            adapted(pool, &arguments[0], &method.parameter(0, false), request)?
        }
        _ => return None,
    };
    Some(Adapted { choice: inner.choice.plus(REWRAPPED), ..inner })
}

/// The arguments of a factory of a generic type, such as `List.of`.
fn items_of<'e>(expr: &'e Expr, ty: &Type) -> Option<&'e [Expr]> {
    match expr {
        Expr::Call { receiver: Receiver::Static(_), arguments, .. } if !ty.arguments().is_empty() => Some(arguments),
        _ => None,
    }
}

/// The value as the one item of a container, or its items as those of another.
fn in_container(
    pool: &ValuePool,
    expr: &Expr,
    ty: &Type,
    (kind, element): (Container, Type),
    request: &ValueRequest,
) -> Option<Adapted> {
    let (items, part) = (items_of(expr, ty), request.part(&element, &request.label));
    // A factory's result takes its type from the place, so javac reports only the class for one that did not fit.
    if items.is_some_and(<[Expr]>::is_empty) && pool.types.fits(&ty.erased(), &request.ty) {
        return Adapted::faithful(Choice::of(expr.clone()));
    }
    let each = || items?.iter().map(|item| adapted(pool, item, &ty.argument(0), &part)).collect::<Option<Vec<_>>>();
    let parts = adapted(pool, expr, ty, &part).map(|whole| vec![whole]).or_else(each)?;
    let mut wrapped =
        Choice::container(REWRAPPED, kind, &element, &parts.iter().map(|it| &it.choice).collect::<Vec<_>>());
    wrapped.expr.rewrite(&mut |it| {
        if let Expr::Container { mutable, .. } = it {
            *mutable = false
        }
    });
    (parts.len() <= 1 || !kind.holds_one())
        .then(|| Adapted { choice: wrapped, is_faithful: parts.iter().all(|it| it.is_faithful) })
}

/// The value as the one argument of a factory or a constructor of the wanted type or, if that is abstract, of
/// a class that implements it.
fn in_wrapper(pool: &ValuePool, expr: &Expr, ty: &Type, request: &ValueRequest) -> Option<Adapted> {
    let (wanted, info) = (&request.ty, pool.types.describe(&request.ty));
    let takes_it = |it: &&Arc<Method>| matches!(&it.parameters[..], [only] if !only.bound().is_object() && pool.types.fits(ty, only));
    let mut factories = info
        .statics
        .iter()
        .filter(|it| it.returns.name() == wanted.name() && crate::intent::vocabulary::is_usual_factory(&it.name));
    let made = factories.find(takes_it).map(|it| Expr::call(Receiver::Static(wanted.erased()), it, vec![expr.clone()]));
    let constructed = || info.constructors.iter().find(takes_it).map(|it| Expr::new(wanted, it, vec![expr.clone()]));
    let implemented = || {
        // The subtypes of a library's type are not listed, so the usual name of one is tried.
        let names = info.subtypes.iter().map(|class| class.name().to_owned()).chain([format!("{}Impl", wanted.name())]);
        let classes = names.map(|name| Type::Class(name.into(), wanted.arguments().to_vec()));
        let mut classes = classes.filter(|class| pool.types.fits(&class.erased(), &wanted.erased()));
        classes.find_map(|class| {
            Some(Expr::new(&class, pool.types.describe(&class).constructors.iter().find(takes_it)?, vec![expr.clone()]))
        })
    };
    let wrapped = made.or_else(constructed).or_else(implemented).filter(|_| !wanted.name().starts_with("java.io."))?;
    Adapted::faithful(Choice::new(IN_WRAPPER, wrapped))
}

/// A mock of the wanted type, in place of a mock of another.
fn mocked_anew(pool: &ValuePool, expr: &Expr, request: &ValueRequest) -> Option<Adapted> {
    let Expr::Named(name) = expr else { return None };
    let is_mock = matches!(pool.history.value_of(name)?.shape, Shape::Mock(_));
    let can_be_mocked = !request.ty.is_jdk()
        && matches!(pool.types.describe(&request.ty).kind, Kind::Class | Kind::Abstract | Kind::Interface);
    let choice = Choice::new(MOCKED_ANEW, Expr::Mock(request.ty.erased())).defined(&request.ty);
    (is_mock && can_be_mocked).then_some(Adapted { choice, is_faithful: false })
}
