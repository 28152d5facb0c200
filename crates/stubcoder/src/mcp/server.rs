//! The five tools as a client sees them. Calls take turns, so that each sees what the one before it wrote.

use std::sync::Arc;
use std::time::Duration;

use engine::{Engine, Error, Watch};
use rmcp::handler::server::wrapper::{Json, Parameters};
use rmcp::model::{Implementation, ProgressNotificationParam, ServerCapabilities, ServerConfig};
use rmcp::service::RequestContext;
use rmcp::{RoleServer, ServerHandler, tool, tool_handler, tool_router};
use tokio::sync::{Mutex, watch};

use super::Options;
use super::arguments::{AuditTests, GenerateStubs, GenerateTests, RepairStubs, RunTests};
use super::calls::Call;
use super::replies::{Audited, Covered, Ran, Reply, Stubbed};
use super::room::short;
use crate::status;

/// Progress is also sent while nothing changes, since clients take it for a sign of life.
const PACE: Duration = Duration::from_millis(500);

const INSTRUCTIONS: &str = "StubCoder runs this Java project's tests in a warm JVM. After an edit, call run_tests instead of \
Maven or Gradle. Write a new test without its Mockito stubs and call generate_stubs. After a refactoring, call repair_stubs. \
Before you call tests done, call audit_tests to learn whether they can fail. Save files first: the tools read the disk. \
Where a message says \"Repair stub code\" or \"Generate stub code\", it means those two tools. Of the settings that messages \
name, all but timeoutSeconds are the user's to change.";

#[derive(Clone)]
pub struct Server {
    engine: Arc<Engine>,
    options: Arc<Options>,
    turn: Arc<Mutex<()>>,
}

// Every tool runs the project's own tests as they are, which may do anything. So none is read-only, or a closed world.
#[tool_router]
impl Server {
    /// Compiles what has changed and runs Java tests, in a fraction of the time that Maven or Gradle takes. Use it after each
    /// edit to a test or to production code. Each failure comes with its line, and with the calls on mocks that led to it.
    /// It changes no source file. It does not run the build's plug-ins, so still run the build before you commit.
    #[tool(title = "Run tests", annotations(read_only_hint = false, destructive_hint = false, open_world_hint = true))]
    async fn run_tests(
        &self,
        asked: Parameters<RunTests>,
        context: RequestContext<RoleServer>,
    ) -> Result<Json<Reply<Ran>>, String> {
        self.call(context, |call| call.run_tests(asked.0)).await
    }

    /// Finds the Mockito stubs that failing tests lack, by running them. Use it instead of guessing stubs: write the test's
    /// call and its assertions, leave out `when(...)`, and call this. It prefers the stubs with which the test catches most
    /// bugs, and warns if the test would pass for the wrong reason. It returns a diff, and writes only if `write` is set.
    #[tool(
        title = "Generate stubs",
        annotations(read_only_hint = false, destructive_hint = false, open_world_hint = true)
    )]
    async fn generate_stubs(
        &self,
        asked: Parameters<GenerateStubs>,
        context: RequestContext<RoleServer>,
    ) -> Result<Json<Reply<Stubbed>>, String> {
        self.call(context, |call| call.generate_stubs(asked.0)).await
    }

    /// Mends the Mockito stubs that a change of the production code broke, even if they no longer compile. Use it after you
    /// rename a method, or change its parameters or its result. A repair that could hide a bug is held for the user, and
    /// the reply says what the code now does otherwise. It returns a diff, and writes only if `write` is set.
    #[tool(
        title = "Repair stubs",
        annotations(read_only_hint = false, destructive_hint = true, open_world_hint = true)
    )]
    async fn repair_stubs(
        &self,
        asked: Parameters<RepairStubs>,
        context: RequestContext<RoleServer>,
    ) -> Result<Json<Reply<Stubbed>>, String> {
        self.call(context, |call| call.repair_stubs(asked.0)).await
    }

    /// Tells whether passing tests can fail. It plants faults in the production code, in memory, and reports those that no
    /// test catches, the code that no test runs, and the tests that pass for the wrong reason. Use it once your tests are
    /// green. Where stubs are to blame it returns better ones as a diff, and writes them only if `write` is set.
    #[tool(title = "Audit tests", annotations(read_only_hint = false, destructive_hint = true, open_world_hint = true))]
    async fn audit_tests(
        &self,
        asked: Parameters<AuditTests>,
        context: RequestContext<RoleServer>,
    ) -> Result<Json<Reply<Audited>>, String> {
        self.call(context, |call| call.audit_tests(asked.0)).await
    }

    /// Writes the unit tests that a production class lacks, with stubs and assertions, in the project's style. Use it for new
    /// or untested code, or for the gaps that audit_tests found. The tests record what the code does now, right or wrong, so
    /// check their expected values. A class may take a minute or more. It returns a diff, and writes only if `write` is set.
    #[tool(
        title = "Generate tests",
        annotations(read_only_hint = false, destructive_hint = false, open_world_hint = true)
    )]
    async fn generate_tests(
        &self,
        asked: Parameters<GenerateTests>,
        context: RequestContext<RoleServer>,
    ) -> Result<Json<Reply<Covered>>, String> {
        self.call(context, |call| call.generate_tests(asked.0)).await
    }
}

