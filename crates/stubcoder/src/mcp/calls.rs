//! The work of each tool. It blocks, and reads every file anew.

use std::path::PathBuf;

use engine::{Approval, Engine, Error, FileOutcome, RepairPolicy, Settings, Target, Watch, Wish};

use super::Options;
use super::arguments::{AuditTests, GenerateStubs, GenerateTests, LONGEST_TIMEOUT, RepairStubs, RunTests};
use super::replies::{self, Audited, Covered, Ran, Reply, Stubbed};
use crate::disk::changes::Changes;
use crate::disk::discovery::{self, Found, Kind};
use crate::jobs::audit;
use crate::jobs::bulk::{Bulk, Question};
use crate::jobs::cover::Cover;
use crate::status::Job;

pub struct Call<'a> {
    pub engine: &'a Engine,
    pub options: &'a Options,
    pub watch: Watch<'a>,
}

impl Call<'_> {
    pub fn run_tests(&self, asked: RunTests) -> Result<Reply<Ran>, Error> {
        let Found { files, skipped } = self.find(&asked.paths, Kind::AllJava)?;
        let request = audit::request(&files, self.options.settings.clone(), None)?;
        Ok(replies::ran(&self.engine.run_tests(&request, &asked.tests, self.watch)?, skipped))
    }

    pub fn generate_stubs(&self, asked: GenerateStubs) -> Result<Reply<Stubbed>, Error> {
        let (settings, changes) = (self.settings(asked.timeout_seconds)?, self.changes(asked.write));
        let lack_stubs = self.options.accepts_all && !asked.tests.is_empty();
        let ask = |it: Question| self.engine.generate_among(it.request, it.names, lack_stubs, it.watch);
        self.stubs(Job::Generate, &asked.paths, &asked.tests, settings, changes, &ask)
    }

    pub fn repair_stubs(&self, asked: RepairStubs) -> Result<Reply<Stubbed>, Error> {
        let (settings, changes) = (self.settings(asked.timeout_seconds)?, self.changes(asked.write));
        let ask = |it: Question| {
            let approval = if self.options.accepts_all { Approval::AcceptAll } else { Approval::HoldAll };
            let (policy, only) =
                (RepairPolicy { approval, since: asked.since.as_deref() }, asked.test.clone().map(Target::Test));
            self.engine.repair_file_by(policy, it.request, only.as_ref(), it.watch)
        };
        self.stubs(Job::Repair, &asked.paths, asked.test.as_slice(), settings, changes, &ask)
    }

    pub fn audit_tests(&self, asked: AuditTests) -> Result<Reply<Audited>, Error> {
        let Found { files, mut skipped } = self.find(&asked.paths, Kind::AllJava)?;
        let request = audit::request(&files, self.options.settings.clone(), asked.since)?;
        let found = self.engine.audit(&request, self.watch)?;
        let (mut changes, mut offers) = (self.changes(asked.write), Vec::new());
        for fix in self.engine.fixes(&request, &found, true, self.watch)? {
            match audit::offer(fix, &mut changes, |_, _| ()) {
                Ok(offer) => offers.push(offer),
                Err(refusal) => skipped.push(refusal.to_string()),
            }
        }
        Ok(replies::audited(&found, &offers, skipped))
    }

    pub fn generate_tests(&self, asked: GenerateTests) -> Result<Reply<Covered>, Error> {
        if asked.test.is_some() && (asked.method.is_some() || asked.since.is_some()) {
            return Err(Error::Usage("`test` completes one test, so leave `method` and `since` out.".into()));
        }
        let Found { files, skipped } = self.find(&asked.paths, Kind::Production)?;
        let (settings, wish) =
            (self.settings(asked.timeout_seconds)?, Wish { method: asked.method, since: asked.since, lines: None });
        let cover = Cover { engine: self.engine, settings, wish, test: asked.test, watch: self.watch };
        let (is_one_file, mut changes, mut reports) =
            (cover.check(&asked.paths, &files)?, self.changes(asked.write), Vec::new());
        for file in files {
            match cover.file(&file, &mut changes, |_| ()) {
                Err(error) if is_one_file || matches!(error, Error::Cancelled) => return Err(error),
                report => reports.push((file, report)),
            }
        }
        Ok(replies::covered(&reports, skipped))
    }

    fn stubs(
        &self,
        job: Job,
        paths: &[PathBuf],
        names: &[String],
        settings: Settings,
        changes: Changes,
        ask: &(dyn Fn(Question) -> Result<FileOutcome, Error> + Sync),
    ) -> Result<Reply<Stubbed>, Error> {
        let Found { files, skipped } = self.find(paths, Kind::MockitoTests)?;
        let bulk = Bulk { lanes: settings.most_workers(), settings, names, watch: self.watch, ask, show: &|_, _| () };
        let mut reports = bulk.run(files, changes)?;
        if reports.iter().all(|report| report.findings.is_empty())
            && let Some(error) = reports.iter_mut().find_map(|report| report.error.take())
        {
            return Err(error);
        }
        Ok(replies::stubbed(job, &reports, skipped))
    }

    /// A folder may hold links to files elsewhere, which are skipped.
    fn find(&self, paths: &[PathBuf], kind: Kind) -> Result<Found, Error> {
        if paths.is_empty() {
            return Err(Error::Usage("`paths` is empty. Name a Java file or a folder, such as `src/test`.".into()));
        }
        paths.iter().try_for_each(|path| self.options.roots.admit(path))?;
        let Found { mut files, mut skipped } = discovery::find(paths, kind, self.watch.cancel)?;
        files.retain(|file| self.options.roots.admit(file).map_err(|it| skipped.push(it.to_string())).is_ok());
        Ok(Found { files, skipped })
    }

    fn settings(&self, timeout_seconds: Option<u64>) -> Result<Settings, Error> {
        let settings = self.options.settings.clone();
        match timeout_seconds {
            None => Ok(settings),
            Some(timeout_seconds @ 1..=LONGEST_TIMEOUT) => Ok(Settings { timeout_seconds, ..settings }),
            Some(_) => Err(Error::Usage(format!("`timeoutSeconds` must be from 1 to {LONGEST_TIMEOUT}."))),
        }
    }

    fn changes(&self, writes: bool) -> Changes<'_> {
        Changes::new(self.options.settings.encoding.as_deref(), writes).within(&self.options.roots)
    }
}
