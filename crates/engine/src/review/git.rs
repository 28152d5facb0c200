//! The project's sources as a commit has them. Git is only read, and is never run through a shell.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::report::error::Error;

/// A hook is given these for its own repository and folder. They would mislead git anywhere else.
const LOCAL_VARIABLES: [&str; 6] =
    ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR", "GIT_PREFIX", "GIT_OBJECT_DIRECTORY"];

/// One state of all the repositories.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Commit {
    /// The full hash by which it was found.
    hash: String,
    /// For each repository, its own commit in that state.
    each: Vec<Option<String>>,
}

/// The repositories that hold the source folders, in their order. A module may be a submodule, and so have its own.
pub(crate) struct Git(Vec<Repository>);

struct Repository {
    top: PathBuf,
    /// Each source folder as the module spells it, and its path from the top.
    roots: Vec<(PathBuf, PathBuf)>,
}

impl std::fmt::Display for Commit {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "commit {:.7}", self.hash)
    }
}

impl Git {
    /// It runs nothing yet.
    pub fn of<'p>(roots: impl IntoIterator<Item = &'p PathBuf>) -> Self {
        let mut all: Vec<Repository> = Vec::new();
        for root in roots {
            let Ok(real) = root.canonicalize() else { continue };
            let Some(top) = real.ancestors().find(|folder| folder.join(".git").exists()) else { continue };
            let entry = (root.clone(), real.strip_prefix(top).unwrap_or(&real).to_owned());
            match all.iter_mut().find(|it| it.top == top) {
                Some(known) => known.roots.push(entry),
                None => all.push(Repository { top: top.to_owned(), roots: vec![entry] }),
            }
        }
        Self(all)
    }

    /// Why a repository that is there cannot be read, in git's own words.
    pub fn refusal(&self) -> Option<String> {
        self.0.iter().find_map(|it| it.run(["rev-parse", "--git-dir"]).err())
    }

    /// The commit that the user names.
    pub fn named(&self, revision: &str, project: &Path) -> Result<Commit, Error> {
        let folder = project.display();
        self.resolve(revision).ok_or_else(|| {
            Error::Usage(match self.refusal() {
                Some(refusal) => format!("--since needs git to read the repository of {folder}. {refusal}"),
                None if self.0.is_empty() => {
                    format!("--since needs git, and {folder} is in no repository. Leave --since out.")
                }
                None => format!(
                    "--since: the repository of {folder} has no commit `{revision}`. Name a commit, a branch or a tag."
                ),
            })
        })
    }

    /// In the first repository that has it.
    pub fn resolve(&self, revision: &str) -> Option<Commit> {
        // No revision starts with a dash, and git would take it for an option.
        let mut repositories = self.0.iter().filter(|_| !revision.starts_with('-'));
        repositories.find_map(|it| Some(self.state(it, it.object(&format!("{}^{{commit}}", it.object(revision)?))?)))
    }

    pub fn last_to_touch(&self, file: &Path) -> Option<Commit> {
        let (index, path) = self.locate(file)?;
        let hash = self.0[index].hash(["log", "-1", "--no-show-signature", "--format=%H", "--", &path])?;
        Some(self.state(&self.0[index], hash))
    }

    /// The classes' sources that were added, changed or removed since a commit.
    pub fn changed_since(&self, commit: &Commit) -> Option<Vec<PathBuf>> {
        let mut changed = Vec::new();
        for (repository, hash) in self.0.iter().zip(&commit.each) {
            changed.extend(hash.as_ref().map_or(Some(Vec::new()), |hash| repository.changed_since(hash))?);
        }
        // `module-info` and `package-info` declare no class, and cannot be compiled apart from their module.
        let is_class = |name: &str| name.ends_with(".java") && !name.contains('-');
        changed.retain(|path| is_class(&path.file_name().unwrap_or_default().to_string_lossy()));
        changed.sort();
        changed.dedup();
        Some(changed)
    }

    /// It is empty if the commit has no such file.
    pub fn content(&self, commit: &Commit, file: &Path) -> Vec<u8> {
        let read = |(index, path): (usize, String)| {
            self.0[index].run(["cat-file", "blob", &format!("{}:{path}", commit.each[index].as_ref()?)]).ok()
        };
        self.locate(file).and_then(read).unwrap_or_default()
    }

    /// A submodule is at the commit that its parent records, and any other repository at its `HEAD`.
    fn state(&self, own: &Repository, hash: String) -> Commit {
        let of = |other: &Repository| match other.top.strip_prefix(&own.top) {
            Ok(path) if path.as_os_str().is_empty() => Some(hash.clone()),
            Ok(path) => own.object(&format!("{hash}:{}", slashed(path))).or_else(|| other.object("HEAD")),
            Err(_) => other.object("HEAD"),
        };
        Commit { each: self.0.iter().map(of).collect(), hash }
    }

    /// The index of a file's repository, and its path from the top of that.
    fn locate(&self, file: &Path) -> Option<(usize, String)> {
        self.0.iter().enumerate().find_map(|(index, repository)| {
            let within = |(root, path): &(PathBuf, PathBuf)| Some(path.join(file.strip_prefix(root).ok()?));
            Some((index, slashed(&repository.roots.iter().find_map(within)?)))
        })
    }
}

