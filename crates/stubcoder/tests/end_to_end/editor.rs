//! An editor to test the server with. It keeps buffers, and applies every edit without a look at its version.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use serde_json::{Value, json};
use tower_lsp::lsp_types::Url;

use crate::example::stubcoder;

/// Only to make a failure of a hang.
pub const PATIENCE: Duration = Duration::from_secs(180);

pub struct Editor {
    pub server: Child,
    /// The answer to `workspace/configuration`, by the start of the file's URI.
    pub configuration: Vec<(String, Value)>,
    /// Every message of the server so far.
    pub heard: Vec<Value>,
    /// How many of the next edits to refuse.
    pub refusals: usize,
    /// The answer to every edit, of which only the first file is applied.
    pub edit_answer: Value,
    /// The button that answers every question.
    pub button: &'static str,
    inbox: Receiver<Value>,
    buffers: HashMap<String, (i64, String)>,
    requests: i64,
}

pub fn uri(path: &Path) -> String {
    Url::from_file_path(path).unwrap().into()
}

pub fn full_capabilities() -> Value {
    json!({
        "window": { "workDoneProgress": true },
        "workspace": { "applyEdit": true, "configuration": true, "workspaceEdit": { "documentChanges": true } },
        "textDocument": { "codeAction": { "codeActionLiteralSupport": { "codeActionKind": { "valueSet": [] } } } },
    })
}

impl Editor {
    /// With one worker and no prewarming, unless `settings` say otherwise.
    pub fn start(folders: &[&Path], capabilities: Value, settings: Value) -> Self {
        let mut command = stubcoder();
        command.args(["lsp", "--workers", "1", "--prewarm", "false"]).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut server = command.spawn().unwrap();
        let (mut output, (post, inbox)) = (BufReader::new(server.stdout.take().unwrap()), channel());
        std::thread::spawn(move || while read_message(&mut output).is_some_and(|it| post.send(it).is_ok()) {});
        let mut editor = Self {
            server,
            configuration: Vec::new(),
            heard: Vec::new(),
            refusals: 0,
            edit_answer: json!({ "applied": true }),
            button: "Skip",
            inbox,
            buffers: HashMap::new(),
            requests: 0,
        };
        let folders: Vec<_> = folders.iter().map(|folder| json!({ "uri": uri(folder), "name": "" })).collect();
        editor.request(
            "initialize",
            json!({ "capabilities": capabilities, "initializationOptions": settings, "workspaceFolders": folders }),
        );
        editor.notify("initialized", json!({}));
        editor
    }

