//! Whether the project's Mockito can mock classes on a JDK. Its Byte Buddy refuses class files that are newer than
//! itself, the JDK's own among them, unless the mock maker reads none or the build lifts the check.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use crate::frameworks::find_jar;
use crate::question::Asker;
use crate::{ProjectError, Version, cache};

/// A Byte Buddy, and the newest JDK on which it is sure to work. Beyond that it is tried.
const SURE_TO_WORK: [([u32; 3], u32); 5] =
    [([1, 9, 0], 11), ([1, 11, 0], 17), ([1, 14, 8], 21), ([1, 15, 4], 24), ([1, 17, 5], 25)];
const REFUSALS: [&str; 3] = [
    "not supported by the current version of Byte Buddy",
    "Unsupported class file major version",
    "Unknown Java version",
];
const MOCK_MAKER: &str = "mockito-extensions/org.mockito.plugins.MockMaker";
const TRIAL: &str =
    "class Trial { public static void main(String[] none) { org.mockito.Mockito.mock(Exception.class); } }";

/// All that bears on how Mockito makes a mock.
pub struct ByteBuddy {
    pub version: Version,
    classpath: Vec<PathBuf>,
    options: Vec<String>,
}

impl ByteBuddy {
    pub fn on(classpath: &[PathBuf], jvm_args: &[String]) -> Option<Self> {
        let (_, version) = find_jar(classpath, &["byte-buddy"]).filter(|(_, version)| version.is_known())?;
        let bears_on_mocks = |entry: &&PathBuf| {
            let name = entry.file_name().unwrap_or_default().to_string_lossy();
            ["mockito", "byte-buddy", "objenesis"].iter().any(|it| name.starts_with(it))
                || entry.join(MOCK_MAKER).is_file()
        };
        Some(Self {
            version,
            classpath: classpath.iter().filter(bears_on_mocks).cloned().collect(),
            options: jvm_args.iter().filter(|it| it.starts_with("-Dnet.bytebuddy.")).cloned().collect(),
        })
    }

    /// On the asker's JDK. The outcome of a trial is cached.
    pub fn works(&self, asker: &Asker) -> Result<bool, ProjectError> {
        if asker.jdk.version <= self.newest_sure_jdk() {
            return Ok(true);
        }
        cache::remember(&cache::key(&(&self.classpath, &self.options, asker.jdk.version, TRIAL)), || {
            let unchanged = self.classpath.iter().map(|entry| entry.join(MOCK_MAKER)).collect();
            Ok((self.mocks_a_class(asker)?, cache::Grounds { unchanged, present: Vec::new() }))
        })
    }

    fn newest_sure_jdk(&self) -> u32 {
        let version: Vec<u32> = self.version.text.split(['.', '-']).map_while(|number| number.parse().ok()).collect();
        SURE_TO_WORK.iter().rfind(|(first, _)| first[..] <= version[..]).map_or(0, |(_, jdk)| *jdk)
    }

    /// A failure of another kind is not the JDK's fault, and the test's own run will show it.
    fn mocks_a_class(&self, asker: &Asker) -> Result<bool, ProjectError> {
        let scratch = cache::scratch_folder()?;
        let source = Path::new("Trial.java");
        fs::write(scratch.path().join(source), TRIAL).map_err(ProjectError::io("write to the cache folder"))?;
        let mut java = Command::new(&asker.jdk.java);
        java.current_dir(scratch.path()).env("CLASSPATH", env::join_paths(&self.classpath).unwrap_or_default());
        java.args(["-XX:TieredStopAtLevel=1", "-Djdk.attach.allowAttachSelf=true"]).args(&self.options).arg(source);
        let finished = asker.run(java)?;
        Ok(finished.succeeded || !REFUSALS.iter().any(|refusal| finished.output.contains(refusal)))
    }
}
