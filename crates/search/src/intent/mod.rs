//! What the test says that it is about, read once from its name, its variables and its oracles. It knows nothing of
//! runs. This folder is the only one that knows English.

pub(crate) mod samples;
pub(crate) mod test_name;
mod title;
pub(crate) mod vocabulary;
pub(crate) mod words;

use std::collections::BTreeSet;
use std::sync::Arc;

use stub::{Container, Expr, Literal, Matcher, Method, TestModel, Type, Usage, Variable};

use title::Title;
use vocabulary::Topic;
use words::{affinity, words};

#[derive(Default)]
pub(crate) struct Intent {
    name: String,
    title: Title,
    pub expects_exception: bool,
    /// The test's own values that stubs are meant to hand to the code.
    pub fixtures: Vec<Fixture>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Fixture {
    pub value: Expr,
    pub sign: Sign,
}

/// What shows that a value is meant for the stubs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Sign {
    /// The test's name speaks of this variable, and of no other of its type.
    Named,
    /// The test declares it and never reads it.
    Idle,
    /// The test verifies that a call is never made with it, which cannot fail unless the code comes to see it.
    Unwanted,
}

impl Intent {
    pub fn of(model: &TestModel) -> Self {
        let title = Title::read(&model.title);
        let mut fixtures: Vec<Fixture> = Vec::new();
        let found = [
            (Sign::Named, named_variables(model, &title)),
            (Sign::Idle, idle_locals(model)),
            (Sign::Unwanted, unwanted_values(model)),
        ];
        for (value, sign) in found.into_iter().flat_map(|(sign, all)| all.into_iter().map(move |it| (it, sign))) {
            if fixtures.iter().all(|it| it.value != value) {
                fixtures.push(Fixture { value, sign });
            }
        }
        Self { name: model.title.clone(), title, expects_exception: !model.exceptions.is_empty(), fixtures }
    }

    pub fn speaks_of_failure(&self) -> bool {
        self.title.speaks_of_failure
    }

    pub fn is_about_failure(&self) -> bool {
        self.speaks_of_failure() || self.expects_exception
    }

    /// Whether the name has a negation anywhere.
    pub fn denies(&self) -> bool {
        self.title.has_negation
    }

    /// Whether something is absent, off or left out, so that the code may rightly end early.
    pub fn tells_of_a_short_path(&self) -> bool {
        self.denies() || self.speaks_of(Topic::Omission)
    }

    pub fn speaks_of(&self, topic: Topic) -> bool {
        topic.words().iter().any(|word| self.title.affirms(word))
    }

    /// Whether the test's name affirms every word of this one.
    pub fn affirms(&self, name: &str) -> bool {
        self.title.affirms(name)
    }

    /// Whether the name spells out this class of exception, and it is not the most general one.
    pub fn names_exception(&self, class: &Type) -> bool {
        !class.is("java.lang.Exception") && words(&self.name).concat().contains(&words(class.simple_name()).concat())
    }

    pub fn names_variable(&self, name: &str) -> bool {
        self.fixtures.iter().any(|it| it.sign == Sign::Named && matches!(&it.value, Expr::Named(own) if own == name))
    }

    /// How much the test's name and this one share, from 0 to 1.
    pub fn likeness(&self, name: &str) -> f64 {
        affinity(name, &self.name)
    }

    /// The words of the text that the name affirms.
    pub fn words_in(&self, text: &str) -> BTreeSet<String> {
        self.title.words_in(text)
    }

    /// How strongly the test points to this method as the one that throws: one for each word of its name that the test's
    /// name has, and one for each that the exception's has.
    pub fn blames(&self, method: &Method, exception: &Type) -> usize {
        let (own, of_the_class) = (words(&method.name), words(exception.simple_name()));
        self.words_in(&method.name).len() + own.iter().filter(|it| of_the_class.contains(it)).count()
    }

