//! Gets a proven edit into a file that the user may have gone on typing in. What was typed is never overwritten.
//!
//! Not every editor is told the version, or says when it skips an outdated edit, so the check is made here, just before sending.

use std::time::Duration;

use engine::{Edit, Engine, Error, FileEdit, Request, Settings, TextEdit, Watch};
use tokio_util::sync::CancellationToken;
use tower_lsp::lsp_types::request::ApplyWorkspaceEdit;
use tower_lsp::lsp_types::{ApplyWorkspaceEditParams, FailureHandlingKind, WorkspaceEdit};

use super::anchor::Anchors;
use super::documents::Document;
use super::progress::Reporter;
use super::session::{Session, blocking};
use super::workarounds;
use super::workspace_edit::{is_applied, workspace_edit};

/// How often the edit may be overtaken by typing before we give up.
const ATTEMPTS: usize = 8;
/// VS Code holds changes back until the user pauses, so the one that made it refuse an edit may be long in coming.
const CHANGE_PATIENCE: Duration = Duration::from_secs(5);
/// A client that has not said that it applies edits may never answer.
const UNDECLARED_PATIENCE: Duration = Duration::from_secs(30);

pub const NO_EDITS: &str = "This editor does not offer `workspace/applyEdit`, by which StubCoder sends its edits. \
                            Run `stubcoder generate --write` or `stubcoder repair --write` instead.";

#[derive(Debug, thiserror::Error)]
pub enum Undelivered {
    #[error("The file was closed during the search, so nothing was changed.")]
    Closed,
    #[error("The stubs are for {0}. Open it, and ask again.")]
    NotOpen(String),
    #[error("The lines that the stubs belong on changed during the search, so nothing was changed. Ask again.")]
    Displaced,
    #[error("The test changed during the search and does not pass with the stubs that were found. Ask again.")]
    Disproved,
    #[error("The file kept changing while the stubs were proven, so nothing was changed. Ask again.")]
    Overtaken,
    #[error("The editor did not apply the edit: {0}")]
    Refused(String),
    #[error(
        "The editor changed {changed} but not {unchanged}, and the tests need all of the edit. Undo that, and ask again. \
         ({reason})"
    )]
    Partial { changed: String, unchanged: String, reason: String },
    #[error("The editor refused the edit, and may have made a part of it. Check {files}, and ask again. ({reason})")]
    Uncertain { files: String, reason: String },
    #[error(transparent)]
    Engine(#[from] Error),
}

/// The editor's answer to an edit that it did not apply in full.
struct Refusal {
    reason: String,
    /// The position of the file at which it stopped, if it says.
    failed_file: Option<usize>,
}

impl From<&str> for Refusal {
    fn from(reason: &str) -> Self {
        Self { reason: reason.to_owned(), failed_file: None }
    }
}

pub struct Delivery<'a> {
    pub session: &'a Session,
    pub settings: Settings,
    pub reporter: &'a Reporter,
    pub cancel: &'a CancellationToken,
    pub title: &'static str,
    /// The tests that the edit makes pass.
    pub tests: Vec<String>,
}

