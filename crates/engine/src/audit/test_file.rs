//! The audit of one file of tests.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use source::{File, Method, SourceFault};
use stub::{Detail, Exposure, FaultId};

use super::ledger::Ledger;
use super::planting::{self, Fate};
use super::scope::{Scope, Unit};
use super::subjects::{Subject, Subjects, below_its_root};
use super::suite::Suite;
use super::trials::{Examined, Flaw, Trials};
use super::{blame, weak_tests, wrong_reasons};
use crate::compile::sources::{Sources, type_name};
use crate::report::audit::{LeftOut, Source};
use crate::report::error::Error;
use crate::report::explain;
use crate::report::progress::Phase;
use crate::request::context::RequestContext;

/// A test of the file's own that passes, with its run.
pub(super) struct Passing<'a> {
    pub source: &'a Source,
    pub method: &'a Method<'a>,
    pub test: &'a Examined,
    /// The stub statements of the whole file.
    pub stubs: &'a [Range<usize>],
}

/// The faults that are `caught` already are not planted again.
pub(super) fn audit(
    context: &RequestContext,
    scope: &Scope,
    unit: &Unit,
    subjects: &Subjects,
    caught: &HashSet<FaultId>,
) -> Result<Ledger, Error> {
    let (mut ledger, sources) = (Ledger::default(), Sources { module: &context.module, request: context.request });
    let parsed = File::parse(&context.request.text);
    let source = Source::new(&unit.path, parsed.map_err(|it| Error::Usage(format!("{}: {it}", unit.path.display())))?);
    let mut suite = Suite::of(context, &source.file)?;
    let is_test = |label: &str| source.file.methods().iter().any(|it| it.is_test() && it.label() == label);
    for (test, error) in suite.errors.iter().filter(|(label, _)| suite.load.is_none() || is_test(label)) {
        if ledger.left_out.iter().all(|it| it.test != *test) {
            let reason = format!("It does not compile: {}", explain::compile_error(error));
            ledger.left_out.push(LeftOut { test: test.clone(), reason });
        }
    }
    let (Some(load), Suite { methods, labels, .. }) = (suite.load.take(), &suite) else {
        ledger.blind.extend(unit.subjects.iter().filter(|_| !suite.errors.is_empty()).cloned());
        return Ok(ledger);
    };

    context.tracker.enter(Phase::Auditing);
    let files: Vec<_> = scope.subjects.keys().map(|path| below_its_root(&sources, path)).collect();
    let stubs = source.file.stub_ranges();
    let detail = if stubs.is_empty() { Detail::Brief } else { Detail::Scored };
    let (mut trials, mut tests) = (Trials::new(context, load), Vec::new());
    for (index, label) in labels.iter().enumerate() {
        context.tracker.report(|progress| progress.test = Some(label.clone()));
        let text = methods.get(index).map_or("", |it| &source.file.text()[it.range()]);
        let draws = ["Random(", "Random.", "Math.random"].iter().any(|it| text.contains(it));
        tests.push(trials.examine(index, &files, detail, draws)?);
    }
    let folders = trials.folders().to_vec();
    let read = |path: &Path| subjects.read(context, &folders, path);
    let wanted: Vec<_> = scope.subjects.keys().map(|path| read(path)).collect::<Result<_, _>>()?;
    context.tracker.report(|progress| progress.test = Some(type_name(&unit.path)));
    let lines = faults_by_line(scope, &wanted, caught);
    let fates = planting::plant(&mut trials, &mut tests, &lines, scope.units.len() == 1 && !scope.tries_every_fault)?;

    let placed: HashMap<_, _> = lines.iter().flatten().map(|fault| (fault.id, *fault)).collect();
    for (test, label) in tests.iter().zip(labels) {
        let own = methods.get(test.index).map(|method| Passing { source: &source, method, test, stubs: &stubs });
        record(&mut ledger, (&unit.path, label), test, own.as_ref(), &placed, &fates);
        let Some(own) =
            own.filter(|it| test.flaw.is_none() && unit.lines.meet(source.file.lines_of(&it.method.range())))
        else {
            continue;
        };
        let called =
            test.run.observation.calls.iter().filter_map(|it| sources.production_file(&it.place.as_ref()?.file));
        let code = called.chain(unit.subjects.iter().cloned()).collect::<BTreeSet<_>>();
        let code: Vec<_> = code.iter().map(|path| read(path)).collect::<Result<_, _>>()?;
        ledger.suspicions.extend(wrong_reasons::of(&own, &code));
        ledger.suspicions.extend(weak_tests::idle_oracles(&own));
    }
    ledger.suspicions.extend(weak_tests::unused_stubs(&source, &tests, &unit.lines));
    let silenced = source.file.silenced_lines();
    ledger.suspicions.retain(|it| silenced.iter().all(|lines| !lines.contains(&it.finding.at.line)));
    ledger.blind.extend(unit.subjects.iter().filter(|_| ledger.tests == 0).cloned());
    Ok(ledger)
}

