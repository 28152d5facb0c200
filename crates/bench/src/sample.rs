//! Draws the tests to measure: those that pass as written and fail without their stubs.
//! A smaller sample is the start of a larger one, so that parts with different samples share their tests.

use std::collections::VecDeque;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use anyhow::{Result, bail};
use engine::{Request, Settings, Watch};
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_pcg::Pcg64;
use serde::{Deserialize, Serialize};
use source::{File, Outline};
use tempfile::TempDir;
use tokio_util::sync::CancellationToken;

use crate::breakage::Breakage;
use crate::new_class::NewClass;
use crate::options::Part;
use crate::subject::Subject;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Task {
    Generate,
    NewClass,
    Repair,
}

impl Task {
    pub const ALL: [Self; 3] = [Self::Generate, Self::NewClass, Self::Repair];
}

pub struct Case {
    pub file: PathBuf,
    /// As the JVM knows it.
    pub class: String,
    pub method: String,
    /// As the engine knows it.
    pub label: String,
    pub original: String,
    pub stripped: String,
    /// The author's statements of stub code.
    pub size: usize,
    pub breakage: Option<Breakage>,
    pub new_class: Option<NewClass>,
    pub bugs: OnceLock<Vec<Bug>>,
}

/// A bug in the class under test, which the author's test catches.
pub struct Bug {
    pub name: String,
    pub file: PathBuf,
    /// The whole file, with the bug in it.
    pub text: String,
    pub classes: TempDir,
}

impl Case {
    pub fn name(&self) -> String {
        format!("{}#{}", self.class, self.method)
    }

    /// The class after which the test's own would be named.
    pub fn namesake(&self) -> &str {
        self.class.split('$').next().unwrap_or_default().trim_end_matches('s').trim_end_matches("Test")
    }

    /// The file as the engine gets it. There is none to repair if the test survives every breakage.
    pub fn text(&self, task: Task, seed: u64) -> Option<String> {
        match task {
            Task::Generate => Some(self.stripped.clone()),
            Task::NewClass => Some(self.new_class.as_ref()?.stripped.clone()),
            Task::Repair => Some(self.breakage.as_ref()?.apply(&self.original, seed)),
        }
    }

    pub fn request(&self, text: &str, settings: &Settings) -> Request {
        Request { file: self.file.clone(), text: text.to_owned(), unsaved: Vec::new(), settings: settings.clone() }
    }

    pub fn is_jupiter(&self) -> bool {
        self.original.contains("org.junit.jupiter")
    }
}

/// Takes one test of each file in turn.
pub fn draw(subject: &Subject) -> Result<Vec<Case>> {
    let mut random = Pcg64::seed_from_u64(subject.options.sample_seed);
    let mut files: Vec<_> = subject.test_files().filter_map(stubbing_tests).collect();
    files.shuffle(&mut random);
    files.iter_mut().for_each(|(_, _, tests)| tests.shuffle(&mut random));

    let (mut queue, mut cases, mut refusal) = (VecDeque::from(files), Vec::new(), None);
    while cases.len() < subject.options.sample as usize
        && let Some((path, file, mut tests)) = queue.pop_front()
    {
        let Some(test) = tests.pop() else { continue };
        match screen(subject, &path, &file, test) {
            Ok(case) => cases.extend(case),
            Err(error) => {
                eprintln!("Passing over {}: {error}", path.display());
                refusal = Some(error);
                continue;
            }
        }
        queue.push_back((path, file, tests));
    }
    match refusal {
        _ if !cases.is_empty() => Ok(cases),
        Some(error) => Err(error),
        None => bail!("no JUnit test passes as written and fails without its stubs; is the module compiled?"),
    }
}

/// A JUnit file, and which of its methods are tests with stubs of their own.
fn stubbing_tests(path: PathBuf) -> Option<(PathBuf, File, Vec<usize>)> {
    let text = fs::read_to_string(&path).ok().filter(|text| text.contains("junit") && text.contains("mockito"))?;
    let file = File::parse(text.trim_start_matches('\u{feff}')).ok()?;
    let methods = file.methods().into_iter().enumerate();
    let tests = methods.filter(|(_, it)| it.is_test() && !it.in_abstract_class && it.has_stubs(&file));
    let tests = tests.map(|(index, _)| index).collect();
    Some((path, file, tests))
}

fn screen(subject: &Subject, path: &Path, file: &File, index: usize) -> Result<Option<Case>> {
    let test = &file.methods()[index];
    let outline = Outline::of(file, test);
    if outline.stubs.len() < subject.options.stubs {
        return Ok(None);
    }
    let mut case = Case {
        file: path.to_owned(),
        class: file.binary_name(test),
        method: source::unescaped(&test.name),
        label: test.label(),
        original: file.text().to_owned(),
        stripped: file.without(&outline.stub_code()),
        size: outline.stub_code().len(),
        breakage: None,
        new_class: None,
        bugs: OnceLock::new(),
    };
    let passes = |text: &str| {
        let watch = Watch { progress: &|_| (), cancel: &CancellationToken::new() };
        subject.engine.prove(&case.request(text, &subject.settings), &case.label, watch)
    };
    if !passes(&case.original)? || passes(&case.stripped)? {
        return Ok(None);
    }
    let wants = |parts: &[Part]| subject.options.parts().any(|part| parts.contains(&part));
    let new_class = wants(&[Part::NewClass, Part::Bugs]).then(|| NewClass::of(file, test, |text| Ok(passes(text)?)));
    let new_class = new_class.transpose()?.flatten();
    if wants(&[Part::Repair, Part::RepairFidelity, Part::Rules, Part::Bugs]) {
        // A generator of its own keeps the draw of tests the same whether or not they are broken.
        let mut random = Pcg64::seed_from_u64(subject.options.sample_seed ^ outline.body.start as u64);
        let mut breakages = Breakage::all(file.text(), &outline, &mut random).into_iter();
        case.breakage = breakages.find(|it| matches!(passes(&it.apply(file.text(), 0)), Ok(false)));
    }
    Ok(Some(Case { new_class, ..case }))
}
