//! Where several parameters have become one object, builds that object from the arguments that the user wrote.

use std::sync::Arc;

use stub::{ExistingStub, Expr, Matcher, Method, Parameter, Receiver, Shape, Type, Value, places};

use crate::facts::existing::as_meant;
use crate::values::{ValuePool, ValueRequest, builder_of, reified};

/// A new instance of the requested type that holds every exact one of the old arguments at these `positions`, of which
/// there must be one. Its other parts are those of the object that the code passed, if that was `seen`.
pub(super) fn gathered(
    pool: &ValuePool,
    old: &ExistingStub,
    positions: &[usize],
    request: &ValueRequest,
    seen: Option<&Value>,
) -> Option<Expr> {
    let matcher = |position: &usize| as_meant(&old.arguments[*position].0);
    let exact = |at: &usize| if let Matcher::Eq(expr) = matcher(at) { Some((*at, expr)) } else { None };
    let given: Vec<_> = positions.iter().filter_map(exact).collect();
    let is_checked_otherwise = positions.iter().any(|it| matches!(matcher(it), Matcher::Opaque(_)));
    if given.is_empty() || is_checked_otherwise || request.ty.is_jdk() {
        return None;
    }
    let fields = match seen.map(|value| &value.shape) {
        Some(Shape::Object(_, fields)) => &fields[..],
        _ => &[],
    };
    let gathering = Gathering { pool, old, positions, given, request, fields };
    let constructors = &pool.types.describe(&request.ty).constructors;
    constructors.iter().find_map(|it| gathering.by_constructor(it)).or_else(|| gathering.by_builder())
}

struct Gathering<'a, 'p> {
    pool: &'a ValuePool<'p>,
    old: &'a ExistingStub,
    positions: &'a [usize],
    /// The exact arguments, with their positions.
    given: Vec<(usize, Expr)>,
    request: &'a ValueRequest,
    /// Those of the object that the code passed.
    fields: &'a [(String, Value)],
}

impl Gathering<'_, '_> {
    fn by_constructor(&self, constructor: &Arc<Method>) -> Option<Expr> {
        let name = |index| constructor.parameter_names.get(index).cloned().unwrap_or_default();
        let parts: Vec<_> = constructor.parameters.iter().enumerate().map(|(at, ty)| (name(at), ty.clone())).collect();
        let arguments = self.values(&parts)?.into_iter().collect::<Option<_>>()?;
        Some(Expr::new(&self.request.ty, constructor, arguments))
    }

    fn by_builder(&self) -> Option<Expr> {
        let builder = builder_of(self.pool, &self.request.ty)?;
        let field = |step: &Method| builder.info.fields.iter().position(|it| *it == step.property());
        let mut steps: Vec<_> = builder.info.methods.iter().filter(|it| it.parameters.len() == 1).collect();
        steps.retain(|it| it.returns.name() == builder.start.returns.name() && field(it).is_some());
        steps.sort_by_key(|it| field(it));
        let parts: Vec<_> = steps.iter().map(|it| (it.property(), it.parameter(0, false))).collect();
        let mut chain = builder.begun(&self.request.ty, Vec::new());
        for (step, value) in steps.into_iter().zip(self.values(&parts)?) {
            if let Some(value) = value.filter(|it| *it != Expr::NULL) {
                chain = Expr::call(Receiver::Value(Box::new(chain)), step, vec![value]);
            }
        }
        Some(Expr::call(Receiver::Value(Box::new(chain)), &builder.finish, Vec::new()))
    }

    /// A value for each named part, as far as there is one. An old argument goes where its parameter went or, if the
    /// names are not known, keeps its order among those of its type. Nothing, if one is left over.
    fn values(&self, parts: &[(String, Type)]) -> Option<Vec<Option<Expr>>> {
        let Self { pool, old, fields, .. } = *self;
        let declared = old.succession.as_ref().filter(|it| it.has_names()).map(|succession| {
            let was: Vec<_> = self.positions.iter().map(|at| succession.was.parameters[*at].clone()).collect();
            places(&was, &Vec::from_iter(parts.iter().map(|(name, ty)| Parameter::new(name, ty))))
        });
        let mut left = self.given.clone();
        let value = |(index, (name, ty)): (usize, &(String, Type))| {
            let by_position = || fields.get(index).filter(|_| fields.len() == parts.len());
            let seen = fields.iter().find(|(field, _)| field == name).or_else(by_position).map(|(_, value)| value);
            let fits = |(at, expr): &(usize, Expr)| {
                pool.types.fits(&old.arguments[*at].1, ty)
                    || expr.literal().is_some_and(|it| it.converted(ty).is_some() && !ty.is_string())
            };
            let taken = match &declared {
                Some(places) => {
                    let source = places.iter().position(|it| *it == Some(index)).map(|at| self.positions[at]);
                    left.iter().position(|it| Some(it.0) == source && (fits(it) || it.1 == Expr::NULL))
                }
                None => left.iter().position(fits).filter(|at| seen.is_none_or(|it| may_equal(pool, &left[*at].1, it))),
            };
            taken.map(|at| left.remove(at).1).or_else(|| {
                let choices = reified(pool, seen?, &self.request.part(ty, name));
                choices.into_iter().find(|it| it.elements.is_empty()).map(|it| it.expr)
            })
        };
        let values = parts.iter().enumerate().map(value).collect();
        left.is_empty().then_some(values)
    }
}

/// The matcher for an object that equals this one: field by field, if its class has no `equals`.
pub(super) fn equal_to(pool: &ValuePool, object: Expr, ty: &Type) -> Matcher {
    if pool.types.describe(ty).has_equals {
        return Matcher::Eq(object);
    }
    let (owner, excluded) = (Type::class("org.mockito.ArgumentMatchers"), Type::Array(Type::string().into()));
    let method =
        Method { varargs: true, ..Method::new(owner.clone(), "refEq", vec![Type::object(), excluded], Type::object()) };
    Matcher::Written(Expr::Call {
        receiver: Receiver::Static(owner),
        method: Arc::new(method),
        arguments: vec![object],
        spread: true,
    })
}

/// False only if both are literals, and differ.
fn may_equal(pool: &ValuePool, expr: &Expr, part: &Value) -> bool {
    let held = if let Expr::Named(name) = expr { pool.history.value_of(name) } else { None };
    let literal = expr.literal().or(held.as_ref().and_then(Value::literal));
    literal.zip(part.literal()).is_none_or(|(written, seen)| written.text() == seen.text())
}