impl Delivery<'_> {
    /// The edit was proven on the text of `proven`.
    pub async fn deliver(&self, mut proven: Document, mut edit: Edit) -> Result<(), Undelivered> {
        for _ in 0..ATTEMPTS {
            let newest = self.newest(&proven)?;
            if newest.text != proven.text {
                edit = self.carry(&proven, &newest, edit).await?;
                proven = newest;
                continue;
            }
            let versioned = self.session.abilities().document_changes;
            let Some(changes) = workspace_edit(&edit, &self.session.documents, versioned) else {
                if self.newest(&proven)?.text == proven.text {
                    return Err(Undelivered::Displaced);
                }
                continue;
            };
            let answer = self.cancel.run_until_cancelled(self.send(changes)).await;
            let Err(refusal) = answer.ok_or(Error::Cancelled)? else { return Ok(()) };
            if self.is_applied_despite(refusal, &edit, &newest).await? {
                return Ok(());
            }
        }
        Err(Undelivered::Overtaken)
    }

    /// False if the edit may be sent again: none of it was made, and typing has changed the file since it was `sent`.
    async fn is_applied_despite(&self, refusal: Refusal, edit: &Edit, sent: &Document) -> Result<bool, Undelivered> {
        use FailureHandlingKind::{TextOnlyTransactional, Transactional, Undo};
        let (Refusal { reason, failed_file }, abilities) = (refusal, self.session.abilities());
        let is_atomic = matches!(abilities.failure_handling, Some(Transactional | TextOnlyTransactional));
        // Only versioned changes have an order.
        let kept = failed_file
            .filter(|at| *at < edit.files.len() && abilities.document_changes)
            .filter(|_| !is_atomic && abilities.failure_handling != Some(Undo));
        let has_changed = match kept {
            Some(1..) => false,
            _ => tokio::time::timeout(CHANGE_PATIENCE, self.change_after(sent)).await.ok().transpose()?.is_some(),
        };
        let is_made = |(at, file): &(usize, &FileEdit)| {
            kept.map_or_else(|| is_applied(file, &self.session.documents), |kept| *at < kept)
        };
        let (changed, unchanged): (Vec<_>, Vec<_>) = edit.files.iter().enumerate().partition(is_made);
        let names = |files: &[(usize, &FileEdit)]| {
            let names = files.iter().map(|(_, it)| it.file.file_name().unwrap_or_default().to_string_lossy());
            names.collect::<Vec<_>>().join(", ")
        };
        if unchanged.is_empty() {
            Ok(true)
        } else if !changed.is_empty() {
            Err(Undelivered::Partial { changed: names(&changed), unchanged: names(&unchanged), reason })
        } else if !has_changed {
            Err(Undelivered::Refused(reason))
        } else if is_atomic || kept.is_some() || edit.files.len() == 1 {
            Ok(false)
        } else {
            Err(Undelivered::Uncertain { files: names(&unchanged), reason })
        }
    }

    fn newest(&self, document: &Document) -> Result<Document, Undelivered> {
        if self.cancel.is_cancelled() {
            return Err(Error::Cancelled.into());
        }
        self.session.documents.get(&document.uri).ok_or(Undelivered::Closed)
    }

    async fn change_after(&self, document: &Document) -> Result<(), Undelivered> {
        while self.newest(document)?.version == document.version {
            tokio::time::sleep(Duration::from_millis(20)).await;
        }
        Ok(())
    }

    /// Moves the changes of the asked file to its newer text.
    async fn carry(&self, old: &Document, new: &Document, mut edit: Edit) -> Result<Edit, Undelivered> {
        let (old, new_text, tests) = (old.clone(), new.text.clone(), self.tests.clone());
        let carried = blocking(move || {
            let Some(own) = edit.files.iter_mut().find(|it| it.file == old.path) else { return Some((edit, false)) };
            let carried = Anchors::between(&old.text, &new_text).carry_edits(&own.changes)?;
            let stands = proof_stands(&old.text, &own.changes, &engine::apply(&new_text, &carried), tests);
            (own.original, own.changes) = (new_text.to_string(), carried);
            Some((edit, stands))
        });
        let (carried, stands) = carried.await?.ok_or(Undelivered::Displaced)?;
        if stands || self.prove(new, carried.clone()).await? { Ok(carried) } else { Err(Undelivered::Disproved) }
    }

    pub async fn prove(&self, document: &Document, edit: Edit) -> Result<bool, Error> {
        let (tests, progress, cancel) = (self.tests.clone(), self.reporter.listener(), self.cancel.clone());
        let work = move |engine: &Engine, request: Request| {
            for test in &tests {
                match engine.prove_edit(&request, &edit, test, Watch { progress: &progress, cancel: &cancel }) {
                    Ok(true) => {}
                    // Half-typed code, or a test that was renamed, is no fault of the set-up.
                    Ok(false) | Err(Error::Usage(_) | Error::Setup(_)) => return Ok(false),
                    Err(error) => return Err(error),
                }
            }
            Ok(true)
        };
        self.session.call_engine(document, &self.settings, work).await
    }

    async fn send(&self, edit: WorkspaceEdit) -> Result<(), Refusal> {
        let params = ApplyWorkspaceEditParams { label: Some(self.title.into()), edit };
        let asking = workarounds::ask::<ApplyWorkspaceEdit>(&self.session.client, params);
        let answer = if self.session.abilities().applies_edits == Some(true) {
            asking.await
        } else {
            Ok(tokio::time::timeout(UNDECLARED_PATIENCE, asking).await.ok().and_then(Result::ok).ok_or(NO_EDITS)?)
        };
        match answer {
            Ok(answer) if answer.applied => Ok(()),
            Ok(answer) => Err(Refusal {
                reason: answer.failure_reason.unwrap_or_else(|| "no reason was given.".into()),
                failed_file: answer.failed_change.map(|at| at as usize),
            }),
            Err(error) => Err(error.message.as_ref().into()),
        }
    }
}

/// Whether the tests, and the other methods that were edited, read in `result` just as they did when proven.
fn proof_stands(old: &str, edits: &[TextEdit], result: &str, mut methods: Vec<String>) -> bool {
    for edit in edits {
        match engine::offer(old, edit.range.start..edit.range.start).method {
            Some((label, _)) => methods.push(label),
            // An import is removed, and the new code may have a use for it.
            None if !edit.range.is_empty() => return false,
            None => {}
        }
    }
    methods.sort();
    methods.dedup();
    let proven = engine::apply(old, edits);
    let unchanged = |label: &String| {
        engine::method_text(&proven, label).is_some_and(|text| Some(text) == engine::method_text(result, label))
    };
    methods.iter().all(unchanged)
}
