//! Builds the harness with Maven, for the crate to embed.

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

fn main() -> ExitCode {
    // Read when the script runs: a copy of the build folder would otherwise build the harness of the old checkout.
    let manifest = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").expect("cargo sets CARGO_MANIFEST_DIR"));
    let harness = manifest.join("../../java-harness");
    for input in ["pom.xml", "src/main"] {
        watch(&harness.join(input));
    }
    let target = PathBuf::from(std::env::var_os("OUT_DIR").expect("cargo sets OUT_DIR")).join("harness");
    match package(&harness, &target) {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("{message}");
            ExitCode::FAILURE
        }
    }
}

fn watch(path: &Path) {
    println!("cargo::rerun-if-changed={}", path.display());
}

fn package(harness: &Path, target: &Path) -> Result<(), String> {
    let output = Command::new(if cfg!(windows) { "mvn.cmd" } else { "mvn" })
        .args(["--batch-mode", "--quiet", "-Dmaven.test.skip=true", "package"])
        .arg(format!("-Dharness.target={}", target.display()))
        .current_dir(harness)
        .output()
        .map_err(|error| {
            format!("Building StubCoder needs Maven, and `mvn` did not start ({error}). Install Maven 3.6.3 or later.")
        })?;
    let log = String::from_utf8_lossy(&output.stdout) + String::from_utf8_lossy(&output.stderr);
    if output.status.success() {
        Ok(())
    } else if log.contains("JAVA_HOME") || log.contains("No compiler is provided") || log.contains("release version") {
        Err("Building StubCoder needs a JDK, 11 or later, and Maven found none. Install one and set JAVA_HOME to it."
            .to_owned())
    } else {
        Err(format!("Maven could not build the Java harness:\n{log}"))
    }
}
