//! The versions that may be the earlier code of one request, and how their sources differ from today's.

use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;
use std::path::{Path, PathBuf};

use source::File;
use stub::{Declaration, Succession};

use crate::compile::sources::{Sources, decoded, type_name, words};
use crate::report::error::Error;
use crate::request::context::RequestContext;
use crate::review::class_file;
use crate::review::git::{Commit, Git};

/// A commit that differs in more files is too long ago to be worth reading, unless the user names it.
const MAX_CHANGED_FILES: usize = 300;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Version {
    Build,
    Commit(Commit),
}

impl std::fmt::Display for Version {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        if let Self::Commit(commit) = self { commit.fmt(f) } else { f.write_str("the last build") }
    }
}

/// What a file declared in a version, and what it declares now.
type BeforeAndNow = [Vec<Declaration>; 2];

/// It asks git nothing until it is asked itself, and nothing twice.
pub(super) struct Versions<'a> {
    context: &'a RequestContext<'a>,
    git: Git,
    since: Option<Commit>,
    is_build_stale: bool,
    all: OnceCell<Vec<Version>>,
    changed: RefCell<HashMap<Version, Vec<PathBuf>>>,
    declared: RefCell<HashMap<(Version, PathBuf), BeforeAndNow>>,
}

impl<'a> Versions<'a> {
    pub fn new(context: &'a RequestContext<'a>, since: Option<&str>) -> Result<Self, Error> {
        let sets = &context.module.source_sets;
        let git = Git::of(sets.iter().flat_map(|set| &set.sources));
        Ok(Self {
            context,
            since: since.map(|revision| git.named(revision, &context.module.project_root)).transpose()?,
            git,
            is_build_stale: context.code.borrow().overlays.iter().any(|overlay| !overlay.is_test)
                && sets.iter().any(|set| !set.is_test && set.classes.is_dir()),
            all: OnceCell::new(),
            changed: RefCell::default(),
            declared: RefCell::default(),
        })
    }

    /// The latest first.
    pub fn all(&self) -> &[Version] {
        self.all.get_or_init(|| {
            if let Some(since) = &self.since {
                return vec![Version::Commit(since.clone())];
            }
            let commits = [self.git.resolve("HEAD"), self.git.last_to_touch(&self.context.request.file)];
            let build = self.is_build_stale.then_some(Version::Build);
            let mut all: Vec<_> = build.into_iter().chain(commits.into_iter().flatten().map(Version::Commit)).collect();
            all.dedup();
            all
        })
    }

    pub fn git_refusal(&self) -> Option<String> {
        self.git.refusal()
    }

    /// The commit's text of each file that differs from it. Nothing, if its production code is today's.
    pub fn texts_of(&self, commit: &Commit) -> Option<Vec<(PathBuf, String)>> {
        let changed = self.changed(&Version::Commit(commit.clone()));
        let differs = changed.iter().any(|path| self.is_production(path));
        (differs && self.is_near(&changed))
            .then(|| changed.into_iter().map(|path| (path.clone(), self.text(commit, &path))).collect())
    }

    pub fn text(&self, commit: &Commit, file: &Path) -> String {
        decoded(&self.context.module, &self.git.content(commit, file))
    }

    /// Whether a production class named a type in that version.
    pub fn named(&self, version: &Version, class: &Path, ty: &str) -> bool {
        let text = match version {
            Version::Commit(commit) => self.text(commit, class),
            Version::Build => {
                let bytes = self.sources().built_class(class).and_then(|file| std::fs::read(file).ok());
                String::from_utf8_lossy(&bytes.unwrap_or_default()).into_owned()
            }
        };
        words(&text).any(|word| word == ty)
    }

    /// What became of a method since the latest version that had it otherwise.
    pub fn succession(&self, called: &Declaration) -> Option<Succession> {
        self.succession_in(called, |changed| if self.is_near(&changed) { changed } else { Vec::new() })
    }

    /// As [`Self::succession`], for a method that has gained overloads. It reads only the files that could declare one.
    pub fn new_overloads(&self, called: &Declaration) -> Option<Succession> {
        let may_overload =
            |path: &PathBuf| words(&self.sources().text(path)).filter(|it| *it == called.name).count() > 1;
        self.succession_in(called, |changed| changed.into_iter().filter(may_overload).collect()).filter(|it| it.stays)
    }

    fn succession_in(&self, called: &Declaration, choose: impl Fn(Vec<PathBuf>) -> Vec<PathBuf>) -> Option<Succession> {
        let of = |version: &Version| {
            let files = choose(self.changed(version)).into_iter().filter(|path| self.is_production(path));
            let (before, now): (Vec<_>, Vec<_>) = files.map(|path| self.declared(version, path).into()).unzip();
            Succession::of(called, &before.concat(), &now.concat()).filter(|it| !it.stays || !it.heirs.is_empty())
        };
        // The build comes last, since its class files lack the names of parameters.
        let (builds, commits): (Vec<_>, Vec<_>) = self.all().iter().partition(|it| **it == Version::Build);
        commits.into_iter().chain(builds).find_map(of)
    }

    fn declared(&self, version: &Version, path: PathBuf) -> BeforeAndNow {
        let parsed = |text: String| File::parse(&text).map(|file| file.declared_methods()).unwrap_or_default();
        let read = |(version, path): &(Version, PathBuf)| match version {
            Version::Commit(commit) => [parsed(self.text(commit, path)), parsed(self.sources().text(path))],
            Version::Build => [self.built(path), parsed(self.sources().text(path))],
        };
        self.declared.borrow_mut().entry((version.clone(), path)).or_insert_with_key(read).clone()
    }

    /// What the build's classes of a source declare, the nested ones too.
    fn built(&self, source: &Path) -> Vec<Declaration> {
        let folder = self.sources().built_class(source).and_then(|class| class.parent()?.read_dir().ok());
        let declared = |file: PathBuf| {
            let name = type_name(&file);
            let is_own = name.split('$').next() == Some(&type_name(source));
            class_file::declarations(name.rsplit('$').next().filter(|_| is_own)?, &std::fs::read(&file).ok()?)
        };
        folder.into_iter().flatten().flatten().filter_map(|entry| declared(entry.path())).flatten().collect()
    }

    fn changed(&self, version: &Version) -> Vec<PathBuf> {
        let list = |version: &Version| {
            let saved = match version {
                Version::Commit(commit) => self.git.changed_since(commit),
                Version::Build => Some(self.context.module.stale_sources().into_iter().map(|it| it.path).collect()),
            };
            let Some(mut changed) = saved else { return Vec::new() };
            changed.extend(self.context.request.unsaved.iter().map(|(path, _)| path.clone()));
            changed.sort();
            changed.dedup();
            changed
        };
        self.changed.borrow_mut().entry(version.clone()).or_insert_with_key(list).clone()
    }

    fn is_near(&self, changed: &[PathBuf]) -> bool {
        changed.len() <= MAX_CHANGED_FILES || self.since.is_some()
    }

    fn is_production(&self, path: &Path) -> bool {
        self.sources().is_test(path) == Some(false)
    }

    fn sources(&self) -> Sources<'_> {
        Sources { module: &self.context.module, request: self.context.request }
    }
}