/// What one test shows of the code. One that is too slow might catch any fault that changes it.
fn record(
    ledger: &mut Ledger,
    (file, label): (&Path, &String),
    test: &Examined,
    own: Option<&Passing>,
    placed: &HashMap<FaultId, &SourceFault>,
    fates: &HashMap<FaultId, Fate>,
) {
    ledger.ran.extend(&test.coverage);
    ledger.called.extend(test.run.observation.calls.iter().map(|call| call.method.name.clone()));
    ledger
        .left_out
        .extend(test.flaw.as_ref().and_then(Flaw::reason).map(|reason| LeftOut { test: label.clone(), reason }));
    ledger.tests += usize::from(test.flaw.is_none());
    for (fault, in_source) in test.faults.iter().filter_map(|it| Some((it, *placed.get(&it.id)?))) {
        let (evidence, is_live) = (ledger.faults.entry(fault.id).or_default(), fault.exposure == Exposure::Live);
        evidence.is_untried |= fault.exposure == Exposure::Initial || is_live && test.flaw == Some(Flaw::Slow);
        if test.flaw.is_some() || fault.exposure == Exposure::Initial {
            continue;
        }
        evidence.is_live |= is_live;
        match fates.get(&fault.id) {
            Some(Fate::Caught(by)) if *by == test.index => evidence.catcher = Some((file.to_owned(), label.clone())),
            Some(Fate::Untried) => evidence.is_untried = true,
            Some(Fate::Needless) => evidence.is_needless = true,
            _ => {}
        }
        if evidence.tests.last() != Some(label) {
            evidence.tests.push(label.clone());
        }
        if evidence.blame.is_none() && !matches!(fates.get(&fault.id), Some(Fate::Caught(_))) {
            evidence.blame = own.and_then(|own| blame::of(own, fault, in_source));
        }
    }
}

/// Those of which a finding is wanted, and on each line the most telling first.
fn faults_by_line<'s>(
    scope: &Scope,
    subjects: &'s [Arc<Subject>],
    caught: &HashSet<FaultId>,
) -> Vec<Vec<&'s SourceFault>> {
    let mut lines: BTreeMap<_, Vec<&SourceFault>> = BTreeMap::new();
    for Subject { source, faults, .. } in subjects.iter().map(Arc::as_ref) {
        let silenced = source.file.silenced_lines();
        for fault in faults.iter().filter(|it| !caught.contains(&it.id)) {
            let line = source.file.line_of(fault.range.start);
            if scope.subjects[&source.path].lines.meet(line..=line) && silenced.iter().all(|it| !it.contains(&line)) {
                lines.entry((&source.path, line)).or_default().push(fault);
            }
        }
    }
    lines.values_mut().for_each(|faults| faults.sort_by_key(|it| planting::rank(it.kind)));
    lines.into_values().collect()
}
