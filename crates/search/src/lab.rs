//! What every part of a search shares: the evaluator, and what its answers have taught so far.

use std::cell::{Cell, Ref, RefCell};
use std::collections::{HashMap, HashSet};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::rc::Rc;

use stub::{Call, Detail, Observation, Program, StatementId, TestModel, Type, TypeInfo, Typed, Value};

use crate::fitness::Fitness;
use crate::values::Cache;
use crate::{Evaluator, Stop};

const MAX_CONSTANTS: usize = 600;

pub(crate) struct Lab<'a> {
    pub model: &'a TestModel,
    /// The user's stubs that the test reaches.
    pub reached: RefCell<HashSet<StatementId>>,
    pub patience: Cell<u32>,
    pub choices: RefCell<Cache>,
    evaluator: RefCell<&'a mut dyn Evaluator>,
    types: RefCell<HashMap<(Type, bool), Rc<TypeInfo>>>,
    constants: RefCell<Vec<Typed>>,
    variables: RefCell<HashMap<String, Value>>,
    /// One call of each method of the test's own mocks that any run has seen.
    calls: RefCell<Vec<Call>>,
    nearest: RefCell<(Fitness, Observation)>,
}

pub(crate) fn hash_of(value: &impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

impl<'a> Lab<'a> {
    pub fn new(model: &'a TestModel, evaluator: &'a mut dyn Evaluator, baseline: &Observation) -> Self {
        let lab = Self {
            model,
            reached: RefCell::default(),
            patience: Cell::new(1),
            choices: RefCell::default(),
            evaluator: RefCell::new(evaluator),
            types: RefCell::default(),
            constants: RefCell::default(),
            variables: RefCell::default(),
            calls: RefCell::default(),
            nearest: RefCell::new((Fitness::of(model, baseline), baseline.clone())),
        };
        lab.learn(baseline);
        lab
    }

    /// The program must be normalised.
    pub fn run(&self, program: &Program, detail: Detail) -> Result<Observation, Stop> {
        self.run_all(std::slice::from_ref(program), detail)?.pop().ok_or(Stop)
    }

    pub fn run_all(&self, programs: &[Program], detail: Detail) -> Result<Vec<Observation>, Stop> {
        let observations = self.evaluator.borrow_mut().run(programs, detail, self.patience.get())?;
        observations.iter().for_each(|observation| self.learn(observation));
        Ok(observations)
    }

    pub fn describe(&self, ty: &Type) -> Rc<TypeInfo> {
        self.described(ty, true)
    }

    pub fn supertypes(&self, ty: &Type) -> Rc<TypeInfo> {
        self.described(ty, false)
    }

    /// The literals, constants and caught exception classes of the code that has run.
    pub fn constants(&self) -> Ref<'_, Vec<Typed>> {
        self.constants.borrow()
    }

    pub fn value_of(&self, variable: &str) -> Option<Value> {
        self.variables.borrow().get(variable).cloned()
    }

    pub fn seen_calls(&self) -> Vec<Call> {
        self.calls.borrow().clone()
    }

    pub fn nearest(&self) -> Observation {
        self.nearest.borrow().1.clone()
    }

    fn described(&self, ty: &Type, members: bool) -> Rc<TypeInfo> {
        let mut types = self.types.borrow_mut();
        types
            .entry((ty.clone(), members))
            .or_insert_with(|| Rc::new(self.evaluator.borrow_mut().describe(ty, members)))
            .clone()
    }

    fn learn(&self, observation: &Observation) {
        let mut constants = self.constants.borrow_mut();
        for constant in &observation.constants {
            if constants.len() < MAX_CONSTANTS && !constants.contains(constant) {
                constants.push(constant.clone());
                self.choices.borrow_mut().clear();
            }
        }
        self.variables.borrow_mut().extend(observation.variables.iter().cloned());
        self.reached.borrow_mut().extend(&observation.stubbed);
        let mut calls = self.calls.borrow_mut();
        for call in observation.calls.iter().filter(|call| !call.is_act && matches!(call.mock, stub::Expr::Named(_))) {
            if calls.iter().all(|seen| seen.callee() != call.callee()) {
                calls.push(call.clone());
            }
        }
        let fitness = Fitness::of(self.model, observation);
        let mut nearest = self.nearest.borrow_mut();
        let was_cut_short = observation.failure_kind() == Some(stub::FailureKind::Runaway);
        if observation.failure.is_some() && !was_cut_short && fitness.by_dominance(&nearest.0).is_gt() {
            *nearest = (fitness, observation.clone());
        }
    }
}
