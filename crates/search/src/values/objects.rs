//! Objects: constants, the test's helpers, constructors, factories and builders, and mocks made on demand.

use std::sync::Arc;

use stub::{Container, Element, Expr, Kind, Method, Program, Receiver, Shape, Type, Value};

use super::properties::{built, nested_builders, with_steps};
use super::{Choice, ValuePool, ValueRequest, rebuilt, reflection};
use crate::intent::vocabulary::{Topic, is_success, is_usual_factory};
use crate::tuning::{cost, limit};

/// There are few, and one is right.
const ENUM_CONSTANT: f64 = 1.2;
/// Of many, the code that ran names this one.
const ENUM_CONSTANT_OF_THE_CODE: f64 = 0.6;
/// A date or a decimal needs no more than a sample.
const VALUE_CLASS: f64 = 1.5;
/// The shortest real object, which setters can complete.
const PLAIN_CONSTRUCTOR: f64 = 2.0;
/// The test class's own way to make one.
const HELPER: f64 = 2.1;
/// Bytes or items that a helper makes have a form that no guess would hit.
const HELPER_FOR_CONTENT: f64 = 1.3;
/// It can take any property later.
const BUILDER: f64 = 2.15;
/// It needs arguments now.
const CONSTRUCTOR: f64 = 2.2;
/// It may do more than build.
const FACTORY: f64 = 2.3;
/// A factory such as `ok` is how a result of its type is written.
const GOOD_RESULT: f64 = 1.85;
/// For each factory with a more usual name.
const LATER_FACTORY: f64 = 0.3;
/// A changed copy of one of the test's objects.
const WITHER: f64 = 2.4;
/// It always works, but a real object reads better.
const MOCK: f64 = 2.5;
/// A constant of the class is usually a special case.
const OBJECT_CONSTANT: f64 = 2.6;
/// The type itself comes first.
const SUBTYPE: f64 = 1.0;
/// The code has a literal of this class, as if to test for it.
const NAMED_SUBTYPE: f64 = 0.2;
/// Times the square of an argument's cost: one hard argument is worse than many easy.
const ARGUMENT_WEIGHT: f64 = 0.08;
/// The most that arguments add, so that a long constructor is still tried.
const ALL_ARGUMENTS: f64 = 2.0;
/// Nobody writes a longer call by hand.
const PARAMETERS: usize = 16;

/// Making one of these with guessed arguments could have side effects. They are only ever mocked.
const EFFECTFUL: [&str; 14] = [
    "java.io.File",
    "java.io.RandomAccessFile",
    "java.io.Print",
    "java.nio.file.",
    "java.nio.channels.",
    "java.net.Socket",
    "java.net.ServerSocket",
    "java.net.Datagram",
    "java.net.Inet",
    "java.lang.Process",
    "java.lang.Runtime",
    "java.lang.Thread",
    "java.util.Timer",
    "java.util.Formatter",
];

pub(crate) const SAMPLE_DAY: &str = "2020-01-01";

/// The JDK's value classes, each with a text that it can be parsed from.
const SAMPLES: [(&str, &str); 16] = [
    ("java.math.BigDecimal", "1"),
    ("java.math.BigInteger", "1"),
    ("java.time.Duration", "PT1S"),
    ("java.time.Instant", "2020-01-01T00:00:00Z"),
    ("java.time.LocalDate", SAMPLE_DAY),
    ("java.time.LocalDateTime", "2020-01-01T00:00"),
    ("java.time.LocalTime", "12:00"),
    ("java.time.OffsetDateTime", "2020-01-01T00:00Z"),
    ("java.time.ZonedDateTime", "2020-01-01T00:00Z"),
    ("java.time.ZoneId", "UTC"),
    ("java.net.URI", "http://localhost"),
    ("java.util.UUID", "00000000-0000-0000-0000-000000000001"),
    ("java.util.Date", "0"),
    ("java.sql.Date", "0"),
    ("java.sql.Time", "0"),
    ("java.sql.Timestamp", "0"),
];

pub(crate) fn is_effectful(ty: &Type) -> bool {
    EFFECTFUL.iter().any(|prefix| ty.name().starts_with(prefix))
}

/// Whether it is the pool's own sample of its class, which nothing in the test asked for.
pub(crate) fn is_sample_value(shape: &Shape) -> bool {
    matches!(shape, Shape::Text(ty, text) if SAMPLES.contains(&(ty.name(), text)))
}

/// A text from which a value class of the JDK can be parsed.
pub(crate) fn sample_text(ty: &Type) -> Option<&'static str> {
    SAMPLES.iter().find(|(class, _)| ty.is(class)).map(|(_, text)| *text)
}

