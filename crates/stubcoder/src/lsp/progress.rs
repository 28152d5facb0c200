//! Work-done progress for one search. The search never waits for the client, and the client is never flooded.

use std::time::Duration;

use engine::{Nearest, Progress};
use tokio::sync::{oneshot, watch};
use tower_lsp::Client;
use tower_lsp::lsp_types::request::WorkDoneProgressCreate;
use tower_lsp::lsp_types::{
    ProgressParams, ProgressParamsValue, ProgressToken, WorkDoneProgress, WorkDoneProgressBegin,
    WorkDoneProgressCreateParams, WorkDoneProgressEnd, WorkDoneProgressReport, notification,
};

use super::session::Session;
use super::workarounds;
use crate::status;

const PAUSE: Duration = Duration::from_millis(150);

/// Ends the progress when dropped, at the latest.
pub struct Reporter {
    latest: watch::Sender<Option<Progress>>,
    ending: oneshot::Sender<String>,
}

impl Reporter {
    pub fn begin(session: &Session, token: &str, title: &'static str) -> Self {
        let (latest, reports) = watch::channel(None);
        let (ending, end) = oneshot::channel();
        if session.abilities().progress {
            tokio::spawn(relay(session.client.clone(), ProgressToken::String(token.into()), title, reports, end));
        }
        Self { latest, ending }
    }

    /// For work that follows an ended progress.
    pub fn silent() -> Self {
        Self { latest: watch::channel(None).0, ending: oneshot::channel().0 }
    }

    pub fn listener(&self) -> impl Fn(Progress) + Send + Sync + use<> {
        let latest = self.latest.clone();
        move |progress| drop(latest.send_replace(Some(progress)))
    }

    /// The stubs that had come nearest when the search was cancelled.
    pub fn nearest(&self) -> Option<Nearest> {
        self.latest.borrow().as_ref()?.nearest.clone()
    }

    pub fn end(self, message: String) {
        // Nobody listens if the client shows no progress.
        self.ending.send(message).ok();
    }
}

async fn relay(
    client: Client,
    token: ProgressToken,
    title: &str,
    mut reports: watch::Receiver<Option<Progress>>,
    mut end: oneshot::Receiver<String>,
) {
    let create = WorkDoneProgressCreateParams { token: token.clone() };
    if let Err(error) = workarounds::ask::<WorkDoneProgressCreate>(&client, create).await {
        return tracing::warn!("the client refused to show progress: {error}");
    }
    let send = |value| {
        let params = ProgressParams { token: token.clone(), value: ProgressParamsValue::WorkDone(value) };
        client.send_notification::<notification::Progress>(params)
    };
    let cancellable = Some(true);
    send(WorkDoneProgress::Begin(WorkDoneProgressBegin { title: title.into(), cancellable, ..Default::default() }))
        .await;
    let mut pace = tokio::time::interval(PAUSE);
    pace.set_missed_tick_behavior(tokio::time::MissedTickBehavior::Delay);
    let message = loop {
        let news = async {
            pace.tick().await;
            reports.changed().await
        };
        tokio::select! {
            biased;
            message = &mut end => break message.ok(),
            Ok(()) = news => {}
        }
        let message = reports.borrow_and_update().as_ref().map(status::describe);
        send(WorkDoneProgress::Report(WorkDoneProgressReport { cancellable, message, percentage: None })).await;
    };
    send(WorkDoneProgress::End(WorkDoneProgressEnd { message })).await;
}
