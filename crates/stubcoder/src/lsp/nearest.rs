//! Offers the stubs that came nearest, after a search that found none or was cancelled.

use engine::{Action, Nearest, Settings};
use tower_lsp::lsp_types::MessageType;

use super::delivery::Delivery;
use super::documents::Document;
use super::progress::Reporter;
use super::session::Session;
use crate::status;

const INSERT: &str = "Insert unproven stubs";

/// `document` has the text on which the search ran.
pub async fn offer(session: &Session, action: Action, document: Document, nearest: Nearest, settings: Settings) {
    if session.choose(MessageType::INFO, &status::nearest(&nearest), &[INSERT]).await.as_deref() == Some(INSERT) {
        let (reporter, cancel) = (&Reporter::silent(), &session.stopping);
        let delivery = Delivery { session, settings, reporter, cancel, title: action.title(), tests: Vec::new() };
        if let Err(reason) = delivery.deliver(document, nearest.edit).await {
            session.show(MessageType::WARNING, &reason.to_string()).await;
        }
    }
}
