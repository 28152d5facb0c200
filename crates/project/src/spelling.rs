//! Build tools answer in real paths. An editor knows its buffers by the path that it opened, links and all.

use std::path::{Path, PathBuf};

use crate::description::Description;

/// Two names of one folder: the highest below which the real and the given path agree.
pub struct Spelling<'a> {
    real: &'a Path,
    given: &'a Path,
}

impl<'a> Spelling<'a> {
    pub fn between(real: &'a Path, given: &'a Path) -> Self {
        let (real, given) = real
            .ancestors()
            .zip(given.ancestors())
            .take_while(|(real, given)| dunce::canonicalize(given).is_ok_and(|target| target == *real))
            .last()
            .unwrap_or((real, given));
        Self { real, given }
    }

    pub fn apply(&self, description: &mut Description) {
        let Description { root, project_root, build_folder, working_folder, .. } = description;
        let of_source_sets = description.source_sets.iter_mut().flat_map(|set| {
            set.sources.iter_mut().chain(&mut set.other_sources).chain(&mut set.resources).chain([&mut set.classes])
        });
        [root, project_root, build_folder, working_folder]
            .into_iter()
            .chain(&mut description.classpath)
            .chain(&mut description.compile_only)
            .chain(&mut description.run_only)
            .chain(&mut description.processor_path)
            .chain(of_source_sets)
            .for_each(|path| self.respell(path));
    }

    fn respell(&self, path: &mut PathBuf) {
        if let Ok(rest) = path.strip_prefix(self.real) {
            *path = self.given.components().chain(rest.components()).collect();
        }
    }
}
