//! The protocol grows, and a server must pass over values that it does not know. Those of other servers pass through
//! us too. The types of tower-lsp refuse a whole message for one such value, so it is taken out first.

use serde::de::DeserializeOwned;
use serde_json::Value;
use serde_path_to_error::Segment;
use tower_lsp::lsp_types::{CodeActionParams, DidChangeWorkspaceFoldersParams, InitializeParams};

use super::background::DIAGNOSTIC_SOURCE;

/// Not for a message that changes a document, in which a missing part means something else.
pub fn drop_unreadable(method: &str, params: &mut Value) {
    match method {
        "initialize" => prune::<InitializeParams>(params),
        "workspace/didChangeWorkspaceFolders" => prune::<DidChangeWorkspaceFoldersParams>(params),
        "textDocument/codeAction" => {
            if let Some(Value::Array(diagnostics)) = params.pointer_mut("/context/diagnostics") {
                diagnostics.retain(|diagnostic| diagnostic["source"] == DIAGNOSTIC_SOURCE);
            }
            prune::<CodeActionParams>(params);
        }
        _ => {}
    }
}

/// Where a required part is unreadable nothing changes, so that the error names it.
fn prune<P: DeserializeOwned>(params: &mut Value) {
    let mut pruned = params.clone();
    while let Err(error) = serde_path_to_error::deserialize::<_, P>(&pruned) {
        if remove(&mut pruned, &error.path().iter().collect::<Vec<_>>()).is_none() {
            return;
        }
    }
    *params = pruned;
}

/// Takes out the innermost value on the path.
fn remove(value: &mut Value, path: &[&Segment]) -> Option<Value> {
    match (value, path.split_first()?) {
        (Value::Object(fields), (Segment::Map { key }, rest)) => {
            remove(fields.get_mut(key)?, rest).or_else(|| fields.remove(key))
        }
        (Value::Array(items), (Segment::Seq { index }, rest)) => {
            remove(items.get_mut(*index)?, rest).or_else(|| Some(items.remove(*index)))
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn only_the_unknown_values_of_initialize_are_lost() {
        let edits = |failure: Value, operations: Value| {
            let mut edits = json!({ "documentChanges": true, "resourceOperations": operations });
            failure.is_string().then(|| edits["failureHandling"] = failure);
            json!({ "workspace": { "workspaceEdit": edits } })
        };
        let capabilities = edits(json!("retry"), json!(["create", "copy"]));
        let mut params = json!({ "trace": "compact", "rootUri": "", "processId": 7, "capabilities": capabilities });
        drop_unreadable("initialize", &mut params);
        assert_eq!(params, json!({ "processId": 7, "capabilities": edits(Value::Null, json!(["create"])) }));
    }

    #[test]
    fn a_message_without_a_required_part_stays_as_it_is() {
        let mut params = json!({ "trace": "compact", "capabilities": 7 });
        drop_unreadable("initialize", &mut params);
        assert_eq!(params, json!({ "trace": "compact", "capabilities": 7 }));
    }
}