    /// Whether the name states a condition, as in `withRottenFruit`, of which none of the texts has a word.
    pub fn has_a_condition_beside(&self, texts: &[String]) -> bool {
        !self.tells_of_a_short_path() && self.title.has_a_condition_beside(texts)
    }

    /// Whether the name says that what the method gives is null, missing or empty.
    pub fn calls_absent(&self, method: &Method) -> bool {
        let returns = method.returns.bound();
        let ty = Container::of(&returns).map_or(returns, |(_, element)| element);
        let property = method.property();
        self.title.calls_absent(&property)
            || words(&property).last().is_some_and(|noun| self.title.calls_any_absent(noun))
            || !ty.is_jdk() && self.title.calls_absent(ty.simple_name())
            || vocabulary::is_loop_condition(method) && self.title.calls_absent(method.owner.simple_name())
    }
}

fn variables(model: &TestModel) -> impl Iterator<Item = &Variable> {
    model.sites.iter().flat_map(|site| &site.locals).chain(&model.fields)
}

/// Of several objects of one type, the one that the name tells from the others, as `invalidEntry` beside `validEntry`.
fn named_variables(model: &TestModel, title: &Title) -> Vec<Expr> {
    // A name such as `notPaidOrder` has the negation in it, and outranks `paidOrder`.
    let is_spelled = |name: &str| {
        let own = words(name);
        own.len() > 1 && words(&model.title).windows(own.len()).any(|it| it == own)
    };
    let is_named = |variable: &&Variable| {
        let mut others = variables(model).filter(|it| it.ty == variable.ty && it.name != variable.name).peekable();
        variable.usage != Usage::Used
            && !variable.ty.is_jdk()
            && !variable.ty.is_primitive()
            && words(&variable.name).len() > 1
            && (title.affirms(&variable.name) || is_spelled(&variable.name) && Title::read(&variable.name).has_negation)
            && others.peek().is_some()
            && others.all(|it| words(&it.name).len() == 1 || !title.affirms(&it.name))
    };
    variables(model).filter(is_named).map(|it| Expr::Named(it.name.clone())).collect()
}

fn idle_locals(model: &TestModel) -> Vec<Expr> {
    let locals = model.sites.iter().flat_map(|site| &site.locals);
    locals.filter(|local| local.usage == Usage::Idle).map(|local| Expr::Named(local.name.clone())).collect()
}

fn unwanted_values(model: &TestModel) -> Vec<Expr> {
    let first_arguments = |calls: &[(Arc<Method>, Vec<Matcher>)]| -> Vec<Expr> {
        let firsts = calls.iter().filter_map(|(_, matchers)| matchers.first());
        firsts.filter_map(|it| if let Matcher::Eq(value) = it { Some(value.clone()) } else { None }).collect()
    };
    let is_idle = |value: &Expr| match value {
        Expr::Named(name) => variables(model).any(|it| it.name == *name && it.usage == Usage::Expected),
        _ => matches!(value, Expr::Literal(Literal::String(_))),
    };
    let wanted = first_arguments(&model.awaited);
    first_arguments(&model.verified).into_iter().filter(|it| is_idle(it) && !wanted.contains(it)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::sketch::variable;

    fn fixtures(title: &str) -> Vec<Fixture> {
        let fields = ["validEntry", "invalidEntry"].map(|name| variable(name, "a.Entry", Usage::Unmentioned)).into();
        Intent::of(&TestModel { title: title.into(), fields, ..TestModel::default() }).fixtures
    }

    #[test]
    fn the_name_picks_one_of_two_fields() {
        let named = |name: &str| [Fixture { value: Expr::Named(name.into()), sign: Sign::Named }];
        assert_eq!(fixtures("skipsAnInvalidEntry"), named("invalidEntry"));
        assert_eq!(fixtures("doesNotSendWithValidEntry"), named("validEntry"));
        assert_eq!(fixtures("skipsAnEntry"), []);
        assert_eq!(fixtures("tellsValidFromInvalidEntry"), []);
    }
}
