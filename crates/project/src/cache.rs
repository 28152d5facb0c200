//! The user's private cache folder, and answers kept in it for as long as their grounds hold. An entry that cannot
//! be read or written is only a miss, and entries are replaced atomically, so servers can share the folder.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{env, fs};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use tempfile::{NamedTempFile, TempDir};

use crate::ProjectError;

/// `STUBCODER_CACHE`, else the platform's cache folder, else one in the temp folder: the first that belongs to the
/// user and can be written to.
pub fn cache_folder() -> Result<PathBuf, ProjectError> {
    let candidates = variable("STUBCODER_CACHE").into_iter().chain(platform_folder()).chain([temp_folder()]);
    first_usable(candidates).ok_or(ProjectError::NoCacheFolder)
}

fn first_usable(candidates: impl IntoIterator<Item = PathBuf>) -> Option<PathBuf> {
    candidates.into_iter().filter_map(|folder| std::path::absolute(folder).ok()).find(|folder| {
        let usable = make_private(folder).and_then(|()| tempfile::tempfile_in(folder));
        usable.inspect_err(|error| tracing::debug!("no cache in {}: {error}", folder.display())).is_ok()
    })
}

fn variable(name: &str) -> Option<PathBuf> {
    env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from)
}

fn platform_folder() -> Option<PathBuf> {
    let caches = if cfg!(windows) {
        variable("LOCALAPPDATA")?
    } else if cfg!(target_os = "macos") {
        env::home_dir()?.join("Library/Caches")
    } else {
        variable("XDG_CACHE_HOME").or_else(|| Some(env::home_dir()?.join(".cache")))?
    };
    Some(caches.join("stubcoder"))
}

#[cfg(unix)]
fn temp_folder() -> PathBuf {
    env::temp_dir().join(format!("stubcoder-{}", rustix::process::geteuid().as_raw()))
}

/// We run code from this folder, so one that another user made, or linked to, will not do.
#[cfg(unix)]
fn make_private(folder: &Path) -> io::Result<()> {
    use std::os::unix::fs::{DirBuilderExt, MetadataExt, PermissionsExt};
    fs::DirBuilder::new().recursive(true).mode(0o700).create(folder)?;
    let (user, metadata) = (rustix::process::geteuid().as_raw(), folder.metadata()?);
    let is_shared = metadata.mode() & 0o1000 != 0;
    if is_shared || metadata.uid() != user || folder.symlink_metadata()?.uid() != user {
        return Err(io::Error::other("it is not the user's own"));
    }
    if metadata.mode() & 0o077 != 0 {
        fs::set_permissions(folder, fs::Permissions::from_mode(metadata.mode() & 0o700))?;
    }
    Ok(())
}

#[cfg(windows)]
fn temp_folder() -> PathBuf {
    env::temp_dir().join("stubcoder")
}

/// The folders of a Windows profile are private already, and pass that on.
#[cfg(windows)]
fn make_private(folder: &Path) -> io::Result<()> {
    fs::create_dir_all(folder)
}

/// A folder inside the cache that is deleted when dropped.
pub fn scratch_folder() -> Result<TempDir, ProjectError> {
    TempDir::with_prefix_in("scratch-", cache_folder()?).map_err(ProjectError::io("write to the cache folder"))
}

/// A file name for whatever depends on this value.
pub fn key(value: &impl Hash) -> String {
    let mut hasher = DefaultHasher::new();
    (env!("CARGO_PKG_VERSION"), value).hash(&mut hasher);
    format!("{:016x}", hasher.finish())
}

/// What an answer rests on.
pub struct Grounds {
    /// Files that must not change, appear or vanish.
    pub unchanged: Vec<PathBuf>,
    /// Files and folders that must not vanish, if they exist now.
    pub present: Vec<PathBuf>,
}

type Stamp = Option<(SystemTime, u64)>;

#[derive(Serialize, Deserialize)]
struct Entry<T> {
    stamps: Vec<(PathBuf, Stamp)>,
    present: Vec<PathBuf>,
    answer: T,
}

pub fn remember<T: Serialize + DeserializeOwned>(
    key: &str,
    compute: impl FnOnce() -> Result<(T, Grounds), ProjectError>,
) -> Result<T, ProjectError> {
    let file = cache_folder()?.join("answers").join(key).with_extension("json");
    if let Some(answer) = recall(&file) {
        return Ok(answer);
    }
    let started = SystemTime::now();
    let (answer, grounds) = compute()?;
    let entry = Entry {
        stamps: grounds.unchanged.into_iter().map(|path| (path.clone(), stamp(&path))).collect(),
        present: grounds.present.into_iter().filter(|path| path.exists()).collect(),
        answer,
    };
    let meanwhile = started..=SystemTime::now();
    let overtaken = entry.stamps.iter().filter_map(|(_, stamp)| *stamp).any(|(time, _)| meanwhile.contains(&time));
    if !overtaken && let Err(error) = store(&file, &entry) {
        tracing::warn!("could not write {}: {error}", file.display());
    }
    Ok(entry.answer)
}

fn recall<T: DeserializeOwned>(file: &Path) -> Option<T> {
    let entry: Entry<T> = serde_json::from_slice(&fs::read(file).ok()?).ok()?;
    let holds = entry.stamps.iter().all(|(path, then)| stamp(path) == *then);
    (holds && entry.present.iter().all(|path| path.exists())).then_some(entry.answer)
}

fn store(file: &Path, entry: &impl Serialize) -> io::Result<()> {
    let folder = file.parent().unwrap_or(file);
    fs::create_dir_all(folder)?;
    let mut draft = NamedTempFile::new_in(folder)?;
    draft.write_all(&serde_json::to_vec(entry)?)?;
    draft.persist(file)?;
    Ok(())
}

fn stamp(path: &Path) -> Stamp {
    let metadata = path.metadata().ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}

#[cfg(all(test, unix))]
mod tests {
    use std::os::unix::fs::PermissionsExt;

    use super::*;

    #[test]
    fn an_unwritable_folder_is_passed_over_and_the_next_is_made_private() {
        let scratch = tempfile::tempdir().unwrap();
        let (obstacle, open) = (scratch.path().join("a file"), scratch.path().join("open"));
        fs::write(&obstacle, "").unwrap();
        fs::create_dir(&open).unwrap();
        fs::set_permissions(&open, fs::Permissions::from_mode(0o777)).unwrap();

        assert_eq!(first_usable([obstacle.join("cache"), open.clone()]), Some(open.clone()));
        assert_eq!(open.metadata().unwrap().permissions().mode() & 0o777, 0o700);
    }
}
