//! **Generate tests**, **Complete this test** and **Write a test that catches this**.

use std::io::Write;
use std::sync::Arc;

use engine::{Action, Covered, Engine, Error, FileEdit, Request, Target, Watch, Wish};
use tower_lsp::lsp_types::{MessageType, Range};

use super::delivery::{Delivery, Undelivered};
use super::documents::Document;
use super::progress::Reporter;
use super::searches::Ticket;
use super::session::Session;
use crate::status;

/// All of a class's new tests go into one file, so one search for them runs at a time, under a label that no method has.
const LABEL: &str = "new tests";

pub async fn run(session: Arc<Session>, action: Action, document: Document, range: Range) {
    let Some(ticket) = session.searches.begin(&document.path, Some(LABEL.into()), session.stopping.child_token())
    else {
        return session.show(MessageType::INFO, "Tests are already being written for this file.").await;
    };
    let reporter = Reporter::begin(&session, &ticket.token, action.title());
    let ending = cover(&session, action, &document, range, &ticket, &reporter).await;
    session.searches.end(&ticket);
    let message = ending.as_ref().map_or_else(Undelivered::to_string, status::covered);
    match ending {
        Ok(covered) if covered.possible_bugs.is_empty() => session.show(MessageType::INFO, &message).await,
        Err(Undelivered::Engine(Error::Cancelled)) => {}
        Err(Undelivered::Engine(_)) => session.show(MessageType::ERROR, &message).await,
        _ => session.show(MessageType::WARNING, &message).await,
    }
    reporter.end(message);
}

async fn cover(
    session: &Session,
    action: Action,
    document: &Document,
    range: Range,
    ticket: &Ticket,
    reporter: &Reporter,
) -> Result<Covered, Undelivered> {
    let settings = session.settings(document).await?;
    let _turn = session.searches.turn(ticket).await.ok_or(Error::Cancelled)?;
    let (progress, cancel, offsets) = (reporter.listener(), ticket.cancel.clone(), document.positions().offsets(range));
    let work = move |engine: &Engine, request: Request| {
        let watch = Watch { progress: &progress, cancel: &cancel };
        let wish = match action {
            Action::Complete => return engine.complete(&request, &Target::Range(offsets), watch),
            Action::Catch => Wish::for_lines(&request.text, &offsets),
            _ => Wish::at(&request.text, &offsets),
        };
        engine.cover(&request, &wish, watch)
    };
    let covered = session.call_engine(document, &settings, work).await?;
    match &covered.edit.files[..] {
        [] => {}
        [new] if new.is_of_a_new_file() && !session.abilities().creates_files => create(new)?,
        _ => {
            let tests = covered.tests.clone();
            let delivery =
                Delivery { session, settings, reporter, cancel: &ticket.cancel, title: action.title(), tests };
            delivery.deliver(document.clone(), covered.edit.clone()).await?;
        }
    }
    Ok(covered)
}

/// For a client that cannot make a file. One that has come to be there meanwhile stays as it is.
fn create(edit: &FileEdit) -> Result<(), Error> {
    let write = || {
        std::fs::create_dir_all(edit.file.parent().unwrap_or(&edit.file))?;
        let format = engine::text::decode(&[], engine::declared_encoding(&edit.file).as_deref())
            .map_err(std::io::Error::other)?
            .format;
        std::fs::File::create_new(&edit.file)?.write_all(&format.encode(&format.escape(&edit.edited())))
    };
    write().map_err(|cause: std::io::Error| Error::Setup(format!("{} was not written: {cause}", edit.file.display())))
}
