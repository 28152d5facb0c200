//! Offers each held repair with Apply and Skip. The search is over by then, so the user may take any time to answer.

use std::sync::Arc;

use engine::{Action, Edit, Finding, Held, Settings};
use tower_lsp::lsp_types::MessageType;

use super::delivery::Delivery;
use super::documents::Document;
use super::progress::Reporter;
use super::session::Session;

const APPLY: &str = "Apply";
const SKIP: &str = "Skip";

pub struct HeldRepairs {
    /// The asked file as the search left it, for which the repairs were proven.
    document: Document,
    settings: Settings,
    /// One edit of a shared stub may serve several tests.
    repairs: Vec<(Vec<String>, Held)>,
}

impl HeldRepairs {
    /// `edit` is the search's own, which was made to `document`.
    pub fn of(findings: &[Finding], document: &Document, edit: &Edit, settings: Settings) -> Self {
        let mut repairs: Vec<(Vec<String>, Held)> = Vec::new();
        for (test, held) in findings.iter().filter_map(|it| Some((it.test.clone(), it.held.as_ref()?))) {
            match repairs.iter_mut().find(|(_, known)| known.edit == held.edit) {
                Some((tests, _)) => tests.push(test),
                None => repairs.push((vec![test], held.clone())),
            }
        }
        let mut document = document.clone();
        document.text = edit.text_of(&document.path).map_or(document.text, Arc::from);
        Self { document, settings, repairs }
    }

    /// One at a time, since some editors show only one question.
    pub async fn offer(self, session: &Session, action: Action) {
        for (tests, held) in self.repairs {
            let question = format!("{}: {} If that is intended, apply the repair.", tests.join(", "), held.reason);
            if session.choose(MessageType::WARNING, &question, &[APPLY, SKIP]).await.as_deref() != Some(APPLY) {
                continue;
            }
            let (settings, reporter, cancel) = (self.settings.clone(), &Reporter::silent(), &session.stopping);
            let delivery = Delivery { session, settings, reporter, cancel, title: action.title(), tests };
            if let Err(reason) = delivery.deliver(self.document.clone(), held.edit).await {
                session.show(MessageType::WARNING, &reason.to_string()).await;
            }
        }
    }
}
