//! Work that nobody asked for: warming up and diagnostics. It runs no test, one job at a time, and fails quietly.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use engine::{BrokenStub, Error};
use tokio::sync::Mutex;
use tower_lsp::lsp_types::{Diagnostic, DiagnosticSeverity, MessageType, Url};

use super::documents::Document;
use super::session::{Session, blocking};

pub const DIAGNOSTIC_SOURCE: &str = "stubcoder";

/// Lets a burst pass first: a file that is only flicked through, or "Save all".
const SETTLE: Duration = Duration::from_millis(250);

pub struct Background {
    session: Arc<Session>,
    turn: Mutex<()>,
    saves: AtomicU64,
}

impl Background {
    pub fn new(session: Arc<Session>) -> Self {
        Self { session, turn: Mutex::new(()), saves: AtomicU64::new(0) }
    }

    pub async fn prewarm(self: Arc<Self>, uri: Url) {
        tokio::time::sleep(SETTLE).await;
        let _turn = self.turn.lock().await;
        // A search warms everything itself.
        let idle = self.session.documents.get(&uri).filter(|document| !self.session.searches.any_in(&document.path));
        if let Some(document) = idle {
            self.log(&document, self.try_prewarm(&document).await).await;
        }
    }

    /// Checks every open test, because saving production code is what breaks stubs.
    pub async fn diagnose(self: Arc<Self>) {
        let save = self.saves.fetch_add(1, Ordering::Relaxed) + 1;
        tokio::time::sleep(SETTLE).await;
        let _turn = self.turn.lock().await;
        for document in self.session.documents.all() {
            if self.saves.load(Ordering::Relaxed) != save {
                return;
            }
            let checked = self.broken_stubs(&document).await;
            let stubs = self.log(&document, checked).await.unwrap_or_default();
            if !stubs.is_empty() || !document.broken_stubs.is_empty() {
                self.session.documents.diagnose(&document, stubs);
                self.session.publish(&document.path).await;
            }
        }
    }

    /// Takes back the diagnostics of the files whose settings no longer want them.
    pub async fn reconfigure(self: Arc<Self>) {
        for document in self.session.documents.all().into_iter().filter(|it| !it.broken_stubs.is_empty()) {
            if self.session.settings(&document).await.is_ok_and(|settings| !settings.diagnostics) {
                self.session.documents.diagnose(&document, Vec::new());
                self.session.publish(&document.path).await;
            }
        }
    }

    async fn try_prewarm(&self, document: &Document) -> Result<(), Error> {
        if !is_mockito_test(document).await? {
            return Ok(());
        }
        let (settings, cancel) = (self.session.settings(document).await?, self.session.stopping.clone());
        if !settings.prewarm {
            return Ok(());
        }
        self.session.call_engine(document, &settings, move |engine, request| engine.prewarm(&request, &cancel)).await
    }

    async fn broken_stubs(&self, document: &Document) -> Result<Vec<BrokenStub>, Error> {
        if !is_mockito_test(document).await? {
            return Ok(Vec::new());
        }
        let (settings, cancel) = (self.session.settings(document).await?, self.session.stopping.clone());
        if !settings.diagnostics {
            return Ok(Vec::new());
        }
        self.session.call_engine(document, &settings, move |engine, it| engine.broken_stubs(&it, &cancel)).await
    }

    async fn log<T>(&self, document: &Document, result: Result<T, Error>) -> Option<T> {
        if let Err(error) = &result {
            self.session.client.log_message(MessageType::INFO, format!("{}: {error}", document.path.display())).await;
        }
        result.ok()
    }
}

async fn is_mockito_test(document: &Document) -> Result<bool, Error> {
    let text = document.text.clone();
    blocking(move || engine::is_mockito_test(&text)).await
}

pub fn diagnostics(document: &Document) -> Vec<Diagnostic> {
    let positions = document.positions();
    let diagnostic = |stub: &BrokenStub| Diagnostic {
        range: positions.range(&stub.range),
        // The Java language server beside us reports the error; ours is the offer to mend it.
        severity: Some(DiagnosticSeverity::WARNING),
        source: Some(DIAGNOSTIC_SOURCE.into()),
        message: stub.message.clone(),
        ..Diagnostic::default()
    };
    document.broken_stubs.iter().map(diagnostic).collect()
}
