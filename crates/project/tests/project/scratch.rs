//! A throwaway project, in a folder whose name has a space and a non-ASCII letter.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Once;
use std::time::SystemTime;

use stubcoder_project::{Module, ProjectError, Query, resolve};
use tempfile::TempDir;
use tokio_util::sync::CancellationToken;
use walkdir::WalkDir;

/// A jar with no entries.
const EMPTY_ZIP: &[u8] = b"PK\x05\x06\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0";

pub struct Scratch {
    pub root: PathBuf,
    _folder: TempDir,
}

impl Scratch {
    pub fn empty() -> Self {
        static OWN_CACHE: Once = Once::new();
        // SAFETY: every test starts here, so none reads the environment before this is done.
        OWN_CACHE.call_once(|| unsafe {
            std::env::set_var("STUBCODER_CACHE", Path::new(env!("CARGO_TARGET_TMPDIR")).join("project-cache"));
        });
        let folder = tempfile::tempdir().unwrap();
        let root = dunce::canonicalize(folder.path()).unwrap().join("my café");
        fs::create_dir(&root).unwrap();
        Self { root, _folder: folder }
    }

    pub fn copy_of(fixture: &str) -> Self {
        let scratch = Self::empty();
        let original = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(fixture);
        for file in WalkDir::new(&original).into_iter().flatten().filter(|entry| entry.file_type().is_file()) {
            scratch.write(file.path().strip_prefix(&original).unwrap(), fs::read(file.path()).unwrap());
        }
        scratch
    }

    pub fn path(&self, relative: impl AsRef<Path>) -> PathBuf {
        self.root.join(relative)
    }

    pub fn write(&self, relative: impl AsRef<Path>, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(relative);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, content).unwrap();
        path
    }

    /// Puts empty jars in a Maven repository in the folder `repository`. Coordinates are `group:artifact:version`.
    pub fn publish(&self, artifacts: &[&str]) {
        for coordinates in artifacts {
            let [group, name, version] = coordinates.split(':').collect::<Vec<_>>()[..] else {
                panic!("{coordinates}")
            };
            let stem = format!("repository/{}/{name}/{version}/{name}-{version}", group.replace('.', "/"));
            self.write(format!("{stem}.jar"), EMPTY_ZIP);
            self.write(
                format!("{stem}.pom"),
                format!("<project><modelVersion>4.0.0</modelVersion>{}</project>", xml_of(coordinates)),
            );
        }
    }

    /// Mockito, and JUnit 5 at a version that no real repository has.
    pub fn publish_frameworks(&self, junit_minor: u32) {
        self.publish(&["org.mockito:mockito-core:5.99.0"]);
        for name in ["api", "engine"] {
            self.publish(&[&format!("org.junit.jupiter:junit-jupiter-{name}:5.{junit_minor}.0")]);
        }
        for name in ["commons", "engine", "launcher"] {
            self.publish(&[&format!("org.junit.platform:junit-platform-{name}:1.{junit_minor}.0")]);
        }
    }

    /// A folder that looks like a JDK, and cannot run.
    pub fn fake_jdk(&self, version: u32) -> PathBuf {
        for program in ["java", "javac"] {
            self.write(format!("jdk-{version}/bin/{program}{}", std::env::consts::EXE_SUFFIX), "");
        }
        self.write(format!("jdk-{version}/release"), format!("JAVA_VERSION=\"{version}.0.1\""));
        self.path(format!("jdk-{version}"))
    }

    pub fn resolve(&self, file: &str) -> Result<Module, ProjectError> {
        self.resolve_with(file, &[])
    }

    pub fn resolve_with(&self, file: &str, classpath: &[PathBuf]) -> Result<Module, ProjectError> {
        resolve(&Query { file: &self.path(file), classpath, java_home: None, cancel: &CancellationToken::new() })
    }

    /// Jars by their names, and everything else relative to the root.
    pub fn short<'a>(&self, paths: impl IntoIterator<Item = &'a PathBuf>) -> Vec<String> {
        let short = |path: &'a PathBuf| match path.extension() {
            Some(extension) if extension == "jar" => Path::new(path.file_name().unwrap()),
            _ => path.strip_prefix(&self.root).unwrap_or(path),
        };
        paths.into_iter().map(|path| short(path).to_string_lossy().replace('\\', "/")).collect()
    }

    pub fn stale(&self, module: &Module) -> Vec<String> {
        self.short(module.stale_sources().iter().map(|source| &source.path))
    }

    /// The files only, since Maven 4 keeps a temporary one in each build folder.
    pub fn listing(&self) -> Vec<(PathBuf, SystemTime)> {
        let entries = WalkDir::new(&self.root).sort_by_file_name().into_iter().flatten();
        let entries = entries.filter(|entry| !entry.file_type().is_dir());
        entries.map(|entry| (entry.path().to_owned(), entry.metadata().unwrap().modified().unwrap())).collect()
    }
}

pub fn xml_of(coordinates: &str) -> String {
    let tags = ["groupId", "artifactId", "version"].iter().zip(coordinates.split(':'));
    tags.map(|(tag, value)| format!("<{tag}>{value}</{tag}>")).collect()
}
