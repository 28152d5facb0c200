//! One test for each marked method of the test projects: it must get exactly the text that its marks say.
//! See `tests/projects/README.md`.

mod ablation;
mod marks;
#[expect(dead_code, reason = "the pipeline's tests use the rest")]
#[path = "../pipeline/project.rs"]
mod project;

use std::fs;
use std::path::PathBuf;
use std::process::ExitCode;
use std::sync::LazyLock;

use libtest_mimic::{Arguments, Failed, Trial};
use similar::TextDiff;
use stubcoder_engine::{Request, Verdict, method_text};

use crate::project::{LEGACY, MODERN, Project, checked_in, generate, repair, side};

/// Time for a busy machine. Nearly every search takes less than a second.
const TIMEOUT_SECONDS: u64 = 20;

struct MarkedTest {
    /// The copy that the engine works on. It is made when its first test runs.
    project: &'static LazyLock<Project>,
    /// The file's path within its project.
    file: String,
    /// The file in the repository, which `BLESS=1` rewrites.
    original: PathBuf,
    label: String,
    is_repair: bool,
}

fn main() -> ExitCode {
    // The tests run in turn, so that they share one warm JVM.
    let arguments = Arguments { test_threads: Some(1), ..Arguments::from_args() };
    let tests = [("modern", &MODERN), ("legacy", &LEGACY)].into_iter().flat_map(|(name, copy)| find(name, copy));
    let trials: Vec<_> = tests.map(|test| Trial::test(test.name(), move || test.check())).collect();
    assert!(!trials.is_empty(), "no marked test was found in tests/projects");
    let conclusion = libtest_mimic::run(&arguments, trials);
    ablation::report();
    conclusion.exit_code()
}

/// The test methods of a project whose text differs between the two sides of their marks.
fn find(name: &str, project: &'static LazyLock<Project>) -> Vec<MarkedTest> {
    let (root, mut tests) = (checked_in(name), Vec::new());
    let files = walkdir::WalkDir::new(&root).sort_by_file_name().into_iter().map(|entry| entry.unwrap().into_path());
    for original in files.filter(|path| path.extension().is_some_and(|it| it == "java")) {
        let marked = fs::read_to_string(&original).unwrap();
        let (before, after) = (side(&marked, "//+"), side(&marked, "//-"));
        if before == after {
            continue;
        }
        let (file, found) = (original.strip_prefix(&root).unwrap().to_str().unwrap(), tests.len());
        for method in source::File::parse(&before).unwrap().methods().iter().filter(|method| method.is_test()) {
            let (label, is_repair) = (method.label(), method.name.starts_with("repair"));
            if before.get(method.range()) != method_text(&after, &label) {
                tests.push(MarkedTest { project, file: file.to_owned(), original: original.clone(), label, is_repair });
            }
        }
        assert!(tests.len() > found, "{file} has marks, but none in a test method");
    }
    tests
}

impl MarkedTest {
    fn name(&self) -> String {
        self.label.replace(['$', '#'], "::")
    }

    fn check(&self) -> Result<(), Failed> {
        let marked = self.project.read(&self.file);
        let mut request = self.project.request(&self.file, &side(&marked, "//+"));
        request.settings.timeout_seconds = TIMEOUT_SECONDS;
        let ask = |request: &Request| {
            if self.is_repair { repair(request, &self.label) } else { generate(request, &self.label) }
        };
        let answer = ask(&request)?;
        ablation::measure(&self.name(), &request, &answer, ask)?;

        let after = side(&marked, "//-");
        let expected = method_text(&after, &self.label).ok_or("the marks remove the method")?;
        let written = method_text(&answer.text, &self.label).ok_or("the edit removes the method")?;
        if written == expected {
            return Ok(());
        }
        let finding = &answer.finding;
        if finding.verdict == Verdict::Solved && std::env::var_os("BLESS").is_some_and(|it| it == "1") {
            // Read anew, since an earlier test may have rewritten another method of the file.
            let marked = fs::read_to_string(&self.original)?;
            return Ok(fs::write(&self.original, marks::rewrite(&marked, &self.label, &answer.text))?);
        }
        let warnings: String = finding.warnings.iter().map(|warning| format!("warning: {warning}\n")).collect();
        let (expected, written) = (format!("    {expected}\n"), format!("    {written}\n"));
        let diff = TextDiff::from_lines(&expected, &written);
        let diff = diff.unified_diff().context_radius(expected.len()).header("marked", "written").to_string();
        Err(format!("{:?}: {}\n{warnings}{diff}", finding.verdict, finding.message).into())
    }
}
