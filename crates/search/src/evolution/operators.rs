//! The paper's crossover and its five mutations. Each keeps a program well typed, with all that it uses defined.

use rand::Rng;
use rand::seq::IndexedRandom;
use rand_pcg::Pcg64;
use stub::{Call, Element, Expr, Literal, Matcher, Primitive, Program, Reaction, Role, Type};

use crate::values::{Choice, ValuePool, ValueRequest, exceptions};

/// Where nothing speaks for either side.
const EVEN_CHANCE: f64 = 0.5;
/// One test in ten has a stub that throws.
const THROW_CHANCE: f64 = 0.1;
/// A guessed argument seldom matches.
const EXACT_ARGUMENT_CHANCE: f64 = 0.15;
/// It makes inserting, removing and replacing equally likely.
const REMOVE_LETTER_CHANCE: f64 = 2.0 / 3.0;
/// Few tests have more.
const FIRST_STUBS: u32 = 3;
/// A number moves by up to 1, 10, 100 or 1,000.
const STEP_DIGITS: u32 = 4;

pub(crate) struct Operators<'a, 'l> {
    pool: &'a ValuePool<'l>,
    calls: Vec<Call>,
    inner_calls: &'a [(Type, Call)],
    pub random: &'a mut Pcg64,
}

impl<'a, 'l> Operators<'a, 'l> {
    pub fn new(pool: &'a ValuePool<'l>, inner_calls: &'a [(Type, Call)], random: &'a mut Pcg64) -> Self {
        Self { pool, calls: pool.history.seen_calls(), inner_calls, random }
    }

    pub fn random_program(&mut self, start: &Program) -> Program {
        (0..self.random.random_range(1..=FIRST_STUBS)).fold(start.clone(), |program, _| self.insert(program))
    }

    /// Each stub call on the test's own mocks goes, with its backward slice, to each child by an even chance.
    pub fn crossover(&mut self, mother: &Program, father: &Program) -> [Program; 2] {
        [mother, father].map(|heir| {
            let mut child = Program { elements: Vec::new(), ..heir.clone() };
            for filling in child.holes.clone().keys() {
                let expr = heir.holes[filling].expr.clone();
                let expr = child.graft(&heir.slice_of(&expr), &expr);
                child.holes.entry(*filling).and_modify(|it| it.expr = expr);
            }
            for parent in [mother, father] {
                for (index, stub) in parent.stubs().filter(|(_, stub)| !matches!(stub.mock, Expr::Local(_))) {
                    // The user's own stubs are no genes: a child has each once, in the form of one parent.
                    let inherited = if stub.mends.is_some() {
                        std::ptr::eq(parent, heir) && child.stubs().all(|(_, it)| it.mends != stub.mends)
                    } else {
                        self.random.random_bool(EVEN_CHANCE)
                    };
                    let slice = parent.slice(index);
                    if inherited && child.elements.len() + slice.len() <= Program::LIMIT + child.dropped.len() {
                        child.graft(&slice, &Expr::NULL);
                    }
                }
            }
            child
        })
    }

    pub fn mutate(&mut self, program: Program) -> Program {
        match self.random.random_range(0..5) {
            0 => self.insert(program),
            1 => self.alter_parameter(program),
            2 => self.alter_literal(program),
            3 => self.swap(program),
            _ => self.drop(program),
        }
    }

    /// Inserts a stub call, on a mock of the test's or of the program's, and the definition of its value.
    fn insert(&mut self, program: Program) -> Program {
        let mut calls = self.calls.clone();
        for definition in program.definitions().filter(|it| matches!(it.init, Expr::Mock(_))) {
            let own = self.inner_calls.iter().filter(|(ty, _)| *ty == definition.ty);
            calls.extend(own.map(|(_, call)| Call { mock: Expr::Local(definition.var), ..call.clone() }));
        }
        let Some(call) = calls.choose(self.random) else { return program };
        let mut grown = program.clone();
        let reaction = if call.method.returns.is_void() || self.random.random_bool(THROW_CHANCE) {
            let Some(exception) = exceptions(self.pool, &call.method, call.site).choose(self.random).cloned() else {
                return program;
            };
            Reaction::Throw(exception.add_to(&mut grown))
        } else {
            let Some(value) = self.value(&ValueRequest::returned_by(&call.method, call.site)) else { return program };
            Reaction::Return(value.add_to(&mut grown))
        };
        let mut matchers = Vec::new();
        for index in 0..call.arguments.len() {
            let value = self
                .value(&ValueRequest::new(&call.method.parameter(index, false), call.site, ""))
                .filter(|_| self.random.random_bool(EXACT_ARGUMENT_CHANCE));
            matchers.push(value.map_or(Matcher::Any, |value| Matcher::Eq(value.add_to(&mut grown))));
        }
        grown.elements.push(Element::Stub(call.stub(matchers, vec![reaction])));
        if grown.elements.len() <= Program::LIMIT + grown.dropped.len() { grown } else { program }
    }

