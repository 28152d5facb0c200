//! All that an oracle could check after a probe's act, and what each check would see in another run.

use stub::{
    Call, Container, Expected, Expr, Literal, Method, MockKind, Observation, Receiver, Shape, Type, Value, Var,
};

use super::Aim;
use crate::facts::draft::Draft;
use crate::intent::vocabulary::is_query;
use crate::tuning::limit;
use crate::values::{ValueRequest, rebuilt};

/// Nobody would spell a longer one out.
const LONGEST_TEXT: usize = 400;

#[derive(Clone)]
pub(super) enum Of {
    Result,
    Message,
    Object(Var),
    /// How often the method of this call is called on its mock.
    Count(Call),
    Argument {
        call: Call,
        nth: usize,
        position: usize,
    },
}

#[derive(Clone, Debug)]
enum Step {
    Getter(String),
    /// A getter that is named after no field.
    Derived(String),
    Item(usize),
    Entry(Value),
}

#[derive(Clone)]
pub(super) struct Check {
    pub of: Of,
    path: Vec<Step>,
    /// [`Expr::Unknown`] stands for what it is `of`.
    pub actual: Expr,
    pub ty: Type,
    pub expected: Expected,
}

impl Check {
    pub fn count(call: &Call, run: &Observation) -> Self {
        let expected = Expected::Size(calls_like(call, run).count());
        Self { of: Of::Count(call.clone()), path: Vec::new(), actual: Expr::Unknown, ty: Type::object(), expected }
    }

    pub fn is_of_the_whole(&self) -> bool {
        self.path.is_empty()
    }

    pub fn call(&self) -> Option<&Call> {
        if let Of::Count(call) | Of::Argument { call, .. } = &self.of { Some(call) } else { None }
    }

    /// Whether it would hold in a run of the same program as in the one that it was made from.
    pub fn holds(&self, run: &Observation, own: &Observation) -> bool {
        self.sees(run) == self.sees(own)
    }

    /// Whether it checks what an object computes from its state, and not that state.
    pub fn is_derived(&self) -> bool {
        self.path.iter().any(|it| matches!(it, Step::Derived(_)))
    }

    /// What it looks at. That is alike in another program, whose variables have other numbers.
    pub fn place(&self) -> String {
        let method = self.call().map_or("", |it| &it.method.name);
        let position = if let Of::Argument { position, .. } = self.of { position } else { 0 };
        format!("{:?} {method} {position} {}", std::mem::discriminant(&self.of), self.actual)
    }

    /// Its place, and what it expects there.
    pub fn signature(&self) -> String {
        let plain: Vec<_> = self.expected.exprs().iter().filter(|it| !matches!(it, Expr::Local(_))).collect();
        let size = if let Expected::Size(size) = self.expected { size } else { self.expected.exprs().len() };
        format!("{} {:?} {plain:?} {size}", self.place(), std::mem::discriminant(&self.expected))
    }

    fn sees(&self, run: &Observation) -> Option<String> {
        let act = run.act.as_ref()?;
        let root = match &self.of {
            Of::Count(call) => return Some(calls_like(call, run).count().to_string()),
            Of::Result => &act.result,
            Of::Message => act.message.as_ref()?,
            Of::Object(var) => &act.objects.iter().find(|(it, _)| it == var)?.1,
            Of::Argument { call, nth, position } => {
                act.arguments.get(calls_like(call, run).nth(*nth)?)?.get(*position)?
            }
        };
        self.sees_in(root)
    }

    /// Whether it checks a part of the test's own object that the act has left as it was.
    pub fn is_of_an_input(&self, run: &Observation) -> bool {
        let (Of::Object(var), Some(act)) = (&self.of, &run.act) else { return false };
        act.objects_before.iter().any(|(it, before)| it == var && self.sees_in(before) == self.sees(run))
    }

    fn sees_in(&self, root: &Value) -> Option<String> {
        let value = self.path.iter().try_fold(root, |value, step| match (step, &value.shape) {
            (Step::Getter(name) | Step::Derived(name), Shape::Object(_, parts)) => {
                parts.iter().find(|(it, _)| it == name).map(|it| &it.1)
            }
            (Step::Item(index), Shape::Items(_, items)) => items.get(*index),
            (Step::Entry(key), Shape::Entries(all)) => all.iter().find(|(it, _)| it.shape == key.shape).map(|it| &it.1),
            _ => None,
        })?;
        Some(match (&self.expected, &value.shape) {
            (Expected::Size(_), Shape::Items(_, items)) => items.len().to_string(),
            (Expected::Size(_), Shape::Entries(entries)) => entries.len().to_string(),
            (Expected::Items { is_ordered, .. }, Shape::Items(_, items)) => {
                let mut items: Vec<_> = items.iter().map(identity).collect();
                if !is_ordered {
                    items.sort();
                }
                format!("{items:?}")
            }
            _ => identity(value),
        })
    }
}

/// The positions of the run's calls of that method on that mock.
pub(super) fn calls_like<'r>(call: &'r Call, run: &'r Observation) -> impl Iterator<Item = usize> + 'r {
    (0..run.calls.len()).filter(|at| run.calls[*at].callee() == call.callee())
}

