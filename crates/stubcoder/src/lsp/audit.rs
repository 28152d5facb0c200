//! **Audit these tests**: its findings are diagnostics, and its better stubs their quick fixes.

use std::sync::Arc;

use engine::{Action, AuditRequest, Engine, Error, Request, Watch};
use tower_lsp::lsp_types::MessageType;

use super::delivery::{Delivery, Undelivered};
use super::documents::Document;
use super::findings::QuickFix;
use super::progress::Reporter;
use super::searches::Ticket;
use super::session::Session;
use crate::status;

/// An audit of a file runs beside the searches in it, under a label that no method has.
const LABEL: &str = "this audit";

pub async fn run(session: Arc<Session>, document: Document) {
    let Some(ticket) = session.searches.begin(&document.path, Some(LABEL.into()), session.stopping.child_token())
    else {
        return session.show(MessageType::INFO, "An audit of this file is already running.").await;
    };
    let reporter = Reporter::begin(&session, &ticket.token, Action::Audit.title());
    let ending = audit(&session, &document, &ticket, &reporter).await;
    session.searches.end(&ticket);
    let message = ending.as_ref().map_or_else(Error::to_string, String::clone);
    match ending {
        Ok(_) => session.show(MessageType::INFO, &message).await,
        Err(Error::Cancelled) => {}
        Err(_) => session.show(MessageType::ERROR, &message).await,
    }
    reporter.end(message);
}

/// The findings are shown before better stubs are sought.
async fn audit(session: &Session, document: &Document, ticket: &Ticket, reporter: &Reporter) -> Result<String, Error> {
    let settings = session.settings(document).await?;
    let _turn = session.searches.turn(ticket).await.ok_or(Error::Cancelled)?;
    let (progress, cancel) = (reporter.listener(), ticket.cancel.clone());
    let own = document.clone();
    let work = move |engine: &Engine, Request { file, text, mut unsaved, settings }: Request| {
        unsaved.extend(own.is_unsaved().then(|| (file.clone(), text)));
        let request = AuditRequest { files: vec![file], unsaved, settings, since: None };
        Ok((engine.audit(&request, Watch { progress: &progress, cancel: &cancel })?, request))
    };
    let (audit, request) = session.call_engine(document, &settings, work).await?;
    let (audit, serial) = (Arc::new(audit), &ticket.token);
    for file in session.findings.replace(&audit, serial, &session.documents) {
        session.publish(&file).await;
    }
    let (progress, cancel, found) = (reporter.listener(), ticket.cancel.clone(), audit.clone());
    let work =
        move |engine: &Engine, _| engine.fixes(&request, &found, false, Watch { progress: &progress, cancel: &cancel });
    let fixes = session.call_engine(document, &settings, work).await?;
    let fixed: usize = fixes.iter().map(|fix| fix.findings.len()).sum();
    for file in session.findings.offer(fixes, serial) {
        session.publish(&file).await;
    }
    let remedy = (fixed > 0).then(|| format!(" A quick fix has better stubs for {fixed}."));
    let left_out = audit.left_out.iter().map(|it| format!("\n{} was left out. {}", it.test, it.reason));
    Ok(std::iter::once(status::audited(&audit)).chain(remedy).chain(left_out).collect())
}

pub async fn fix(session: Arc<Session>, fix: Arc<QuickFix>) {
    match deliver(&session, &fix).await {
        Ok(()) => {
            for file in session.findings.close(&fix) {
                session.publish(&file).await;
            }
        }
        Err(reason) => session.show(MessageType::WARNING, &reason.to_string()).await,
    }
}

/// The code may have changed since the audit, so the stubs are proven once more.
async fn deliver(session: &Session, fix: &QuickFix) -> Result<(), Undelivered> {
    let own = &fix.edit.files[0];
    let mut document = session.documents.at(&own.file).ok_or(Undelivered::NotOpen(own.file.display().to_string()))?;
    document.text = own.original.as_str().into();
    let (settings, reporter, tests) = (session.settings(&document).await?, &Reporter::silent(), vec![fix.test.clone()]);
    let delivery = Delivery { session, settings, reporter, cancel: &session.stopping, title: QuickFix::TITLE, tests };
    if !delivery.prove(&document, fix.edit.clone()).await? {
        return Err(Undelivered::Disproved);
    }
    delivery.deliver(document, fix.edit.clone()).await
}
