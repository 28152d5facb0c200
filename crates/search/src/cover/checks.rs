//! One thing that an oracle could check after a probe's act, and what it would see in another run.

use std::sync::Arc;

use stub::{
    Call, Expected, Expr, FaultKind, Matcher, Method, MockKind, Observation, Reaction, Shape, StubCall, Type, Value,
    Var,
};

use crate::facts::calls::stored_argument;
use crate::facts::draft::Draft;
use crate::intent::vocabulary::is_a_command;

#[derive(Clone)]
pub(super) enum Of {
    Result,
    Message,
    Object(Var, Type),
    /// How often the method of this call is called on its mock.
    Count(Call),
    Argument {
        call: Call,
        nth: usize,
        position: usize,
    },
}

#[derive(Clone, Debug)]
pub(super) enum Step {
    Getter(String),
    /// A getter that is named after no field.
    Derived(String),
    Item(usize),
    Entry(Value),
}

#[derive(Clone)]
pub(super) struct Check {
    pub of: Of,
    pub path: Vec<Step>,
    /// [`Expr::Unknown`] stands for what it is `of`.
    pub actual: Expr,
    pub ty: Type,
    pub expected: Expected,
    /// It is of what this getter gives for each item.
    pub each: Option<Arc<Method>>,
}

impl Check {
    pub fn count(call: &Call, run: &Observation) -> Self {
        let expected = Expected::Size(calls_like(call, run).count());
        Self {
            of: Of::Count(call.clone()),
            path: Vec::new(),
            actual: Expr::Unknown,
            ty: Type::object(),
            expected,
            each: None,
        }
    }

    pub fn is_of_the_whole(&self) -> bool {
        self.path.is_empty() && self.each.is_none()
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
        let each = self.each.as_ref().map_or("", |it| &it.name);
        let class = if let Of::Object(_, ty) = &self.of { ty.name() } else { "" };
        format!("{:?} {class}{method} {position} {} {each}", std::mem::discriminant(&self.of), self.actual)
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
            Of::Object(var, _) => &act.objects.iter().find(|(it, _)| it == var)?.1,
            Of::Argument { call, nth, position } => {
                act.arguments.get(calls_like(call, run).nth(*nth)?)?.get(*position)?
            }
        };
        self.sees_in(root)
    }

    /// Whether it checks a part of the test's own object that the act has left as it was.
    pub fn is_of_an_input(&self, run: &Observation) -> bool {
        let (Of::Object(var, _), Some(act)) = (&self.of, &run.act) else { return false };
        act.objects_before.iter().any(|(it, before)| it == var && self.sees_in(before) == self.sees(run))
    }

    fn part_of<'v>(&self, item: &'v Value) -> Option<&'v Value> {
        self.each.as_ref().map_or(Some(item), |getter| part(item, &getter.name))
    }

    fn sees_in(&self, root: &Value) -> Option<String> {
        let value = self.path.iter().try_fold(root, |value, step| match (step, &value.shape) {
            (Step::Getter(name) | Step::Derived(name), _) => part(value, name),
            (Step::Item(index), Shape::Items(_, items)) => items.get(*index),
            (Step::Entry(key), Shape::Entries(all)) => all.iter().find(|(it, _)| it.shape == key.shape).map(|it| &it.1),
            _ => None,
        })?;
        Some(match (&self.expected, &value.shape) {
            (Expected::Size(_), Shape::Items(_, items)) => items.len().to_string(),
            (Expected::Size(_), Shape::Entries(entries)) => entries.len().to_string(),
            (Expected::Items { is_ordered, .. }, Shape::Items(_, items)) => {
                let mut items: Vec<_> = items.iter().map(|it| self.part_of(it).map(identity)).collect();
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
    // A query's arguments are best checked by its stub.
    let is_exact = |(_, stub): (usize, &StubCall)| stub.matchers.iter().all(|it| matches!(it, Matcher::Eq(_)));
    let is_a_plain_query =
        (call.arguments.is_empty() || draft.stub_of(call).is_some_and(is_exact)) && !is_command(draft, call);
    !call.mock.is_arguments()
        && !is_a_plain_query
        && is_of_the_act
        && call.kind == MockKind::Plain
        && !call.is_on_other_thread
}

/// Whether it is made for its effect. How often the code asks a question is its own business.
pub(super) fn is_command(draft: &Draft, call: &Call) -> bool {
    // A strict stub insists on its call.
    let insists = |(_, stub): (usize, &StubCall)| {
        call.strict && (!changes_something(call) || matches!(stub.reactions[0], Reaction::Invoke { .. }))
    };
    (is_a_command(&call.method) || changes_something(call) || is_a_statement(&draft.run, call))
        && !draft.stub_of(call).is_some_and(insists)
}

/// Whether the code ignores its result, as it may then be dropped by a fault.
pub(super) fn is_a_statement(run: &Observation, call: &Call) -> bool {
    let is_last_there = |last: &Call| last.method == call.method && call.method.property() == call.method.name;
    run.calls.iter().rfind(|it| it.place == call.place).is_some_and(is_last_there)
        && run.faults.iter().any(|it| it.kind == FaultKind::DroppedCall && Some(&it.place) == call.place.as_ref())
}

/// Whether it surely does, since it returns nothing or what it stores.
pub(super) fn changes_something(call: &Call) -> bool {
    call.method.returns.is_void() || stored_argument(call).is_some()
}

/// What an object's getter of that name gave.
pub(super) fn part<'v>(object: &'v Value, getter: &str) -> Option<&'v Value> {
    let Shape::Object(_, parts) = &object.shape else { return None };
    parts.iter().find(|(name, _)| name == getter).map(|(_, it)| it)
}

fn identity(value: &Value) -> String {
    match (&value.shape, name_of(value)) {
        (_, Some(name)) => format!("{name:?}"),
        (Shape::Object(ty, _) | Shape::Mock(ty) | Shape::Items(ty, _), _) => ty.to_string(),
        (shape, _) => format!("{shape:?}"),
    }
}

/// The variable or the constant that holds an object.
pub(super) fn name_of(value: &Value) -> Option<&Expr> {
    let is_an_object = matches!(value.shape, Shape::Object(..) | Shape::Mock(_));
    value.names.iter().find(|it| is_an_object && matches!(it, Expr::Local(_) | Expr::Named(_) | Expr::Field { .. }))
}