/// Whether a `verify` of it would be sound, and say something of the act.
pub(super) fn can_be_verified(draft: &Draft, call: &Call) -> bool {
    let Some(act) = draft.run.act.as_ref().filter(|it| it.is_alone) else { return false };
    let is_of_the_act = calls_like(call, &draft.run).last().is_none_or(|at| at >= act.calls_before);
    let is_a_getter = call.arguments.is_empty() && !is_command(draft, call);
    !call.mock.is_arguments()
        && !is_a_getter
        && is_of_the_act
        && call.kind == MockKind::Plain
        && !call.is_on_other_thread
}

/// Whether it is made for its effect. How often the code asks a question is its own business.
pub(super) fn is_command(draft: &Draft, call: &Call) -> bool {
    let is_read = call.arguments.is_empty() && !call.method.returns.is_void() && draft.stub_of(call).is_some();
    !is_read && !is_query(&call.method)
}

fn identity(value: &Value) -> String {
    match (&value.shape, name_of(value)) {
        (_, Some(name)) => format!("{name:?}"),
        (Shape::Object(ty, _) | Shape::Mock(ty) | Shape::Items(ty, _), _) => ty.to_string(),
        (shape, _) => format!("{shape:?}"),
    }
}

/// The variable that holds an object.
fn name_of(value: &Value) -> Option<&Expr> {
    let is_an_object = matches!(value.shape, Shape::Object(..) | Shape::Mock(_));
    value.names.iter().find(|it| is_an_object && matches!(it, Expr::Local(_) | Expr::Named(_)))
}

/// The most natural first: of the result, of the objects that the test made, and of the calls.
pub(super) fn of(draft: &Draft, aim: &Aim) -> Vec<Check> {
    let Some(act) = &draft.run.act else { return Vec::new() };
    let mut walk = Walk { draft, aim, of: Of::Message, found: Vec::new() };
    act.message.iter().filter(|it| !it.is_null()).for_each(|it| walk.root(Of::Message, it, &Type::string()));
    match act.thrown() {
        Some(class) => walk.parts_of(Of::Result, &act.result, &class),
        None if aim.returns.is_void() || aim.returns.is("java.lang.Void") => {}
        None => walk.root(Of::Result, &act.result, &aim.returns),
    }
    for (var, object) in &act.objects {
        let declared = draft.program.definition(*var).map(|it| &it.ty);
        declared.into_iter().for_each(|ty| walk.parts_of(Of::Object(*var), object, ty));
    }
    let mut calls: Vec<_> = draft.run.calls.iter().zip(&act.arguments).enumerate().collect();
    calls.retain(|(_, (call, _))| can_be_verified(draft, call));
    calls.sort_by_key(|(_, (call, _))| !call.method.returns.is_void());
    for (at, (call, arguments)) in calls {
        let nth = calls_like(call, &draft.run).take_while(|it| *it < at).count();
        walk.found.extend((nth == 0).then(|| Check::count(call, &draft.run)));
        for (position, argument) in arguments.iter().enumerate() {
            let of = Of::Argument { call: call.clone(), nth, position };
            walk.root(of, argument, &call.method.parameter(position, false));
        }
    }
    walk.found
}

struct Walk<'a, 'd, 'p> {
    draft: &'a Draft<'d, 'p>,
    aim: &'a Aim,
    of: Of,
    found: Vec<Check>,
}

/// How a test gets at a value.
#[derive(Clone)]
struct Access {
    path: Vec<Step>,
    expr: Expr,
    ty: Type,
}

