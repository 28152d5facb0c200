//! The server for coding agents, by the Model Context Protocol. `server` describes the tools, and `calls` does their work.
//!
//! An agent says what to work on and whether to write. All that could make a run less safe is in the [`Options`].

mod arguments;
mod calls;
mod replies;
mod room;
mod server;

use std::path::PathBuf;
use std::sync::Arc;

use engine::{Engine, Error, Settings};
use rmcp::ServiceExt;
use rmcp::service::ServerInitializeError;
use tokio_util::sync::CancellationToken;

use crate::disk::roots::Roots;

/// What the person chose at start-up.
pub struct Options {
    pub roots: Roots,
    pub accepts_all: bool,
    pub settings: Settings,
}

/// Without any folder it is the current one. Some clients start a server in the home folder or at the top of the disk,
/// which nobody means to hand over.
pub fn roots(folders: &[PathBuf]) -> Result<Roots, Error> {
    if !folders.is_empty() {
        return Roots::new(folders);
    }
    let roots = Roots::new(&[PathBuf::from(".")])?;
    let (here, home) = (&roots.folders()[0], std::env::home_dir().and_then(|it| dunce::canonicalize(it).ok()));
    if here.parent().is_none() || home.is_some_and(|home| home.starts_with(here)) {
        let here = here.display();
        return Err(Error::Usage(format!(
            "It was started in {here}, which is no project. Name the project: `stubcoder mcp FOLDER`."
        )));
    }
    Ok(roots)
}

/// Serves standard input and output until the client leaves.
pub fn serve(options: Options, engine: Arc<Engine>, interrupt: &CancellationToken) -> Result<(), Error> {
    std::env::set_current_dir(&options.roots.folders()[0])?;
    let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
    let (server, ending) = (server::Server::new(options, engine), interrupt.child_token());
    let served = runtime.block_on(async {
        match server.clone().serve_with_ct(rmcp::transport::stdio(), ending.clone()).await {
            Ok(running) => drop(running.waiting().await),
            Err(ServerInitializeError::ConnectionClosed(_) | ServerInitializeError::Cancelled) => {}
            Err(cause) => {
                return Err(Error::Usage(format!("The client does not speak the Model Context Protocol: {cause}")));
            }
        }
        ending.cancel();
        server.rest().await;
        Ok(())
    });
    // A read of standard input cannot be interrupted, so an ordinary drop of the runtime could wait for ever.
    runtime.shutdown_background();
    served
}