pub(super) fn objects(pool: &ValuePool, request: &ValueRequest, choices: &mut Vec<Choice>) {
    let ty = &request.ty;
    if let Some(text) = sample_text(ty) {
        let sample = Value::from(Shape::Text(ty.clone(), text.to_owned()));
        return choices.extend(rebuilt(pool, &sample, request).map(|choice| choice.plus(VALUE_CLASS)));
    }
    if ty.is_object() || ty.is("java.lang.Class") || ty.is_reflected_member() || !pool.types.is_visible(ty) {
        return;
    }
    let info = pool.types.describe(ty);
    let is_a_value = ty.is_jdk() && info.has_equals && info.kind != Kind::Enum;
    let base = match info.kind {
        Kind::Enum => ENUM_CONSTANT,
        _ if is_a_value => VALUE_CLASS,
        _ => OBJECT_CONSTANT,
    };
    for (rank, constant) in info.constants.iter().enumerate() {
        let hinted = pool.intent.likeness(&constant_name(&constant.expr));
        // Code that schedules itself by nanoseconds would leave no time for the test. One of ours waits for nothing.
        let unit =
            if pool.model.variable(request.site, stub::ARGUMENTS).is_some() { "MINUTES" } else { "MILLISECONDS" };
        let is_usual = ty.is("java.util.concurrent.TimeUnit") && constant_name(&constant.expr) == unit;
        let rank = if is_usual { 0 } else { rank + usize::from(ty.is("java.util.concurrent.TimeUnit")) };
        let choice = Choice::new(base + cost::by_rank(rank) - hinted, constant.expr.clone());
        // A run shows such a value as a text, so only a variable tells which constant it is.
        choices.push(if is_a_value { choice.defined(ty) } else { choice });
    }
    if info.kind == Kind::Enum {
        // Of a long list, such as error codes, the few that the code names would be far down.
        let seen = pool.history.constants();
        let named = seen.iter().filter(|it| it.ty == *ty && info.constants.len() > limit::SOME).enumerate();
        return choices.extend(
            named.map(|(rank, it)| Choice::new(ENUM_CONSTANT_OF_THE_CODE + cost::by_rank(rank), it.expr.clone())),
        );
    }
    let is_a_collection = ty.is("java.util.Map") || super::containers::class_of_copy(ty).is_some();
    let is_mocked = !is_a_collection && !pool.history.is_unmockable(ty);
    choices.extend(is_mocked.then(|| Choice::new(MOCK, Expr::Mock(ty.erased())).defined(ty)));
    if is_effectful(ty) {
        return;
    }
    helpers(pool, request, choices);
    // Its factories are newer than some modules' Java, and the containers have every map.
    if ty.is("java.util.Map") {
        return;
    }
    for variable in
        pool.model.variables(request.site).filter(|it| it.ty == *ty && request.is_shallow()).take(limit::TWO)
    {
        for wither in info.methods.iter().filter(|it| it.name.starts_with("with") && it.returns == *ty).take(limit::FEW)
        {
            let original = Receiver::Value(Box::new(Expr::Named(variable.name.clone())));
            calls(
                pool,
                request,
                wither,
                WITHER,
                ty,
                |arguments| Expr::call(original.clone(), wither, arguments),
                choices,
            );
        }
    }
    creations(pool, request, ty, 0.0, choices);
    if let Some(implementation) = implementation(pool, ty).filter(|_| info.kind == Kind::Interface && !ty.is_jdk()) {
        creations(pool, request, &implementation, 0.0, choices);
    }
    // Nothing says which type arguments a generic one would have, so it could only be written raw.
    let can_be_made = |class: &&Type| request.is_shallow() && !pool.types.describe(class).is_generic;
    for class in named_classes(pool, ty).iter().filter(can_be_made).take(limit::FEW) {
        creations(pool, request, class, NAMED_SUBTYPE, choices);
    }
    for subtype in info.subtypes.iter().take(limit::FEW).filter(|it| ty.arguments().is_empty() && can_be_made(it)) {
        creations(pool, request, subtype, SUBTYPE, choices);
    }
}

/// Calls of the test class's own methods that return such a value.
pub(super) fn helpers(pool: &ValuePool, request: &ValueRequest, choices: &mut Vec<Choice>) {
    // One that returns a text and takes nothing is more likely to read a result than to build an input.
    let builds = |helper: &&Arc<Method>| !request.ty.is_string() || request.depth == 0 && !helper.parameters.is_empty();
    let cost = if Container::of(&request.ty).is_some() { HELPER_FOR_CONTENT } else { HELPER };
    for helper in pool.helpers_for(&request.ty).filter(builds) {
        let call = |arguments| Expr::call(Receiver::Test, helper, arguments);
        calls(pool, request, helper, cost, &helper.returns, call, choices);
    }
}

/// The classes below the type of which the code that ran has a literal.
fn named_classes(pool: &ValuePool, ty: &Type) -> Vec<Type> {
    let classes = pool.history.classes().into_iter();
    let is_open = pool.types.supertypes(ty).kind != Kind::Class && !ty.is_jdk();
    classes.filter(|class| is_open && class.name() != ty.name() && pool.types.fits(class, ty)).collect()
}

