//! Finds bugs that a test catches as its author wrote it. Only `javac` and plain JUnit have a say in that.

use std::fs;

use anyhow::{Context, Result};
use rand::SeedableRng;
use rand_pcg::Pcg64;
use source::File;

use super::slips::Slip;
use crate::fidelity::Trace;
use crate::plain::Plain;
use crate::sample::{Bug, Case};
use crate::subject::Subject;
use crate::{scratch, tools};

/// How many slips are tried for each bug that is wanted.
const TRIES: usize = 6;

/// They are planted once, for all parts.
pub fn caught_by_author<'c>(subject: &Subject, case: &'c Case) -> Result<&'c [Bug]> {
    if let Some(bugs) = case.bugs.get() {
        return Ok(bugs);
    }
    let bugs = plant(subject, case)?;
    Ok(case.bugs.get_or_init(|| bugs))
}

fn plant(subject: &Subject, case: &Case) -> Result<Vec<Bug>> {
    let probe = tools::probe()?;
    let authors = Plain::new(subject, case, &probe)?;
    let class = Trace::take(&authors, &subject.production())?.class_under_test(&case.class);
    let Some(file) = class.and_then(|class| subject.source_of(&class)) else { return Ok(Vec::new()) };
    let sound = fs::read_to_string(&file).with_context(|| format!("cannot read {}", file.display()))?;
    let tests = File::parse(&case.original)?;
    let test = tests.methods().into_iter().find(|it| it.label() == case.label).context("the test is gone")?.range();

    let (wanted, mut bugs) = (subject.options.bugs as usize, Vec::new());
    let mut random = Pcg64::seed_from_u64(subject.options.sample_seed ^ test.start as u64);
    for slip in Slip::all(&sound, &case.original[test], &mut random)?.iter().take(TRIES * wanted) {
        let (text, classes) = (slip.apply(&sound), scratch::folder()?);
        if authors.compile_into(classes.path(), &file, &text).is_ok() && !authors.passes(Some(classes.path()))? {
            bugs.push(Bug { name: format!("{} on line {}", slip.kind, slip.line), file: file.clone(), text, classes });
        }
        if bugs.len() == wanted {
            break;
        }
    }
    Ok(bugs)
}
