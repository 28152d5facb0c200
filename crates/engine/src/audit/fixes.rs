//! Finds better stubs for the findings that stubs are to blame for. They get exact matchers or other data, or are generated
//! anew. The test must then close a gap, and still catch the faults that rested on it.

use std::collections::BTreeSet;
use std::ops::Range;

use search::{Refined, Search};
use source::{File, Focus, Method};
use stub::{Detail, Fault, Program};

use super::Auditor;
use super::subjects::below_its_root;
use super::suite::Suite;
use super::trials::{Outcome, Trials};
use crate::compile::analysis::{AnalysedTest, Analysis};
use crate::compile::sources::Sources;
use crate::evaluate::evaluator::JvmEvaluator;
use crate::prove::plain_run::{self, Purpose};
use crate::prove::proof::{Proof, ProofResult};
use crate::report::audit::{Audit, Fix, Gap, Lead, Remedy, Rule, TestId};
use crate::report::edit::Edit;
use crate::report::error::Error;
use crate::request::context::RequestContext;
use crate::request::input::Request;
use crate::request::launch;
use crate::solve::generation;

/// A test passes with the stubs that it has, so others are found soon or not at all.
const TIMEOUT_SECONDS: u64 = 8;

impl Auditor<'_> {
    /// Fixes that are to be made `together` each apply to what the earlier ones leave. Otherwise each is to the audited text.
    pub fn fixes(self, audit: &Audit, together: bool) -> Result<Vec<Fix>, Error> {
        let mut by_test: Vec<(&TestId, Vec<(usize, &Lead)>)> = Vec::new();
        for (index, lead) in audit.findings.iter().enumerate().filter_map(|(at, it)| Some((at, it.lead.as_ref()?))) {
            match by_test.iter_mut().find(|(test, _)| **test == lead.test) {
                Some((_, leads)) => leads.push((index, lead)),
                None => by_test.push((&lead.test, vec![(index, lead)])),
            }
        }
        let (mut fixes, mut made) = (Vec::new(), Edit::default());
        for (test, leads) in by_test {
            match self.fix(audit, test, &leads, &made) {
                Ok(Some(fix)) => {
                    if together {
                        made.append(&fix.edit);
                    }
                    fixes.push(fix);
                }
                // A test may be beyond a search, and its findings stand all the same.
                Ok(None) | Err(Error::Setup(_) | Error::Usage(_)) => {}
                Err(error) => return Err(error),
            }
        }
        Ok(fixes)
    }

    fn fix(self, audit: &Audit, id: &TestId, leads: &[(usize, &Lead)], made: &Edit) -> Result<Option<Fix>, Error> {
        let ((path, label), mut settings) = (id, self.request.settings.clone());
        settings.timeout_seconds = settings.timeout_seconds.min(TIMEOUT_SECONDS);
        let blank =
            Request { file: path.clone(), text: String::new(), unsaved: self.request.unsaved.clone(), settings };
        let module = launch::resolve(&blank, self.watch.cancel)?;
        let on_no_file = Request { file: Default::default(), ..blank.clone() };
        let text = Sources { module: &module.0, request: &on_no_file }.checked_text(path)?;
        let request = Request { text, ..blank }.with(made);
        let file = File::parse(&request.text)?;
        let test = labelled(&file, label)?;
        let own: Vec<_> = file.stub_ranges().into_iter().filter(|it| test.range().contains(&it.start)).collect();
        let blamed = own.iter().enumerate().filter(|(at, _)| leads.iter().any(|(_, lead)| lead.stubs.contains(at)));
        let blamed: Vec<_> = blamed.map(|(_, stub)| stub.clone()).collect();
        let better = match leads.iter().map(|(_, lead)| lead.remedy).max() {
            Some(Remedy::NewStubs) | None => {
                let bare = Request { text: file.without(&blamed), ..request.clone() };
                generated(&self.open(module.clone(), &bare)?, label)?
            }
            Some(remedy) => refined(&self.open(module.clone(), &request)?, &file, test, &blamed, remedy)?,
        };
        tracing::debug!(label, ?leads, better, "sought better stubs");
        let Some(text) = better.filter(|text| *text != request.text) else { return Ok(None) };
        let edited = Request { text, ..request.clone() };
        let findings = closed(&self.open(module, &edited)?, audit, id, leads)?;
        let edit = Edit::of(path, &request.text, &edited.text);
        Ok((!findings.is_empty()).then(|| Fix { test: label.clone(), findings, edit }))
    }
}

fn labelled<'t>(file: &'t File, label: &str) -> Result<Method<'t>, Error> {
    let test = file.methods().into_iter().find(|it| it.is_test() && it.label() == label);
    test.ok_or_else(|| Error::Usage(format!("`{label}` has changed since the audit. Audit it again.")))
}

