//! Shows what passing tests do not check. Each test file is loaded once: its tests run as they are, and then with each
//! fault that could change them. The findings are drawn when all files are done, since any test may close another's gap.

mod blame;
pub(crate) mod fixes;
mod ledger;
mod planting;
pub(crate) mod scope;
pub(crate) mod subjects;
pub(crate) mod suite;
mod test_file;
pub(crate) mod trials;
mod weak_tests;
mod wrong_reasons;

use std::collections::HashSet;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use jvm::{Launch, Pool, Urgency};
use project::Module;
use stub::FaultId;

use crate::compile::overlay::{self, Version};
use crate::compile::sources::type_name;
use crate::report::audit::Audit;
use crate::report::error::Error;
use crate::report::progress::{Tracker, Watch};
use crate::request::code::OverlayCache;
use crate::request::context::RequestContext;
use crate::request::input::{AuditRequest, Request};
use ledger::Ledger;
use scope::{Lines, Scope};
use subjects::Subjects;

/// What the engine lends to an audit.
#[derive(Clone, Copy)]
pub(crate) struct Auditor<'a> {
    pub pool: &'a Arc<Pool>,
    pub overlays: &'a OverlayCache,
    pub request: &'a AuditRequest,
    pub watch: Watch<'a>,
}

/// What a class's own tests do for it.
pub(crate) struct Standing {
    pub caught: HashSet<FaultId>,
    /// The blocks that they run.
    pub ran: HashSet<i32>,
    /// Those that were asked for.
    pub lines: Lines,
}

impl<'a> Auditor<'a> {
    /// Of the request's one production file. Nothing, if no line of it is asked for.
    pub fn standing(self, subjects: &Subjects) -> Result<Option<Standing>, Error> {
        let Some(mut scope) = scope::of(self.request, self.watch.cancel)?.pop() else { return Ok(None) };
        // An integration test may take minutes to start, and stands in for no unit test.
        let is_its_own = |unit: &scope::Unit| {
            let (name, mut own) =
                (type_name(&unit.path), unit.subjects.iter().filter(|it| self.request.files.contains(it)));
            own.any(|it| name.contains(type_name(it).trim_end_matches("Impl"))) && !name.ends_with("IT")
        };
        scope.units.retain(is_its_own);
        scope.tries_every_fault = true;
        let ledger = self.run_files(&scope, subjects)?;
        let caught = ledger.caught().collect();
        Ok(scope.subjects.into_values().next().map(|it| Standing { caught, ran: ledger.ran, lines: it.lines }))
    }

    pub fn run(self) -> Result<Audit, Error> {
        let (mut audit, tracker) = (Audit::default(), Tracker::start(self.watch));
        let mut ranked = Vec::new();
        for scope in scope::of(self.request, self.watch.cancel)? {
            let subjects = Subjects::default();
            let ledger = self.run_files(&scope, &subjects)?;
            tracker.report(|progress| progress.test = None);
            ranked.extend(ledger.conclude(&scope, &subjects, &mut audit)?);
        }
        ranked.sort_by(|(a, one), (b, other)| (a, &one.at.file, one.at.line).cmp(&(b, &other.at.file, other.at.line)));
        let mut lines = HashSet::new();
        let findings = ranked.into_iter().map(|(_, finding)| finding);
        audit.findings = findings.filter(|it| lines.insert((it.at.file.clone(), it.at.line))).collect();
        audit.left_out.sort_by(|one, other| one.test.cmp(&other.test));
        Ok(audit)
    }

    /// The test files are dealt among the workers.
    fn run_files(self, scope: &Scope, subjects: &Subjects) -> Result<Ledger, Error> {
        let (next, caught) = (AtomicUsize::new(0), Mutex::new(HashSet::new()));
        let lane = || {
            let mut reports = Vec::new();
            loop {
                let index = next.fetch_add(1, Ordering::Relaxed);
                let Some(unit) = scope.units.get(index) else { return Ok(reports) };
                let known = caught.lock().unwrap_or_else(PoisonError::into_inner).clone();
                let report = scope.request_for(&unit.path).and_then(|request| {
                    let context = self.open((scope.module.clone(), scope.launch.clone()), &request)?;
                    test_file::audit(&context, scope, unit, subjects, &known)
                });
                let report: Ledger = report.inspect_err(|_| next.store(scope.units.len(), Ordering::Relaxed))?;
                caught.lock().unwrap_or_else(PoisonError::into_inner).extend(report.caught());
                reports.push((index, report));
            }
        };
        let lanes = self.request.settings.most_workers().min(scope.units.len());
        let lanes: Result<Vec<_>, Error> = std::thread::scope(|threads| {
            let lanes: Vec<_> = (0..lanes).map(|_| threads.spawn(lane)).collect();
            lanes.into_iter().map(|it| it.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))).collect()
        });
        let mut reports: Vec<_> = lanes?.into_iter().flatten().collect();
        reports.sort_by_key(|(index, _)| *index);
        Ok(reports.into_iter().fold(Ledger::default(), |all, (_, report)| all.merged(report)))
    }

    pub fn open<'r>(self, module: (Module, Arc<Launch>), request: &'r Request) -> Result<RequestContext<'r>, Error>
    where
        'a: 'r,
    {
        let Self { pool, overlays, watch, .. } = self;
        let tracker = Tracker::start(watch);
        let context =
            RequestContext::in_module(module, pool, overlays, request, Urgency::Search, tracker, watch.cancel)?;
        overlay::load(&context, request, Version::Current)?;
        Ok(context)
    }
}
