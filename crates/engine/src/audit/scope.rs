//! Which tests an audit runs, and of which lines it tells.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use jvm::Launch;
use project::Module;
use similar::{DiffTag, TextDiff};
use source::File;
use tokio_util::sync::CancellationToken;

use crate::compile::sources::{Sources, decoded, type_name, words};
use crate::report::error::Error;
use crate::request::input::{AuditRequest, Request};
use crate::request::launch;
use crate::review::git::Git;

/// One module's part of an audit.
pub(crate) struct Scope {
    pub module: Module,
    pub launch: Arc<Launch>,
    pub(super) units: Vec<Unit>,
    /// The production files in which faults are planted.
    pub(super) subjects: BTreeMap<PathBuf, Wanted>,
    /// Otherwise one survivor may settle its line.
    pub tries_every_fault: bool,
    /// It is on no file.
    request: Request,
}

/// A file of tests.
pub(super) struct Unit {
    pub path: PathBuf,
    /// Those of its own of which findings are wanted.
    pub lines: Lines,
    /// The production files that it is meant to test.
    pub subjects: Vec<PathBuf>,
}

pub(super) struct Wanted {
    pub lines: Lines,
    /// Its tests are meant to run all its methods. Otherwise it is only a guess at what they are about.
    pub is_whole: bool,
}

#[derive(Clone)]
pub(crate) enum Lines {
    All,
    Only(BTreeSet<u32>),
}

impl Lines {
    pub fn meet(&self, lines: RangeInclusive<u32>) -> bool {
        match self {
            Self::All => true,
            Self::Only(own) => own.range(lines).next().is_some(),
        }
    }
}

pub(super) fn of(request: &AuditRequest, cancel: &CancellationToken) -> Result<Vec<Scope>, Error> {
    by_module(request, cancel)?
        .into_iter()
        .map(|(scope, files)| scope.holding(&files, request.since.as_deref()))
        .collect()
}

/// The request's files, each module's after its scope, which is still empty.
pub(crate) fn by_module<'r>(
    request: &'r AuditRequest,
    cancel: &CancellationToken,
) -> Result<Vec<(Scope, Vec<&'r PathBuf>)>, Error> {
    let blank = |file: &Path| Request {
        file: file.to_owned(),
        text: String::new(),
        unsaved: request.unsaved.clone(),
        settings: request.settings.clone(),
    };
    let mut modules: Vec<(Scope, Vec<&PathBuf>)> = Vec::new();
    for file in &request.files {
        if let Some((_, files)) = modules.iter_mut().find(|(scope, _)| scope.owns(file)) {
            files.push(file);
            continue;
        }
        let (module, launch) = launch::resolve_any(&blank(file), cancel)?;
        let (units, subjects) = Default::default();
        let scope = Scope { module, launch, units, subjects, tries_every_fault: false, request: blank(Path::new("")) };
        if scope.sources().is_test(file).is_some() {
            modules.push((scope, vec![file]));
        } else if request.files.len() == 1 {
            let (file, root) = (file.display(), scope.module.root.display());
            return Err(Error::Usage(format!(
                "{file} is in no source folder of {root}. Name a file that its build compiles."
            )));
        }
    }
    Ok(modules)
}

impl Scope {
    /// The files of tests among these, and those that reach the production code among them.
    pub fn tests_for(&self, files: &[&PathBuf]) -> BTreeSet<PathBuf> {
        let sources = self.sources();
        let (tests, production): (Vec<_>, Vec<_>) =
            files.iter().copied().partition(|it| sources.is_test(it) == Some(true));
        let mut tests = BTreeSet::from_iter(tests.into_iter().cloned());
        if !production.is_empty() {
            tests.extend(tests_reaching(&sources, production.into_iter()));
        }
        tests.retain(|path| may_have_tests(&sources.text(path)));
        tests
    }

    pub fn sources(&self) -> Sources<'_> {
        Sources { module: &self.module, request: &self.request }
    }

    pub fn request_for(&self, file: &Path) -> Result<Request, Error> {
        Ok(Request { file: file.to_owned(), text: self.sources().checked_text(file)?, ..self.request.clone() })
    }

    /// A module also lists the folders of its siblings.
    fn owns(&self, file: &Path) -> bool {
        let own = self.module.source_sets.iter().filter(|set| set.classes.starts_with(&self.module.build_folder));
        let is_given = !self.request.settings.classpath.is_empty() && self.sources().is_test(file).is_some();
        is_given || own.flat_map(|set| &set.sources).any(|root| file.starts_with(root))
    }

    fn holding(mut self, files: &[&PathBuf], since: Option<&str>) -> Result<Self, Error> {
        let sources = self.sources();
        let chosen = match since {
            Some(revision) => changed(&sources, files, revision)?,
            None => files.iter().map(|file| ((*file).clone(), Lines::All)).collect(),
        };
        let (mut tests, production): (BTreeMap<_, _>, BTreeMap<_, _>) =
            chosen.into_iter().partition(|(file, _)| sources.is_test(file) == Some(true));
        let wanted = |(file, lines)| (file, Wanted { lines, is_whole: true });
        let mut subjects: BTreeMap<_, _> = production.into_iter().map(wanted).collect();
        let mut others = tests_reaching(&sources, subjects.keys());
        for test in tests.keys().filter(|_| since.is_none()) {
            let (own, is_whole) = subjects_of(&sources, test);
            others.extend(siblings(&sources, test, &own).filter(|_| is_whole));
            for subject in own {
                subjects.entry(subject).or_insert(Wanted { lines: Lines::All, is_whole }).is_whole |= is_whole;
            }
        }
        for other in others {
            tests.entry(other).or_insert(Lines::Only(BTreeSet::new()));
        }
        tests.retain(|path, _| may_have_tests(&sources.text(path)));
        let unit = |(path, lines): (PathBuf, Lines)| Unit { subjects: subjects_of(&sources, &path).0, path, lines };
        (self.units, self.subjects) = (tests.into_iter().map(unit).collect(), subjects);
        Ok(self)
    }
}

