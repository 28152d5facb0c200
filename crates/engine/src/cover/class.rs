//! The new tests of one production class.

use std::collections::HashSet;
use std::ops::Range;
use std::time::{Duration, Instant};

use search::{Aim, Exploration};
use source::{Entry, File, Habits, NewTest, Probe, RenderOptions};
use stub::{FaultId, Type};

use super::fixture::Fixture;
use super::probing::{Prober, with_probe};
use super::remarks::{self, Attempt};
use super::titles::Titles;
use super::{proof, test_file};
use crate::audit::subjects::{Subject, Subjects, below_its_root};
use crate::audit::{Auditor, Standing};
use crate::compile::sources::{Sources, type_name, words};
use crate::report::cover::Covered;
use crate::report::edit::Edit;
use crate::report::error::Error;
use crate::request::context::RequestContext;
use crate::request::input::{Request, Wish};
use crate::request::launch;

/// Code that names one of these may list items in an order that no test should rely on.
const HASHED: [&str; 8] = ["HashSet", "HashMap", "ConcurrentHashMap", "toSet", "toMap", "groupingBy", "Set", "keySet"];

/// The most methods that are tried before an act, each alone and then all together.
const PREPARERS: usize = 4;

/// A new test that has passed by itself.
struct Written {
    label: String,
    faults: Vec<FaultId>,
    blocks: Vec<i32>,
}

struct Suite<'a> {
    context: &'a RequestContext<'a>,
    subject: &'a Subject,
    standing: &'a Standing,
    wish: &'a Wish,
    fixture: Fixture,
    habits: &'a Habits,
    text: String,
    written: Vec<Written>,
    attempts: Vec<Attempt>,
}

/// The request's file is the production class.
pub(crate) fn cover(auditor: Auditor, request: &Request, wish: &Wish) -> Result<Covered, Error> {
    let (source, name) = (File::parse(&request.text)?, type_name(&request.file));
    let mut entries = source.entries(&name);
    if let Some(method) = &wish.method {
        let methods = source.methods();
        let is_it = |it: &Range<usize>| methods.iter().any(|own| own.name == *method && own.range() == *it);
        entries.retain(|it| it.reach.iter().any(is_it));
        if entries.is_empty() {
            return Err(Error::Usage(format!(
                "`{name}` has no method `{method}` to test. Name one that does more than get or set a field."
            )));
        }
    }
    let module = launch::resolve(request, auditor.watch.cancel)?;
    let sources = Sources { module: &module.0, request };
    if sources.is_test(&request.file) != Some(false) {
        return Err(Error::Usage(format!(
            "{name}.java is no production source. Name a class to test, or a test to complete."
        )));
    }
    let file = test_file::of(&sources, &request.file, &source.package())?;
    let subjects = Subjects::default();
    let Some(standing) = auditor.standing(&subjects)?.filter(|_| !entries.is_empty()) else {
        return Ok(Covered { file, ..Covered::default() });
    };
    let is_there = sources.files(true).contains(&file);
    let text = if is_there { sources.checked_text(&file)? } else { String::new() };
    let tests = Request {
        file: file.clone(),
        text,
        unsaved: auditor.request.unsaved.clone(),
        settings: request.settings.clone(),
    };
    let habits = test_file::habits(&sources, &file)?;
    let context = auditor.open(module.clone(), &tests)?;
    let subject = subjects.read(&context, &context.environment(&file, &source, &[]).folders, &request.file)?;
    let fixture = Fixture::of(&context, &source, &Type::class(&source.in_package(&name)), &habits)?;
    let preparers = source.preparers(&name, &entries);
    let write = |fixture: Fixture| {
        let (context, subject, standing, habits, text) =
            (&context, &*subject, &standing, &habits, fixture.text.clone());
        let (written, attempts) = Default::default();
        let mut suite = Suite { context, subject, standing, wish, fixture, habits, text, written, attempts };
        suite.add_tests(&entries, &preparers).map(|()| suite)
    };
    let mut suite = write(fixture.clone())?;
    let late = || Ok(fixture.with_a_late_object(&context, &source, &habits));
    let with_parts = || fixture.with_mocked_parts(&context, &source, &habits);
    let others: [&dyn Fn() -> Result<Option<Fixture>, Error>; 2] = [&late, &with_parts];
    for other in others {
        if !suite.is_obstructed() {
            break;
        }
        let other = other()?.map(write).transpose()?;
        if let Some(better) = other.filter(|it| it.caught().len() > suite.caught().len()) {
            suite = better;
        }
    }
    suite.prove(auditor)?;
    Ok(suite.covered(&entries))
}