impl Repository {
    /// `git diff` would refresh the index and write it back, which `status` can be told not to do.
    fn changed_since(&self, hash: &str) -> Option<Vec<PathBuf>> {
        let folders: Vec<_> = self.roots.iter().map(|(_, path)| format!("./{}", slashed(path))).collect();
        let list = |command: &[&str]| {
            let options = ["--no-renames", "--ignore-submodules=all", "-z", "--"];
            let output = self.run(command.iter().copied().chain(options).chain(folders.iter().map(String::as_str)));
            output.ok().map(|bytes| String::from_utf8_lossy(&bytes).into_owned())
        };
        let committed = list(&["diff-tree", "-r", "--name-only", hash, "HEAD"])?;
        let pending = list(&["status", "--porcelain", "--untracked-files=all"])?;
        let names = committed.split('\0').chain(pending.split('\0').filter_map(|entry| entry.get("XY ".len()..)));
        let spelled = |name: &str| {
            self.roots.iter().find_map(|(root, path)| Some(root.join(Path::new(name).strip_prefix(path).ok()?)))
        };
        Some(names.filter_map(spelled).collect())
    }

    fn object(&self, name: &str) -> Option<String> {
        self.hash(["rev-parse", "--verify", "--quiet", name])
    }

    fn hash<'a>(&self, arguments: impl IntoIterator<Item = &'a str>) -> Option<String> {
        let hash = String::from_utf8(self.run(arguments).ok()?).ok()?.trim().to_owned();
        (!hash.is_empty() && hash.chars().all(|digit| digit.is_ascii_hexdigit())).then_some(hash)
    }

    /// The error is a sentence for the user.
    fn run<'a>(&self, arguments: impl IntoIterator<Item = &'a str>) -> Result<Vec<u8>, String> {
        let mut command = Command::new("git");
        command.args(["--literal-pathspecs", "--no-optional-locks"]).args(arguments).current_dir(&self.top);
        for variable in LOCAL_VARIABLES {
            command.env_remove(variable);
        }
        let output = command.stdin(Stdio::null()).output().map_err(|error| format!("Git cannot be run: {error}."))?;
        let said = || String::from_utf8_lossy(&output.stderr).split_whitespace().collect::<Vec<_>>().join(" ");
        if output.status.success() { Ok(output.stdout) } else { Err(format!("Git says: \"{}\".", said())) }
    }
}

fn slashed(path: &Path) -> String {
    path.iter().map(OsStr::to_string_lossy).collect::<Vec<_>>().join("/")
}

#[cfg(test)]
mod tests {
    use std::fs;
    use std::time::{Duration, SystemTime};

    use super::*;

    fn git(top: &Path, arguments: &[&str]) {
        let author = ["-c", "user.name=Test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"];
        Repository { top: top.to_owned(), roots: Vec::new() }.run(author.iter().chain(arguments).copied()).unwrap();
    }

    /// A repository with one commit of these files in `src`, which it returns.
    fn committed(top: &Path, files: &[&str]) -> PathBuf {
        let root = top.join("src");
        fs::create_dir_all(&root).unwrap();
        files.iter().for_each(|name| fs::write(root.join(name), "old").unwrap());
        [&["init"][..], &["add", "."], &["commit", "--message", "First"]].iter().for_each(|it| git(top, it));
        root
    }

    #[test]
    fn only_classes_whose_text_differs_have_changed_and_the_index_stays_as_it_is() {
        let top = tempfile::tempdir().unwrap();
        let root = committed(top.path(), &["Edited.java", "Touched.java", "module-info.java"]);
        ["Edited.java", "New.java", "module-info.java"].iter().for_each(|it| fs::write(root.join(it), "next").unwrap());
        let touched = fs::File::options().write(true).open(root.join("Touched.java")).unwrap();
        touched.set_modified(SystemTime::now() - Duration::from_secs(500)).unwrap();
        let index = || fs::read(top.path().join(".git/index")).unwrap();
        let (git, before) = (Git::of([&root]), index());
        let changed = git.changed_since(&git.resolve("HEAD").unwrap()).unwrap();
        assert_eq!(changed, [root.join("Edited.java"), root.join("New.java")]);
        assert_eq!(index(), before);
    }

    #[test]
    fn a_submodule_is_read_as_its_parent_records_it_or_by_its_own_head() {
        let top = tempfile::tempdir().unwrap();
        let inner = committed(&top.path().join("part"), &["Part.java"]);
        let (outer, part) = (committed(top.path(), &["Whole.java"]), inner.join("Part.java"));
        fs::write(&part, "next").unwrap();
        git(&top.path().join("part"), &["commit", "--all", "--message", "Next"]);
        fs::write(&part, "latest").unwrap();
        for (roots, earlier) in [([&outer, &inner], "old"), ([&inner, &outer], "next")] {
            let git = Git::of(roots);
            let head = git.resolve("HEAD").unwrap();
            assert_eq!(git.changed_since(&head).unwrap(), std::slice::from_ref(&part));
            assert_eq!(git.content(&head, &part), earlier.as_bytes());
        }
    }
}