/// Its own, or those of a superclass.
fn may_have_tests(text: &str) -> bool {
    text.contains("Test") && ["junit", "testng", " extends "].iter().any(|it| text.contains(it))
}

/// Those of the files that differ from the revision's, each with its new lines.
fn changed(sources: &Sources, files: &[&PathBuf], revision: &str) -> Result<Vec<(PathBuf, Lines)>, Error> {
    let git = Git::of(sources.module.source_sets.iter().flat_map(|set| &set.sources));
    let commit = git.named(revision, &sources.module.root)?;
    let unreadable = || Error::Setup(format!("Git cannot compare the sources with {commit}. Run `git status` there."));
    let changed = git.changed_since(&commit).ok_or_else(unreadable)?;
    let new_lines = |file: PathBuf| {
        let (old, new) = (decoded(sources.module, &git.content(&commit, &file)), sources.text(&file));
        let (old, new) = (Vec::from_iter(old.lines().map(str::trim)), Vec::from_iter(new.lines().map(str::trim)));
        let diff = TextDiff::from_slices(&old, &new);
        // A test may have lost an oracle, so the line after a gap counts too.
        let lines = diff.ops().iter().filter(|it| it.tag() != DiffTag::Equal).flat_map(|it| {
            let (range, is_test) = (it.new_range(), sources.is_test(&file) == Some(true));
            range.start + 1..=range.end.max(range.start + usize::from(is_test))
        });
        let lines: BTreeSet<_> = lines.map(|line| line as u32).collect();
        (!lines.is_empty()).then_some((file, Lines::Only(lines)))
    };
    Ok(changed.into_iter().filter(|file| files.contains(&file)).filter_map(new_lines).collect())
}

/// The tests that name one of the classes, or a class that names one, other than to mock it.
fn tests_reaching<'p>(sources: &Sources, subjects: impl Iterator<Item = &'p PathBuf>) -> BTreeSet<PathBuf> {
    let subjects: Vec<_> = subjects.cloned().collect();
    let names: HashSet<_> = subjects.iter().map(|it| type_name(it)).collect();
    let mut users = if names.is_empty() { BTreeSet::new() } else { sources.files(false) };
    users.retain(|path| subjects.contains(path) || words(&sources.text(path)).any(|word| names.contains(word)));
    let user_names: HashSet<_> = users.iter().map(|it| type_name(it)).collect();
    let may_reach = |test: &PathBuf| {
        let Ok(file) = File::parse(&sources.text(test)) else { return true };
        let mocked = file.only_mocked_classes();
        let mut named = words(file.text()).filter(|word| user_names.contains(*word)).peekable();
        !names.iter().all(|name| mocked.contains(&name.as_str()))
            && (named.peek().is_none() || named.any(|word| !mocked.contains(&word)))
    };
    sources.tests_naming(&Vec::from_iter(users.iter().map(PathBuf::as_path))).into_iter().filter(may_reach).collect()
}

/// The class that the test is named after, or else those that Mockito or Spring construct for it. Failing that it is the
/// classes that it names and does not mock, which is a guess, and the flag is false.
fn subjects_of(sources: &Sources, test: &Path) -> (Vec<PathBuf>, bool) {
    let Ok(file) = File::parse(&sources.text(test)) else { return (Vec::new(), false) };
    let is_class = |class: &str| sources.production_class(class).is_some();
    let find = |name: &str| sources.production_class(&file.qualified(name, &is_class));
    let name = type_name(test);
    let stem = name.strip_prefix("Test").unwrap_or(&name);
    let ends = stem.char_indices().filter(|(at, it)| *at > 0 && !it.is_lowercase()).map(|(at, _)| at);
    let mut prefixes = ends.chain([stem.len()]).rev().map(|end| &stem[..end]);
    let constructed = file.constructed_classes();
    let is_meant = |prefix: &&str| ["", "Test", "Tests", "IT", "TestCase"].contains(&&stem[prefix.len()..]);
    let named = |prefix: &str| Vec::from_iter(find(&format!("{prefix}Impl")).into_iter().chain(find(prefix)));
    let known = [
        prefixes.clone().filter(is_meant).flat_map(named).collect(),
        constructed.into_iter().filter_map(find).collect(),
        prefixes.find_map(|it| find(it).filter(|_| file.text().contains(&format!("new {it}(")))).into_iter().collect(),
    ];
    if let Some(subjects) = known.into_iter().find(|it: &Vec<PathBuf>| !it.is_empty()) {
        return (subjects, true);
    }
    let mocked = file.only_mocked_classes();
    let classes = words(file.text()).filter(|it| it.starts_with(char::is_uppercase) && !mocked.contains(it));
    (BTreeSet::from_iter(classes).into_iter().filter_map(find).collect(), false)
}

/// The other tests beside this one that are about the same class.
fn siblings<'s>(sources: &'s Sources, test: &Path, subjects: &'s [PathBuf]) -> impl Iterator<Item = PathBuf> + 's {
    let beside = test.parent().and_then(|it| it.read_dir().ok()).into_iter().flatten().flatten().map(|it| it.path());
    let is_named_alike = |path: &PathBuf| subjects.iter().any(|it| type_name(path).contains(&type_name(it)));
    beside.filter(move |path| {
        path.extension().is_some_and(|it| it == "java")
            && is_named_alike(path)
            && matches!(subjects_of(sources, path), (own, true) if own.iter().any(|it| subjects.contains(it)))
    })
}
