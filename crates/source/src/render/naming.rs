//! What a new local is called: for what it holds, and never for a method or by a number.

use stub::{Container, Definition, Element, Expr, Literal, Program, Reaction, Receiver, Type};

const ORDINALS: [&str; 8] = ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth"];
/// With more letters, a declaration seldom fits on its line.
const LONG_NAME: usize = 30;

/// The names that would suit a definition, the best first. The `results` are the locals that the test declares later.
pub(super) fn wishes(program: &Program, definition: &Definition, declares_all: bool, results: &[&str]) -> Vec<String> {
    let plain = name_for(&definition.ty);
    let is_declared = |it: &Definition| {
        declares_all
            || is_a_listed_helper_call(program, it)
            || it.var == definition.var
            || !it.steps.is_empty()
            || program.use_count(it.var) > 1
    };
    let alike: Vec<_> = program.definitions().filter(|it| name_for(&it.ty) == plain && is_declared(it)).collect();
    let by_use = property_holding(program, &Expr::Local(definition.var)).filter(|name| *name != plain);
    let by_trait = distinction(definition, &alike).map(|word| one_of_several(&word, &plain));
    let position = alike.iter().position(|it| it.var == definition.var).and_then(|index| ORDINALS.get(index));
    let is_marked = |other: &&Definition| other.var == definition.var || distinction(other, &alike).is_some();
    let by_position = position.map(|ordinal| one_of_several(ordinal, &plain)).filter(|_| !alike.iter().all(is_marked));
    let own = if alike.len() == 1 { [None, Some(plain.clone()), by_use] } else { [by_trait, by_use, by_position] };
    // The plain name may be that of the act's result.
    let beside = match definition.init {
        Expr::Mock(_) => Some(qualified("mock", &plain)),
        _ => results.contains(&plain.as_str()).then(|| qualified("expected", &plain)),
    };
    let as_text = definition.name.iter().filter(|_| definition.ty.is_string()).map(|name| qualified("expected", name));
    definition
        .name
        .iter()
        .cloned()
        .chain(as_text)
        .chain(own.into_iter().flatten())
        .chain([plain])
        .chain(beside)
        .collect()
}

/// The items of a list that come from a helper stand side by side, where a reader can compare them.
pub(super) fn is_a_listed_helper_call(program: &Program, definition: &Definition) -> bool {
    let own = Expr::Local(definition.var);
    let lists_it =
        |expr: &Expr| matches!(expr, Expr::Container { items, .. } if items.len() > 1 && items.contains(&own));
    definition.init.contains(|it| matches!(it, Expr::Call { receiver: Receiver::Test, .. }))
        && program.elements.iter().flat_map(Element::exprs).any(|expr| expr.contains(lists_it))
}

/// The property that a setter or a stubbed getter gives this value.
fn property_holding(program: &Program, value: &Expr) -> Option<String> {
    let steps = program.definitions().flat_map(|it| &it.steps).filter(|step| step.arguments == [value.clone()]);
    let getters = program
        .stubs()
        .map(|(_, stub)| stub)
        .filter(|it| it.matchers.is_empty() && it.reactions == [Reaction::Return(value.clone())]);
    let methods = steps.map(|step| &step.method).chain(getters.map(|stub| &stub.method));
    methods.map(|method| method.property()).find(|name| is_noun(name))
}

/// The enum's constant, or the property that is true, which only this one of the definitions has.
fn distinction(definition: &Definition, alike: &[&Definition]) -> Option<String> {
    let own = traits(definition);
    own.into_iter().find(|word| alike.iter().all(|other| other.var == definition.var || !traits(other).contains(word)))
}

fn traits(definition: &Definition) -> Vec<String> {
    let constant = |value: &Expr, ty: Type| {
        let Expr::Field { name, .. } = value else { return None };
        let words = Some(name.to_lowercase()).filter(|_| !ty.boxed().is_jdk())?;
        words.split('_').map(str::to_owned).reduce(|start, word| qualified(&start, &word))
    };
    let set = definition.steps.iter().filter_map(|step| match &step.arguments[..] {
        [Expr::Literal(Literal::Boolean(true))] => Some(step.method.property()),
        [value] => constant(value, step.method.parameter(0, false)),
        _ => None,
    });
    let mut init = definition.init.clone();
    let given = init.children_mut().into_iter().filter_map(|(value, ty)| constant(value, ty?));
    set.chain(given).collect()
}

