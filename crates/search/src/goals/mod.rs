//! What is still wanted of a program that passes, as data. A source reads one draft and lists goals. It does not know
//! how to reach them, and the score decides whether reaching one was worth it.

mod faults;
mod scenario;
pub(crate) mod shortcuts;
#[cfg(test)]
mod tests;
mod users_stubs;

use stub::{
    Answerer, BranchId, Call, Exposure, Expr, FaultId, Literal, Observation, Program, Reaction, Role, Slot, TestModel,
    Type,
};

use crate::facts::draft::Draft;
use crate::facts::items;
use crate::intent::Fixture;
use shortcuts::Shortcut;

#[derive(Clone, Debug)]
pub(crate) enum Goal {
    /// Take this branch another way than that.
    Turn { branch: BranchId, from: i32 },
    /// Give this fault data on which it would show.
    Expose(FaultId),
    /// Give this collection of the program's, which is empty, an item. The program then has more than so many.
    AddItem { list: Slot, items: usize },
    /// Hand this value of the test's to the code.
    Use(Fixture),
    /// Give this call something.
    Find(Call),
    /// Give this call null, no items or false.
    FindNothing(Call),
    /// Make this call throw, that class if one is given. Without a call, any will do that the code handles.
    Throw { call: Option<Call>, class: Option<Type> },
    /// Make this call throw, and answer when it is made again.
    FailOnce(Call),
    /// Pass without this shortcut.
    Avoid(Shortcut),
    /// Pass with the arguments that the user's stubs have.
    KeepStubs,
}

pub(crate) struct GoalSource {
    pub name: &'static str,
    pub kind: SourceKind,
    pub goals: fn(&Draft) -> Vec<Goal>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum SourceKind {
    /// The test states its goals, so the score counts them.
    Stated,
    /// Reaching its goals has to raise the score in another way.
    Implied,
    /// The user's stubs state its goals. A repair has no other kind, since those would change what the stubs say.
    Repair,
}

macro_rules! sources {
    ($($kind:ident $file:ident::$name:ident,)*) => {
        &[$(GoalSource { name: stringify!($name), kind: SourceKind::$kind, goals: $file::$name },)*]
    };
}

/// In the order of the score, so that the work on a lesser goal is not lost to a greater one.
pub(crate) const SOURCES: &[GoalSource] = sources![
    Repair users_stubs::bent_stubs,
    Implied shortcuts::shortcuts_taken,
    Implied shortcuts::nulls_before_a_catch,
    Stated scenario::fixtures,
    Stated scenario::absences,
    Stated scenario::named_failure,
    Stated scenario::likeliest_thrower,
    Stated scenario::named_retry,
    Stated scenario::named_branches,
    Stated scenario::named_calls,
    Stated scenario::verified_calls,
    Implied faults::other_failures,
    Implied faults::defaults_that_skip_code,
    Implied faults::one_way_branches,
    Implied faults::empty_collections,
    Implied faults::neutral_operands,
];

impl Goal {
    /// The run need not have passed.
    pub fn is_met(&self, model: &TestModel, program: &Program, run: &Observation) -> bool {
        let throws = |call: &Call, class: &Option<Type>| {
            let is_it =
                |it: &Reaction| matches!(it, Reaction::Throw(_)) && (class.is_none() || thrown(it) == class.as_ref());
            reactions_to(program, call).iter().any(is_it)
        };
        match self {
            Self::Turn { branch, from } => run.path.iter().any(|it| it.id == *branch && it.outcome != *from),
            Self::Expose(fault) => run.faults.iter().any(|it| it.id == *fault && it.exposure == Exposure::Live),
            Self::AddItem { items, .. } => items::count(program) > *items,
            Self::Use(fixture) => uses(&program.without_unused_stubs(run).normalised(), &fixture.value),
            Self::Find(call) => calls_like(call, run)
                .any(|it| it.answer != Answerer::Default && !is_nothing(it) && is_for_its_key(call, it)),
            Self::FindNothing(call) => {
                calls_like(call, run).next().is_some()
                    && calls_like(call, run).all(|it| is_nothing(it) && !throws(it, &None))
            }
            Self::Throw { call: Some(call), class } => calls_like(call, run).any(|it| throws(it, class)),
            Self::Throw { call: None, class } => run.caught > 0 && run.calls.iter().any(|it| throws(it, class)),
            Self::FailOnce(call) => {
                let fails_once = |it: &&Call| matches!(reactions_to(program, it), [first, Reaction::Return(_)] if crate::values::is_failure(first));
                calls_like(call, run).filter(fails_once).count() > 1
            }
            Self::Avoid(_) | Self::KeepStubs => self.allows(model, program),
        }
    }

