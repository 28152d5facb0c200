//! The reference and the editors' manifests keep up with the settings and flags that exist.

use std::fs;

use engine::Settings;
use serde_json::{Value, json};

use crate::example::{assert_has, repository, stubcoder};

fn read(file: &str) -> String {
    fs::read_to_string(repository().join(file)).unwrap()
}

#[test]
fn each_editor_offers_every_setting_with_its_default_and_a_description() {
    let parse = |file| serde_json::from_str::<Value>(&read(file)).unwrap();
    let (vscode, intellij) =
        (parse("editors/vscode/package.json"), parse("editors/intellij/template/settings.schema.json"));
    for (name, default) in json!(Settings::default()).as_object().unwrap() {
        let offers = [
            &vscode["contributes"]["configuration"]["properties"][format!("stubcoder.{name}")],
            &intellij["properties"]["stubcoder"]["properties"][name],
        ];
        for offer in offers {
            assert_eq!(offer.get("default"), Some(default), "{name}");
            assert!(offer["description"].is_string(), "{name}");
        }
    }
}

#[test]
fn the_reference_has_every_setting_and_flag() {
    let reference = read("docs/reference.md");
    for name in json!(Settings::default()).as_object().unwrap().keys() {
        assert_has(&reference, &format!("| `{name}` |"));
    }
    for command in ["generate", "repair", "audit", "cover", "doctor", "lsp", "mcp"] {
        let help = String::from_utf8(stubcoder().args([command, "-h"]).output().unwrap().stdout).unwrap();
        let flags = help.lines().filter_map(|line| line.split_whitespace().next()).filter(|it| it.starts_with("--"));
        flags.for_each(|flag| assert_has(&reference, &format!("| `{flag}")));
    }
}
