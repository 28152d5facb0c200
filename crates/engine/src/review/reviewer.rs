//! Gathers the runs by which the repairs of one request are judged.

use std::cell::RefCell;
use std::collections::HashMap;
use std::path::Path;
use std::rc::Rc;

use search::Polished;
use stub::{Answerer, Observation, Program, TestModel};

use crate::compile::analysis::AnalysedTest;
use crate::evaluate::evaluator::JvmEvaluator;
use crate::report::error::Error;
use crate::request::context::RequestContext;
use crate::review::changes::Repair;
use crate::review::earlier::{EarlierCode, EarlierRun};
use crate::review::judgement::{Judgement, judge};

pub(crate) struct Reviewer<'a> {
    code: EarlierCode<'a>,
    /// By the test's label. Nothing, where the test passes on no earlier code.
    runs: RefCell<HashMap<String, Option<Rc<EarlierRun>>>>,
}

impl<'a> Reviewer<'a> {
    /// `since` names the commit that is the earlier code.
    pub fn new(context: &'a RequestContext<'a>, since: Option<&str>) -> Result<Self, Error> {
        Ok(Self { code: EarlierCode::new(context, since)?, runs: RefCell::default() })
    }

    /// Judges a winner, and takes from it the user's stubs that it replaces. The test must be loaded again afterwards.
    pub fn review(
        &self,
        test: &AnalysedTest,
        evaluator: &JvmEvaluator,
        baseline: &Observation,
        polished: &mut Polished,
    ) -> Result<Judgement, Error> {
        let model = &test.model;
        let repair = Repair { model, program: &polished.program, run: &polished.observation, baseline };
        if repair.changes().iter().all(|change| repair.follows_interface(change)) {
            return Ok(Judgement::FollowsInterface);
        }
        if let Some(traced) = evaluator.trace(&polished.program)? {
            polished.observation = traced;
        }
        let earlier = self.earlier_run(&test.host.label())?;
        if let Some(earlier) = &earlier {
            drop_replaced_stubs(model, &mut polished.program, &polished.observation, &earlier.run);
        }
        Ok(judge(
            Repair { model, program: &polished.program, run: &polished.observation, baseline },
            earlier.as_deref(),
        ))
    }

    /// The test's run on the earlier code, if it passes on any.
    pub fn earlier_run(&self, label: &str) -> Result<Option<Rc<EarlierRun>>, Error> {
        if !self.runs.borrow().contains_key(label) {
            let run = self.code.run(label)?.map(Rc::new);
            self.runs.borrow_mut().insert(label.to_owned(), run);
        }
        Ok(self.known_run(label))
    }

    /// As [`Self::earlier_run`], but only if it has been made.
    pub fn known_run(&self, label: &str) -> Option<Rc<EarlierRun>> {
        self.runs.borrow().get(label).cloned().flatten()
    }

    /// Whether a production class named a type in the version of that run.
    pub fn named(&self, earlier: &EarlierRun, class: &Path, ty: &str) -> bool {
        self.code.named(earlier, class, ty)
    }
}

/// Under lenient stubs, nothing refuses a stub whose call has made way for that of a new one.
fn drop_replaced_stubs(model: &TestModel, program: &mut Program, run: &Observation, earlier: &Observation) {
    let was_used =
        |name: &str| earlier.calls.iter().any(|call| call.method.name == name && call.answer != Answerer::Default);
    let is_called = |name: &str| run.calls.iter().any(|call| call.method.name == name);
    if program.stubs().next().is_some() {
        let replaced = model.existing.iter().filter(|it| !it.shared && was_used(&it.name) && !is_called(&it.name));
        program.dropped.extend(replaced.map(|stub| stub.id));
    }
}
