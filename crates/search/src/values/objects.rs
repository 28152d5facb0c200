//! Objects: constants, the test's helpers, constructors, factories and builders, and mocks made on demand.

use std::sync::Arc;

use stub::{Element, Expr, Kind, Method, Program, Receiver, Shape, Step, Type, Value};

use super::{Choice, Want};
use crate::lab::Lab;

/// Making one of these, or a mere guess at its arguments, could touch the world. They are only ever mocked.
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
const EFFECTFUL_VERBS: [&str; 10] =
    ["open", "start", "connect", "delete", "exec", "run", "write", "load", "main", "launch"];

/// The JDK's value classes, each with a text that it can be parsed from.
const SAMPLES: [(&str, &str); 16] = [
    ("java.math.BigDecimal", "1"),
    ("java.math.BigInteger", "1"),
    ("java.time.Duration", "PT1S"),
    ("java.time.Instant", "2020-01-01T00:00:00Z"),
    ("java.time.LocalDate", "2020-01-01"),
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

/// The method of `methods` that gives a property its value.
pub(crate) fn setter_for<'m>(methods: &'m [Arc<Method>], property: &str) -> Option<&'m Arc<Method>> {
    let setters = methods
        .iter()
        .filter(|it| it.parameters.len() == 1 && !it.varargs && it.property().eq_ignore_ascii_case(property));
    setters
        .filter(|it| !it.name.starts_with("get") && !it.name.starts_with("with"))
        .min_by_key(|it| !it.name.starts_with("set"))
}

