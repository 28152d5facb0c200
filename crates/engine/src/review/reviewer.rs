//! Gathers the runs by which the repairs of one request are judged.

use std::cell::RefCell;
use std::collections::HashMap;
use std::path::Path;
use std::rc::Rc;

use search::{Evaluator, Refined};
use stub::{
    Answerer, Declaration, Detail, Element, ExistingStub, Expr, Method, Observation, Parameter, Program, Succession,
    TestModel, Type, Typed,
};

use crate::compile::analysis::AnalysedTest;
use crate::evaluate::evaluator::JvmEvaluator;
use crate::report::error::Error;
use crate::request::context::RequestContext;
use crate::review::changes::{Change, Repair};
use crate::review::earlier::{EarlierCode, EarlierRun};
use crate::review::judgement::{Judgement, judge};
use crate::review::new_stubs::CallChecks;
use crate::review::signatures;

pub(crate) struct Reviewer<'a> {
    code: EarlierCode<'a>,
    /// By the test's label. Nothing, where the test passes on no earlier code.
    runs: RefCell<HashMap<String, Option<Rc<EarlierRun>>>>,
    /// The request is about one method, which the developer has pointed at.
    pub is_pointed_at: bool,
}

impl<'a> Reviewer<'a> {
    /// `since` names the commit that is the earlier code.
    pub fn new(context: &'a RequestContext<'a>, since: Option<&str>, is_pointed_at: bool) -> Result<Self, Error> {
        Ok(Self { code: EarlierCode::new(context, since)?, runs: RefCell::default(), is_pointed_at })
    }

    /// Judges a winner, and takes from it the user's stubs that it replaces. The test must be loaded again afterwards.
    pub fn review(
        &self,
        test: &AnalysedTest,
        evaluator: &JvmEvaluator,
        baseline: &Observation,
        refined: &mut Refined,
    ) -> Result<Judgement, Error> {
        let model = &test.model;
        let repair = Repair { model, program: &refined.program, run: &refined.observation, baseline };
        if repair.changes().iter().all(|change| repair.follows_interface(change))
            && matches!(judge_signatures(repair), Judgement::FollowsInterface)
        {
            return Ok(Judgement::FollowsInterface);
        }
        if let Some(traced) = evaluator.trace(&refined.program)? {
            refined.observation = traced;
        }
        let repair = Repair { model, program: &refined.program, run: &refined.observation, baseline };
        if repair.changes().iter().all(|change| repair.follows_interface(change)) {
            return Ok(judge_signatures(repair));
        }
        let checks = CallChecks { file: test.file, unstubbed: without_new_stubs(evaluator, &refined.program)? };
        let earlier = self.earlier_run(&test.host.label())?;
        if let Some(earlier) = &earlier {
            drop_replaced_stubs(model, &mut refined.program, &refined.observation, &earlier.run);
        }
        let repair = Repair { model, program: &refined.program, run: &refined.observation, baseline };
        Ok(judge(repair, &checks, earlier.as_deref()).or_worse(judge_signatures(repair)))
    }

    /// Tells the model what became of the methods and constructors that its broken statements name.
    pub fn add_successions(&self, model: &mut TestModel) {
        let verifications = model.broken_verifications.iter_mut().map(|it| &mut it.call);
        for broken in model.existing.iter_mut().chain(verifications).filter(|it| !it.compiles) {
            broken.succession = self.succession(broken);
        }
        let answers = model.existing.iter().flat_map(|stub| &stub.reactions).flat_map(|(reaction, _)| reaction.exprs());
        let mut broken = Vec::new();
        for value in answers.chain(model.holes.iter().map(|hole| &hole.written.expr)) {
            value.walk(&mut |it| broken.extend(it.broken_construction()));
        }
        let succession = |(class, arguments): (&Type, &[Typed])| {
            let parameters = arguments.iter().map(|it| Parameter::new("", &it.ty)).collect();
            let (class, name) = (class.simple_name().to_owned(), Method::CONSTRUCTOR.to_owned());
            self.code.versions.succession(&Declaration { class, name, parameters })
        };
        model.constructors = broken.into_iter().filter_map(succession).collect();
    }

    pub fn succession(&self, old: &ExistingStub) -> Option<Succession> {
        self.code.versions.succession(&called_by(old))
    }

    /// Whether a method with so many parameters has only been renamed, so that any call of it needs no more than that.
    pub fn keeps_parameters(&self, old: &str, arguments: usize, new: &str) -> bool {
        self.code.versions.succession(&Declaration::untyped(old, arguments)).is_some_and(|succession| {
            let mut heirs = succession.heirs.iter().filter(|heir| heir.name == new).peekable();
            let parameters = &succession.was.parameters;
            let has_twin = |at: usize| parameters[..at].iter().any(|it| it.has_type_of(&parameters[at]));
            (succession.has_names() || !(0..arguments).any(has_twin))
                && heirs.peek().is_some()
                && heirs.all(|heir| succession.was.keeps_order_in(heir))
        })
    }

    /// What became of a method, if it is still there and has gained overloads.
    pub fn new_overloads(&self, called: &Declaration) -> Option<Succession> {
        self.code.versions.new_overloads(called)
    }

    /// Whether there is any version to compare the code with, be it the same as today's.
    pub fn has_history(&self) -> bool {
        !self.code.versions.all().is_empty()
    }

    /// Why git gives no earlier code, though there is a repository.
    pub fn git_refusal(&self) -> Option<String> {
        self.code.versions.git_refusal()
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
        self.code.versions.named(&earlier.source, class, ty)
    }
}

/// The method that a stub or a verification names, as javac or else the test's own types describe it.
pub(crate) fn called_by(old: &ExistingStub) -> Declaration {
    let mocked = old
        .mock
        .as_ref()
        .map(|it| if it.ty.is("org.mockito.MockedStatic") { it.ty.argument(0) } else { it.ty.clone() });
    let (owner, parameters) = match old.method.as_ref().filter(|it| it.erased.len() == old.arguments.len()) {
        Some(method) => (Some(method.owner.clone()), Parameter::all_of(method)),
        None => (mocked, old.arguments.iter().map(|(_, ty)| Parameter::new("", ty)).collect()),
    };
    Declaration {
        class: owner.map(|it| it.simple_name().to_owned()).unwrap_or_default(),
        name: old.name.clone(),
        parameters,
    }
}

/// Of the stubs that a change of signature broke.
fn judge_signatures(repair: Repair) -> Judgement {
    let judged = |change: Change| match change {
        Change::Mended { old, new, index } if !old.compiles => {
            signatures::judge(old, new, repair.run.answered_by(index).next(), repair)
        }
        Change::Refilled { hole, filling } if !hole.compiles => {
            signatures::objects(&hole.written.expr, &filling.expr, repair)
        }
        _ => Judgement::FollowsInterface,
    };
    repair.changes().into_iter().map(judged).fold(Judgement::FollowsInterface, Judgement::or_worse)
}

/// The run of a program without its new stubs on the test's own mocks, if it has any.
fn without_new_stubs(mut evaluator: &JvmEvaluator, program: &Program) -> Result<Option<Observation>, Error> {
    let mut rest = program.clone();
    rest.elements
        .retain(|it| !matches!(it, Element::Stub(new) if new.mends.is_none() && !matches!(new.mock, Expr::Local(_))));
    let runs = (rest != *program).then(|| evaluator.run(&[rest.normalised()], Detail::Brief, 1));
    evaluator.take_error()?;
    Ok(runs.and_then(|runs| runs.ok()?.pop()))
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
