//! The requests that the engine takes. It keeps workers and compiled classes between them, and nothing that it learnt.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Duration;

use jvm::{Pool, Urgency};
use source::File;
use tokio_util::sync::CancellationToken;

use crate::audit::Auditor;
use crate::compile::javac::Level;
use crate::compile::overlay::{self, Version};
use crate::compile::sources::{Sources, decoded};
use crate::prove::in_class;
use crate::prove::plain_run::{self, Purpose, TestStatus};
use crate::report::audit::{Audit, Fix};
use crate::report::cover::Covered;
use crate::report::edit::Edit;
use crate::report::error::Error;
use crate::report::explain;
use crate::report::outcome::{BrokenStub, FileOutcome, Outcome, Verdict};
use crate::report::progress::Watch;
use crate::report::test_run::TestRun;
use crate::request::code::OverlayCache;
use crate::request::context::RequestContext;
use crate::request::input::{Approval, AuditRequest, RepairPolicy, Request, Target, Wish};
use crate::request::{launch, target};
use crate::review::reviewer::Reviewer;
use crate::solve::upper_bounds::UpperBounds;
use crate::solve::whole_file::{self, FileRepair};
use crate::solve::{generation, repair, whole_class};
use crate::{cover, run};

const IDLE_LIMIT: Duration = Duration::from_secs(10 * 60);

/// Its methods block, and may be called from several threads at once.
pub struct Engine {
    pool: Arc<Pool>,
    overlays: OverlayCache,
}

impl Default for Engine {
    fn default() -> Self {
        Self::new()
    }
}

impl Engine {
    pub fn new() -> Self {
        Self::with_idle_limit(IDLE_LIMIT)
    }

    /// Workers end when they have been idle for that long.
    pub fn with_idle_limit(limit: Duration) -> Self {
        Self { pool: Pool::new(limit), overlays: OverlayCache::default() }
    }

    /// Finds stubs for the test at the target or, in a set-up method, for the failing tests of its class.
    pub fn generate(&self, request: &Request, target: &Target, watch: Watch) -> Result<Outcome, Error> {
        let file = File::parse(&request.text)?;
        let (host, selection) = target::host(&file, target)?;
        generation::generate(&self.open(request, Version::Current, Urgency::Search, watch)?, &file, host, selection)
    }

    /// Finds stubs for the tests of these names or, without any, for every failing test of the file that lacks some.
    pub fn generate_file(&self, request: &Request, names: &[String], watch: Watch) -> Result<FileOutcome, Error> {
        self.generate_among(request, names, !names.is_empty(), watch)
    }

    /// As [`Self::generate_file`]. Unless a person says that the tests `lack_stubs`, one that a change of the code broke, or
    /// that would pass only with its own stubs overridden, gets none.
    pub fn generate_among(
        &self,
        request: &Request,
        names: &[String],
        lack_stubs: bool,
        watch: Watch,
    ) -> Result<FileOutcome, Error> {
        if names.is_empty() && target::tests(&File::parse(&request.text)?, None)?.is_empty() {
            return Ok(FileOutcome::default());
        }
        whole_class::generate(&self.open(request, Version::Current, Urgency::Search, watch)?, names, lack_stubs)
    }

    /// Repairs the test at the target or, from shared stub code, the tests that it reaches. If the target is one
    /// method, a repair that changes what a test says is made too, with a warning.
    pub fn repair(&self, request: &Request, target: &Target, watch: Watch) -> Result<Outcome, Error> {
        let own = File::parse(&request.text)?;
        if target::is_in_shared_file(&own, target) {
            return self.repair_from_other_files(request, watch);
        }
        let tests = target::tests(&own, Some(target))?;
        let test = match &tests[..] {
            [test] if !in_class::is_ordered(&own) => test,
            _ => return self.repair_file(request, Some(target), watch).map(whole_file::as_one),
        };
        let context = self.open(request, Version::Repairable, Urgency::Search, watch)?;
        let (file, reviewer) = (context.joined(&Edit::default())?, Reviewer::new(&context, None, true)?);
        let position = own.methods().iter().position(|it| it.range() == test.range()).unwrap_or_default();
        let mut outcome = repair::repair(&context, &reviewer, &file, position, target::selection(target, test))?;
        if outcome.finding.verdict == Verdict::AlreadyPassing {
            outcome = repair::remove_unused_stubs(&context, &reviewer, &file, outcome.finding)?;
        }
        let Outcome { mut finding, mut edit } = outcome.accepted();
        if matches!(finding.verdict, Verdict::Solved | Verdict::AlreadyPassing) {
            let bounds = UpperBounds::of(&context, &reviewer, &own, &tests);
            if let Some(followed) = bounds.follow(&context.joined(&edit)?, position, &finding)? {
                edit.append(&followed.edit);
                finding = followed.finding;
            }
        }
        Ok(Outcome { finding, edit })
    }

