//! Chooses the JDK on which a module's tests run, once the build has described the module.

use std::cmp::Reverse;
use std::path::Path;

use crate::byte_buddy::ByteBuddy;
use crate::description::Description;
use crate::question::Asker;
use crate::{Jdk, ProjectError, class_files, jdk};

pub struct Choice {
    pub jdk: Jdk,
    /// The cause and its remedy. Interfaces can still be mocked, so this alone is no error.
    pub cannot_mock_classes: Option<String>,
}

/// The asker's JDK is the user's setting if `is_set`, and otherwise the one that was at hand.
pub fn choose(description: &Description, release: u32, asker: &Asker, is_set: bool) -> Result<Choice, ProjectError> {
    let at_hand = asker.jdk.clone();
    // Without a toolchain, Gradle names the JDK that it runs on.
    let toolchain = toolchain(description).filter(|it| !is_same(&it.home, &at_hand.home));
    let is_prescribed = is_set || toolchain.is_some();
    let jdk = if is_set { at_hand.at_least(release)? } else { toolchain.unwrap_or(at_hand).or_installed(release)? };

    let Some(byte_buddy) = ByteBuddy::on(&description.classpath, &description.jvm_args) else {
        return Ok(Choice { jdk, cannot_mock_classes: None });
    };
    let works_on = |jdk: &Jdk| byte_buddy.works(&Asker { jdk, ..*asker });
    if works_on(&jdk)? {
        return Ok(Choice { jdk, cannot_mock_classes: None });
    }
    let built_for = class_files::level(&description.source_sets).map_or(0, |level| level.release);
    let may_replace = |other: &Jdk| !is_prescribed && (release.max(built_for)..jdk.version).contains(&other.version);
    let mut older: Vec<_> = jdk::installed().filter(may_replace).collect();
    older.sort_by_key(|other| Reverse(other.version));
    for other in older {
        if works_on(&other)? {
            return Ok(Choice { jdk: other, cannot_mock_classes: None });
        }
    }
    let cause = format!(
        "Mockito cannot mock classes on JDK {}, which is too new for the project's Byte Buddy {}. Upgrade Mockito or \
         net.bytebuddy:byte-buddy, or set `javaHome` to an older JDK.",
        jdk.version, byte_buddy.version
    );
    Ok(Choice { jdk, cannot_mock_classes: Some(cause) })
}

fn toolchain(description: &Description) -> Option<Jdk> {
    if let Some(home) = &description.toolchain {
        return Jdk::at(home).ok();
    }
    let wanted = Some(&description.toolchain_versions).filter(|versions| !versions.is_empty())?;
    jdk::installed().find(|jdk| wanted.contains(&jdk.version))
}

fn is_same(one: &Path, other: &Path) -> bool {
    dunce::canonicalize(one).ok() == dunce::canonicalize(other).ok()
}
