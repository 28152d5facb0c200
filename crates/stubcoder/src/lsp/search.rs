//! One command from start to finish: search, deliver the edit, tell the user, and only then end the progress.

use std::sync::Arc;

use engine::{Action, Engine, Error, FileOutcome, Finding, Nearest, Request, Target, Verdict, Watch};
use tower_lsp::lsp_types::{MessageType, Range};

use super::delivery::{Delivery, Undelivered};
use super::documents::Document;
use super::held::HeldRepairs;
use super::nearest;
use super::progress::Reporter;
use super::searches::Ticket;
use super::session::{Session, blocking};
use crate::status::{self, Job};

enum Ending {
    Edited(String),
    Cancelled,
    /// The user must read this, whether or not the editor shows how a progress ends.
    Notice(MessageType, String),
}

/// What the user is asked about once the search has ended.
#[derive(Default)]
struct Offers {
    held: Option<HeldRepairs>,
    nearest: Option<Nearest>,
}

pub async fn run(session: Arc<Session>, action: Action, document: Document, range: Range) {
    let (text, range) = (document.text.clone(), document.positions().offsets(range));
    let target = Target::Range(range.clone());
    let method = match action {
        Action::RepairFile | Action::GenerateFile => None,
        _ => blocking(move || engine::offer(&text, range).method).await.ok().flatten().map(|(label, _)| label),
    };
    let Some(ticket) = session.searches.begin(&document.path, method.clone(), session.stopping.child_token()) else {
        let message = format!("A search for {} is already running.", method.as_deref().unwrap_or("this file"));
        return session.show(MessageType::INFO, &message).await;
    };
    let reporter = Reporter::begin(&session, &ticket.token, action.title());
    let mut offers = Offers::default();
    let ending = match search(&session, action, &document, target, &ticket, &reporter, &mut offers).await {
        Ok(ending) => ending,
        Err(Error::Cancelled) if session.documents.get(&document.uri).is_none() => {
            Ending::Notice(MessageType::INFO, Undelivered::Closed.to_string())
        }
        Err(Error::Cancelled) => {
            offers.nearest = reporter.nearest().filter(|_| action == Action::Generate);
            Ending::Cancelled
        }
        Err(error) => Ending::Notice(MessageType::ERROR, error.to_string()),
    };
    // Before the client hears of the end, so that it may ask again at once.
    session.searches.end(&ticket);
    let (shown, message) = match ending {
        Ending::Edited(message) => ((!session.abilities().progress).then_some(MessageType::INFO), message),
        Ending::Cancelled => (None, Error::Cancelled.to_string()),
        Ending::Notice(kind, message) => (Some(kind), message),
    };
    let entry = format!("{} in {}: {message}", action.title(), document.path.display());
    session.client.log_message(MessageType::INFO, entry).await;
    if let Some(kind) = shown {
        session.show(kind, &message).await;
    }
    reporter.end(message);
    if let Some(held) = offers.held {
        held.offer(&session, action).await;
    }
    if let Some(stubs) = offers.nearest
        && let Ok(settings) = session.settings(&document).await
    {
        nearest::offer(&session, action, document, stubs, settings).await;
    }
}

/// Fills in the `offers`, once the edit on which they build has been delivered.
async fn search(
    session: &Session,
    action: Action,
    document: &Document,
    target: Target,
    ticket: &Ticket,
    reporter: &Reporter,
    offers: &mut Offers,
) -> Result<Ending, Error> {
    let settings = session.settings(document).await?;
    let _turn = session.searches.turn(ticket).await.ok_or(Error::Cancelled)?;
    let (progress, cancel) = (reporter.listener(), ticket.cancel.clone());
    let work = move |engine: &Engine, request: Request| {
        let watch = Watch { progress: &progress, cancel: &cancel };
        let outcome = match action {
            Action::Generate => engine.generate(&request, &target, watch)?,
            Action::Repair if engine::points_at_one_method(&request.text, &target) => {
                engine.repair(&request, &target, watch)?
            }
            Action::Repair => return engine.repair_file(&request, Some(&target), watch),
            Action::GenerateFile => return engine.generate_file(&request, &[], watch),
            Action::RepairFile => return engine.repair_file(&request, None, watch),
            Action::Audit | Action::Cover | Action::Complete | Action::Catch => {
                unreachable!("each has a task of its own")
            }
        };
        Ok(FileOutcome { findings: vec![outcome.finding], edit: outcome.edit })
    };
    let FileOutcome { findings, edit } = session.call_engine(document, &settings, work).await?;
    let message = match (action, findings.as_slice()) {
        (Action::Generate | Action::Repair, [only]) => only.message.clone(),
        (Action::GenerateFile, _) => summary(Job::Generate, &findings),
        _ => summary(Job::Repair, &findings),
    };
    let (edited, repairs) = (!edit.is_empty(), HeldRepairs::of(&findings, document, &edit, settings.clone()));
    if edited {
        let solved = findings.iter().filter(|finding| finding.verdict == Verdict::Solved);
        let tests = solved.map(|finding| finding.test.clone()).collect();
        let delivery = Delivery { session, settings, reporter, cancel: &ticket.cancel, title: action.title(), tests };
        match delivery.deliver(document.clone(), edit).await {
            Ok(()) => {
                for warning in status::warnings(&findings) {
                    session.show(MessageType::WARNING, &warning).await;
                }
            }
            Err(Undelivered::Engine(error)) => return Err(error),
            Err(reason) => return Ok(Ending::Notice(MessageType::WARNING, reason.to_string())),
        }
    }
    offers.held = Some(repairs);
    if let [only] = &findings[..] {
        offers.nearest.clone_from(&only.nearest);
    }
    Ok(match (findings.iter().any(status::still_fails), edited) {
        (true, _) => Ending::Notice(MessageType::WARNING, message),
        (false, true) => Ending::Edited(message),
        (false, false) => Ending::Notice(MessageType::INFO, message),
    })
}

fn summary(job: Job, findings: &[Finding]) -> String {
    let counts = job.totals(findings).into_iter().map(|(count, words)| format!("{count} {words}")).collect::<Vec<_>>();
    let notable = findings.iter().filter(|finding| finding.verdict != Verdict::AlreadyPassing);
    let lines = notable.map(|finding| format!("\n{}: {}", finding.test, finding.message));
    format!("{}.{}", counts.join(", "), lines.collect::<String>())
}