    fn value(&mut self, request: &ValueRequest) -> Option<Choice> {
        self.pool.values(request).choose(self.random).cloned()
    }

    /// Puts another variable of the same type, or a value from the pool, in one place.
    fn alter_parameter(&mut self, program: Program) -> Program {
        let slots = program.slots();
        let Some(slot) = slots.choose(self.random) else { return program };
        let in_definition = slot.element.is_none_or(|index| program.stub(index).is_none());
        let variables = program.definitions().filter(|it| !in_definition && self.pool.types.fits(&it.ty, &slot.ty));
        let variable =
            variables.map(|it| Choice::of(Expr::Local(it.var))).collect::<Vec<_>>().choose(self.random).cloned();
        let choice = variable
            .filter(|_| self.random.random_bool(EVEN_CHANCE))
            .or_else(|| self.value(&ValueRequest::new(&slot.ty, slot.site, &slot.label)));
        let altered = choice.map(|choice| program.filled(slot, &choice.elements, &choice.expr));
        altered.filter(|it| it.elements.len() <= Program::LIMIT + it.dropped.len()).unwrap_or(program)
    }

    fn alter_literal(&mut self, mut program: Program) -> Program {
        let slots: Vec<_> = program
            .slots()
            .into_iter()
            .filter(|it| it.role == Role::Value && it.expr.literal().is_some_and(|it| *it != Literal::Null))
            .collect();
        let Some((slot, literal)) = slots.choose(self.random).and_then(|slot| Some((slot, slot.expr.literal()?)))
        else {
            return program;
        };
        let reach = 10_i64.pow(self.random.random_range(0..STEP_DIGITS));
        let step = self.random.random_range(1..=reach) * if self.random.random_bool(EVEN_CHANCE) { 1 } else { -1 };
        let altered = match literal {
            Literal::Boolean(value) => Some(Literal::Boolean(!value)),
            Literal::Integer(kind, value) => {
                Literal::Integer(Primitive::Long, value.saturating_add(step)).converted(&Type::Primitive(*kind))
            }
            Literal::Real(kind, _) => literal
                .number()
                .map(|value| Literal::Real(*kind, format!("{:?}", ((value * 10.0).round() + step as f64) / 10.0))),
            Literal::String(text) => Some(Literal::String(self.edited(text))),
            Literal::Null | Literal::Class(_) => None,
        };
        altered.into_iter().for_each(|literal| program.fill(slot.index, literal.into()));
        program
    }

    /// The text with one character inserted, removed or replaced.
    fn edited(&mut self, text: &str) -> String {
        let mut letters: Vec<char> = text.chars().collect();
        let at = self.random.random_range(0..=letters.len());
        let removed = usize::from(at < letters.len() && self.random.random_bool(REMOVE_LETTER_CHANCE));
        let inserted =
            (removed == 0 || self.random.random_bool(EVEN_CHANCE)).then(|| self.random.random_range(' '..='~'));
        letters.splice(at..at + removed, inserted);
        letters.into_iter().collect()
    }

    fn swap(&mut self, mut program: Program) -> Program {
        if let count @ 2.. = program.elements.len() {
            program.elements.swap(self.random.random_range(0..count), self.random.random_range(0..count));
        }
        program
    }

    /// Drops a stub call, or a definition that nothing uses.
    fn drop(&mut self, program: Program) -> Program {
        let is_free = |index: &usize| match &program.elements[*index] {
            Element::Define(definition) => program.use_count(definition.var) == 0,
            Element::Stub(_) => true,
        };
        let free: Vec<_> = (0..program.elements.len()).filter(is_free).collect();
        free.choose(self.random).map_or_else(|| program.clone(), |index| program.without(*index))
    }
}
