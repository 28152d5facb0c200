//! The language server. `server` answers the client at once; whatever takes time runs in a task of its own.

mod actions;
mod anchor;
mod audit;
mod background;
mod configuration;
mod cover;
mod delivery;
mod documents;
mod editor_process;
mod findings;
mod frames;
mod held;
mod nearest;
mod positions;
mod progress;
mod search;
mod searches;
mod server;
mod session;
mod tolerance;
mod workarounds;
mod workspace_edit;

use std::io;
use std::process::ExitCode;
use std::sync::Arc;

use engine::{Engine, Settings};
use tokio_util::sync::CancellationToken;

/// Serves standard input and output until the client leaves. What the client configures overrides `defaults`.
pub fn serve(defaults: Settings, interrupt: &CancellationToken) -> io::Result<ExitCode> {
    let runtime = tokio::runtime::Builder::new_multi_thread().worker_threads(2).enable_all().build()?;
    let engine = Arc::new(Engine::new());
    let ending = interrupt.child_token();
    let stopping = ending.child_token();
    let server = |client| {
        server::Server::new(session::Session::new(client, engine.clone(), defaults, stopping.clone()), ending.clone())
    };
    let orderly = runtime.block_on(ending.run_until_cancelled(workarounds::serve(server)));
    stopping.cancel();
    engine.shutdown();
    // A read of standard input cannot be interrupted, so an ordinary drop of the runtime could wait for ever.
    runtime.shutdown_background();
    Ok(if orderly == Some(true) { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
