//! Goes through the parts of all that a probe's act has left, and lists the checks that a test could write of them.

use stub::{Container, Expected, Expr, Literal, Method, Receiver, Shape, Type, Value};

use super::Aim;
use super::checks::{Check, Of, Step, calls_like, can_be_verified, changes_something, name_of, part};
use crate::facts::draft::Draft;
use crate::tuning::limit;
use crate::values::{ValueRequest, rebuilt};

/// Nobody would spell a longer one out.
const LONGEST_TEXT: usize = 400;

/// The most natural first: of the result, of the objects that the test made, and of the calls.
pub(super) fn checks(draft: &Draft, aim: &Aim) -> Vec<Check> {
    let Some(act) = &draft.run.act else { return Vec::new() };
    let mut walk = Walk { draft, aim, of: Of::Message, found: Vec::new() };
    act.message.iter().filter(|it| !it.is_null()).for_each(|it| walk.root(Of::Message, it, &Type::string()));
    match act.thrown() {
        Some(class) => walk.parts_of(Of::Result, &act.result, &class),
        None if aim.returns.is_void() || aim.returns.is("java.lang.Void") => {}
        None => walk.root(Of::Result, &act.result, &aim.returns),
    }
    let mut calls: Vec<_> = draft.run.calls.iter().zip(&act.arguments).enumerate().collect();
    // What a refused act had asked or begun matters only if it has passed something on.
    calls.retain(|(_, (call, _))| can_be_verified(draft, call) && (!act.has_thrown || changes_something(call)));
    for (var, object) in act.objects.iter().filter(|_| !act.has_thrown || !calls.is_empty()) {
        let declared = draft.program.definition(*var).map(|it| &it.ty);
        declared.into_iter().for_each(|ty| walk.parts_of(Of::Object(*var, ty.clone()), object, ty));
    }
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
        self.found.push(Check { of: self.of.clone(), path, actual: expr, ty, expected, each: None });
    }

    fn parts(&mut self, value: &Value, access: Access) {
        match &value.shape {
            Shape::Object(class, parts) => {
                // Only the result of an act is worth a cast to its class.
                let is_vague = access.ty.is_object() || access.path.is_empty() && class.arguments().is_empty();
                let lacks = |(name, _): &(String, Value)| self.call(&access, name, Vec::new()).is_none();
                let info = self.draft.pool.types.describe(class);
                let is_plain = !info.is_generic;
                let access = if is_vague && is_plain && parts.iter().all(lacks) { access.cast(class) } else { access };
                let fields = || info.fields.iter().chain(info.state.iter().map(|(field, _)| field));
                // `getStatusCode` stands for a field `status`, unless a getter is nearer to that name.
                let getter_of = |field: &String| {
                    let getters = parts.iter().map(|(name, _)| name);
                    getters
                        .filter(|it| *it == field || Method::property_of(it).starts_with(field))
                        .min_by_key(|it| it.len())
                };
                let stored: Vec<_> = fields().filter_map(getter_of).collect();
                for (name, part) in parts {
                    let step = if !stored.is_empty() && !stored.contains(&name) { Step::Derived } else { Step::Getter };
                    if let Some(inner) = self.call(&access, name, Vec::new()) {
                        self.value(part, inner.after(step(name.clone())));
                    }
                }
            }
            Shape::Items(class, items) => self.items(class, items, access),
            Shape::Entries(entries) if self.draft.pool.types.is_a(&access.ty, "java.util.Map") => {
                self.add(access.clone(), Expected::Size(entries.len()));
                let mut entries: Vec<_> = entries.iter().collect();
                entries.sort_by_key(|(key, _)| format!("{:?}", key.shape));
                for (key, entry) in entries.into_iter().take(limit::SOME) {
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
        if access.ty.is("java.lang.Iterable") && !class.is("java.util.Collection") {
            access = access.clone().cast(&Type::Class(class.name().into(), access.ty.arguments().to_vec()));
        }
        let is_list = is_a(&access.ty, "java.util.List");
        if !is_a(&access.ty, "java.util.Collection") && !matches!(access.ty, Type::Array(_)) {
            return;
        }
        self.add(access.clone(), Expected::Size(items.len()));
        if items.len() > 1 && (!is_list || self.aim.has_unordered_items) {
            return self.unordered(items, &access);
        }
        for (index, item) in items.iter().enumerate().take(limit::FEW) {
            let inner = match is_list {
                true => self.call(&access, "get", vec![Literal::int(index as i64).into()]),
                false => self.call(&access, "iterator", Vec::new()).and_then(|it| self.call(&it, "next", Vec::new())),
            };
            inner.into_iter().for_each(|it| self.value(item, it.after(Step::Item(index))));
        }
    }

    /// Objects in no set order are known by each property that tells them apart.
    fn unordered(&mut self, items: &[Value], access: &Access) {
        let (class, Shape::Object(_, parts)) = (access.ty.argument(0), &items[0].shape) else { return };
        let info = self.draft.pool.types.describe(&class);
        for (name, _) in parts.iter().filter(|_| items.len() <= limit::SOME && !info.is_generic) {
            let Some(getter) = info.methods.iter().find(|it| it.name == *name && it.parameters.is_empty()) else {
                continue;
            };
            let element = getter.returns.bound().boxed();
            let written = |item: &Value| self.written(part(item, name)?, &element).filter(|it| *it != Expr::NULL);
            let Some(mut values) = items.iter().map(written).collect::<Option<Vec<_>>>() else { continue };
            values.sort_by_key(Expr::to_string);
            if values.windows(2).all(|it| it[0] != it[1]) {
                self.add(
                    access.clone(),
                    Expected::Items { kind: Container::Set, element, items: values, is_ordered: false },
                );
                self.found.last_mut().into_iter().for_each(|it| it.each = Some(getter.clone()));
            }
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