impl Walk<'_, '_, '_> {
    fn root(&mut self, of: Of, value: &Value, ty: &Type) {
        self.of = of;
        self.value(value, Access { path: Vec::new(), expr: Expr::Unknown, ty: ty.bound() });
    }

    fn parts_of(&mut self, of: Of, value: &Value, ty: &Type) {
        self.of = of;
        self.parts(value, Access { path: Vec::new(), expr: Expr::Unknown, ty: ty.bound() });
    }

    fn value(&mut self, value: &Value, access: Access) {
        match self.expected(value, &access.ty) {
            Some(expected) => self.add(access, expected),
            None => self.parts(value, access),
        }
    }

    fn add(&mut self, Access { path, expr, ty }: Access, expected: Expected) {
        self.found.push(Check { of: self.of.clone(), path, actual: expr, ty, expected });
    }

    fn parts(&mut self, value: &Value, access: Access) {
        match &value.shape {
            Shape::Object(class, parts) => {
                // Only the result of an act is worth a cast to its class.
                let is_vague = access.ty.is_object() || access.path.is_empty() && class.arguments().is_empty();
                let lacks = |(name, _): &(String, Value)| self.call(&access, name, Vec::new()).is_none();
                let is_plain = !self.draft.pool.types.describe(class).is_generic;
                let access = if is_vague && is_plain && parts.iter().all(lacks) { access.cast(class) } else { access };
                let info = self.draft.pool.types.describe(class);
                let fields = || info.fields.iter().chain(info.state.iter().map(|(field, _)| field));
                let is_stored = |getter: &str| fields().any(|it| it == getter || *it == Method::property_of(getter));
                let has_state = parts.iter().any(|(name, _)| is_stored(name));
                for (name, part) in parts {
                    let step = if has_state && !is_stored(name) { Step::Derived } else { Step::Getter };
                    if let Some(inner) = self.call(&access, name, Vec::new()) {
                        self.value(part, inner.after(step(name.clone())));
                    }
                }
            }
            Shape::Items(class, items) => self.items(class, items, access),
            Shape::Entries(entries) if self.draft.pool.types.is_a(&access.ty, "java.util.Map") => {
                self.add(access.clone(), Expected::Size(entries.len()));
                for (key, entry) in entries.iter().take(limit::SOME) {
                    let written = self.written(key, &access.ty.argument(0));
                    if let Some(inner) = written.and_then(|it| self.call(&access, "get", vec![it])) {
                        self.value(entry, inner.after(Step::Entry(key.clone())));
                    }
                }
            }
            _ => {}
        }
    }

    fn items(&mut self, class: &Type, items: &[Value], mut access: Access) {
        let is_a = |ty: &Type, class| self.draft.pool.types.is_a(ty, class);
        if access.ty.is("java.util.Optional") {
            let inner = self.call(&access, "get", Vec::new()).zip(items.first());
            return inner.into_iter().for_each(|(inner, item)| self.value(item, inner.after(Step::Item(0))));
        }
        if access.ty.is("java.lang.Iterable") && class.is("java.util.List") {
            access = access.clone().cast(&Type::Class(class.name().into(), access.ty.arguments().to_vec()));
        }
        let is_list = is_a(&access.ty, "java.util.List");
        if !is_a(&access.ty, "java.util.Collection") && !matches!(access.ty, Type::Array(_)) {
            return;
        }
        self.add(access.clone(), Expected::Size(items.len()));
        for (index, item) in items.iter().enumerate().take(limit::FEW) {
            let inner = match items.len() {
                count if is_list && (count == 1 || !self.aim.has_unordered_items) => {
                    self.call(&access, "get", vec![Literal::int(index as i64).into()])
                }
                1 => self.call(&access, "iterator", Vec::new()).and_then(|it| self.call(&it, "next", Vec::new())),
                _ => None,
            };
            inner.into_iter().for_each(|it| self.value(item, it.after(Step::Item(index))));
        }
    }

    fn call(&self, access: &Access, name: &str, arguments: Vec<Expr>) -> Option<Access> {
        let info = matches!(access.ty, Type::Class(..)).then(|| self.draft.pool.types.describe(&access.ty))?;
        let method = info.methods.iter().find(|it| it.name == name && it.parameters.len() == arguments.len())?;
        let expr = Expr::call(Receiver::Value(Box::new(access.expr.clone())), method, arguments);
        Some(Access { path: access.path.clone(), expr, ty: method.returns.bound() })
    }

    /// Nothing, if the test cannot write the value as a whole.
    fn expected(&self, value: &Value, ty: &Type) -> Option<Expected> {
        let Shape::Items(class, items) = &value.shape else {
            let expr = self.written(value, ty)?;
            return Some(if name_of(value).is_some() { Expected::Same(expr) } else { Expected::Equal(expr) });
        };
        let (kind, _) =
            Container::of(class).filter(|_| !class.is("java.util.Collection") && items.len() <= limit::SOME)?;
        let (_, element) = Container::of(ty).filter(|_| kind != Container::Future)?;
        let item = |it: &Value| self.written(it, &element).filter(|it| *it != Expr::NULL);
        let is_ordered = items.len() < 2 || kind != Container::Set && !self.aim.has_unordered_items;
        let items = items.iter().map(item).collect::<Option<_>>().filter(|_| is_ordered || kind != Container::Array)?;
        Some(Expected::Items { kind, element, items, is_ordered })
    }

    fn written(&self, value: &Value, ty: &Type) -> Option<Expr> {
        let (pool, site) = (self.draft.pool, self.draft.pool.model.site_ids().next_back()?);
        match &value.shape {
            Shape::Object(..) | Shape::Mock(_) => name_of(value).cloned(),
            Shape::Literal(Literal::Null) => Some(Expr::NULL),
            // A null that was printed only shows that the test lacks data.
            Shape::Literal(Literal::String(text)) if text.len() > LONGEST_TEXT || text == "null" => None,
            Shape::Literal(_) | Shape::Constant(..) | Shape::Text(..) if value.is_known() => {
                let ty = if ty.is_primitive() { ty.clone() } else { value.ty()? };
                rebuilt(pool, value, &ValueRequest::new(&ty, site, ""))
                    .filter(|it| it.elements.is_empty())
                    .map(|it| it.expr)
            }
            _ => None,
        }
    }
}

impl Access {
    fn after(mut self, step: Step) -> Self {
        self.path.push(step);
        self
    }

    fn cast(self, class: &Type) -> Self {
        Self { expr: Expr::Cast { ty: class.clone(), inner: Box::new(self.expr) }, ty: class.clone(), ..self }
    }
}
