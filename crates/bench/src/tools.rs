//! Builds what comes with the benchmark, under the workspace's `target`: the probe with PIT, and the bundled set.
//! Only these steps may need the network, and each is repeated only when its sources have changed.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use walkdir::WalkDir;

use crate::{process, scratch};

pub struct Probe {
    /// The plain JUnit runner and the tracing agent.
    pub jar: PathBuf,
    pub pit: Vec<PathBuf>,
}

pub fn probe() -> Result<Probe> {
    let target = built(Path::new("probe"), "package")?.join("target");
    Ok(Probe { jar: target.join("probe.jar"), pit: entries(&target.join("pit"))? })
}

/// The projects of these names, or all. Their tests are run once, which fetches what `mvn -o test` needs.
pub fn bundled(names: &[String]) -> Result<Vec<PathBuf>> {
    let all = entries(&home().join("projects"))?;
    let all: Vec<_> = all.iter().filter_map(|project| Some(project.file_name()?.to_str()?.to_owned())).collect();
    ensure!(names.iter().all(|name| all.contains(name)), "The bundled projects are: {}.", all.join(", "));
    let chosen = if names.is_empty() { &all } else { names };
    chosen.iter().map(|name| built(&Path::new("projects").join(name), "test")).collect()
}

fn built(project: &Path, goal: &str) -> Result<PathBuf> {
    let (sources, copy) = (home().join(project), home().join("../../target/benchmark-tools").join(project));
    let stamp = copy.join("built");
    let modified = |path: &Path| path.metadata().and_then(|it| it.modified()).ok();
    let newest = WalkDir::new(&sources).into_iter().flatten().filter_map(|entry| modified(entry.path())).max();
    if modified(&stamp) < newest {
        eprintln!("Building {}", project.display());
        if copy.exists() {
            fs::remove_dir_all(&copy)?;
        }
        scratch::copy_project(&sources, &copy)?;
        process::run(process::maven().args(["--quiet", goal]).current_dir(&copy))
            .with_context(|| format!("cannot build {}; run `--prepare` once with a network", project.display()))?;
        fs::write(stamp, "")?;
    }
    Ok(fs::canonicalize(copy)?)
}

fn home() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

fn entries(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    paths.sort();
    Ok(paths)
}