    /// [`Self::repair_file_by`] the default policy.
    pub fn repair_file(&self, request: &Request, only: Option<&Target>, watch: Watch) -> Result<FileOutcome, Error> {
        self.repair_file_by(RepairPolicy::default(), request, only, watch)
    }

    /// Repairs every test of the file that needs it, or those that `only` names or overlaps.
    pub fn repair_file_by(
        &self,
        policy: RepairPolicy,
        request: &Request,
        only: Option<&Target>,
        watch: Watch,
    ) -> Result<FileOutcome, Error> {
        if target::tests(&File::parse(&request.text)?, only)?.is_empty() {
            return Ok(FileOutcome::default());
        }
        let is_pointed_at = !matches!(policy.approval, Approval::HoldAll)
            && only.is_some_and(|target| target::points_at_one_method(&request.text, target));
        let approval = match policy.approval {
            Approval::Hold if is_pointed_at => Approval::AcceptAll,
            approval => approval,
        };
        let context = self.open(request, Version::Repairable, Urgency::Search, watch)?;
        FileRepair::new(&context, &Reviewer::new(&context, policy.since, is_pointed_at)?, only, approval)?.run()
    }

    /// Runs the tests among the files and those that reach the production code among them, or only those of these names.
    pub fn run_tests(&self, request: &AuditRequest, names: &[String], watch: Watch) -> Result<TestRun, Error> {
        run::run_tests(self.auditor(request, watch), names)
    }

    /// Finds what the tests among the files do not check, and what is not checked of the production code among them.
    pub fn audit(&self, request: &AuditRequest, watch: Watch) -> Result<Audit, Error> {
        self.auditor(request, watch).run()
    }

    /// Finds the stubs that would close some of an audit's findings. Fixes that are to be made `together` apply in their
    /// order. Otherwise each applies by itself.
    pub fn fixes(
        &self,
        request: &AuditRequest,
        audit: &Audit,
        together: bool,
        watch: Watch,
    ) -> Result<Vec<Fix>, Error> {
        self.auditor(request, watch).fixes(audit, together)
    }

    /// Writes the tests that the production class in the request's file lacks.
    pub fn cover(&self, request: &Request, wish: &Wish, watch: Watch) -> Result<Covered, Error> {
        let (module, _) = launch::resolve(request, watch.cancel)?;
        let is_saved = std::fs::read(&request.file).is_ok_and(|bytes| decoded(&module, &bytes) == request.text);
        let own = (!is_saved).then(|| (request.file.clone(), request.text.clone()));
        let unsaved = request.unsaved.iter().cloned().chain(own).collect();
        let audit = AuditRequest { unsaved, since: wish.since.clone(), ..AuditRequest::of(request) };
        cover::cover(self.auditor(&audit, watch), request, wish)
    }

    /// Writes the stubs and the oracles of the test at the target, which ends in its act.
    pub fn complete(&self, request: &Request, target: &Target, watch: Watch) -> Result<Covered, Error> {
        let audit = AuditRequest::of(request);
        cover::complete(self.auditor(&audit, watch), request, target)
    }

