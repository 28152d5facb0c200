//! Makes a test ready to be searched: javac gives types to its syntax, and compiles it once with its hooks.

use std::sync::PoisonError;

use source::{File, Focus, Method, Plan, Readings};
use stub::{FailureKind, Observation, StatementId, TestModel};

use crate::compiling::{Classes, Level};
use crate::workbench::Workbench;
use crate::{Error, explain};

pub(crate) struct Subject<'t> {
    pub file: &'t File,
    pub plan: Plan<'t>,
    pub readings: Readings,
    pub model: TestModel,
    pub host: Method<'t>,
    pub tests: Vec<Method<'t>>,
}

impl<'t> Subject<'t> {
    /// Fails with a message if what does not compile is not ours to change.
    pub fn read(bench: &Workbench, file: &'t File, focus: Focus<'t>) -> Result<Result<Self, String>, Error> {
        let (host, tests, repairing) = (focus.host.clone(), focus.tests.clone(), focus.repairing);
        let plan = Plan::new(file, focus);
        loop {
            let reading = bench.read_test(&plan.text_to_read(), file.binary_name(&host), plan.spans())?;
            let errors: Vec<_> = reading.errors.iter().map(|error| file.offset_of(error.offset)).collect();
            let Some(foreign) = plan.foreign_error(&errors) else {
                let readings = plan.readings(reading.readings, errors);
                let mut model = plan.model(&readings, &reading.fields, &reading.helpers);
                model.constants = reading.constants;
                model.resources = crate::resources::alternatives(&bench.module, &model);
                model.renames = bench.engine.renames.lock().unwrap_or_else(PoisonError::into_inner).clone();
                model.clock = std::time::UNIX_EPOCH.elapsed().map_or(0, |since| since.as_millis() as i64);
                return Ok(Ok(Self { file, plan, readings, model, host, tests }));
            };
            // What is missing may be generated, so the first failure earns a turn with annotation processors.
            let had_processors = bench.uses_processors.replace(true);
            if had_processors {
                let (error, is_stub_code) = (&reading.errors[foreign], plan.is_stub_code(errors[foreign]));
                let message = explain::broken_test(error, is_stub_code, repairing, &bench.left_out.borrow());
                return if repairing { Ok(Err(message)) } else { Err(Error::Setup(message)) };
            }
        }
    }

    /// Compiles the test with its hooks.
    pub fn prepare(&mut self, bench: &Workbench) -> Result<Classes, Error> {
        let mut extras = true;
        loop {
            let classes = bench.compile_test(&self.plan.prepared(&self.readings, &self.model, extras), Level::Loose)?;
            let Some(error) = classes.errors.first() else { return Ok(classes) };
            if !std::mem::take(&mut extras) || !self.model.repairing {
                return Err(Error::Setup(explain::broken_test(error, false, false, &bench.left_out.borrow())));
            }
            self.model.holes.retain(|hole| !hole.compiles);
        }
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
