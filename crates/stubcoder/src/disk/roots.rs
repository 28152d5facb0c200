//! The folders outside which no file may be named or written. A path counts as the place to which its links lead.

use std::path::{Component, Path, PathBuf};

use engine::Error;

use super::saved_file::problem;

#[derive(Clone, Debug)]
pub struct Roots(Vec<PathBuf>);

impl Roots {
    pub fn new(folders: &[PathBuf]) -> Result<Self, Error> {
        let real = |folder: &PathBuf| match dunce::canonicalize(folder) {
            Ok(real) if real.is_dir() => Ok(real),
            Ok(_) => Err(problem(folder, "not a folder. Name the folder of a project.")),
            Err(cause) => Err(problem(folder, cause)),
        };
        folders.iter().map(real).collect::<Result<_, _>>().map(Self)
    }

    pub fn folders(&self) -> &[PathBuf] {
        &self.0
    }

    /// The path need not exist. The refusal is the same if it does, so it tells nothing of what is outside.
    pub fn admit(&self, path: &Path) -> Result<(), Error> {
        let absolute = std::path::absolute(path).map_err(|cause| problem(path, cause))?;
        let existing = absolute.ancestors().find(|it| it.symlink_metadata().is_ok());
        let is_inside = |existing: &Path| {
            let climbs = absolute.components().skip(existing.components().count()).any(|it| it == Component::ParentDir);
            !climbs && dunce::canonicalize(existing).is_ok_and(|real| self.0.iter().any(|root| real.starts_with(root)))
        };
        if existing.is_some_and(is_inside) {
            return Ok(());
        }
        let roots = Vec::from_iter(self.0.iter().map(|root| root.display().to_string())).join(", ");
        Err(problem(
            path,
            format!(
                "it is outside the project, or a link leads it there. Name a path in {roots}. Only the user can add a folder, where `stubcoder mcp` is started."
            ),
        ))
    }
}

#[cfg(all(test, unix))]
mod tests {
    use std::fs;
    use std::os::unix::fs::symlink;

    use super::*;

    #[test]
    fn a_path_counts_as_the_place_to_which_it_leads() {
        let folder = tempfile::tempdir().unwrap();
        let (shop, other) = (folder.path().join("shop"), folder.path().join("shop-keys"));
        [&shop.join("src"), &other].iter().for_each(|it| fs::create_dir_all(it).unwrap());
        fs::write(other.join("Key.java"), "").unwrap();
        for (link, target) in
            [("out", "../shop-keys"), ("Key.java", "../shop-keys/Key.java"), ("lost", "../none"), ("in", "src")]
        {
            symlink(target, shop.join(link)).unwrap();
        }
        let roots = Roots::new(std::slice::from_ref(&shop)).unwrap();
        for inside in [".", "src", "in/New.java", "src/new/New.java", "../shop/src"] {
            assert!(roots.admit(&shop.join(inside)).is_ok(), "{inside}");
        }
        for outside in
            ["..", "../shop-keys", "Key.java", "out/New.java", "out/..", "lost", "lost/A.java", "new/../../A.java"]
        {
            assert!(roots.admit(&shop.join(outside)).is_err(), "{outside}");
        }
    }
}