#[tool_handler]
impl ServerHandler for Server {
    fn get_info(&self) -> ServerConfig {
        let root = self.options.roots.folders()[0].display();
        ServerConfig::new(ServerCapabilities::builder().enable_tools().build())
            .with_server_info(Implementation::new("stubcoder", env!("CARGO_PKG_VERSION")))
            .with_instructions(format!("{INSTRUCTIONS} Relative paths start at {root}."))
    }
}

impl Server {
    pub fn new(options: Options, engine: Arc<Engine>) -> Self {
        Self { engine, options: Arc::new(options), turn: Arc::default() }
    }

    /// Waits for the call in hand, which must have been cancelled, so that it is not cut off while it writes a file.
    pub async fn rest(&self) {
        drop(self.turn.lock().await);
    }

    async fn call<T: Send + 'static>(
        &self,
        context: RequestContext<RoleServer>,
        work: impl FnOnce(Call) -> Result<Reply<T>, Error> + Send + 'static,
    ) -> Result<Json<Reply<T>>, String> {
        let (Self { engine, options, turn }, cancel) = (self.clone(), context.ct.child_token());
        let (latest, news) = watch::channel("Waiting for an earlier call".to_owned());
        let _cancels_if_dropped = cancel.clone().drop_guard();
        let answer = async {
            let turn = cancel.run_until_cancelled(turn.lock_owned()).await.ok_or(Error::Cancelled)?;
            latest.send_replace("Starting".to_owned());
            let work = move || {
                let progress = |progress| drop(latest.send_replace(status::describe(&progress)));
                let (_turn, watch) = (turn, Watch { progress: &progress, cancel: &cancel });
                work(Call { engine: &engine, options: &options, watch })
            };
            let failed =
                |cause| Error::Internal(format!("StubCoder failed, through no fault of the project's: {cause}"));
            tokio::task::spawn_blocking(work).await.map_err(failed)?
        };
        tokio::select! {
            biased;
            answer = answer => answer.map(Json).map_err(|error| short(&error.to_string())),
            never = relay(&context, news) => match never {},
        }
    }
}

async fn relay(context: &RequestContext<RoleServer>, news: watch::Receiver<String>) -> std::convert::Infallible {
    let Some(token) = context.meta.get_progress_token() else { return std::future::pending().await };
    let mut step = 0.0;
    loop {
        let progress = ProgressNotificationParam::new(token.clone(), step).with_message(news.borrow().clone());
        // A client that has left is noticed by the transport.
        context.peer.notify_progress(progress).await.ok();
        tokio::time::sleep(PACE).await;
        step += 1.0;
    }
}
