//! Generate and repair as one pipeline, with progress and cancellation. Knows nothing of LSP or terminals.
//!
//! Start at [`Engine::generate`]; `solve` is the story of one test.

mod batch;
mod bulk;
mod compiling;
mod edits;
mod explain;
mod launch;
mod leftovers;
mod offer;
mod outcome;
mod overlay;
mod plain_run;
mod proof;
mod request;
mod resources;
mod runner;
mod settings;
mod solve;
mod subject;
mod target;
mod trial;
mod workbench;

use std::sync::{Arc, Mutex};
use std::time::Duration;

use jvm::{Pool, Urgency};
use source::File;
use tokio_util::sync::CancellationToken;

pub use offer::{is_mockito_test, method_text, offer};
pub use outcome::*;
use plain_run::Purpose;
pub use project::{Check, declared_encoding, diagnose, is_module};
pub use request::*;
pub use settings::*;
pub use target::declares_test;
use workbench::Workbench;

const IDLE_LIMIT: Duration = Duration::from_secs(10 * 60);

/// Holds what is kept between requests. Its methods block, and may be called from several threads at once.
pub struct Engine {
    pool: Arc<Pool>,
    overlays: overlay::Overlays,
    /// The methods that repairs have replaced so far, by their old and new names.
    renames: Mutex<Vec<(String, String)>>,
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
        Self { pool: Pool::new(limit), overlays: overlay::Overlays::default(), renames: Mutex::default() }
    }

    /// Finds stubs for the test at the target or, in a set-up method, for the failing tests of its class.
    pub fn generate(&self, request: &Request, target: &Target, watch: Watch) -> Result<Outcome, Error> {
        let file = File::parse(&request.text)?;
        let (host, selection) = target::host(&file, target)?;
        let bench = Workbench::open(self, request, Urgency::Search, watch)?;
        let solution = solve::generate(&bench, &file, host, selection)?;
        Ok(Outcome { edits: edits::between(&request.text, solution.text.as_deref()), finding: solution.finding })
    }

    /// Repairs the test at the target or, from shared stub code, the tests that it reaches.
    pub fn repair(&self, request: &Request, target: &Target, watch: Watch) -> Result<Outcome, Error> {
        let file = File::parse(&request.text)?;
        let tests = target::tests(&file, Some(target))?;
        let [test] = &tests[..] else { return self.repair_file(request, Some(target), watch).map(bulk::as_one) };
        let bench = Workbench::open(self, request, Urgency::Search, watch)?;
        let mut solution = solve::repair(&bench, &file, test.clone(), target::selection(target, test))?;
        if solution.finding.verdict == Verdict::AlreadyPassing {
            solution.text = leftovers::remove(&bench, &file, &mut solution.finding)?;
        }
        Ok(Outcome { edits: edits::between(&request.text, solution.text.as_deref()), finding: solution.finding })
    }

    /// Repairs every test of the file that needs it, or those that `only` names or overlaps.
    pub fn repair_file(&self, request: &Request, only: Option<&Target>, watch: Watch) -> Result<FileOutcome, Error> {
        let file = File::parse(&request.text)?;
        let tests = target::tests(&file, only)?;
        if tests.is_empty() {
            return Ok(FileOutcome { findings: Vec::new(), edits: Vec::new() });
        }
        bulk::repair(&Workbench::open(self, request, Urgency::Search, watch)?, &file, &tests, only)
    }

    /// Whether the request's text, as it is, compiles and passes that test, or all that that set-up method serves.
    pub fn prove(&self, request: &Request, test: &str, watch: Watch) -> Result<bool, Error> {
        let file = File::parse(&request.text)?;
        let tests = target::tests(&file, Some(&Target::Test(test.to_owned())))?;
        let results = plain_run::survey(&Workbench::open(self, request, Urgency::Search, watch)?, &file, &tests)?;
        Ok(results.iter().all(Option::is_none))
    }

    /// As [`Self::prove`], for the text with our `edits`. Only what the tests do without them is let past the guard.
    pub fn prove_edits(&self, request: &Request, edits: &[TextEdit], test: &str, watch: Watch) -> Result<bool, Error> {
        let (file, edited) = (File::parse(&request.text)?, File::parse(&apply(&request.text, edits))?);
        let (bench, target) = (Workbench::open(self, request, Urgency::Search, watch)?, Target::Test(test.to_owned()));
        plain_run::survey(&bench, &file, &target::tests(&file, Some(&target))?)?;
        let results = plain_run::check(&bench, &edited, &target::tests(&edited, Some(&target))?, Purpose::Proof)?;
        Ok(results.iter().all(Option::is_none))
    }

    /// The stubs that do not compile. No test is run.
    pub fn broken_stubs(&self, request: &Request, cancel: &CancellationToken) -> Result<Vec<BrokenStub>, Error> {
        let file = File::parse(&request.text)?;
        let bench = Workbench::open(self, request, Urgency::Errand, Watch { progress: &|_| (), cancel })?;
        let errors = bench.compile_test(&request.text, compiling::Level::Loose)?.errors;
        let broken = file.stub_ranges().into_iter().filter_map(|range| {
            let error = errors.iter().find(|error| range.contains(&file.offset_of(error.offset)))?;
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
        self.overlays.clear();
    }
}
