//! Collections, arrays, maps, `Optional`s, futures and publishers around other values.

use std::sync::Arc;

use stub::{Container, Expr, Method, Receiver, Type, Usage};

use super::siblings::{Family, families};
use super::{Choice, ValuePool, ValueRequest, exceptions, throw_cost};
use crate::intent::words::affinity;
use crate::tuning::{cost, limit};

impl Choice {
    pub fn container(cost: f64, kind: Container, element: &Type, items: &[&Choice]) -> Choice {
        Choice::composed(cost, items, |items| Expr::Container { kind, element: element.clone(), items, mutable: true })
    }

    /// A map of that type. The `parts` are its keys and values in turn.
    pub fn map(cost: f64, ty: &Type, parts: &[&Choice]) -> Choice {
        Choice::composed(cost, parts, |parts| {
            let entries = parts.chunks(2).map(|pair| (pair[0].clone(), pair[1].clone())).collect();
            Expr::Map { key: ty.argument(0), value: ty.argument(1), entries, mutable: true }
        })
    }
}

pub(super) fn containers(pool: &ValuePool, request: &ValueRequest, choices: &mut Vec<Choice>) {
    if request.ty.is("java.util.Map") {
        return maps(pool, request, choices);
    }
    let Some((kind, element)) = Container::of(&request.ty) else { return copies(pool, request, choices) };
    // Characters are spelled as a text.
    if request.ty == super::content::characters() {
        return choices.push(Choice::container(cost::LONG_SHOT, kind, &element, &[]));
    }
    failed(pool, request, kind, choices);
    if element.is("java.lang.Void") {
        let null = Choice::of(Expr::NULL);
        return choices.push(Choice::container(
            cost::LIKELY,
            kind,
            &element,
            &[&null][..usize::from(kind == Container::Future)],
        ));
    }
    let singular = request.label.strip_suffix('s').unwrap_or(&request.label);
    // A wrapper of one value adds nothing to think about, so it costs no depth.
    let inner =
        ValueRequest { depth: request.depth + usize::from(!kind.holds_one()), ..request.part(&element, singular) };
    for item in pool.values(&inner).iter().filter(|item| item.expr != Expr::NULL || kind == Container::Future) {
        choices.push(Choice::container(item.cost + cost::SLIGHT, kind, &element, &[item]));
    }
    let own = pool
        .model
        .variables(request.site)
        .filter(|it| it.usage <= Usage::Expected && pool.types.fits(&it.ty, &element));
    let own: Vec<_> = own.map(|variable| Choice::of(Expr::Named(variable.name.clone()))).collect();
    if own.len() > 1 && !kind.holds_one() && !element.is_object() {
        choices.push(Choice::container(
            if element.is_string() { cost::WEAK } else { cost::PROBABLE },
            kind,
            &element,
            &own.iter().collect::<Vec<_>>(),
        ));
    }
    // Objects are told by their type, as above, and may as well be meant for one call each.
    if !kind.holds_one() && inner.is_vague() {
        let is_asked_for = |family: &&Family| affinity(&family.noun, &request.label) >= crate::intent::words::LIKE_NAME;
        for family in families(pool, &element, request.site, Usage::Used).iter().filter(is_asked_for) {
            let members: Vec<_> = family.members.iter().map(|(_, member)| member).collect();
            choices.push(Choice::container(cost::LIKELY, kind, &element, &members));
        }
    }
    let is_default = request.depth == 0
        && matches!(kind, Container::List | Container::Set | Container::Optional | Container::Stream);
    choices.push(Choice::container(
        if is_default || kind == Container::Future { cost::LONG_SHOT } else { cost::GUESS },
        kind,
        &element,
        &[],
    ));
}

/// A collection or a map of a narrower type is a copy of a plain one, as in `new TreeMap<>(Map.of(…))`.
fn copies(pool: &ValuePool, request: &ValueRequest, choices: &mut Vec<Choice>) {
    let Some(class) = class_of_copy(&request.ty) else { return };
    let class = Type::Class(class.into(), request.ty.arguments().to_vec());
    let copies_one = |it: &&Arc<Method>| matches!(&it.erased[..], [only] if only.is("java.util.Map") || only.is("java.util.Collection"));
    let Some(constructor) = pool.types.describe(&class).constructors.iter().find(copies_one).cloned() else { return };
    let plain = Type::Class(constructor.erased[0].name().into(), request.ty.arguments().to_vec());
    let mut contents = Vec::new();
    containers(pool, &ValueRequest { ty: plain, ..request.clone() }, &mut contents);
    let copy = |it: &Choice| Choice::composed(it.cost, &[it], |contents| Expr::new(&class, &constructor, contents));
    choices.extend(contents.iter().map(copy));
}