    pub fn open(&mut self, path: &Path, text: &str) -> String {
        let uri = uri(path);
        self.buffers.insert(uri.clone(), (1, text.into()));
        let document = json!({ "uri": uri, "languageId": "java", "version": 1, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
        uri
    }

    pub fn text(&self, uri: &str) -> &str {
        &self.buffers[uri].1
    }

    /// Types `new` over the first `old`.
    pub fn retype(&mut self, uri: &str, old: &str, new: &str) {
        assert!(self.text(uri).contains(old));
        self.change(uri, self.text(uri).replacen(old, new, 1));
    }

    /// The cursor at the start of the first `text`.
    pub fn cursor(&self, uri: &str, text: &str) -> Value {
        let before = &self.text(uri)[..self.text(uri).find(text).unwrap()];
        let character = before.rsplit('\n').next().unwrap().encode_utf16().count();
        let position = json!({ "line": before.matches('\n').count(), "character": character });
        json!({ "start": position, "end": position })
    }

    pub fn actions(&mut self, uri: &str, range: Value, context: Value) -> Vec<Value> {
        let params = json!({ "textDocument": { "uri": uri }, "range": range, "context": context });
        self.request("textDocument/codeAction", params)["result"].as_array().cloned().unwrap_or_default()
    }

    /// Chooses the action of that title with the cursor at `text`, and does not wait for its result.
    pub fn choose(&mut self, title: &str, uri: &str, text: &str) {
        let offered = self.actions(uri, self.cursor(uri, text), json!({ "diagnostics": [] }));
        self.execute(offered.iter().find(|action| action["title"] == title).expect("the action is offered"));
    }

    pub fn execute(&mut self, action: &Value) {
        let command = if action["command"].is_object() { &action["command"] } else { action };
        assert_eq!(self.request("workspace/executeCommand", command.clone()).get("error"), None);
    }

    /// Waits for a search to report a run, and returns its token.
    pub fn searching(&mut self) -> Value {
        let is_searching =
            |it: &Value| it["params"]["value"]["message"].as_str().is_some_and(|it| it.starts_with("Searching"));
        self.until(is_searching)["params"]["token"].clone()
    }

    /// Waits for the next progress to end, and returns its message.
    pub fn ending(&mut self) -> String {
        self.until(|it| it["params"]["value"]["kind"] == "end")["params"]["value"]["message"].as_str().unwrap().into()
    }

    /// Waits for the next message of a method, and returns its parameters.
    pub fn next(&mut self, method: &str) -> Value {
        self.until(|message| message["method"] == method)["params"].clone()
    }

    pub fn all(&self, method: &str) -> Vec<&Value> {
        self.heard.iter().filter(|message| message["method"] == method).map(|message| &message["params"]).collect()
    }

    pub fn until(&mut self, wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            let message =
                self.inbox.recv_timeout(PATIENCE).unwrap_or_else(|cause| panic!("{cause}: {:#?}", self.heard));
            self.heard.push(message.clone());
            if message.get("method").is_some() && message.get("id").is_some() {
                self.grant(&message);
            }
            if wanted(&message) {
                return message;
            }
        }
    }

    /// Returns the whole response.
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.requests += 1;
        let id = self.requests;
        self.send(&json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params }).to_string());
        self.until(|message| message["id"] == id && message.get("method").is_none())
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(&json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string());
    }

    pub fn send(&mut self, body: &str) {
        self.send_bytes(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub fn send_bytes(&mut self, bytes: &[u8]) {
        self.server.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    fn change(&mut self, uri: &str, text: String) {
        let version = self.buffers[uri].0 + 1;
        let params =
            json!({ "textDocument": { "uri": uri, "version": version }, "contentChanges": [{ "text": text }] });
        self.buffers.insert(uri.into(), (version, text));
        self.notify("textDocument/didChange", params);
    }

    fn grant(&mut self, request: &Value) {
        let params = &request["params"];
        let result = match request["method"].as_str().unwrap() {
            "workspace/applyEdit" if self.refusals > 0 => {
                self.refusals -= 1;
                json!({ "applied": false })
            }
            "workspace/applyEdit" => {
                self.apply(&params["edit"]);
                self.edit_answer.clone()
            }
            "window/showMessageRequest" => json!({ "title": self.button }),
            "workspace/configuration" => {
                let file = params["items"][0]["scopeUri"].as_str().unwrap();
                json!([self.configuration.iter().find(|(folder, _)| file.starts_with(folder)).map(|(_, it)| it)])
            }
            _ => Value::Null,
        };
        self.send(&json!({ "jsonrpc": "2.0", "id": request["id"], "result": result }).to_string());
    }

    fn apply(&mut self, edit: &Value) {
        let versioned = &edit["documentChanges"][0];
        let (uri, edits) = match edit["changes"].as_object() {
            Some(changes) => changes.iter().map(|(uri, edits)| (uri.as_str(), edits)).next().unwrap(),
            None => (versioned["textDocument"]["uri"].as_str().unwrap(), &versioned["edits"]),
        };
        let mut units: Vec<u16> = self.text(uri).encode_utf16().collect();
        for edit in edits.as_array().unwrap().iter().rev() {
            let offset = |position: &Value| {
                let number = |name| position[name].as_u64().unwrap() as usize;
                let lines = units.split_inclusive(|&unit| unit == u16::from(b'\n'));
                lines.take(number("line")).map(<[u16]>::len).sum::<usize>() + number("character")
            };
            let range = offset(&edit["range"]["start"])..offset(&edit["range"]["end"]);
            units.splice(range, edit["newText"].as_str().unwrap().encode_utf16());
        }
        self.change(uri, String::from_utf16(&units).unwrap());
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        // Waiting closes the server's input, which ends it.
        self.server.wait().unwrap();
    }
}

fn read_message(output: &mut BufReader<ChildStdout>) -> Option<Value> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        output.read_line(&mut header).ok().filter(|&count| count > 0)?;
    }
    let mut body = vec![0; header.trim().strip_prefix("Content-Length: ").unwrap().parse().unwrap()];
    output.read_exact(&mut body).ok()?;
    Some(serde_json::from_slice(&body).unwrap())
}
