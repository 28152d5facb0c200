//! Each Gradle runs on a few JDKs only, so the one that was found for the tests may not do for it.

use std::fs;
use std::ops::RangeInclusive;
use std::path::Path;

use crate::build_tool::has_gradle_settings;
use crate::question::Asker;
use crate::{BuildTool, Jdk, ProjectError, jdk};

/// The first Gradle that runs on each JDK, from the compatibility table of its manual.
const FIRST_TO_RUN_ON: [(u32, [u32; 2]); 15] = [
    (12, [5, 4]),
    (13, [6, 0]),
    (14, [6, 3]),
    (15, [6, 7]),
    (16, [7, 0]),
    (17, [7, 3]),
    (18, [7, 5]),
    (19, [7, 6]),
    (20, [8, 3]),
    (21, [8, 5]),
    (22, [8, 8]),
    (23, [8, 10]),
    (24, [8, 14]),
    (25, [9, 1]),
    (26, [9, 4]),
];

/// The JDK at hand is tried first, since many a Gradle works beyond its table.
pub fn on_a_fitting_jdk<T>(
    root: &Path,
    asker: &Asker,
    work: impl Fn(&Asker) -> Result<T, ProjectError>,
) -> Result<T, ProjectError> {
    let (folder, error) = match work(asker) {
        Err(ProjectError::BuildFailed { folder, error, .. }) => (folder, error),
        ending => return ending,
    };
    let usual = Jdk::find(None).ok().filter(|usual| usual != asker.jdk);
    let supported = version(root, asker).and_then(|version| Some((supported_jdks(&version)?, version)));
    let other = match supported {
        Some((jdks, _)) if jdks.contains(&asker.jdk.version) => usual.filter(|it| jdks.contains(&it.version)),
        Some((jdks, version)) => match newest_within(&jdks, jdk::installed()) {
            None => return Err(ProjectError::NoJdkForGradle { version, jdks, found: asker.jdk.version, error }),
            newest => newest,
        },
        None => usual,
    };
    match other {
        Some(jdk) => work(&Asker { jdk: &jdk, ..*asker }),
        None => Err(ProjectError::BuildFailed { tool: BuildTool::Gradle, folder, error }),
    }
}

fn newest_within(versions: &RangeInclusive<u32>, jdks: impl Iterator<Item = Jdk>) -> Option<Jdk> {
    jdks.filter(|jdk| versions.contains(&jdk.version)).max_by_key(|jdk| jdk.version)
}

/// On the wrong JDK a Gradle may not even report its version, so the wrapper's settings come first.
fn version(root: &Path, asker: &Asker) -> Option<String> {
    let of_wrapper = |folder: &Path| {
        let settings = fs::read_to_string(folder.join("gradle/wrapper/gradle-wrapper.properties")).ok()?;
        let url = settings.lines().find(|line| line.starts_with("distributionUrl"))?;
        Some(url.rsplit_once("/gradle-")?.1.split('-').next()?.to_owned())
    };
    root.ancestors().filter(|folder| has_gradle_settings(folder)).find_map(of_wrapper).or_else(|| {
        let (_, report) = asker.working_program(BuildTool::Gradle, root).ok()?;
        Some(report.lines().find_map(|line| line.strip_prefix("Gradle "))?.trim().to_owned())
    })
}

/// Nothing for a Gradle before 5, which runs on a JDK that we can use only where a distribution has patched it.
fn supported_jdks(version: &str) -> Option<RangeInclusive<u32>> {
    let mut numbers = version.split(['.', '-']).map_while(|number| number.parse().ok());
    let version = [numbers.next().filter(|major| *major >= 5)?, numbers.next()?];
    let newest = FIRST_TO_RUN_ON.iter().rfind(|(_, first)| *first <= version).map_or(11, |(jdk, _)| *jdk);
    Some(if version[0] >= 9 { 17 } else { 11 }..=newest)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn versions_are_compared_as_numbers() {
        let supported = ["4.4.1", "5.0", "8.9", "8.11.1", "9.0-rc-1"].map(supported_jdks);
        assert_eq!(supported, [None, Some(11..=11), Some(11..=22), Some(11..=23), Some(17..=24)]);
    }
}