impl Lab<'_> {
    pub(super) fn objects(&self, want: &Want, choices: &mut Vec<Choice>) {
        let ty = &want.ty;
        if let Some((_, text)) = SAMPLES.iter().find(|(class, _)| ty.is(class)) {
            let sample = Value { shape: Shape::Text(ty.clone(), (*text).to_owned()), names: Vec::new() };
            return choices.extend(self.rebuilt(&sample, want).map(|choice| choice.plus(1.5)));
        }
        if ty.is_object() || ty.is("java.lang.Class") || !self.is_visible(ty) {
            return;
        }
        let info = self.describe(ty);
        for (rank, constant) in info.constants.iter().enumerate() {
            let hinted = crate::distance::affinity(&self.scene.title, &constant_name(&constant.expr));
            choices.push(Choice::new(
                if info.kind == Kind::Enum { 1.2 } else { 2.6 } + 0.1 * rank as f64 - hinted,
                constant.expr.clone(),
            ));
        }
        if info.kind == Kind::Enum {
            return;
        }
        choices.push(Choice::new(2.5, Expr::Mock(ty.erased())).defined(ty));
        if EFFECTFUL.iter().any(|prefix| ty.name().starts_with(prefix)) {
            return;
        }
        for helper in
            self.scene.helpers.iter().filter(|it| !it.returns.bound().is_object() && self.fits(&it.returns, ty))
        {
            self.calls(
                want,
                helper,
                2.1,
                &helper.returns,
                |arguments| Expr::call(Receiver::Test, helper, arguments),
                choices,
            );
        }
        for variable in self.scene.variables(want.site).filter(|it| it.ty == *ty && want.depth < 2).take(2) {
            for wither in info.methods.iter().filter(|it| it.name.starts_with("with") && it.returns == *ty).take(5) {
                let original = Receiver::Value(Box::new(Expr::Named(variable.name.clone())));
                self.calls(want, wither, 2.4, ty, |arguments| Expr::call(original.clone(), wither, arguments), choices);
            }
        }
        self.creations(want, ty, 0.0, choices);
        for subtype in info.subtypes.iter().take(3).filter(|_| want.depth < 2 && ty.arguments().is_empty()) {
            self.creations(want, subtype, 1.0, choices);
        }
    }

    fn creations(&self, want: &Want, ty: &Type, extra: f64, choices: &mut Vec<Choice>) {
        let info = self.describe(ty);
        for constructor in
            info.constructors.iter().filter(|it| it.parameters.iter().all(|it| it.erased() != ty.erased())).take(4)
        {
            let cost = extra + if constructor.parameters.is_empty() { 2.0 } else { 2.2 };
            self.calls(want, constructor, cost, ty, |arguments| new(ty, constructor, arguments), choices);
        }
        let factories = info.statics.iter().filter(|it| {
            it.returns.name() == ty.name()
                && it.parameters.iter().all(|parameter| parameter.erased() != ty.erased())
                && !EFFECTFUL_VERBS.iter().any(|verb| it.name.starts_with(verb))
        });
        let mut factories: Vec<_> = factories.collect();
        factories.sort_by_key(|it| {
            (
                !["of", "just", "ok", "success", "valueOf", "create", "build"].contains(&it.name.as_str()),
                it.parameters.len() != 1,
            )
        });
        for (rank, factory) in factories.into_iter().take(4).enumerate() {
            let call = |arguments| Expr::call(Receiver::Static(ty.erased()), factory, arguments);
            self.calls(want, factory, extra + 2.3 + 0.3 * rank as f64, ty, call, choices);
        }
        choices.extend(self.built(ty, &[]).map(|choice| choice.plus(extra + 2.15)));
    }

    /// Offers a call with the likeliest arguments, and with others for a lone parameter.
    fn calls(
        &self,
        want: &Want,
        method: &Method,
        cost: f64,
        ty: &Type,
        call: impl Fn(Vec<Expr>) -> Expr,
        choices: &mut Vec<Choice>,
    ) {
        if want.depth >= 3 && !method.parameters.is_empty() || method.parameters.len() > 16 {
            return;
        }
        let mut arguments = Program::default();
        let mut firsts = Vec::new();
        for (index, parameter) in method.parameters.iter().enumerate() {
            let label = method.parameter_names.get(index).unwrap_or(&want.label);
            let Some(first) = self.first_value(&want.part(parameter, label)) else { return };
            firsts.push(if first.expr.literal().is_some() { first.varied(&arguments) } else { first });
            let var = arguments.fresh_var();
            arguments.elements.extend(
                firsts
                    .last()
                    .filter(|it| it.expr.literal().is_some())
                    .map(|it| Element::Define(stub::Definition::new(var, parameter.clone(), it.expr.clone()))),
            );
        }
        let cost = cost + firsts.iter().map(|first| 0.08 * first.cost * first.cost.max(1.0)).sum::<f64>().min(2.0);
        choices.push(Choice::composed(cost, &firsts.iter().collect::<Vec<_>>(), &call).defined(ty));
    }

    /// An object of the type with these properties: through a constructor that names them, setters, or a builder.
    pub(crate) fn with_properties(&self, want: &Want, ty: &Type, properties: &[(String, Choice)]) -> Option<Choice> {
        let info = self.describe(ty);
        let value =
            |name: &str| properties.iter().find(|(property, _)| property.eq_ignore_ascii_case(name)).map(|(_, it)| it);
        let by_constructor = info.constructors.iter().filter_map(|constructor| {
            let rest = properties
                .iter()
                .filter(|(name, _)| !constructor.parameter_names.iter().any(|it| it.eq_ignore_ascii_case(name)));
            let setters: Vec<_> =
                rest.map(|(name, value)| Some((setter_for(&info.methods, name)?, value))).collect::<Option<_>>()?;
            let unknown = constructor.parameters.len() + setters.len() - properties.len();
            Some((2 * unknown + setters.len(), constructor, setters))
        });
        let Some((_, constructor, setters)) = by_constructor.min_by_key(|(cost, ..)| *cost) else {
            return [ty].into_iter().chain(&info.subtypes).find_map(|ty| self.built(ty, properties));
        };
        let arguments = constructor.parameters.iter().enumerate().map(|(index, parameter)| {
            let name = constructor.parameter_names.get(index).map_or("value", String::as_str);
            let filler = || match parameter.is_string() {
                true => self.first_value(&want.part(parameter, name)),
                false => Some(Choice::new(0.0, stub::Literal::default_of(parameter))),
            };
            value(name).cloned().or_else(filler)
        });
        let arguments: Vec<_> = arguments.collect::<Option<_>>()?;
        let object =
            Choice::composed(0.0, &arguments.iter().collect::<Vec<_>>(), |arguments| new(ty, constructor, arguments));
        Some(with_steps(object.defined(ty), &setters, None))
    }

    fn built(&self, ty: &Type, properties: &[(String, Choice)]) -> Option<Choice> {
        self.describe(ty)
            .statics
            .iter()
            .filter(|it| it.parameters.is_empty() && it.name.to_lowercase().ends_with("builder"))
            .find_map(|start| {
                let builder = self.describe(&start.returns);
                let finish = builder.methods.iter().find(|it| it.name == "build" && it.parameters.is_empty())?;
                let step = |name: &str| {
                    setter_for(&builder.methods, name)
                        .or_else(|| builder.methods.iter().find(|it| it.parameters.len() == 1 && it.property() == name))
                };
                let steps: Vec<_> =
                    properties.iter().map(|(name, value)| Some((step(name)?, value))).collect::<Option<_>>()?;
                let begun = Choice::new(0.0, Expr::call(Receiver::Static(ty.erased()), start, Vec::new()));
                Some(with_steps(begun.defined(ty), &steps, Some(finish)))
            })
    }
}

pub(super) fn new(ty: &Type, constructor: &Arc<Method>, arguments: Vec<Expr>) -> Expr {
    Expr::New { ty: ty.clone(), method: constructor.clone(), arguments, spread: false }
}

fn with_steps(object: Choice, steps: &[(&Arc<Method>, &Choice)], finish: Option<&Arc<Method>>) -> Choice {
    let Expr::Local(var) = object.expr else { return object };
    let mut program = Program::of(object.elements);
    let steps = steps
        .iter()
        .map(|(method, value)| Step { method: (*method).clone(), arguments: vec![value.add_to(&mut program)] })
        .collect();
    let program =
        program.with_definition(var, |definition| (definition.steps, definition.finish) = (steps, finish.cloned()));
    Choice { elements: program.elements, ..object }
}

fn constant_name(expr: &Expr) -> String {
    if let Expr::Field { name, .. } = expr { name.clone() } else { String::new() }
}
