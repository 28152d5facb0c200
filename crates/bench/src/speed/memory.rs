//! Resident memory of the engine and of its workers, when warm and after many more requests.

use anyhow::{Context, Result, ensure};
use sysinfo::{ProcessRefreshKind, ProcessesToUpdate, System};

use super::figure::{Figure, Target};
use crate::attempt::Attempt;
use crate::sample::Case;
use crate::subject::Subject;

const SERVER_LIMIT: f64 = 100.0;
pub(super) const WORKER_LIMIT: f64 = 600.0;
/// After many requests, memory is held to this multiple both of its limit and of the first reading.
const GROWTH: f64 = 1.25;

/// In megabytes.
#[derive(Clone, Copy)]
pub(super) struct Reading {
    /// This process, which holds the engine as the server does.
    server: f64,
    pub largest_worker: f64,
}

pub fn memory(subject: &Subject, cases: &[Case]) -> Result<Vec<Figure>> {
    let (engine, requests) = (&subject.engine, subject.options.requests);
    // An unsolved test would spend its whole budget at every turn.
    let solved: Vec<_> =
        cases.iter().filter(|case| Attempt::generate(engine, case, &subject.settings).solved).collect();
    ensure!(!solved.is_empty(), "no test was solved");
    let warm = read()?;
    for case in solved.iter().cycle().take(requests) {
        Attempt::generate(engine, case, &subject.settings);
    }
    let worn = read()?;

    let rows = |name: &str, limit: f64, warm: f64, worn: f64| {
        let later = format!("{name} after {requests} requests");
        [
            Figure::new((name, warm), ("the limit", limit), "MB", Target::AtMost(1.0)),
            Figure::new((&later, worn), ("the limit", limit), "MB", Target::AtMost(GROWTH)),
            Figure::new((&later, worn), ("before them", warm), "MB", Target::AtMost(GROWTH)),
        ]
    };
    let server = rows("Engine's memory", SERVER_LIMIT, warm.server, worn.server);
    Ok([server, rows("Worker's memory", WORKER_LIMIT, warm.largest_worker, worn.largest_worker)].concat())
}

pub(super) fn read() -> Result<Reading> {
    let own = sysinfo::get_current_pid().map_err(anyhow::Error::msg)?;
    let mut system = System::new();
    let wanted = ProcessRefreshKind::nothing().with_memory().without_tasks();
    system.refresh_processes_specifics(ProcessesToUpdate::All, true, wanted);
    let workers = system.processes().values().filter(|process| process.parent() == Some(own));
    Ok(Reading {
        server: system.process(own).context("this process is not listed")?.memory() as f64 / 1e6,
        largest_worker: workers.map(|worker| worker.memory()).max().context("no worker is running")? as f64 / 1e6,
    })
}
