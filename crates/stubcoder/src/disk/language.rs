//! Tells Java files from tests in the other JVM languages, which are refused by name.

use std::path::Path;

pub fn is_java(file: &Path) -> bool {
    file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("java"))
}

/// Why a file in another JVM language cannot be helped.
pub fn unsupported(file: &Path) -> Option<String> {
    let language = match file.extension()?.to_str()? {
        "kt" | "kts" => "Kotlin",
        "groovy" => "Groovy",
        "scala" => "Scala",
        _ => return None,
    };
    Some(format!("{language} tests are not supported: StubCoder writes stubs in Java only."))
}
