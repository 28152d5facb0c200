//! What the handlers and their tasks share, and the one way in which they call the engine.

use std::collections::HashMap;
use std::path::Path;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Duration;

use engine::{Engine, Error, Request, Settings};
use serde_json::Value;
use tokio_util::sync::CancellationToken;
use tower_lsp::Client;
use tower_lsp::lsp_types::request::{ShowMessageRequest, WorkspaceConfiguration};
use tower_lsp::lsp_types::{
    ClientCapabilities, ConfigurationItem, ConfigurationParams, FailureHandlingKind, MessageActionItem, MessageType,
    ResourceOperationKind, ShowMessageRequestParams, Url,
};

use super::background;
use super::configuration::{Configuration, SECTION};
use super::documents::{Document, Documents};
use super::findings::Findings;
use super::searches::Searches;
use super::workarounds;

const CONFIGURATION_PATIENCE: Duration = Duration::from_secs(5);

pub struct Session {
    pub client: Client,
    pub documents: Documents,
    pub findings: Findings,
    pub searches: Searches,
    /// Cancelled when the server ends; every other token descends from it.
    pub stopping: CancellationToken,
    engine: Arc<Engine>,
    abilities: OnceLock<Abilities>,
    configuration: Mutex<Configuration>,
}

/// The optional parts of the protocol that the client speaks.
#[derive(Clone, Copy, Default)]
pub struct Abilities {
    pub progress: bool,
    /// Some clients apply edits without saying so.
    pub applies_edits: Option<bool>,
    pub document_changes: bool,
    pub creates_files: bool,
    /// What becomes of the earlier files of an edit when a later one fails.
    pub failure_handling: Option<FailureHandlingKind>,
    pub action_literals: bool,
    configuration: bool,
    /// LSP4IJ renders messages as Markdown, where `expected <a>` would lose its value to an HTML tag.
    markdown_messages: bool,
}

impl Session {
    pub fn new(client: Client, engine: Arc<Engine>, flags: Settings, stopping: CancellationToken) -> Self {
        Self {
            client,
            documents: Documents::default(),
            findings: Findings::default(),
            searches: Searches::default(),
            stopping,
            engine,
            abilities: OnceLock::new(),
            configuration: Mutex::new(Configuration::new(flags)),
        }
    }

    pub fn meet(&self, client: ClientCapabilities, name: &str) {
        let workspace = client.workspace.unwrap_or_default();
        let edits = workspace.workspace_edit.unwrap_or_default();
        self.abilities.get_or_init(|| Abilities {
            progress: client.window.and_then(|window| window.work_done_progress) == Some(true),
            applies_edits: workspace.apply_edit,
            document_changes: edits.document_changes == Some(true),
            creates_files: edits.document_changes == Some(true)
                && edits.resource_operations.is_some_and(|it| it.contains(&ResourceOperationKind::Create)),
            failure_handling: edits.failure_handling,
            action_literals: client.text_document.and_then(|it| it.code_action?.code_action_literal_support).is_some(),
            configuration: workspace.configuration == Some(true),
            markdown_messages: ["IntelliJ", "Android Studio"].iter().any(|ide| name.contains(ide)),
        });
    }

    pub fn abilities(&self) -> Abilities {
        self.abilities.get().copied().unwrap_or_default()
    }

    /// Sends what is known of the newest version of a file. A closed one keeps the findings of audits.
    pub async fn publish(&self, file: &Path) {
        let document = self.documents.at(file);
        let mut diagnostics = document.as_ref().map(background::diagnostics).unwrap_or_default();
        diagnostics.extend(self.findings.diagnostics(file, document.as_ref().is_some_and(|it| it.marked)));
        let version = document.as_ref().map(|it| it.version);
        if let Some(uri) = document.map(|it| it.uri).or_else(|| Url::from_file_path(file).ok()) {
            self.client.publish_diagnostics(uri, diagnostics, version).await;
        }
    }

    pub async fn show(&self, kind: MessageType, message: &str) {
        self.client.show_message(kind, self.escaped(message)).await;
    }

    /// Shows a message with buttons, and returns the title of the one that the user chose, if any.
    pub async fn choose(&self, kind: MessageType, message: &str, titles: &[&str]) -> Option<String> {
        let button = |title: &&str| MessageActionItem { title: (*title).to_owned(), properties: HashMap::new() };
        let actions = Some(titles.iter().map(button).collect());
        let params = ShowMessageRequestParams { typ: kind, message: self.escaped(message), actions };
        Some(workarounds::ask::<ShowMessageRequest>(&self.client, params).await.ok()??.title)
    }

    fn escaped(&self, message: &str) -> String {
        if self.abilities().markdown_messages { escape_markdown(message) } else { message.to_owned() }
    }

    pub fn configuration(&self) -> MutexGuard<'_, Configuration> {
        self.configuration.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Asks the client every time: that is one quick exchange, and no cache can go stale.
    pub async fn settings(&self, document: &Document) -> Result<Settings, Error> {
        let mut pulled = Value::Null;
        if self.abilities().configuration {
            let items =
                vec![ConfigurationItem { scope_uri: Some(document.uri.clone()), section: Some(SECTION.into()) }];
            let answer = workarounds::ask::<WorkspaceConfiguration>(&self.client, ConfigurationParams { items });
            match tokio::time::timeout(CONFIGURATION_PATIENCE, answer).await {
                Ok(Ok(values)) => pulled = values.into_iter().next().unwrap_or_default(),
                _ => tracing::warn!("the client gave no answer to workspace/configuration"),
            }
        }
        self.configuration().settings(&document.path, &pulled).map_err(Error::Usage)
    }

    /// Runs `work` on a thread that may block, with the other open files as the editor has them now.
    pub async fn call_engine<T: Send + 'static>(
        &self,
        document: &Document,
        settings: &Settings,
        work: impl FnOnce(&Engine, Request) -> Result<T, Error> + Send + 'static,
    ) -> Result<T, Error> {
        let (engine, open, settings) = (self.engine.clone(), self.documents.all(), settings.clone());
        let (file, text) = (document.path.clone(), document.text.to_string());
        blocking(move || {
            let others = open.into_iter().filter(|other| other.path != file && other.is_unsaved());
            let mut unsaved: Vec<_> = others.map(|other| (other.path, other.text.to_string())).collect();
            unsaved.sort();
            work(&engine, Request { file, text, unsaved, settings })
        })
        .await?
    }
}

/// Keeps slow work off the task that serves the protocol, and makes an error of a panic.
pub async fn blocking<T: Send + 'static>(work: impl FnOnce() -> T + Send + 'static) -> Result<T, Error> {
    let failed = |cause| Error::Internal(format!("StubCoder has a bug: {cause}. Please report it with the log."));
    tokio::task::spawn_blocking(work).await.map_err(failed)
}

fn escape_markdown(text: &str) -> String {
    let escape = |character| match character {
        '\n' => "  \n".to_owned(),
        _ if r"\`*_[]<>&#|~".contains(character) => format!("\\{character}"),
        _ => character.to_string(),
    };
    text.chars().map(escape).collect()
}
