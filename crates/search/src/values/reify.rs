//! Turns a value that a run showed into an expression that yields it.

use stub::{Container, Expr, Literal, Primitive, Program, Receiver, Shape, Type, Usage, Value};

use super::{Choice, Want};
use crate::distance::affinity;
use crate::lab::Lab;

const DAY: i64 = 86_400_000;

impl Lab<'_> {
    /// The ways to write it: by a name, then from scratch.
    pub fn reified(&self, value: &Value, want: &Want) -> Vec<Choice> {
        let named = self.name_for(value, want).map(|name| Choice::new(0.0, name));
        let cost = if named.is_some() { 2.0 } else { 0.0 };
        named.into_iter().chain(self.rebuilt(value, want).map(|choice| choice.plus(cost))).collect()
    }

    /// As [`Lab::reified`], and also as the one item of whatever containers the wanted type is.
    pub fn reified_or_wrapped(&self, value: &Value, want: &Want) -> Vec<Choice> {
        let mut choices = self.reified(value, want);
        if let Some((kind, element)) = Container::of(&want.ty).filter(|_| !value.is_null()) {
            let items = self.reified_or_wrapped(value, &want.part(&element, &want.label));
            choices.extend(items.iter().map(|item| Choice::container(item.cost + 0.2, kind, &element, &[item])));
        }
        choices
    }

    /// The variable or constant that holds it. A small number is too often equal by chance, so its name must fit too.
    pub fn name_for(&self, value: &Value, want: &Want) -> Option<Expr> {
        let is_common = value
            .literal()
            .is_some_and(|it| it.text().len() < 2 || it.number().is_some_and(|number| number.abs() < 3.0));
        let variables = value
            .names
            .iter()
            .filter_map(|name| if let Expr::Named(name) = name { self.model.variable(want.site, name) } else { None });
        let variable = variables
            .filter(|it| self.fits(&it.ty, &want.ty))
            .map(|it| (it, affinity(&it.name, &want.label)))
            .filter(|(it, kinship)| !is_common || *kinship > 0.0 || it.usage != Usage::Unmentioned)
            .min_by(|(a, x), (b, y)| y.total_cmp(x).then(a.usage.cmp(&b.usage)));
        if let Some((variable, _)) = variable {
            return Some(Expr::Named(variable.name.clone()));
        }
        let own = self.model.expressions.iter().chain(&self.model.constants).find(|it| {
            it.constant.is_some()
                && it.constant.as_ref() == value.literal()
                && self.fits(&it.ty, &want.ty)
                && self.model.can_name(want.site, &it.expr)
        });
        let is_fitting = |name: &&Expr| {
            matches!(name, Expr::Field { .. })
                && self.type_of_name(name, &Program::default(), want.site).is_some_and(|ty| self.fits(&ty, &want.ty))
        };
        own.map(|it| it.expr.clone())
            .or_else(|| value.names.iter().find(is_fitting).filter(|_| value.literal().is_none()).cloned())
    }

    pub fn rebuilt(&self, value: &Value, want: &Want) -> Option<Choice> {
        match &value.shape {
            Shape::Literal(Literal::Class(class)) if !self.is_visible(class) => None,
            Shape::Literal(literal) if self.is_near_now(literal) => {
                let offset = literal.text().parse::<i64>().ok()? - self.model.clock;
                let (ty, right) = (
                    Type::Primitive(Primitive::Long),
                    Box::new(Literal::int(offset.abs() / 1000 * 1000 + 1000).into()),
                );
                let sum = Expr::Binary {
                    operator: if offset < 0 { '-' } else { '+' },
                    ty: ty.clone(),
                    left: Box::new(self.now()?),
                    right,
                };
                (want.ty.unboxed() == Some(Primitive::Long) && self.model.clock / offset.abs().max(1) > 100)
                    .then(|| Choice::new(1.0, sum))
            }
            Shape::Literal(literal) => match literal.converted(&want.ty) {
                Some(converted) => Some(Choice::new(
                    if literal.fits(&want.ty) || literal.number().is_some() && !want.ty.is_string() {
                        0.0
                    } else {
                        0.9
                    },
                    converted,
                )),
                None => self.parsed(&want.ty, &literal.text()).filter(|_| *literal != Literal::Null),
            },
            Shape::Constant(ty, name) if self.fits(ty, &want.ty) => {
                Some(Choice::new(0.0, Expr::Field { receiver: Receiver::Static(ty.clone()), name: name.clone() }))
            }
            Shape::Text(ty, text) if self.fits(ty, &want.ty) => self.parsed(ty, text),
            Shape::Constant(_, text) | Shape::Text(_, text) => {
                self.rebuilt(&Literal::String(text.clone()).into(), want).map(|it| it.plus(1.0))
            }
            Shape::Items(ty, items) => {
                let (kind, element) =
                    Container::of(&want.ty).or_else(|| Container::of(ty).filter(|_| want.ty.is_object()))?;
                let items: Vec<_> =
                    items.iter().map(|item| self.part(item, want, &element, &want.label)).collect::<Option<_>>()?;
                (items.len() <= 1 || !kind.holds_one())
                    .then(|| Choice::container(0.0, kind, &element, &items.iter().collect::<Vec<_>>()))
            }
            Shape::Entries(entries) if want.ty.is("java.util.Map") || want.ty.is_object() => {
                let (key, item) = (want.ty.argument(0), want.ty.argument(1));
                let parts = entries
                    .iter()
                    .flat_map(|(k, v)| [self.part(k, want, &key, "key"), self.part(v, want, &item, "value")]);
                let parts: Vec<_> = parts.collect::<Option<_>>()?;
                Some(Choice::composed(0.0, &parts.iter().collect::<Vec<_>>(), |parts| {
                    let entries = parts.chunks(2).map(|pair| (pair[0].clone(), pair[1].clone())).collect();
                    Expr::Map { key, value: item, entries, mutable: true }
                }))
            }
            Shape::Object(ty, fields) if !fields.is_empty() && self.fits(ty, &want.ty) => {
                self.rebuilt_object(ty, fields, want)
            }
            _ => None,
        }
    }

    /// Whether it is the current time, in milliseconds or seconds, and not a number of the test's own.
    pub fn is_near_now(&self, literal: &Literal) -> bool {
        let near = |number: i64| {
            number.abs_diff(self.model.clock) < DAY as u64
                || number.abs_diff(self.model.clock / 1000) < (DAY / 1000) as u64
        };
        let text = literal.text();
        let mut numbers = text
            .split(|it: char| !it.is_ascii_digit())
            .filter(|digits| digits.len() >= 10)
            .filter_map(|digits| digits.parse().ok());
        numbers.any(near) && self.model.expressions.iter().all(|own| own.expr.literal() != Some(literal))
    }

    fn part(&self, value: &Value, whole: &Want, ty: &Type, label: &str) -> Option<Choice> {
        self.reified(value, &whole.part(ty, label)).into_iter().next()
    }

    fn rebuilt_object(&self, ty: &Type, fields: &[(String, Value)], want: &Want) -> Option<Choice> {
        let info = self.describe(ty);
        let type_of = |name: &str| {
            let parameter = info
                .constructors
                .iter()
                .find_map(|it| it.parameters.get(it.parameter_names.iter().position(|it| it == name)?));
            parameter.or_else(|| {
                info.methods.iter().find(|it| it.parameters.is_empty() && it.property() == name).map(|it| &it.returns)
            })
        };
        let is_set =
            |value: &Value| value.literal().is_none_or(|it| it.ty().is_some_and(|ty| *it != Literal::default_of(&ty)));
        let properties = fields.iter().filter(|(_, value)| is_set(value));
        let properties: Vec<_> = properties
            .filter_map(|(name, value)| Some((name.clone(), self.part(value, want, type_of(name)?, name)?)))
            .collect();
        self.with_properties(want, ty, &properties).map(|choice| choice.plus(0.6))
    }

    /// A value class of the JDK, or an enum's constant, from its text.
    fn parsed(&self, ty: &Type, text: &str) -> Option<Choice> {
        if !matches!(ty, Type::Class(..))
            || ty.unboxed().is_some()
            || Container::of(ty).is_some()
            || self.is_near_now(&Literal::String(text.into()))
        {
            return None;
        }
        let info = self.describe(ty);
        let is_named = |expr: &Expr| matches!(expr, Expr::Field { name, .. } if name.eq_ignore_ascii_case(text));
        if let Some(constant) = info.constants.iter().find(|constant| is_named(&constant.expr)) {
            return Some(Choice::new(0.3, constant.expr.clone()));
        }
        if !ty.is_jdk() || ty.name().starts_with("java.io.") || info.kind == stub::Kind::Enum {
            return None;
        }
        if self.is_a(ty, "java.util.Date") {
            let constructor =
                info.constructors.iter().find(|it| it.parameters == [Type::Primitive(Primitive::Long)])?;
            return Some(Choice::new(
                0.0,
                Expr::new(ty, constructor, vec![Literal::Integer(Primitive::Long, text.parse().ok()?).into()]),
            ));
        }
        let takes_text = |it: &&std::sync::Arc<stub::Method>| matches!(&it.parameters[..], [only] if only.is_string() || only.is("java.lang.CharSequence"));
        let factory = info
            .statics
            .iter()
            .filter(takes_text)
            .find(|it| ["parse", "fromString", "create", "of"].contains(&it.name.as_str()));
        let by_factory = factory.map(|it| Expr::call(Receiver::Static(ty.erased()), it, vec![Expr::string(text)]));
        let is_value = ty.name().starts_with("java.math.") || ty.is("java.net.URL");
        let by_constructor = || {
            info.constructors
                .iter()
                .find(takes_text)
                .filter(|_| is_value)
                .map(|it| Expr::new(ty, it, vec![Expr::string(text)]))
        };
        by_factory.or_else(by_constructor).map(|expr| Choice::new(0.0, expr))
    }
}