/// The class that goes with an interface by its name, as `PageImpl` does with `Page`, or Spring's test double for it.
pub(crate) fn implementation(pool: &ValuePool, interface: &Type) -> Option<Type> {
    let (package, name) = interface.name().rsplit_once('.')?;
    let class = |name: String| Type::Class(name.into(), interface.arguments().to_vec());
    // One that takes no items is more likely a service than data.
    let named = [format!("{name}Impl"), format!("Simple{name}"), format!("Default{name}"), format!("Linked{name}")];
    let named =
        named.map(|name| class(format!("{package}.{name}"))).into_iter().filter(|it| !it.arguments().is_empty());
    let double = package
        .strip_prefix("org.springframework.core.")
        .map(|area| class(format!("org.springframework.mock.{area}.Mock{name}")));
    named
        .chain(double)
        .find(|class| pool.types.supertypes(&class.erased()).kind == Kind::Class && pool.types.fits(class, interface))
}

fn creations(pool: &ValuePool, request: &ValueRequest, ty: &Type, extra: f64, choices: &mut Vec<Choice>) {
    let info = pool.types.describe(ty);
    for constructor in
        info.constructors.iter().filter(|it| it.parameters.iter().all(|it| it.erased() != ty.erased())).take(limit::FEW)
    {
        let cost = extra + if constructor.parameters.is_empty() { PLAIN_CONSTRUCTOR } else { CONSTRUCTOR };
        let agreeing = reflection::arguments_that_agree(pool, constructor);
        if agreeing.is_empty() {
            calls(pool, request, constructor, cost, ty, |arguments| Expr::new(ty, constructor, arguments), choices);
        }
        for (cost, arguments) in agreeing {
            choices.push(Choice::new(extra + cost, Expr::new(ty, constructor, arguments)).defined(ty));
        }
    }
    let factories = info.statics.iter().filter(|it| {
        it.returns.name() == ty.name()
            && it.parameters.iter().all(|parameter| parameter.erased() != ty.erased())
            && !Topic::Effect.begins(&it.name)
    });
    let mut factories: Vec<_> = factories.collect();
    factories.sort_by_key(|it| {
        (
            !is_usual_factory(&it.name),
            it.parameters.len() != 1,
            it.parameters.iter().any(|parameter| parameter.is("java.util.Optional")),
        )
    });
    for (rank, factory) in factories.into_iter().take(limit::FEW).enumerate() {
        let call = |arguments| Expr::call(Receiver::Static(ty.erased()), factory, arguments);
        let is_good_result = is_success(&factory.name) && factory.parameters.len() == 1;
        let cost = if is_good_result { GOOD_RESULT } else { FACTORY + LATER_FACTORY * rank as f64 };
        calls(pool, request, factory, extra + cost, ty, call, choices);
    }
    choices.extend(built(pool, ty, &[]).map(|choice| choice.plus(extra + BUILDER)));
    for builder in nested_builders(pool, ty).iter().filter(|it| !it.start.parameters.is_empty()).take(limit::FEW) {
        let mut begun = Vec::new();
        calls(pool, request, &builder.start, extra + BUILDER, ty, |arguments| builder.begun(ty, arguments), &mut begun);
        choices.extend(begun.into_iter().map(|it| with_steps(it, &[], Some(&builder.finish))));
    }
}

/// Offers a call with the likeliest arguments.
fn calls(
    pool: &ValuePool,
    request: &ValueRequest,
    method: &Method,
    cost: f64,
    ty: &Type,
    call: impl Fn(Vec<Expr>) -> Expr,
    choices: &mut Vec<Choice>,
) {
    if request.is_deepest() && !method.parameters.is_empty() || method.parameters.len() > PARAMETERS {
        return;
    }
    let mut arguments = Program::default();
    let mut firsts = Vec::new();
    for (index, parameter) in method.parameters.iter().enumerate() {
        let label = method.parameter_names.get(index).unwrap_or(&request.label);
        let Some(first) = pool.first_value(&request.part(parameter, label)) else { return };
        firsts.push(if first.expr.literal().is_some() { first.varied(&arguments) } else { first });
        let var = arguments.fresh_var();
        arguments.elements.extend(
            firsts
                .last()
                .filter(|it| it.expr.literal().is_some())
                .map(|it| Element::Define(stub::Definition::new(var, parameter.clone(), it.expr.clone()))),
        );
    }
    let cost = cost
        + firsts.iter().map(|first| ARGUMENT_WEIGHT * first.cost * first.cost.max(1.0)).sum::<f64>().min(ALL_ARGUMENTS);
    let made = Choice::composed(cost, &firsts.iter().collect::<Vec<_>>(), &call);
    choices.push(if Container::of(ty).is_some() || ty.is_string() { made } else { made.defined(ty) });
}

fn constant_name(expr: &Expr) -> String {
    if let Expr::Field { name, .. } = expr { name.clone() } else { String::new() }
}