    fn auditor<'a>(&'a self, request: &'a AuditRequest, watch: Watch<'a>) -> Auditor<'a> {
        Auditor { pool: &self.pool, overlays: &self.overlays, request, watch }
    }

    /// Whether the request's text, as it is, compiles and passes that test, or all that that set-up method serves.
    pub fn prove(&self, request: &Request, test: &str, watch: Watch) -> Result<bool, Error> {
        let file = File::parse(&request.text)?;
        let tests = target::tests(&file, Some(&Target::Test(test.to_owned())))?;
        let context = self.open(request, Version::Current, Urgency::Search, watch)?;
        Ok(plain_run::statuses(&context, &file, &tests, Purpose::Baseline)?.iter().all(TestStatus::passes))
    }

    /// As [`Self::prove`], for the files with our edit. Only what the tests do without it is let past the guard.
    pub fn prove_edit(&self, request: &Request, edit: &Edit, test: &str, watch: Watch) -> Result<bool, Error> {
        let (file, edited) = (File::parse(&request.text)?, request.with(edit));
        let (target, edited_file) = (Target::Test(test.to_owned()), File::parse(&edited.text)?);
        let context = self.open(request, Version::Current, Urgency::Search, watch)?;
        plain_run::statuses(&context, &file, &target::tests(&file, Some(&target))?, Purpose::Baseline)?;
        // The worker must stay the same, since its guard has learnt from that run.
        overlay::load(&context, &Request { text: request.text.clone(), ..edited }, Version::Current)?;
        let tests = target::tests(&edited_file, Some(&target))?;
        Ok(plain_run::statuses(&context, &edited_file, &tests, Purpose::Proof)?.iter().all(TestStatus::passes))
    }

    /// The stubs that do not compile. No test is run.
    pub fn broken_stubs(&self, request: &Request, cancel: &CancellationToken) -> Result<Vec<BrokenStub>, Error> {
        let file = File::parse(&request.text)?;
        let context = self.open(request, Version::Current, Urgency::Errand, Watch { progress: &|_| (), cancel })?;
        let errors = context.compile_test(&request.text, Level::Loose)?.errors;
        let errors: BTreeMap<_, _> = errors.iter().rev().map(|error| (file.offset_of(error.offset), error)).collect();
        let broken = file.stub_ranges().into_iter().filter_map(|range| {
            let (_, error) = errors.range(range.clone()).next()?;
            Some(BrokenStub { range, message: explain::compiler_message(error) })
        });
        Ok(broken.collect())
    }

    /// Resolves the classpath and warms a worker, unless one is there. No test is run.
    pub fn prewarm(&self, request: &Request, cancel: &CancellationToken) -> Result<(), Error> {
        let (_, launch) = launch::resolve(request, cancel)?;
        if !self.pool.has_worker(&launch) {
            self.broken_stubs(request, cancel)?;
        }
        Ok(())
    }

    /// Ends all JVMs.
    pub fn shutdown(&self) {
        self.pool.close();
        self.overlays.lock().clear();
    }

    /// A base class or a class of fixtures is repaired by way of the first file whose tests need that.
    fn repair_from_other_files(&self, request: &Request, watch: Watch) -> Result<Outcome, Error> {
        let (module, _) = launch::resolve(request, watch.cancel)?;
        let sources = Sources { module: &module, request };
        let unsaved = [&request.unsaved[..], &[(request.file.clone(), request.text.clone())]].concat();
        for file in sources.tests_naming(&[&request.file]) {
            let user = Request { text: sources.text(&file), file, unsaved: unsaved.clone(), ..request.clone() };
            let outcome = self.repair_file(&user, None, watch)?;
            if outcome.edit.text_of(&request.file).is_some() {
                return Ok(whole_file::as_one(outcome));
            }
        }
        Err(Error::Usage(explain::NO_TEST_REPAIRS_FILE.to_owned()))
    }

    fn open<'a>(
        &'a self,
        request: &'a Request,
        version: Version,
        urgency: Urgency,
        watch: Watch<'a>,
    ) -> Result<RequestContext<'a>, Error> {
        let context = RequestContext::new(&self.pool, &self.overlays, request, urgency, watch)?;
        overlay::load(&context, request, version)?;
        Ok(context)
    }
}
