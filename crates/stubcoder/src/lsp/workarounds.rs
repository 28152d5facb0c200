//! Everything that tower-lsp 0.20 gets wrong or leaves out, and the way round it.
//!
//! Two rules for handlers follow from its running them all in one task, interleaved at every `await`: change state
//! before the first `await`, and do anything that may take time or panic in a spawned task.

use std::pin::Pin;
use std::task::{Context, Poll};

use serde_json::{Value, json};
use tokio::io::{AsyncWriteExt, BufReader, DuplexStream};
use tower_lsp::jsonrpc::{Error, ErrorCode, Id, Request, Response};
use tower_lsp::lsp_types::request;
use tower_lsp::{Client, ExitedError, LspService, jsonrpc};
use tower_service::Service;

use super::frames::{self, Frame};
use super::server::Server;
use super::tolerance;

/// Stands in for a message that could not be read, and carries the error to answer it with.
const REFUSED: &str = "stubcoder/refused";

/// Returns when the client exits or closes the input, and tells whether it asked for a shutdown first.
pub async fn serve(server: impl FnOnce(Client) -> Server) -> bool {
    // Unless it is registered by hand, this notification is dropped.
    let (service, socket) =
        LspService::build(server).custom_method("window/workDoneProgress/cancel", Server::cancel_progress).finish();
    let (screened, input) = tokio::io::duplex(1 << 16);
    // The four default slots are shared with notifications, so slow requests would hold back a cancellation.
    let transport = tower_lsp::Server::new(input, tokio::io::stdout(), socket).concurrency_level(64);
    tokio::join!(screen(screened), transport.serve(Refusing(service))).0
}

/// Asks the client in a task that is never aborted: a reply that nobody awaits any more would crash the server.
pub fn ask<R>(client: &Client, params: R::Params) -> impl Future<Output = jsonrpc::Result<R::Result>> + use<R>
where
    R: request::Request<Params: Send, Result: Send> + 'static,
{
    let client = client.clone();
    let reply = tokio::spawn(async move { client.send_request::<R>(params).await });
    async { reply.await.unwrap_or_else(|_| Err(Error::internal_error())) }
}

/// Passes on only what tower-lsp can read, since it has no size limit and goes deaf after one malformed message.
/// It also keeps reading after `exit`, so that ends its input here.
async fn screen(mut output: DuplexStream) -> bool {
    let mut input = BufReader::with_capacity(1 << 16, tokio::io::stdin());
    let mut shut_down = false;
    while let Some(frame) = frames::read(&mut input).await {
        let mut message = parse(frame).unwrap_or_else(|(id, error)| {
            tracing::warn!("refused a message: {}", error.message);
            json!({ "jsonrpc": "2.0", "id": id, "method": REFUSED, "params": error })
        });
        match message["method"].as_str().map(str::to_owned).as_deref() {
            Some("exit") => break,
            Some("shutdown") => {
                shut_down = true;
                // Clients send `"params": null`, which is rejected.
                message = json!({ "jsonrpc": "2.0", "id": message["id"], "method": "shutdown" });
            }
            Some(method) => {
                message.get_mut("params").into_iter().for_each(|params| tolerance::drop_unreadable(method, params));
            }
            None => {}
        }
        let body = message.to_string();
        if output.write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes()).await.is_err() {
            break;
        }
    }
    shut_down
}

fn parse(frame: Frame) -> Result<Value, (Id, Error)> {
    let error = |code, message: String| Error { code, message: message.into(), data: None };
    let unreadable = |message| (Id::Null, error(ErrorCode::ParseError, message));
    let message: Value = match frame {
        Frame::Body(body) => serde_json::from_slice(&body).map_err(|cause| format!("The message is not JSON: {cause}")),
        Frame::WithoutLength => Err("The message has no valid Content-Length header.".into()),
        Frame::TooLong => Err(format!("The message is over the limit of {} MiB.", frames::MESSAGE_LIMIT >> 20)),
    }
    .map_err(unreadable)?;
    let checked = match message.get("method") {
        Some(_) => <Request as serde::Deserialize>::deserialize(&message).map(drop),
        None => <Response as serde::Deserialize>::deserialize(&message).map(drop),
    };
    match checked {
        Ok(()) => Ok(message),
        Err(cause) => {
            let id = message.get("method").and_then(|_| serde_json::from_value(message["id"].clone()).ok());
            let explanation = format!("The message is not JSON-RPC 2.0: {cause}");
            Err((id.unwrap_or(Id::Null), error(ErrorCode::InvalidRequest, explanation)))
        }
    }
}

/// Answers the stand-ins of [`screen`] in any state of the server, through the one writer of standard output.
struct Refusing(LspService<Server>);

impl Service<Request> for Refusing {
    type Response = Option<Response>;
    type Error = ExitedError;
    type Future = Pin<Box<dyn Future<Output = Result<Option<Response>, ExitedError>> + Send>>;

    fn poll_ready(&mut self, context: &mut Context<'_>) -> Poll<Result<(), ExitedError>> {
        self.0.poll_ready(context)
    }

    fn call(&mut self, request: Request) -> Self::Future {
        if request.method() != REFUSED {
            return self.0.call(request);
        }
        let (_, id, params) = request.into_parts();
        let error = serde_json::from_value(params.unwrap_or_default()).unwrap_or_else(|_| Error::invalid_request());
        Box::pin(std::future::ready(Ok(id.map(|id| Response::from_error(id, error)))))
    }
}
