//! Copies of the test projects, and short ways to ask the engine about them.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use stubcoder_engine::{Engine, Error, Finding, Request, Settings, Target, Verdict, Watch};
use tokio_util::sync::CancellationToken;

pub static ENGINE: LazyLock<Engine> = LazyLock::new(Engine::new);
pub static MODERN: LazyLock<Project> = LazyLock::new(|| Project::copy("modern", "modern"));
pub static LEGACY: LazyLock<Project> = LazyLock::new(|| Project::copy("legacy", "legacy"));

/// Tests take turns, so that they share one warm JVM instead of starting one each.
pub fn turn() -> MutexGuard<'static, ()> {
    static TURN: Mutex<()> = Mutex::new(());
    TURN.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The folder of a test project in the repository.
pub fn checked_in(project: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/projects").join(project)
}

/// A marked file's text before or after the request: without the lines that end in the `other` mark.
pub fn side(marked: &str, other: &str) -> String {
    let lines = marked.lines().filter(|line| !line.ends_with(other));
    lines.map(|line| line.trim_end_matches(" //+").trim_end_matches(" //-").to_owned() + "\n").collect()
}

pub struct Project {
    pub root: PathBuf,
}

#[derive(Debug)]
pub struct Answer {
    pub finding: Finding,
    pub text: String,
}

impl Project {
    pub fn empty(name: &str) -> Self {
        let root = Path::new(env!("CARGO_TARGET_TMPDIR")).join(env!("CARGO_CRATE_NAME")).join(name);
        fs::remove_dir_all(&root).ok();
        Self { root }
    }

    pub fn copy(original: &str, name: &str) -> Self {
        let (project, original) = (Self::empty(name), checked_in(original));
        for entry in
            walkdir::WalkDir::new(&original).into_iter().map(Result::unwrap).filter(|it| it.file_type().is_file())
        {
            project.write(entry.path().strip_prefix(&original).unwrap(), &fs::read_to_string(entry.path()).unwrap());
        }
        project
    }

    pub fn write(&self, file: impl AsRef<Path>, text: &str) {
        let path = self.root.join(file);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    pub fn read(&self, file: &str) -> String {
        fs::read_to_string(self.root.join(file)).unwrap()
    }

    pub fn request(&self, file: &str, text: &str) -> Request {
        Request {
            file: self.root.join(file),
            text: text.to_owned(),
            unsaved: Vec::new(),
            settings: Settings::default(),
        }
    }
}

/// A request on a strict test class of the modern project that has these members.
pub fn shop_test(members: &str) -> Request {
    let text = format!(
        "package shop;\n\nimport static org.junit.jupiter.api.Assertions.*;\nimport static org.mockito.Mockito.*;\n\n\
         import org.junit.jupiter.api.*;\nimport org.mockito.*;\n\n\
         @org.junit.jupiter.api.extension.ExtendWith(org.mockito.junit.jupiter.MockitoExtension.class)\n\
         class ValuesTest {{\n    @Mock Store store;\n    @InjectMocks Shop shop;\n\n{members}\n}}\n"
    );
    MODERN.request("src/test/java/shop/ValuesTest.java", &text)
}

/// A [`shop_test`] whose one method, `test`, has these statements. No faults are planted.
pub fn test_without_faults(statements: &[&str]) -> Request {
    let body = statements.join("\n        ");
    let mut request = shop_test(&format!("    @Test\n    void test() throws Exception {{\n        {body}\n    }}"));
    request.settings.plant_faults = false;
    request
}

pub fn watched<T>(work: impl FnOnce(Watch) -> T) -> T {
    work(Watch { progress: &|_| (), cancel: &CancellationToken::new() })
}

pub fn generate(request: &Request, test: &str) -> Result<Answer, Error> {
    let outcome = watched(|watch| ENGINE.generate(request, &Target::Test(test.into()), watch))?;
    Ok(Answer { text: request.with(&outcome.edit).text, finding: outcome.finding })
}

pub fn repair(request: &Request, test: &str) -> Result<Answer, Error> {
    let outcome = watched(|watch| ENGINE.repair(request, &Target::Test(test.into()), watch))?;
    Ok(Answer { text: request.with(&outcome.edit).text, finding: outcome.finding })
}

impl Answer {
    #[track_caller]
    pub fn wrote(&self, code: &str) {
        assert_eq!(self.finding.verdict, Verdict::Solved, "{}", self.finding.message);
        assert!(self.text.contains(code), "expected {code:?} in:\n{}", self.text);
    }

    #[track_caller]
    pub fn said(&self, verdict: Verdict, parts: &[&str]) {
        assert_eq!(self.finding.verdict, verdict, "{}", self.finding.message);
        for part in parts {
            assert!(self.finding.message.contains(part), "expected {part:?} in: {}", self.finding.message);
        }
    }
}
