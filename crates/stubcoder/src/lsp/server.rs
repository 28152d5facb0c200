//! The protocol's handlers. Each changes state before its first `await` and leaves the rest to a task.

use std::path::PathBuf;
use std::sync::Arc;

use engine::Action;
use serde_json::Value;
use tokio_util::sync::CancellationToken;
use tower_lsp::LanguageServer;
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::*;

use super::background::Background;
use super::delivery::NO_EDITS;
use super::documents::path_of;
use super::session::{Abilities, Session, blocking};
use super::{actions, audit, cover, editor_process, search};
use crate::disk::language;

pub struct Server {
    session: Arc<Session>,
    background: Arc<Background>,
    /// Ends the server when it is cancelled.
    ending: CancellationToken,
}

impl Server {
    pub fn new(session: Session, ending: CancellationToken) -> Self {
        let session = Arc::new(session);
        Self { background: Arc::new(Background::new(session.clone())), session, ending }
    }

    /// Takes a file's new text, and moves its diagnostics there.
    async fn put(&self, uri: Url, version: i32, text: &str) {
        let has_broken_stubs = self.session.documents.put(uri.clone(), version, text);
        let Some(document) = self.session.documents.get(&uri) else { return };
        if self.session.findings.follow(&document) || has_broken_stubs {
            self.session.publish(&document.path).await;
        }
    }

    pub async fn cancel_progress(&self, params: WorkDoneProgressCancelParams) {
        if let ProgressToken::String(token) = params.token {
            self.session.searches.cancel(&token);
        }
    }
}

#[tower_lsp::async_trait]
impl LanguageServer for Server {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        self.session.meet(params.capabilities, &params.client_info.map(|client| client.name).unwrap_or_default());
        if let Some(editor) = params.process_id {
            editor_process::cancel_at_its_end(editor, self.ending.clone());
        }
        let mut configuration = self.session.configuration();
        configuration.initialization_options = params.initialization_options.unwrap_or_default();
        configuration.folders = match params.workspace_folders {
            Some(folders) => paths(&folders),
            None => params.root_uri.iter().filter_map(path_of).collect(),
        };
        let server_info = ServerInfo { name: "StubCoder".into(), version: Some(env!("CARGO_PKG_VERSION").into()) };
        Ok(InitializeResult { capabilities: capabilities(self.session.abilities()), server_info: Some(server_info) })
    }

    async fn shutdown(&self) -> Result<()> {
        self.session.stopping.cancel();
        Ok(())
    }

    async fn did_open(&self, params: DidOpenTextDocumentParams) {
        let TextDocumentItem { uri, version, text, .. } = params.text_document;
        self.put(uri.clone(), version, &text).await;
        tokio::spawn(self.background.clone().prewarm(uri));
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        let VersionedTextDocumentIdentifier { uri, version } = params.text_document;
        let Some(change) = params.content_changes.last() else { return };
        if change.range.is_some() {
            // No edit may be based on a text that we have lost track of.
            tracing::warn!("forgetting {uri}: the client sent a partial change, but whole texts were agreed");
            self.session.documents.close(&uri);
        } else {
            self.put(uri, version, &change.text).await;
        }
    }

    async fn did_save(&self, params: DidSaveTextDocumentParams) {
        if self.session.documents.get(&params.text_document.uri).is_some() {
            tokio::spawn(self.background.clone().diagnose());
        }
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        let Some(document) = self.session.documents.close(&params.text_document.uri) else { return };
        self.session.searches.cancel_in(&document.path);
        if !document.broken_stubs.is_empty() {
            self.session.publish(&document.path).await;
        }
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        self.session.configuration().pushed = params.settings;
        tokio::spawn(self.background.clone().reconfigure());
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        let removed = paths(&params.event.removed);
        let folders = &mut self.session.configuration().folders;
        folders.retain(|folder| !removed.contains(folder));
        folders.extend(paths(&params.event.added));
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        let Some(document) = self.session.documents.get(&params.text_document.uri) else { return Ok(None) };
        let literals = self.session.abilities().action_literals;
        let session = self.session.clone();
        let offered = blocking(move || actions::offered(&document, &session.findings, params, literals)).await;
        offered.map(Some).map_err(|error| Error { message: error.to_string().into(), ..Error::internal_error() })
    }

    /// Answers at once, because eglot and Helix give up on a request after a few seconds.
    async fn execute_command(&self, params: ExecuteCommandParams) -> Result<Option<Value>> {
        let action = actions::ALL.into_iter().find(|&action| actions::command_name(action) == params.command);
        if action.is_none() && params.command != actions::FIX {
            return Err(Error::invalid_params(format!("There is no command {}.", params.command)));
        }
        let argument = params.arguments.into_iter().next().unwrap_or_default();
        let Location { uri, range } = serde_json::from_value(argument)
            .map_err(|cause| Error::invalid_params(format!("The argument must be {{uri, range}}: {cause}.")))?;
        let document = self.session.documents.get(&uri).ok_or_else(|| {
            let unsupported = path_of(&uri).and_then(|path| language::unsupported(&path));
            Error::invalid_params(unsupported.unwrap_or_else(|| format!("{uri} is not an open Java file on disk.")))
        })?;
        if self.session.abilities().applies_edits == Some(false) && action != Some(Action::Audit) {
            return Err(Error { message: NO_EDITS.into(), ..Error::invalid_request() });
        }
        let session = self.session.clone();
        match action {
            Some(Action::Audit) => tokio::spawn(audit::run(session, document)),
            Some(action @ (Action::Cover | Action::Complete | Action::Catch)) => {
                tokio::spawn(cover::run(session, action, document, range))
            }
            Some(action) => tokio::spawn(search::run(session, action, document, range)),
            None => {
                let gone = || Error::invalid_params("No finding there has better stubs. Audit the tests again.");
                let (_, fix) = session.findings.fixes_at(&document, range).into_iter().next().ok_or_else(gone)?;
                tokio::spawn(audit::fix(session, fix))
            }
        };
        Ok(None)
    }
}

fn paths(folders: &[WorkspaceFolder]) -> Vec<PathBuf> {
    folders.iter().filter_map(|folder| path_of(&folder.uri)).collect()
}

fn capabilities(client: Abilities) -> ServerCapabilities {
    let sync = TextDocumentSyncOptions {
        open_close: Some(true),
        // With whole texts, one lost or misread change cannot leave us out of step for good.
        change: Some(TextDocumentSyncKind::FULL),
        save: Some(SaveOptions { include_text: Some(false) }.into()),
        ..Default::default()
    };
    let code_action_kinds = Some(vec![CodeActionKind::REFACTOR_REWRITE, CodeActionKind::QUICKFIX]);
    let commands =
        actions::ALL.map(actions::command_name).into_iter().chain([actions::FIX]).map(String::from).collect();
    let folders =
        WorkspaceFoldersServerCapabilities { supported: Some(true), change_notifications: Some(OneOf::Left(true)) };
    ServerCapabilities {
        text_document_sync: Some(sync.into()),
        // The protocol allows options only for a client that takes actions as literals.
        code_action_provider: Some(if client.action_literals {
            CodeActionOptions { code_action_kinds, ..Default::default() }.into()
        } else {
            true.into()
        }),
        execute_command_provider: Some(ExecuteCommandOptions { commands, ..Default::default() }),
        workspace: Some(WorkspaceServerCapabilities { workspace_folders: Some(folders), file_operations: None }),
        ..ServerCapabilities::default()
    }
}
