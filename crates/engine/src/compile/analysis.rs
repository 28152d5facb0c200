//! Makes a test ready to be searched: javac gives types to its syntax, and compiles it once with its hooks.

use jvm::CompileError;
use source::{File, Focus, Method, Plan, Readings};
use stub::{ExistingStub, FailureKind, Observation, StatementId, TestModel};

use crate::compile::javac::{Classes, Level};
use crate::compile::sources::Sources;
use crate::compile::{constants, resources};
use crate::report::error::Error;
use crate::report::explain;
use crate::request::context::RequestContext;

pub(crate) enum Analysis<'t> {
    Ready(Box<AnalysedTest<'t>>),
    /// Something that is not ours to change does not compile. The message names it.
    ForeignError {
        offset: usize,
        message: String,
    },
}

/// A test's syntax, with the types that javac gave it.
pub(crate) struct AnalysedTest<'t> {
    pub file: &'t File,
    pub plan: Plan<'t>,
    pub readings: Readings,
    pub model: TestModel,
    pub host: Method<'t>,
    pub tests: Vec<Method<'t>>,
    /// The error of the first `verify` that does not compile.
    pub verification_error: Option<CompileError>,
}

impl<'t> AnalysedTest<'t> {
    pub fn analyse(context: &RequestContext, file: &'t File, focus: Focus<'t>) -> Result<Analysis<'t>, Error> {
        let (host, tests, repairing) = (focus.host.clone(), focus.tests.clone(), focus.repairing);
        let plan = Plan::new(file, focus);
        let sources = Sources { module: &context.module, request: context.request };
        let constants = constants::used_by_subject(&sources, file);
        loop {
            let reading = context.read_test(&plan.text_to_read(), file.binary_name(&host), plan.spans(), &constants)?;
            let errors: Vec<_> = reading.errors.iter().map(|error| file.offset_of(error.offset)).collect();
            let Some(foreign) = plan.foreign_error(&errors) else {
                let broken = errors.iter().position(|offset| plan.is_in_verification(*offset));
                let verification_error = broken.map(|index| reading.errors[index].clone());
                let readings = plan.readings(reading.readings, errors);
                let mut model = plan.model(&readings, &reading.fields, &reading.helpers);
                model.constants = reading.constants;
                model.resources = resources::alternatives(&context.module, &model);
                model.fixture_files = resources::fixture_files(&context.module, &model);
                model.files = resources::topmost_files(&context.module);
                model.renames = context.renames.borrow().clone();
                model.clock = std::time::UNIX_EPOCH.elapsed().map_or(0, |since| since.as_millis() as i64);
                return Ok(Analysis::Ready(Box::new(Self {
                    file,
                    plan,
                    readings,
                    model,
                    host,
                    tests,
                    verification_error,
                })));
            };
            // What is missing may be generated, so after a first failure annotation processors are switched on.
            let had_processors = context.uses_processors.replace(true);
            if had_processors {
                let (error, is_stub_code) = (&reading.errors[foreign], plan.is_stub_code(errors[foreign]));
                let message = explain::broken_test(error, is_stub_code, repairing, &context.code.borrow().left_out);
                return Ok(Analysis::ForeignError { offset: errors[foreign], message });
            }
        }
    }

    /// Compiles the test with its hooks.
    pub fn prepare(&mut self, context: &RequestContext) -> Result<Classes, Error> {
        let mut extras = true;
        loop {
            let classes =
                context.compile_test(&self.plan.prepared(&self.readings, &self.model, extras), Level::Loose)?;
            let Some(error) = classes.errors.first() else { return Ok(classes) };
            if !std::mem::take(&mut extras) || !self.model.repairing {
                return Err(Error::Setup(explain::broken_test(error, false, false, &context.code.borrow().left_out)));
            }
            self.model.holes.retain(|hole| !hole.compiles);
        }
    }

    /// Whether all the stub code that a run of the test as it is reached compiles.
    pub fn compiles(&self, run: &Observation) -> bool {
        let is_reached = |existing: &ExistingStub| !existing.shared || run.stubbed.contains(&existing.id);
        self.model.existing.iter().all(|it| it.compiles || !is_reached(it))
            && self.model.holes.iter().all(|hole| hole.compiles)
            && self.verification_error.is_none()
    }

    pub fn passes_as_written(&self, run: &Observation) -> bool {
        let has_open_values = self.model.has_open_values();
        !has_open_values && self.compiles(run) && search::passes(&self.model, run)
    }

    /// The stub that Mockito refused in this run, which a repair treats like one that does not compile.
    pub fn stub_refused_in(&self, run: &Observation) -> Option<StatementId> {
        let refusal =
            run.failure.as_ref().filter(|it| it.kind == FailureKind::UnfitReaction && self.model.repairing)?;
        self.plan
            .stubs_on(refusal.line?)
            .filter(|id| run.stubbed.contains(id) && self.model.existing(*id).compiles)
            .last()
    }
}
