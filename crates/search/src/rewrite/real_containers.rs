//! A real future, multimap or entry that holds what the stubs of a mocked one return.

use stub::{Container, Expr, Matcher, Reaction, Receiver, SiteId, Type};

use crate::facts::draft::Draft;
use crate::rules::matchers::exact;
use crate::values::{Choice, ValueRequest, with_steps};

/// An interface for several values under one key, its usual class, and the method that adds a value.
const MULTIMAPS: [(&str, &str, &str); 6] = [
    ("com.google.common.collect.Multimap", "com.google.common.collect.ArrayListMultimap", "put"),
    ("com.google.common.collect.ListMultimap", "com.google.common.collect.ArrayListMultimap", "put"),
    ("com.google.common.collect.SetMultimap", "com.google.common.collect.LinkedHashMultimap", "put"),
    ("org.springframework.util.MultiValueMap", "org.springframework.util.LinkedMultiValueMap", "add"),
    ("jakarta.ws.rs.core.MultivaluedMap", "jakarta.ws.rs.core.MultivaluedHashMap", "add"),
    ("javax.ws.rs.core.MultivaluedMap", "javax.ws.rs.core.MultivaluedHashMap", "add"),
];

pub(super) fn real_container(draft: &Draft, mock: &Expr, ty: &Type, site: SiteId) -> Option<Choice> {
    let draft = &with_exact_keys(draft, mock);
    let copied = |value: &Expr| Choice::copied(0.0, &draft.program, value, site);
    let key = || draft.pool.first_value(&ValueRequest::new(ty, site, "key").part(&ty.argument(0), "key"));
    if let Some((Container::Future, item)) = Container::of(ty) {
        let [("get" | "join", _, value)] = answers(draft, mock)?[..] else { return None };
        return Some(Choice::container(0.0, Container::Future, &item, &[&copied(value)]));
    }
    if ty.is("java.util.Map$Entry") {
        let (own, value) = entry(draft, mock)?;
        let class = Type::Class("java.util.AbstractMap$SimpleEntry".into(), ty.arguments().to_vec());
        let constructor =
            draft.pool.types.describe(&class).constructors.iter().find(|it| it.parameters.len() == 2)?.clone();
        let parts = [&own.map(copied).or_else(key)?, &copied(value)];
        return Some(Choice::composed(0.0, &parts, |parts| Expr::new(&class, &constructor, parts)).defined(ty));
    }
    let (_, class, adder) = MULTIMAPS.iter().find(|(interface, ..)| ty.is(interface))?;
    let mut parts = Vec::new();
    for (own, value) in contents(draft, mock)? {
        let values = match value {
            Expr::Container { items, .. } => &items[..],
            _ => std::slice::from_ref(value),
        };
        let key = own.map(copied).or_else(key)?;
        parts.extend(values.iter().flat_map(|value| [key.clone(), copied(value)]));
    }
    filled(draft, ty, class, adder, &parts)
}

/// A stub of the mock that takes any key is for the one that it was asked for.
fn with_exact_keys<'a, 'p>(draft: &Draft<'a, 'p>, mock: &Expr) -> Draft<'a, 'p> {
    let mut keyed = draft.clone();
    for (index, stub) in draft.program.stubs().filter(|(_, it)| it.mock == *mock && it.matchers == [Matcher::Any]) {
        if let Some(call) = draft.run.answered_by(index).next() {
            keyed.program = keyed.program.with_stub(index, |it| it.matchers = exact(draft.pool, call, stub.site));
        }
    }
    keyed
}

/// The method, the matchers and the value of each of the mock's stubs, if all of them return one value.
fn answers<'d>(draft: &'d Draft, mock: &Expr) -> Option<Vec<(&'d str, &'d [Matcher], &'d Expr)>> {
    let stubs = draft.program.stubs().map(|(_, stub)| stub).filter(|stub| stub.mock == *mock);
    let answer = |stub: &'d stub::StubCall| match &stub.reactions[..] {
        [Reaction::Return(value)] => Some((stub.method.name.as_str(), &stub.matchers[..], value)),
        _ => None,
    };
    stubs.map(answer).collect()
}

/// What a mocked multimap holds, each value with its key unless no stub says that.
fn contents<'d>(draft: &'d Draft, mock: &Expr) -> Option<Vec<(Option<&'d Expr>, &'d Expr)>> {
    let mut contents = Vec::new();
    for answer in answers(draft, mock)? {
        match answer {
            ("get" | "getFirst", [Matcher::Eq(key)], value) => contents.push((Some(key), value)),
            ("values", _, Expr::Container { items, .. }) => contents.extend(items.iter().map(|item| (None, item))),
            ("entrySet" | "entries", _, Expr::Container { items, .. }) => {
                contents.extend(items.iter().map(|item| entry(draft, item)).collect::<Option<Vec<_>>>()?);
            }
            ("containsKey" | "size" | "isEmpty", ..) => {}
            _ => return None,
        }
    }
    Some(contents)
}

/// The key and the value of an entry that is mocked, or was built in place of a mock.
fn entry<'d>(draft: &'d Draft, entry: &Expr) -> Option<(Option<&'d Expr>, &'d Expr)> {
    let Expr::Local(var) = entry else { return None };
    if let Expr::New { arguments, .. } = &draft.program.definition(*var)?.init {
        return Some((arguments.first(), arguments.get(1)?));
    }
    let answers = answers(draft, entry)?;
    let of = |getter: &str| answers.iter().find(|(name, ..)| *name == getter).map(|(.., value)| *value);
    Some((of("getKey"), of("getValue")?))
}

/// An object of the class, with the `parts` as its keys and values in turn.
fn filled(draft: &Draft, ty: &Type, class: &str, adder: &str, parts: &[Choice]) -> Option<Choice> {
    let class = Type::Class(class.into(), ty.arguments().to_vec());
    let (info, own) = (draft.pool.types.describe(&class), draft.pool.types.describe(ty));
    let factory = info.statics.iter().find(|it| it.name == "create" && it.parameters.is_empty());
    let empty = factory.map(|it| Expr::call(Receiver::Static(class.erased()), it, Vec::new())).or_else(|| {
        info.constructors.iter().find(|it| it.parameters.is_empty()).map(|it| Expr::new(&class, it, Vec::new()))
    })?;
    let adder = own.methods.iter().find(|it| it.name == adder && it.parameters.len() == 2)?;
    let steps: Vec<_> = parts.chunks(2).map(|pair| (adder, pair)).collect();
    Some(with_steps(Choice::of(empty).defined(ty), &steps, None))
}