/// The proven text in which these stubs have better matchers or data.
fn refined<'t>(
    context: &RequestContext,
    file: &'t File,
    test: Method<'t>,
    stubs: &[Range<usize>],
    remedy: Remedy,
) -> Result<Option<String>, Error> {
    // A repair can keep any value that a stub returns, since it need not understand it.
    let (label, start, repairing) = (test.label(), test.range().start, remedy == Remedy::Matchers);
    let focus = Focus { host: test.clone(), tests: vec![test], selection: start..start, repairing };
    let Analysis::Ready(mut test) = AnalysedTest::analyse(context, file, focus)? else { return Ok(None) };
    let classes = test.prepare(context)?;
    let evaluator =
        JvmEvaluator::new(context, &test.model, context.environment(classes.folder.path(), file, &test.tests));
    let (baseline, mut lent) = (evaluator.observe_baseline(label)?, &evaluator);
    let ids: Vec<_> = stubs.iter().flat_map(|it| test.plan.stubs_on(file.line_of(it.start))).collect();
    let search = Search::new(&test.model, &mut lent, &baseline, context.request.settings.search_options());
    let refined = if repairing { search.narrowed(&ids) } else { search.strengthened(&ids) };
    evaluator.take_error()?;
    let is_sound = |it: &Refined| it.program != Program::default() && it.shortcuts.iter().all(|it| !it.is_suspect);
    let Some(refined) = refined.ok().filter(is_sound) else { return Ok(None) };
    Ok(match Proof::new(context, &test, &refined).first_that_holds()? {
        ProofResult::Proven(rendered, _) => Some(rendered.text),
        ProofResult::Refused(_) => None,
    })
}

/// The proven text with the stubs that the test lacks, if any, unless there is a doubt about them.
fn generated(context: &RequestContext, label: &str) -> Result<Option<String>, Error> {
    let file = File::parse(&context.request.text)?;
    let test = labelled(&file, label)?;
    let start = test.range().start;
    if plain_run::statuses(context, &file, std::slice::from_ref(&test), Purpose::Proof)?[0].passes() {
        return Ok(Some(file.text().to_owned()));
    }
    let outcome = generation::generate(context, &file, test, start..start)?;
    Ok(outcome.edit.text_of(&context.request.file).filter(|_| outcome.finding.warnings.is_empty()))
}

/// The findings whose gaps the context's text closes. None, if it misses a fault that the audit saw this test catch.
/// A test that passed for the wrong reason takes a new path, so there a fault of the code that it skipped may make up for one.
fn closed(context: &RequestContext, audit: &Audit, id: &TestId, leads: &[(usize, &Lead)]) -> Result<Vec<usize>, Error> {
    let file = File::parse(&context.request.text)?;
    let mut suite = Suite::of_tests(context, &file, vec![labelled(&file, &id.1)?], &[])?;
    let Some(load) = suite.load.take() else { return Ok(Vec::new()) };
    let mut trials = Trials::new(context, load);
    let sources = Sources { module: &context.module, request: context.request };
    let reasons = leads.iter().map(|(index, _)| &audit.findings[*index]).filter(|it| it.rule == Rule::WrongReason);
    let skipped: Vec<_> = reasons.filter_map(|it| it.related.as_ref()).map(|(code, _)| code).collect();
    let files: Vec<_> = skipped.iter().map(|code| below_its_root(&sources, &code.file)).collect();
    let test = trials.examine(0, &files, Detail::Brief, false)?;
    let mut catches =
        |fault| Ok::<_, Error>(test.flaw.is_none() && trials.plant(&test, fault, true)? == Outcome::Caught);
    let caught = audit.catches.get(id).map_or(&[][..], Vec::as_slice);
    let is_skipped =
        |it: &&Fault| skipped.iter().any(|code| code.file.ends_with(&it.place.file) && code.line == it.place.line);
    let faults: BTreeSet<_> =
        test.faults.iter().filter(is_skipped).map(|it| it.id).chain(caught.iter().copied()).collect();
    if faults.into_iter().try_fold(0, |count, it| Ok::<_, Error>(count + usize::from(catches(it)?)))? < caught.len() {
        return Ok(Vec::new());
    }
    let mut closed = Vec::new();
    for (index, lead) in leads {
        let is_closed = match &lead.gap {
            Gap::Unrun(blocks) => test.flaw.is_none() && blocks.iter().any(|it| test.coverage.contains(it)),
            Gap::Survivor(faults) => faults.iter().try_fold(true, |all, it| Ok::<_, Error>(all && catches(*it)?))?,
        };
        closed.extend(is_closed.then_some(*index));
    }
    Ok(closed)
}