/// The word tells it from its like, so the last two of a long name say enough of what it is.
fn one_of_several(word: &str, name: &str) -> String {
    qualified(word, if name.len() + "second".len() > LONG_NAME { last_words(name) } else { name })
}

/// `paidBill` from `paid` and `bill`.
pub(super) fn qualified(word: &str, name: &str) -> String {
    let mut letters = name.chars();
    word.chars().chain(letters.next().into_iter().flat_map(char::to_uppercase)).chain(letters).collect()
}

/// Whether a property's or a method's name can name a value: `parent` can, `findById` and `save` cannot.
pub(super) fn is_noun(label: &str) -> bool {
    const VERBS: [&str; 16] = [
        "find", "save", "load", "fetch", "read", "query", "select", "create", "build", "execute", "resolve", "lookup",
        "to", "map", "by", "new",
    ];
    let first_word = label.split(char::is_uppercase).next().unwrap_or_default();
    !first_word.is_empty() && !VERBS.contains(&first_word)
}

/// `user` for a `User`, `users` for a list of them.
pub fn name_for(ty: &Type) -> String {
    if let Some((kind, element)) = Container::of(ty) {
        let ending = if kind == Container::Future { "Future" } else { ["s", ""][usize::from(kind.holds_one())] };
        return name_for(&element) + ending;
    }
    let implemented = ty.simple_name().strip_prefix("Immutable").filter(|rest| rest.starts_with(char::is_uppercase));
    let simple = implemented.unwrap_or(ty.simple_name());
    let simple = shortened(simple.strip_suffix("Impl").filter(|rest| !rest.is_empty()).unwrap_or(simple));
    let capitals = simple.chars().take_while(|letter| letter.is_uppercase()).count();
    let starts_a_word = simple.chars().nth(capitals).is_some_and(char::is_lowercase);
    let lowered = if capitals > 1 && starts_a_word { capitals - 1 } else { capitals };
    let name: String =
        simple.chars().take(lowered).flat_map(char::to_lowercase).chain(simple.chars().skip(lowered)).collect();
    if name.is_empty() || ty.is_string() || ty.is_object() || ty.unboxed().is_some() {
        "value".to_owned()
    } else {
        name
    }
}

/// The last two words of a long name, or the last alone after a conjunction.
fn shortened(name: &str) -> &str {
    if name.len() > LONG_NAME { last_words(name) } else { name }
}

fn last_words(name: &str) -> &str {
    let starts_a_word = |at: &usize| name[..*at].ends_with(char::is_lowercase);
    let start = name.rmatch_indices(char::is_uppercase).map(|(at, _)| at).filter(starts_a_word).nth(1);
    let Some(end) = start.map(|start| &name[start..]) else { return name };
    let after = |word| end.strip_prefix(word).filter(|rest: &&str| rest.starts_with(char::is_uppercase));
    ["And", "Or", "With", "For", "Of", "To"].into_iter().find_map(after).unwrap_or(end)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_class_name_is_cut_to_words_that_make_a_name() {
        let local = |class: &str| name_for(&Type::class(class));
        assert_eq!(local("ferry.UpperDeckPassengerBoardingOrder"), "boardingOrder");
        assert_eq!(local("ferry.UpperDeckPassengerListAndTimetable"), "timetable");
        assert_eq!(local("ferry.PassengerBoardingOrderImpl"), "passengerBoardingOrder");
        assert_eq!(local("ferry.ISO6346Container"), "iso6346Container");
        assert_eq!(one_of_several("paid", "deckPassengerBoardingOrder"), "paidBoardingOrder");
        assert_eq!(one_of_several("paid", "passengerBoardingOrder"), "paidPassengerBoardingOrder");
    }
}
