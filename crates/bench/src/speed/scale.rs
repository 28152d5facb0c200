//! A warm request with ten times the classpath, and with ten times the test file, against the usual size.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use engine::Settings;
use source::{File, Outline};

use super::figure::{Figure, Target};
use crate::attempt::Attempt;
use crate::sample::{Case, Task};
use crate::scratch;
use crate::statistics::median;
use crate::subject::Subject;

const TIMES: usize = 10;

pub fn scale(subject: &Subject, cases: &[Case]) -> Result<Vec<Figure>> {
    let given = |classpath| Settings { classpath, jvm_args: subject.jvm_args(), ..subject.settings.clone() };
    let usual = given(subject.module.classpath.clone());
    let solved: Vec<_> = cases.iter().filter(|case| Attempt::generate(&subject.engine, case, &usual).solved).collect();
    // Each size is asked twice and timed the second time, so that all are equally warm.
    let seconds = |settings: &Settings, text: fn(&str) -> Result<String>| {
        let time = |case: &&Case| {
            let text = text(&case.stripped)?;
            let request = || Attempt::make(&subject.engine, case, Task::Generate, &text, settings);
            request();
            let attempt = request();
            ensure!(attempt.solved, "{} is no longer solved: {}", case.label, attempt.message);
            Ok(attempt.seconds)
        };
        median(solved.iter().map(time).collect::<Result<Vec<_>>>()?).context("no test was solved")
    };
    let unchanged = |text: &str| Ok(text.to_owned());
    let baseline = ("the usual size", seconds(&usual, unchanged)?);
    let long_file = seconds(&usual, lengthened)?;
    let jars = scratch::folder()?;
    let long_classpath = seconds(&given(multiplied(&usual.classpath, jars.path())?), unchanged)?;
    Ok(vec![
        Figure::new(("Ten times the classpath", long_classpath), baseline, "s", Target::AtMost(3.0)),
        Figure::new(("Ten times the test file", long_file), baseline, "s", Target::AtMost(3.0)),
    ])
}

/// Each jar again under other paths. The JVM and javac would see through symbolic links.
fn multiplied(classpath: &[PathBuf], folder: &Path) -> Result<Vec<PathBuf>> {
    let mut longer = classpath.to_vec();
    for jar in (1..TIMES).flat_map(|_| classpath).filter(|entry| entry.is_file()) {
        let twin = folder.join(format!("library{}.jar", longer.len()));
        fs::hard_link(jar, &twin).or_else(|_| fs::copy(jar, &twin).map(drop))?;
        longer.push(twin);
    }
    Ok(longer)
}

/// Repeats each test under other names. The one in hand has lost its stubs, so its copies give nothing away.
fn lengthened(text: &str) -> Result<String> {
    let file = File::parse(text)?;
    let tests: Vec<_> = file.methods().into_iter().filter(|method| method.is_test()).collect();
    let length: usize = tests.iter().map(|test| test.range().len()).sum();
    Ok(repeated(&file, ((TIMES - 1) * text.len()).div_ceil(length.max(1))))
}

pub(super) fn with_ten_times_the_tests(text: &str) -> Result<String> {
    Ok(repeated(&File::parse(text)?, TIMES - 1))
}

fn repeated(file: &File, copies: usize) -> String {
    let (text, tests) = (file.text(), Vec::from_iter(file.methods().into_iter().filter(|method| method.is_test())));
    let mut longer = text.to_owned();
    for test in tests.iter().rev() {
        let (whole, name) = (test.range(), Outline::of(file, test).name);
        let (head, tail) = (&text[whole.start..name.end], &text[name.end..whole.end]);
        let repeated: String = (0..copies).map(|copy| format!("\n\n    {head}Copy{copy}{tail}")).collect();
        longer.insert_str(whole.end, &repeated);
    }
    longer
}
