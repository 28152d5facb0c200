//! Objects: constants, the test's helpers, constructors, factories and builders, and mocks made on demand.

use stub::{Element, Expr, Kind, Method, Program, Receiver, Shape, Type, Value};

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

impl Lab<'_> {
    pub(super) fn objects(&self, want: &Want, choices: &mut Vec<Choice>) {
        let ty = &want.ty;
        if let Some((_, text)) = SAMPLES.iter().find(|(class, _)| ty.is(class)) {
            let sample = Value::from(Shape::Text(ty.clone(), (*text).to_owned()));
            return choices.extend(self.rebuilt(&sample, want).map(|choice| choice.plus(1.5)));
        }
        if ty.is_object() || ty.is("java.lang.Class") || !self.is_visible(ty) {
            return;
        }
        let info = self.describe(ty);
        for (rank, constant) in info.constants.iter().enumerate() {
            let hinted = crate::distance::affinity(&self.model.title, &constant_name(&constant.expr));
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
            self.model.helpers.iter().filter(|it| !it.returns.bound().is_object() && self.fits(&it.returns, ty))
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
        for variable in self.model.variables(want.site).filter(|it| it.ty == *ty && want.depth < 2).take(2) {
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
            self.calls(want, constructor, cost, ty, |arguments| Expr::new(ty, constructor, arguments), choices);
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

    /// Offers a call with the likeliest arguments.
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
}

fn constant_name(expr: &Expr) -> String {
    if let Expr::Field { name, .. } = expr { name.clone() } else { String::new() }
}
