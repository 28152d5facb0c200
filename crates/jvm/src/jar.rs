//! The harness, which travels inside the binary and is unpacked into the user's cache.

use std::hash::{DefaultHasher, Hasher};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

const JAR: &[u8] = include_bytes!(concat!(env!("OUT_DIR"), "/harness/harness.jar"));

static NAME: LazyLock<String> = LazyLock::new(|| {
    let mut hasher = DefaultHasher::new();
    hasher.write(JAR);
    format!("harness-{:016x}.jar", hasher.finish())
});

/// Its content is checked every time, so a damaged copy is replaced. Two servers may do so at once.
pub fn harness_jar(cache: &Path) -> std::io::Result<PathBuf> {
    let path = cache.join(&*NAME);
    if std::fs::read(&path).is_ok_and(|unpacked| unpacked == JAR) {
        return Ok(path);
    }
    let mut file = tempfile::NamedTempFile::new_in(cache)?;
    file.write_all(JAR)?;
    file.persist(&path)?;
    Ok(path)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_damaged_copy_is_replaced() {
        let cache = tempfile::tempdir().unwrap();
        let path = harness_jar(cache.path()).unwrap();
        std::fs::write(&path, b"damaged").unwrap();
        assert_eq!(std::fs::read(harness_jar(cache.path()).unwrap()).unwrap(), JAR);
    }

    #[test]
    fn the_jar_holds_no_class_that_could_clash_with_a_projects() {
        let names = JAR.windows(4).enumerate().filter(|(_, magic)| *magic == b"PK\x01\x02").map(|(at, _)| {
            let length = usize::from(u16::from_le_bytes([JAR[at + 28], JAR[at + 29]]));
            String::from_utf8_lossy(&JAR[at + 46..at + 46 + length])
        });
        let classes: Vec<_> = names.filter(|name| name.ends_with(".class")).collect();
        assert!(classes.len() > 100);
        assert_eq!(classes.iter().find(|name| !name.starts_with("dev/stubcoder/")), None);
    }
}