/// The position of each entry with the calls to try before it. The short ones come first, so a fault goes to the simplest test.
fn histories(preparers: &[Vec<Entry>]) -> Vec<(usize, &[Entry])> {
    let mut all = Vec::new();
    for (at, own) in preparers.iter().enumerate() {
        let together = Some(&own[..]).filter(|it| (2..=PREPARERS).contains(&it.len()));
        all.extend([&[][..]].into_iter().chain(own.chunks(1).take(PREPARERS)).chain(together).map(|it| (at, it)));
    }
    all.sort_by_key(|(_, before)| before.len().min(2));
    all
}

impl Suite<'_> {
    fn add_tests(&mut self, entries: &[Entry], preparers: &[Vec<Entry>]) -> Result<(), Error> {
        let mut time_left = vec![self.context.timeout(); entries.len()];
        for (at, before) in histories(preparers) {
            let start = Instant::now();
            let attempt = self.add_tests_of(before, &entries[at], time_left[at])?;
            self.attempts.extend(attempt.filter(|_| before.is_empty()));
            time_left[at] = time_left[at].saturating_sub(start.elapsed());
        }
        Ok(())
    }

    /// Whether the guard stopped a method, or no run got through one.
    fn is_obstructed(&self) -> bool {
        self.attempts.iter().any(|attempt| {
            let is_stopped = |it: &Exploration| it.dead_ends.iter().any(|run| !run.stopped.is_empty());
            attempt.exploration.as_ref().ok().is_none_or(|it| it.ways.is_empty() || is_stopped(it))
        })
    }

    /// The methods `before` it are called first. Nothing, if its tests miss nothing.
    fn add_tests_of(&mut self, before: &[Entry], entry: &Entry, limit: Duration) -> Result<Option<Attempt>, Error> {
        let (context, reach) = (self.context, self.wanted(entry));
        let (caught, ran) = (self.caught(), self.ran());
        // What a method does to the state may show only in a later act.
        let all = [reach.clone(), before.iter().flat_map(|it| self.wanted(it)).collect()].concat();
        let faults: HashSet<_> = self.faults_in(&all).filter(|it| !caught.contains(it)).collect();
        let blocks: HashSet<_> =
            reach.iter().flat_map(|it| self.subject.blocks_of(it, false)).filter(|it| !ran.contains(it)).collect();
        if faults.is_empty() && blocks.is_empty() || limit.is_zero() {
            return Ok(None);
        }
        context.tracker.report(|progress| (progress.test, progress.runs) = (Some(entry.name.clone()), 0));
        let class = type_name(&context.request.file);
        let probe = self.fixture.probe(&self.subject.source.file, before, entry);
        let probed =
            File::parse(&self.text)?.with_probe(&class, probe.as_ref(), self.habits).filter(|_| probe.is_some());
        let Some(probed) = probed else {
            return Ok(Some(Attempt { reach, exploration: Err("A test cannot call it.".into()) }));
        };
        let settings = probe.iter().flat_map(Probe::getters_of_settings).collect();
        let search = |prober: Prober| {
            let returns = prober.test.plan.act(&prober.test.readings).map_or_else(Type::object, |it| it.ty);
            let aim = Aim { settings, ..aim(context, self.subject, &entry.reach, returns, (faults, blocks)) };
            let (exploration, found) = prober.search(&aim, limit)?;
            let titles = Titles {
                subject: self.subject,
                file: &aim.file,
                method: &entry.title,
                after: before,
                returns: &aim.returns,
                tests: &found,
                ways: &exploration.ways,
            };
            let (existing, mut tests) = (prober.test.file.methods(), Vec::<NewTest>::new());
            for found in &found {
                let is_taken =
                    |name: &str| existing.iter().any(|it| it.name == name) || tests.iter().any(|it| it.name == name);
                tests.push(NewTest {
                    name: titles.name(found, self.habits, &is_taken),
                    case: &found.case,
                    options: RenderOptions::default(),
                });
            }
            let Some(text) = proof::written(prober, &mut tests, self.habits)? else { return Ok(exploration) };
            for found in &found {
                let test = tests.iter().find(|it| std::ptr::eq(it.case, &found.case));
                let (faults, blocks) = (found.faults.clone(), found.run.coverage.clone());
                self.written.extend(test.map(|it| Written { label: format!("{class}#{}", it.name), faults, blocks }));
            }
            self.text = text;
            Ok(exploration)
        };
        let exploration = match with_probe(context, &File::parse(&probed)?, source::PROBE, search) {
            Err(Error::Setup(cause)) => Err(format!("No test of it could be set up. {cause}")),
            other => Ok(other?),
        };
        Ok(Some(Attempt { reach, exploration }))
    }

    /// Drops the tests that are unsteady.
    fn prove(&mut self, auditor: Auditor) -> Result<(), Error> {
        let labels = |written: &[Written]| Vec::from_iter(written.iter().map(|it| it.label.clone()));
        let file = File::parse(&self.text)?;
        if let Some(shared) = self.fixture.sharing().and_then(|it| file.with_shared_subject(&it, self.habits))
            && proof::unsteady(auditor, self.context, &File::parse(&shared)?, &labels(&self.written))?.is_empty()
        {
            self.text = shared;
            return Ok(());
        }
        while !self.written.is_empty() {
            let file = File::parse(&self.text)?;
            let unsteady = proof::unsteady(auditor, self.context, &file, &labels(&self.written))?;
            if unsteady.is_empty() {
                break;
            }
            self.written.retain(|it| !unsteady.contains(&it.label));
            self.text = file.without_tests(&unsteady);
        }
        Ok(())
    }

    fn covered(&self, entries: &[Entry]) -> Covered {
        let Request { file, text, .. } = self.context.request;
        let wanted: Vec<_> = entries.iter().flat_map(|it| self.wanted(it)).collect();
        let count = |caught: &HashSet<FaultId>| self.faults_in(&wanted).filter(|it| caught.contains(it)).count();
        let explorations = self.attempts.iter().filter_map(|it| it.exploration.as_ref().ok());
        Covered {
            file: file.clone(),
            tests: self.written.iter().map(|it| it.label.clone()).collect(),
            edit: if self.written.is_empty() { Edit::default() } else { Edit::of(file, text, &self.text) },
            faults: self.faults_in(&wanted).count(),
            caught_before: count(&self.standing.caught),
            caught_after: count(&self.caught()),
            possible_bugs: explorations.flat_map(|it| remarks::possible_bugs(self.subject, it)).collect(),
            unreached: remarks::unreached(self.subject, &self.ran(), &self.attempts),
        }
    }

    /// The lines within the entry's reach for which tests are wished.
    fn wanted(&self, entry: &Entry) -> Vec<Range<usize>> {
        let (file, silenced) = (&self.subject.source.file, self.subject.source.file.silenced_lines());
        let is_wished = |line: &u32| {
            self.standing.lines.meet(*line..=*line)
                && self.wish.lines.as_ref().is_none_or(|it| it.contains(line))
                && silenced.iter().all(|it| !it.contains(line))
        };
        let extent = |line: u32| {
            let start = file.offset_of_line(line);
            start..start + file.text()[start..].lines().next().map_or(0, str::len)
        };
        entry.reach.iter().flat_map(|it| file.lines_of(it)).filter(is_wished).map(extent).collect()
    }

    fn faults_in<'r>(&'r self, ranges: &'r [Range<usize>]) -> impl Iterator<Item = FaultId> + 'r {
        self.subject
            .faults
            .iter()
            .filter(|fault| ranges.iter().any(|it| it.contains(&fault.range.start)))
            .map(|it| it.id)
    }

    fn caught(&self) -> HashSet<FaultId> {
        self.written.iter().flat_map(|it| &it.faults).chain(&self.standing.caught).copied().collect()
    }

    fn ran(&self) -> HashSet<i32> {
        self.written.iter().flat_map(|it| &it.blocks).chain(&self.standing.ran).copied().collect()
    }
}

/// For an act that runs the `code` in these ranges.
pub(super) fn aim(
    context: &RequestContext,
    subject: &Subject,
    code: &[Range<usize>],
    returns: Type,
    (faults, blocks): (HashSet<FaultId>, HashSet<i32>),
) -> Aim {
    let (sources, text) = (Sources { module: &context.module, request: context.request }, subject.source.file.text());
    let has_unordered_items = code.iter().any(|it| words(&text[it.clone()]).any(|word| HASHED.contains(&word)));
    Aim {
        file: below_its_root(&sources, &subject.source.path),
        faults,
        blocks,
        returns,
        has_unordered_items,
        separators: subject.source.file.separators(),
        settings: Vec::new(),
        are_rivals: false,
    }
}