/// The class for a type of the JDK's collections that is not a [`Container`] or `Map` itself.
pub(super) fn class_of_copy(ty: &Type) -> Option<&str> {
    Some(match ty.name().strip_prefix("java.util.")? {
        "SortedMap" | "NavigableMap" => "java.util.TreeMap",
        "SortedSet" | "NavigableSet" => "java.util.TreeSet",
        "concurrent.ConcurrentMap" => "java.util.concurrent.ConcurrentHashMap",
        "HashMap"
        | "LinkedHashMap"
        | "TreeMap"
        | "concurrent.ConcurrentHashMap"
        | "ArrayList"
        | "LinkedList"
        | "HashSet"
        | "LinkedHashSet"
        | "TreeSet" => ty.name(),
        _ => return None,
    })
}

/// A future or a publisher that carries an exception.
pub(super) fn failed(pool: &ValuePool, request: &ValueRequest, kind: Container, choices: &mut Vec<Choice>) {
    let (owner, name) = match kind {
        Container::Future => (Type::class("java.util.concurrent.CompletableFuture"), "failedFuture"),
        Container::Mono | Container::Flux => (request.ty.erased(), "error"),
        _ => return,
    };
    let info = pool.types.describe(&owner);
    let Some(factory) =
        info.statics.iter().find(|it| it.name == name && it.erased == [Type::class("java.lang.Throwable")])
    else {
        return;
    };
    let mut failing =
        Method::new(owner.clone(), request.method.as_ref().unwrap_or(&request.label), Vec::new(), request.ty.clone());
    // It may carry any exception, and the code's own tests for a class say which matter.
    let named =
        pool.history.classes().into_iter().filter(|it| !it.is_jdk() && pool.types.is_a(it, "java.lang.Throwable"));
    failing.throws = pool.model.exceptions.iter().cloned().chain(named).collect();
    for exception in
        exceptions(pool, &failing, request.site).iter().filter(|it| it.expr.literal().is_none()).take(limit::TWO)
    {
        let call = |arguments| Expr::call(Receiver::Static(owner.clone()), factory, arguments);
        choices.push(Choice::composed(throw_cost(pool).min(cost::LONG_SHOT) + exception.cost, &[exception], call));
    }
}

fn maps(pool: &ValuePool, request: &ValueRequest, choices: &mut Vec<Choice>) {
    let (key, value) = (request.ty.argument(0), request.ty.argument(1));
    choices.push(Choice::map(cost::GUESS, &request.ty, &[]));
    let (keys, values) = [&key, &value].map(|ty| families(pool, ty, request.site, Usage::Expected)).into();
    let pairs = keys.iter().flat_map(|keys| values.iter().map(move |values| (keys, values)));
    // Where either could be the key, the one that is declared first is.
    let is_ahead = |first: &Family, second: &Family| {
        let position = |family: &Family| keys.iter().position(|it| it.noun == family.noun);
        position(second).is_none_or(|second| position(first) < Some(second))
    };
    let entries =
        pairs.filter(|(keys, values)| is_ahead(keys, values)).filter_map(|(keys, values)| paired(keys, values));
    choices.extend(entries.take(limit::TWO).map(|parts| Choice::map(cost::PROBABLE, &request.ty, &parts)));
    for name in pool.values(&request.part(&key, "key")).iter().take(limit::TWO) {
        for item in pool.values(&request.part(&value, "value")).iter().take(limit::TWO) {
            choices.push(Choice::map(cost::FAIR + f64::midpoint(name.cost, item.cost), &request.ty, &[name, item]));
        }
    }
}

/// Each key, followed by the value that has its mark.
fn paired<'f>(keys: &'f Family, values: &'f Family) -> Option<Vec<&'f Choice>> {
    let entry = |(mark, key): &'f (String, Choice)| Some([key, &values.members.iter().find(|(it, _)| it == mark)?.1]);
    Some(keys.members.iter().map(entry).collect::<Option<Vec<_>>>()?.concat())
}
