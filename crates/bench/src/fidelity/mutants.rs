//! Runs PIT on one class, with one test method or with its whole test class.

use std::collections::{BTreeSet, HashSet};
use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use project::xml::Element;

use super::trace::outermost;
use crate::plain::{Plain, QUICK_START};
use crate::process;

/// The elements of PIT's report that tell one mutant from another.
const IDENTITY: [&str; 5] = ["mutatedClass", "mutatedMethod", "methodDescription", "mutator", "index"];

/// The mutants of the class and its nested classes that make the test fail or hang.
pub fn killed(test: &Plain, production: &[PathBuf], class: &str) -> Result<HashSet<String>> {
    let only = (format!("-Dprobe.test={}", test.case.name()), format!("--includedTestMethods={}", test.case.method));
    let (_, report) = run(test, production, class, Some(&only.0), &only.1)?;
    detected(&report, &test.case.method)
}

/// The seconds that PIT takes with the whole test class, and the lines with a mutant that runs and survives.
pub fn survivors(test: &Plain, production: &[PathBuf], class: &str, threads: usize) -> Result<(f64, BTreeSet<u32>)> {
    let (seconds, report) = run(test, production, class, None, &format!("--threads={threads}"))?;
    let document = Element::parse(&report)?;
    let survivors =
        document.children.iter().filter(|it| it.attributes.get("status").is_some_and(|it| it == "SURVIVED"));
    let lines = survivors.flat_map(Element::descendants).filter(|it| it.name == "lineNumber");
    Ok((seconds, lines.map(|it| it.text.parse()).collect::<Result<_, _>>()?))
}

/// Its seconds and its report. The property is for the JVMs of the tests, and the option for PIT.
fn run(
    test: &Plain,
    production: &[PathBuf],
    class: &str,
    property: Option<&str>,
    option: &str,
) -> Result<(f64, Vec<u8>)> {
    let (classpath, report) = (test.file("classpath.txt"), test.file("pit"));
    fs::write(&classpath, joined(test.classpath(), "\n"))?;
    // PIT's JUnit 5 plugin fails where there is no JUnit Platform.
    let is_plugin = |jar: &PathBuf| jar.file_name().is_some_and(|name| name.to_string_lossy().contains("junit5"));
    let jars = test.probe.pit.iter().filter(|jar| test.case.is_jupiter() || !is_plugin(jar));
    // PIT splits its JVM arguments at commas, which an argument file hides from it.
    let arguments = test.jvm_args.iter().map(String::as_str).chain(QUICK_START).chain(property);
    fs::write(test.file("arguments"), arguments.map(|it| format!("{it:?}\n")).collect::<String>())?;
    let test_class = outermost(&test.case.class);

    let mut pit = test.tool("java");
    pit.env("CLASSPATH", std::env::join_paths(jars)?).args(QUICK_START);
    pit.arg("org.pitest.mutationtest.commandline.MutationCoverageReport").args([
        format!("--classPathFile={}", classpath.display()),
        format!("--mutableCodePaths={}", joined(production.iter().cloned(), ",")),
        format!("--targetClasses={class},{class}$*"),
        format!("--targetTests={test_class},{}", test.case.class),
        option.to_owned(),
        format!("--jvmArgs=@{}", test.file("arguments").display()),
        format!("--sourceDirs={}", test.file("classes").display()),
        format!("--reportDir={}", report.display()),
    ]);
    pit.args(["--includeLaunchClasspath=false", "--outputFormats=XML", "--failWhenNoMutations=false"]);
    let seconds = process::run(&mut pit).context("PIT failed")?;
    let report = fs::read(report.join("mutations.xml")).context("PIT found nothing to mutate")?;
    Ok((seconds, report))
}

fn detected(report: &[u8], method: &str) -> Result<HashSet<String>> {
    let document = Element::parse(report)?;
    let mut killers = document.descendants().into_iter().filter(|it| it.name == "killingTest").map(|it| &it.text);
    if let Some(other) = killers.find(|killer| !killer.is_empty() && !killer.contains(method)) {
        bail!("PIT also ran {other}; keeping it to one test needs JUnit 4, or JUnit 5.7 or later");
    }
    let mutants = document.children.iter().filter(|it| it.attributes.get("detected").is_some_and(|it| it == "true"));
    let identity = |mutant: &Element| {
        let parts = mutant.descendants().into_iter().filter(|part| IDENTITY.contains(&&*part.name));
        parts.map(|part| &*part.text).collect::<Vec<_>>().join(" ")
    };
    Ok(mutants.map(identity).collect())
}

fn joined(paths: impl Iterator<Item = PathBuf>, separator: &str) -> String {
    paths.map(|path| path.display().to_string()).collect::<Vec<_>>().join(separator)
}
