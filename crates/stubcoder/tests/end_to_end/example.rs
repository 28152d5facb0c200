//! Copies of the bundled example, and the binary to run on them.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use serde_json::Value;
use tempfile::TempDir;
use walkdir::WalkDir;

pub const FRONT_DESK: &str = "src/test/java/library/FrontDeskTest.java";
pub const LATE_FEES: &str = "src/test/java/library/LateFeesTest.java";
pub const HOPELESS: &str = "src/test/java/library/HopelessTest.java";
pub const HOPELESS_TEXT: &str = include_str!("../fixtures/HopelessTest.java");

/// For the tests that change no file. They share one copy, so that Maven is asked once.
pub static SHARED: LazyLock<Example> = LazyLock::new(|| {
    let example = Example::copy_to(Path::new(env!("CARGO_TARGET_TMPDIR")).join("example"), None);
    example.write(HOPELESS, HOPELESS_TEXT);
    example.run(&["generate", LATE_FEES, "--test", "capsTheFee"]).expect(0);
    example
});

pub fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap()
}

pub fn stubcoder() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_stubcoder"));
    command.envs(environment());
    command
}

pub fn environment() -> [(&'static str, PathBuf); 1] {
    [("XDG_CACHE_HOME", Path::new(env!("CARGO_TARGET_TMPDIR")).join("cache"))]
}

/// The hopeless test, with one more oracle, which a stub can meet.
pub fn half_hopeless() -> String {
    HOPELESS_TEXT.replace("Thread.sleep(100);", "assertEquals(75, new LateFees(loans).centsOwed(\"card-1\"));")
}

/// The late-fee tests as they should be.
pub fn mended(late_fees: &str) -> String {
    late_fees.replace("daysOnLoan", "daysOverdue")
}

pub struct Example {
    pub root: PathBuf,
    _owner: Option<TempDir>,
}

pub struct Run {
    code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Example {
    pub fn fresh() -> Self {
        let owner = tempfile::tempdir().unwrap();
        Self::copy_to(owner.path().join("my bücher"), Some(owner))
    }

    fn copy_to(root: PathBuf, owner: Option<TempDir>) -> Self {
        let (example, original) = (Self { root, _owner: owner }, repository().join("tests/projects/example"));
        fs::remove_dir_all(example.path("src")).ok();
        let entries = WalkDir::new(&original).into_iter().filter_entry(|entry| entry.file_name() != "target");
        for entry in entries.map(Result::unwrap).filter(|entry| entry.file_type().is_file()) {
            example.write(entry.path().strip_prefix(&original).unwrap(), fs::read(entry.path()).unwrap());
        }
        example
    }

    pub fn path(&self, file: impl AsRef<Path>) -> PathBuf {
        self.root.join(file)
    }

    pub fn read(&self, file: &str) -> String {
        fs::read_to_string(self.path(file)).unwrap()
    }

    pub fn write(&self, file: impl AsRef<Path>, bytes: impl AsRef<[u8]>) {
        let path = self.path(file);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        let output = stubcoder().args(arguments).current_dir(&self.root).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Run { code: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }
}

impl Run {
    #[track_caller]
    pub fn expect(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "{}\n{}", self.stdout, self.stderr);
        self
    }

    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap()
    }
}

#[track_caller]
pub fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "expected {part:?} in:\n{text}");
}
