//! The project's sources as a commit has them. Git is only read, and is never run through a shell.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use project::Module;

use crate::compile::sources::decoded;
use crate::report::error::Error;

/// The full hash of a commit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Commit(String);

pub(super) struct Git<'a>(pub &'a Module);

impl std::fmt::Display for Commit {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "commit {:.7}", self.0)
    }
}

impl Git<'_> {
    /// The commit that the user names.
    pub fn named(&self, revision: &str) -> Result<Commit, Error> {
        let folder = self.0.project_root.display();
        if self.output(["rev-parse", "--git-dir"]).is_none() {
            return Err(Error::Usage(format!(
                "--since needs git, and {folder} is in no repository that git can read. Install git, or leave --since out."
            )));
        }
        self.resolve(revision).ok_or_else(|| {
            Error::Usage(format!(
                "--since: the repository of {folder} has no commit `{revision}`. Name a commit, a branch or a tag."
            ))
        })
    }

    pub fn resolve(&self, revision: &str) -> Option<Commit> {
        // No revision starts with a dash, and git would take it for an option.
        let object =
            (!revision.starts_with('-')).then(|| self.hash(["rev-parse", "--verify", "--quiet", revision]))??;
        self.hash(["rev-parse", "--verify", "--quiet", &format!("{}^{{commit}}", object.0)])
    }

    pub fn last_to_touch(&self, file: &Path) -> Option<Commit> {
        self.hash(
            ["log", "-1", "--no-show-signature", "--format=%H", "--"]
                .map(OsStr::new)
                .into_iter()
                .chain([file.as_os_str()]),
        )
    }

    /// The Java files of the source folders that were added, changed or removed since a commit.
    pub fn changed_since(&self, commit: &Commit) -> Option<Vec<PathBuf>> {
        let tracked = self.output(["diff", "--name-only", "--no-renames", "--relative", "-z", &commit.0, "--"])?;
        let untracked = self.output(["ls-files", "--others", "--exclude-standard", "-z"])?;
        let names = [tracked, untracked].concat();
        let paths =
            names.split(|byte| *byte == 0).map(|name| self.0.project_root.join(&*String::from_utf8_lossy(name)));
        let is_source =
            |path: &PathBuf| self.0.source_sets.iter().flat_map(|set| &set.sources).any(|root| path.starts_with(root));
        Some(paths.filter(|path| path.extension().is_some_and(|it| it == "java") && is_source(path)).collect())
    }

    /// It is empty if the commit has no such file.
    pub fn text(&self, commit: &Commit, file: &Path) -> String {
        let relative = file.strip_prefix(&self.0.project_root).unwrap_or(file).iter().map(OsStr::to_string_lossy);
        let object = format!("{}:./{}", commit.0, relative.collect::<Vec<_>>().join("/"));
        decoded(self.0, &self.output(["cat-file", "blob", &object]).unwrap_or_default())
    }

    fn hash(&self, arguments: impl IntoIterator<Item: AsRef<OsStr>>) -> Option<Commit> {
        let hash = String::from_utf8(self.output(arguments)?).ok()?.trim().to_owned();
        (!hash.is_empty() && hash.chars().all(|digit| digit.is_ascii_hexdigit())).then_some(Commit(hash))
    }

    /// Nothing, if git is missing or fails.
    fn output(&self, arguments: impl IntoIterator<Item: AsRef<OsStr>>) -> Option<Vec<u8>> {
        let mut command = Command::new("git");
        command.arg("--literal-pathspecs").args(arguments).current_dir(&self.0.project_root);
        let output = command.env("GIT_OPTIONAL_LOCKS", "0").stdin(Stdio::null()).output().ok()?;
        output.status.success().then_some(output.stdout)
    }
}
