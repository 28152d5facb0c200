//! Drafts that unit tests put together by hand, without a JVM.

use std::sync::Arc;

use stub::{
    Answerer, Branch, BranchId, Call, Comparison, Detail, Element, Exposure, Expr, Fault, FaultId, FaultKind, Literal,
    Matcher, Method, MockKind, Observation, Oracle, Origin, OriginId, Place, Program, Reaction, Relation, Site, SiteId,
    Source, TestModel, Type, TypeInfo, Usage, Value, Variable,
};

use crate::evaluator::{Evaluator, Stop};
use crate::facts::draft::Draft;
use crate::session::Session;

pub fn variable(name: &str, ty: &str, usage: Usage) -> Variable {
    Variable { name: name.into(), ty: ty.parse().unwrap(), usage, is_unshared: false, is_reassigned: false }
}

pub fn place(line: u32) -> Place {
    Place { file: "a/Till.java".into(), line }
}

/// A test with one mock, `store`, and one run of it that passes.
pub(crate) struct Sketch {
    pub model: TestModel,
    pub program: Program,
    pub run: Observation,
    /// The faults with which the test fails.
    pub caught: Vec<FaultId>,
}

impl Sketch {
    pub fn named(title: &str) -> Self {
        let fields = vec![variable("store", "a.Store", Usage::Used)];
        let model = TestModel { title: title.into(), sites: vec![Site::default()], fields, ..TestModel::default() };
        Self { model, program: Program::default(), run: Observation::default(), caught: Vec::new() }
    }

    /// A call that gets the mock's default.
    pub fn calls(mut self, name: &str, returns: &str) -> Self {
        let method = Arc::new(Method::new(Type::class("a.Store"), name, Vec::new(), returns.parse().unwrap()));
        self.run.calls.push(Call {
            mock: Expr::Named("store".into()),
            kind: MockKind::Plain,
            returned: Literal::default_of(&method.returns).into(),
            method,
            arguments: Vec::new(),
            site: SiteId(0),
            answer: Answerer::Default,
            place: Some(place(1)),
            is_act: false,
            is_on_other_thread: false,
            strict: false,
            stub_line: None,
            thrown: None,
        });
        self
    }

    /// The last call has a stub with this reaction.
    pub fn reacting(mut self, reaction: Reaction) -> Self {
        let call = self.run.calls.last_mut().unwrap();
        call.answer = Answerer::Program(self.program.elements.len());
        call.returned = reaction.exprs()[0].literal().cloned().map_or(call.returned.clone(), Value::from);
        self.program.elements.push(Element::Stub(call.stub(vec![Matcher::Any; call.arguments.len()], vec![reaction])));
        self
    }

    pub fn returning(self, value: impl Into<Expr>) -> Self {
        self.reacting(Reaction::Return(value.into()))
    }

    /// The last call's answer, or a part of it.
    pub fn answer(&mut self, path: &[&str], value: Literal) -> Value {
        let source =
            Source::Answer { call: self.run.calls.len() - 1, path: path.iter().map(|it| (*it).into()).collect() };
        let value = Value { origin: Some(OriginId(self.run.origins.len())), ..value.into() };
        self.run.origins.push(Origin { source, shape: Some(value.shape.clone()) });
        value
    }

    /// A branch compares a part of the last call's answer with a constant.
    pub fn compares(mut self, path: &[&str], own: Literal, test: Relation, constant: Literal) -> Self {
        let (left, id) = (self.answer(path, own), self.run.path.len() as i32);
        let (comparisons, after) = (vec![self.run.comparisons.len()], self.run.calls.len());
        self.run.comparisons.push(Comparison { id, after, test, left, right: constant.into() });
        let (id, place) = (BranchId(id), place(2));
        self.run.path.push(Branch {
            id,
            place,
            outcome: 0,
            comparisons,
            operands: Vec::new(),
            is_on_other_thread: false,
        });
        self
    }

    /// A branch finds that the last call's answer, or a part of it, is false.
    pub fn finds_false(self, path: &[&str]) -> Self {
        self.compares(path, Literal::Boolean(false), Relation::Equal, Literal::Boolean(false))
    }

    /// A stub lists one name, and the code asks whether that ends with the suffix.
    pub fn filtering(name: &str, suffix: &str) -> Self {
        let name = Literal::String(name.into());
        let items = vec![name.clone().into()];
        let list = Expr::Container { kind: stub::Container::List, element: Type::string(), items, mutable: true };
        let listed = Self::named("lists").calls("names", "java.util.List<java.lang.String>").returning(list);
        listed.compares(&["0"], name, Relation::EndsWith, Literal::String(suffix.into()))
    }

    /// An oracle checks the last call's answer as it is.
    pub fn checked(mut self) -> Self {
        let actual = Some(self.answer(&[], self.run.calls.last().unwrap().returned.literal().unwrap().clone()));
        self.run.oracles.push(Oracle {
            line: 9,
            name: "assertEquals".into(),
            passed: true,
            expected: Vec::new(),
            actual,
            wanted: None,
        });
        self
    }

    pub fn with_fault(mut self, kind: FaultKind, exposure: Exposure) -> Self {
        self.run.faults.push(Fault { id: FaultId(self.run.faults.len() as i32), kind, place: place(3), exposure });
        self
    }

    pub fn read<T>(&self, reader: impl FnOnce(&Session, &Draft) -> T) -> T {
        let mut evaluator = self;
        let mut session = Session::new(&self.model, &mut evaluator, &self.run, Vec::new());
        session.measures_strength = true;
        reader(&session, &Draft { pool: &session.pool, program: self.program.clone(), run: self.run.clone() })
    }

    /// What a function makes of the draft, as the log prints programs.
    pub fn programs(&self, of: impl FnOnce(&Draft) -> Vec<Program>) -> Vec<String> {
        self.read(|_, draft| of(draft).iter().map(|it| it.normalised().to_string()).collect())
    }
}

impl Evaluator for &Sketch {
    fn run(&mut self, programs: &[Program], _: Detail, _: u32) -> Result<Vec<Observation>, Stop> {
        let failure = || stub::Failure::new(stub::FailureKind::Assertion, "");
        let run = |program: &Program| Observation {
            failure: self.caught.contains(&program.fault.unwrap()).then(failure),
            ..Observation::default()
        };
        Ok(programs.iter().map(run).collect())
    }

    fn describe(&mut self, ty: &Type, _: bool) -> TypeInfo {
        let above = ["java.lang.RuntimeException", "java.lang.Throwable"].map(Type::class);
        TypeInfo {
            supertypes: if ty.name().ends_with("Exception") { above.into() } else { Vec::new() },
            ..TypeInfo::default()
        }
    }
}
