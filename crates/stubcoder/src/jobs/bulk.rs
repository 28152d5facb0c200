//! A command over many files. They are dealt among the workers, and their results are taken in order, as if one had
//! followed the other. One bad file does not stop the others.

use std::collections::{HashMap, VecDeque};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;

use engine::{Error, FileOutcome, Finding, Request, Settings, Watch, text};
use tokio_util::sync::CancellationToken;

use super::report::FileReport;
use super::unless_interrupted;
use crate::disk::changes::{Change, Changes};
use crate::disk::discovery;
use crate::disk::saved_file::SavedFile;
use crate::status;

/// What a command asks the engine about one file.
pub struct Question<'a> {
    pub file: &'a SavedFile,
    pub request: &'a Request,
    pub changes: &'a Changes<'a>,
    /// Those of the command's that are meant for this file.
    pub names: &'a [String],
    pub watch: Watch<'a>,
}

pub struct Bulk<'a> {
    pub settings: Settings,
    /// How many files may be worked on at once.
    pub lanes: usize,
    /// Of the tests that are meant. All are, if there is none.
    pub names: &'a [String],
    pub watch: Watch<'a>,
    /// It is given the diffs and the findings of each file that is done.
    pub show: &'a (dyn Fn(&str, &[Finding]) + Sync),
    pub ask: &'a (dyn Fn(Question) -> Result<FileOutcome, Error> + Sync),
}

type Answer = Result<(SavedFile, FileOutcome), Error>;

/// The files that are done.
struct Ledger<'a> {
    changes: Changes<'a>,
    /// A name then need not be in each.
    has_many_files: bool,
    reports: Vec<FileReport>,
    /// The files to work on again.
    due_again: Vec<PathBuf>,
}

impl Bulk<'_> {
    /// There is no report of a file that has no test to tell of.
    pub fn run(&self, files: Vec<PathBuf>, changes: Changes) -> Result<Vec<FileReport>, Error> {
        let mut queue = VecDeque::from(files);
        let mut ledger =
            Ledger { changes, has_many_files: queue.len() > 1, reports: Vec::new(), due_again: Vec::new() };
        while !queue.is_empty() && !ledger.is_cancelled() {
            let taken = self.run_ahead(queue.make_contiguous(), &mut ledger);
            queue.drain(..taken);
            queue.extend(ledger.due_again.drain(..));
        }
        if ledger.reports.is_empty() { Err(discovery::none_found(self.names)) } else { Ok(ledger.reports) }
    }

    /// Works on the files until one is edited that the others may depend on. Returns how many of them are done.
    fn run_ahead(&self, files: &[PathBuf], ledger: &mut Ledger) -> usize {
        let (changes, is_one_of_many) = (ledger.changes.clone(), ledger.has_many_files);
        if self.lanes == 1 || files.len() == 1 {
            self.take(&files[0], self.answer(&files[0], &changes, is_one_of_many, self.watch.cancel), ledger);
            return 1;
        }
        let (next, outdated, (sender, answers)) =
            (AtomicUsize::new(0), self.watch.cancel.child_token(), mpsc::channel());
        std::thread::scope(|scope| {
            for sender in std::iter::repeat_n(sender, self.lanes.min(files.len())) {
                let (next, outdated, changes) = (&next, &outdated, &changes);
                scope.spawn(move || {
                    let indexes = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
                    for index in indexes.take_while(|index| *index < files.len()) {
                        let answer = self.answer(&files[index], changes, is_one_of_many, outdated);
                        if sender.send((index, answer)).is_err() || outdated.is_cancelled() {
                            return;
                        }
                    }
                });
            }
            let (mut waiting, mut taken) = (HashMap::new(), 0);
            for (index, answer) in answers {
                waiting.insert(index, answer);
                while let Some(answer) = waiting.remove(&taken) {
                    let edited = self.take(&files[taken], answer, ledger);
                    taken += 1;
                    if ledger.is_cancelled()
                        || edited.iter().any(|it| matters_to_others(it, &files[taken - 1], &files[taken..]))
                    {
                        outdated.cancel();
                        return taken;
                    }
                }
            }
            taken
        })
    }

    fn answer(&self, name: &Path, changes: &Changes, is_one_of_many: bool, cancel: &CancellationToken) -> Answer {
        let file = changes.read(name)?;
        let request = changes.request(&file, self.settings.clone());
        let mut names = self.names.to_vec();
        names.retain(|name| !is_one_of_many || engine::declares_test(&request.text, name));
        if names.is_empty() && !self.names.is_empty() {
            return Ok((file, FileOutcome::default()));
        }
        let question =
            Question { file: &file, request: &request, changes, names: &names, watch: Watch { cancel, ..self.watch } };
        let outcome = unless_interrupted((self.ask)(question), cancel)?;
        Ok((file, outcome))
    }

    /// Shows and writes the result for one file. Returns the files that it edits.
    fn take(&self, name: &Path, answer: Answer, ledger: &mut Ledger) -> Vec<PathBuf> {
        let (mut report, mut changed) = (FileReport { file: name.to_owned(), ..FileReport::default() }, Vec::new());
        report.error =
            answer.and_then(|(file, outcome)| ledger.settle(&file, outcome, &mut report, &mut changed)).err();
        (self.show)(&String::from_iter(changed.iter().map(|change| change.diff.as_str())), &report.findings);
        let edited: Vec<_> = changed.iter().map(|change| change.file().to_owned()).collect();
        if edited.iter().any(|file| file != name) {
            // The repair of a base class may help the files that failed before it was made.
            let is_stuck = |it: &mut FileReport| it.diff.is_empty() && it.findings.iter().any(status::still_fails);
            ledger.due_again.extend(ledger.reports.extract_if(.., is_stuck).map(|stuck| stuck.file));
        }
        ledger.reports.extend(report.with_changes(changed));
        edited
    }
}

impl Ledger<'_> {
    fn is_cancelled(&self) -> bool {
        self.reports.last().is_some_and(|report| matches!(report.error, Some(Error::Cancelled)))
    }

    /// Fills in `report` and `changed` as far as it gets.
    fn settle(
        &mut self,
        file: &SavedFile,
        outcome: FileOutcome,
        report: &mut FileReport,
        changed: &mut Vec<Change>,
    ) -> Result<(), Error> {
        for finding in &outcome.findings {
            report
                .offered_diffs
                .push(finding.offered_edit().map_or(Ok(String::new()), |it| self.changes.diff(it, file))?);
        }
        (report.findings, *changed) = (outcome.findings, self.changes.of(&outcome.edit, file)?);
        self.changes.settle(changed)
    }
}

/// Whether the work on the `others` may have rested on a file that the work on `asked` has edited.
fn matters_to_others(edited: &Path, asked: &Path, others: &[PathBuf]) -> bool {
    let class = edited.file_stem().unwrap_or_default().to_string_lossy();
    let names_it = |other: &PathBuf| {
        std::fs::read(other)
            .is_ok_and(|bytes| text::decode(&bytes, None).ok().is_none_or(|it| it.text.contains(&*class)))
    };
    edited != asked || others.iter().any(names_it)
}
