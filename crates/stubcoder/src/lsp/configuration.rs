//! The settings for a file, from layers of JSON. A later layer overrides an earlier one key by key; null says nothing.

use std::path::{Path, PathBuf};

use engine::Settings;
use serde_json::{Map, Value, json};

pub const SECTION: &str = "stubcoder";

#[derive(Clone)]
pub struct Configuration {
    pub flags: Settings,
    pub initialization_options: Value,
    /// From the last `workspace/didChangeConfiguration`.
    pub pushed: Value,
    pub folders: Vec<PathBuf>,
}

impl Configuration {
    pub fn new(flags: Settings) -> Self {
        Self { flags, initialization_options: Value::Null, pushed: Value::Null, folders: Vec::new() }
    }

    /// `pulled` is the client's answer to `workspace/configuration` for this file.
    pub fn settings(&self, file: &Path, pulled: &Value) -> Result<Settings, String> {
        let mut merged = Map::new();
        for layer in [&json!(self.flags), &self.initialization_options, &self.pushed, pulled] {
            for (name, value) in layer.get(SECTION).unwrap_or(layer).as_object().into_iter().flatten() {
                if !value.is_null() && value != "" {
                    merged.insert(name.clone(), value.clone());
                }
            }
        }
        merged.iter().try_for_each(|(name, value)| check(name, value))?;
        let mut settings: Settings = serde_json::from_value(merged.into()).map_err(|cause| cause.to_string())?;
        let holders = self.folders.iter().filter(|folder| file.starts_with(folder));
        if let Some(folder) = holders.max_by_key(|folder| folder.components().count()) {
            for path in settings.classpath.iter_mut().chain(&mut settings.java_home) {
                *path = folder.join(&path);
            }
        }
        Ok(settings)
    }
}

/// One setting at a time, because serde's own message does not say which one is wrong.
fn check(name: &str, value: &Value) -> Result<(), String> {
    let cause = match serde_json::from_value::<Settings>(json!({ name: value })) {
        Ok(Settings { timeout_seconds: 0, .. } | Settings { workers: Some(0), .. }) => "it must be at least 1".into(),
        Ok(_) => return Ok(()),
        Err(cause) => cause.to_string().replace("u64", "a whole number").replace("usize", "a whole number"),
    };
    Err(format!("The setting {SECTION}.{name} cannot be {value}: {cause}."))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn settings(initialization_options: Value, pulled: Value) -> Result<Settings, String> {
        let folders = vec!["/shop".into(), "/shop/billing".into(), "/other".into()];
        let flags = Settings { seed: 1, timeout_seconds: 1, ..Settings::default() };
        Configuration { initialization_options, folders, ..Configuration::new(flags) }
            .settings(Path::new("/shop/billing/ATest.java"), &pulled)
    }

    #[test]
    fn later_layers_override_key_by_key() {
        let found = settings(json!({ "seed": 2, "workers": 2 }), json!({ "workers": 3 })).unwrap();
        assert_eq!((found.timeout_seconds, found.seed, found.workers), (1, 2, Some(3)));
    }

    #[test]
    fn an_empty_answer_wipes_nothing() {
        for pulled in [json!(null), json!([]), json!({ "seed": null, "javaHome": "", "serverPath": "x" })] {
            let found = settings(json!({ "stubcoder": { "seed": 2 } }), pulled).unwrap();
            assert_eq!((found.seed, found.java_home), (2, None));
        }
    }

    #[test]
    fn relative_paths_start_at_the_innermost_folder_of_the_file() {
        let found = settings(json!({ "classpath": ["lib/a.jar", "/b.jar"] }), json!(null)).unwrap();
        assert_eq!(found.classpath, [Path::new("/shop/billing/lib/a.jar"), Path::new("/b.jar")]);
    }

    #[test]
    fn a_bad_value_is_named() {
        assert_eq!(
            settings(json!({ "workers": 0 }), json!(null)).unwrap_err(),
            "The setting stubcoder.workers cannot be 0: it must be at least 1."
        );
        let message = settings(json!(null), json!({ "strategy": "best" })).unwrap_err();
        assert!(message.contains("stubcoder.strategy") && message.contains("weighted-sum"), "{message}");
    }
}
