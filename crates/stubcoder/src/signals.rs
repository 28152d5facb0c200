//! Turns Ctrl-C and a request to terminate into cancellation, so that work stops between two steps, never inside one.

use std::io;

use tokio_util::sync::CancellationToken;

/// The handlers are in place when this returns.
pub fn cancel_on_interrupt() -> io::Result<CancellationToken> {
    let runtime = tokio::runtime::Builder::new_current_thread().enable_io().build()?;
    let interrupt = runtime.block_on(async { listen() })?;
    let token = CancellationToken::new();
    let cancel = token.clone();
    std::thread::spawn(move || {
        runtime.block_on(interrupt);
        cancel.cancel();
    });
    Ok(token)
}

#[cfg(unix)]
fn listen() -> io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};
    let (mut interrupt, mut terminate) = (signal(SignalKind::interrupt())?, signal(SignalKind::terminate())?);
    Ok(async move {
        tokio::select! {
            _ = interrupt.recv() => {}
            _ = terminate.recv() => {}
        }
    })
}

#[cfg(windows)]
fn listen() -> io::Result<impl Future<Output = ()>> {
    let mut interrupt = tokio::signal::windows::ctrl_c()?;
    Ok(async move {
        interrupt.recv().await;
    })
}
