//! Collections, arrays, maps, `Optional`s, futures and publishers around other values.

use stub::{Container, Expr, Method, Receiver, Type, Usage};

use super::{Choice, Want};
use crate::lab::Lab;

impl Choice {
    pub fn container(cost: f64, kind: Container, element: &Type, items: &[&Choice]) -> Choice {
        Choice::composed(cost, items, |items| Expr::Container { kind, element: element.clone(), items, mutable: true })
    }
}

impl Lab<'_> {
    pub(super) fn containers(&self, want: &Want, choices: &mut Vec<Choice>) {
        if want.ty.is("java.util.Map") {
            return self.maps(want, choices);
        }
        let Some((kind, element)) = Container::of(&want.ty) else { return };
        self.failed(want, kind, choices);
        if element.is("java.lang.Void") {
            let null = Choice::new(0.0, Expr::NULL);
            return choices.push(Choice::container(
                0.5,
                kind,
                &element,
                &[&null][..usize::from(kind == Container::Future)],
            ));
        }
        let singular = want.label.strip_suffix('s').unwrap_or(&want.label);
        // A wrapper of one value adds nothing to think about, so it costs no depth.
        let inner = Want { depth: want.depth + usize::from(!kind.holds_one()), ..want.part(&element, singular) };
        for item in self.values(&inner).iter().filter(|item| item.expr != Expr::NULL || kind == Container::Future) {
            choices.push(Choice::container(item.cost + 0.3, kind, &element, &[item]));
        }
        let own =
            self.model.variables(want.site).filter(|it| it.usage <= Usage::Expected && self.fits(&it.ty, &element));
        let own: Vec<_> = own.map(|variable| Choice::new(0.0, Expr::Named(variable.name.clone()))).collect();
        if own.len() > 1 && !kind.holds_one() && !element.is_object() {
            choices.push(Choice::container(
                if element.is_string() { 2.0 } else { 0.8 },
                kind,
                &element,
                &own.iter().collect::<Vec<_>>(),
            ));
        }
        let is_default = want.depth == 0
            && matches!(kind, Container::List | Container::Set | Container::Optional | Container::Stream);
        choices.push(Choice::container(
            if is_default || kind == Container::Future { 3.8 } else { 1.4 },
            kind,
            &element,
            &[],
        ));
    }

    /// A future or a publisher that carries an exception.
    fn failed(&self, want: &Want, kind: Container, choices: &mut Vec<Choice>) {
        let (owner, name) = match kind {
            Container::Future => (Type::class("java.util.concurrent.CompletableFuture"), "failedFuture"),
            Container::Mono | Container::Flux => (want.ty.erased(), "error"),
            _ => return,
        };
        let info = self.describe(&owner);
        let Some(factory) =
            info.statics.iter().find(|it| it.name == name && it.erased == [Type::class("java.lang.Throwable")])
        else {
            return;
        };
        let mut failing =
            Method::new(owner.clone(), want.method.as_ref().unwrap_or(&want.label), Vec::new(), want.ty.clone());
        failing.throws.clone_from(&self.model.exceptions);
        for exception in self.exceptions(&failing, want.site).iter().filter(|it| it.expr.literal().is_none()).take(2) {
            let call = |arguments| Expr::call(Receiver::Static(owner.clone()), factory, arguments);
            choices.push(Choice::composed(self.throw_cost().min(3.5) + exception.cost, &[exception], call));
        }
    }

    fn maps(&self, want: &Want, choices: &mut Vec<Choice>) {
        let (key, value) = (want.ty.argument(0), want.ty.argument(1));
        let map = |parts: Vec<Expr>| {
            let entries = parts.chunks(2).map(|pair| (pair[0].clone(), pair[1].clone())).collect();
            Expr::Map { key: key.clone(), value: value.clone(), entries, mutable: true }
        };
        choices.push(Choice::composed(1.3, &[], map));
        for name in self.values(&want.part(&key, "key")).iter().take(2) {
            for item in self.values(&want.part(&value, "value")).iter().take(2) {
                choices.push(Choice::composed(1.0 + f64::midpoint(name.cost, item.cost), &[name, item], map));
            }
        }
    }
}
