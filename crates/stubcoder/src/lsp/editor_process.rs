//! Notices the end of the editor, which may have left our input open in a process that outlives it.

use std::time::Duration;

use sysinfo::{Pid, ProcessRefreshKind, ProcessStatus, ProcessesToUpdate, System};
use tokio_util::sync::CancellationToken;

const INTERVAL: Duration = Duration::from_secs(1);

/// A process that cannot be seen at the start is on another machine or outside our container, and is not watched.
pub fn cancel_at_its_end(id: u32, ending: CancellationToken) {
    let (mut system, id) = (System::new(), Pid::from_u32(id));
    let mut is_running = move || {
        let wanted = ProcessRefreshKind::nothing().without_tasks();
        system.refresh_processes_specifics(ProcessesToUpdate::Some(&[id]), true, wanted);
        system.process(id).is_some_and(|process| process.status() != ProcessStatus::Zombie)
    };
    if is_running() {
        tokio::spawn(async move {
            while is_running() {
                tokio::time::sleep(INTERVAL).await;
            }
            tracing::info!("the editor's process {id} has ended");
            ending.cancel();
        });
    }
}