    /// Whether the program could meet it, as far as that shows without a run.
    pub fn allows(&self, model: &TestModel, program: &Program) -> bool {
        match self {
            Self::Avoid(shortcut) => !shortcut.is_in(program),
            Self::KeepStubs => users_stubs::are_kept(model, program),
            _ => true,
        }
    }

    /// Tells goals apart. A goal about a call is the same from whichever run it came.
    pub fn key(&self) -> String {
        let of = |call: &Call| {
            let act = (call.site.0 > 0).then(|| format!(" at site {}", call.site.0));
            call.method.name.clone()
                + &key_of(call).map_or(String::new(), |key| format!(" {key:?}"))
                + &act.unwrap_or_default()
        };
        match self {
            Self::Turn { branch, .. } => format!("turn {}", branch.0),
            Self::Expose(fault) => format!("expose {}", fault.0),
            Self::AddItem { list, items } => format!("add to {} as item {items}", list.label),
            Self::Use(fixture) => format!("use {}", fixture.value),
            Self::Find(call) => format!("find {}", of(call)),
            Self::FindNothing(call) => format!("find nothing {}", of(call)),
            Self::Throw { call, class } => {
                let class = class.as_ref().map_or("anything", Type::simple_name);
                format!("throw {class} from {}", call.as_ref().map_or("any call".to_owned(), of))
            }
            Self::FailOnce(call) => format!("fail once {}", of(call)),
            Self::Avoid(shortcut) => format!("avoid {:?} in {}", shortcut.kind, shortcut.method.name),
            Self::KeepStubs => "keep the stubs".to_owned(),
        }
    }
}

/// Whether a stub answers with the value, or with something that holds it.
pub(crate) fn uses(program: &Program, value: &Expr) -> bool {
    program.slots().iter().any(|slot| slot.role == Role::Value && slot.expr == *value)
}

pub(crate) fn is_nothing(call: &Call) -> bool {
    call.returned.has_no_items() || call.returned.literal().is_some_and(|it| Expr::from(it.clone()).is_blank())
}

/// The class of a new exception, or of a mock of one. One that the test holds in a variable is its author's choice.
pub(crate) fn thrown(reaction: &Reaction) -> Option<&Type> {
    if let Reaction::Throw(Expr::New { ty, .. } | Expr::Literal(Literal::Class(ty))) = reaction {
        Some(ty)
    } else {
        None
    }
}

/// The calls of that method in the same act. A mock of ours has another variable in each program.
pub(crate) fn calls_like<'r>(call: &'r Call, run: &'r Observation) -> impl Iterator<Item = &'r Call> {
    let is_on_its_mock =
        |it: &Call| it.mock == call.mock || matches!((&it.mock, &call.mock), (Expr::Local(_), Expr::Local(_)));
    run.calls.iter().filter(move |it| it.method == call.method && it.site == call.site && is_on_its_mock(it))
}

/// A text of the code's own by which the call looks something up.
fn key_of(call: &Call) -> Option<String> {
    let key = call.arguments.first().filter(|it| it.origin.is_none())?.literal()?;
    matches!(key, Literal::String(_)).then(|| key.text())
}

fn is_for_its_key(wanted: &Call, call: &Call) -> bool {
    key_of(wanted).is_none() || wanted.arguments[0].shape == call.arguments[0].shape
}

fn reactions_to<'p>(program: &'p Program, call: &Call) -> &'p [Reaction] {
    let Answerer::Program(index) = call.answer else { return &[] };
    program.stub(index).map_or(&[], |stub| &stub.reactions)
}
