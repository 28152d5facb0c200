//! Gives a test's project a wrapper that starts one of the build tools that `tests/tools/install` provides.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::Command;
use std::sync::{Mutex, PoisonError};

/// The path of `gradle` or of `maven`, which is installed on first use.
pub fn installed(tool: &str) -> String {
    static INSTALLING: Mutex<()> = Mutex::new(());
    let _alone = INSTALLING.lock().unwrap_or_else(PoisonError::into_inner);
    let script = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/tools/install");
    let run = Command::new(script).arg(tool).output().unwrap();
    assert!(run.status.success(), "{tool} could not be installed: {}", String::from_utf8_lossy(&run.stderr));
    String::from_utf8(run.stdout).unwrap().trim().to_owned()
}

/// The wrapper passes its arguments to this command of the shell.
pub fn write(wrapper: &Path, command: &str) {
    fs::write(wrapper, format!("#!/bin/sh\n{command} \"$@\"\n")).unwrap();
    fs::set_permissions(wrapper, fs::Permissions::from_mode(0o755)).unwrap();
}

pub fn gradle_8(project: &Path) {
    write(&project.join("gradlew"), &format!("exec '{}'", installed("gradle")));
}
