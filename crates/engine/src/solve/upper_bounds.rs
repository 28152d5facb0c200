//! A `verify` with `never()` or `atMost` goes on passing when the code moves to a new overload, and can then no longer
//! fail. It follows that overload, in a test that passes.

use std::collections::{BTreeSet, HashMap};

use source::{File, Focus, Method};
use stub::{BrokenVerification, Declaration, Succession};

use crate::compile::analysis::{AnalysedTest, Analysis};
use crate::compile::sources::{Sources, type_name, words};
use crate::evaluate::evaluator::JvmEvaluator;
use crate::prove::in_class::ClassRun;
use crate::prove::plain_run::{self, Purpose};
use crate::prove::reach;
use crate::report::error::Error;
use crate::report::explain;
use crate::report::outcome::{Finding, Outcome, Verdict};
use crate::request::context::RequestContext;
use crate::review::judgement::Judgement;
use crate::review::reasons::Reason;
use crate::review::reviewer::{Reviewer, called_by};
use crate::solve::conclusion::{Conclusion, Solution, Summary};
use crate::solve::preparation::{self, Preparation};
use crate::solve::repair;

/// The most overloads that one test follows.
const MAX_OVERLOADS: usize = 8;

pub(crate) struct UpperBounds<'a> {
    context: &'a RequestContext<'a>,
    reviewer: &'a Reviewer<'a>,
    /// The names and numbers of arguments that may have a new overload. Only a test that bounds one is looked at.
    suspects: BTreeSet<(String, usize)>,
    /// The production files that the test's file leads to, and that have the name of a suspect.
    code: Vec<File>,
}

impl<'a> UpperBounds<'a> {
    /// It reads sources, and compiles nothing.
    pub fn of(context: &'a RequestContext<'a>, reviewer: &'a Reviewer<'a>, file: &File, tests: &[Method]) -> Self {
        let called = |(name, count): &(String, usize)| Declaration::untyped(name, *count);
        let mut suspects = BTreeSet::from_iter(file.upper_bounds(tests));
        suspects.retain(|it| {
            if reviewer.has_history() { reviewer.new_overloads(&called(it)).is_some() } else { !reviewer.is_pointed_at }
        });
        let has_suspect = |text: &String| words(text).any(|word| suspects.iter().any(|(name, _)| name == word));
        let texts = if suspects.is_empty() { Vec::new() } else { reached_code(context, file) };
        let code = texts.into_iter().filter(has_suspect).filter_map(|text| File::parse(&text).ok()).collect();
        let mut bounds = Self { context, reviewer, suspects: BTreeSet::new(), code };
        suspects.retain(|it| bounds.overloads(&called(it)).is_some());
        bounds.suspects = suspects;
        bounds
    }

    pub fn may_matter(&self) -> bool {
        !self.suspects.is_empty()
    }

    /// `finding` is that of the test at this position among the file's methods, which passes.
    pub fn follow(&self, original: &File, position: usize, finding: &Finding) -> Result<Option<Outcome>, Error> {
        let (context, test) = (self.context, original.methods().swap_remove(position));
        if original.upper_bounds(std::slice::from_ref(&test)).iter().all(|it| !self.suspects.contains(it)) {
            return Ok(None);
        }
        let (mut file, mut names) = (original.clone(), BTreeSet::new());
        for _ in 0..MAX_OVERLOADS {
            let Some((text, name)) = self.next_step(&file, position)? else { break };
            file = File::parse(&text)?;
            names.insert(format!("`{name}`"));
        }
        if names.is_empty() {
            return Ok(None);
        }
        let names = Vec::from_iter(names).join(" and ");
        let clause = format!("the `verify` of {names} follows the overload that the code calls, or it could not fail");
        if let Some(failure) = self.failure(original, &file, position)? {
            // A test that was written after the overload may well mean to tell the two apart.
            let is_older = self.reviewer.earlier_run(&finding.test)?.is_some_and(|it| !it.verifications.is_empty());
            let message = format!(
                "{} With that, {failure}. The old `verify` no longer saw that call. Mend the code or, if the call is intended, the `verify`.",
                Summary::Repaired(vec![clause]).sentence()
            );
            let finding = Finding::new(finding.test.clone(), Verdict::Unsolved, message);
            return Ok(is_older.then(|| Outcome { finding, edit: context.edit(original, file.text()) }));
        }
        let mut solution = Solution::new(file.text(), Summary::Repaired(vec![clause]));
        if !self.reviewer.has_history() {
            solution.judgement = Judgement::Unconfirmed(Reason::new(format!(
                "The code calls another overload of {names} than the `verify` names, so that cannot fail. There is no earlier code to show that the overload is new."
            )));
        }
        let mut outcome =
            repair::outcome(context, self.reviewer, original, finding.test.clone(), Conclusion::Solved(solution));
        if finding.verdict == Verdict::Solved && outcome.finding.verdict == Verdict::Solved {
            outcome.finding =
                Finding { message: format!("{} {}", finding.message, outcome.finding.message), ..finding.clone() };
        }
        Ok(Some(outcome))
    }

    /// What became of a method, with only those overloads as its heirs that the code calls. Without any history, each
    /// overload may be new if the code does not call the method itself.
    fn overloads(&self, called: &Declaration) -> Option<Succession> {
        let mut succession = if self.reviewer.has_history() {
            self.reviewer.new_overloads(called)?
        } else {
            let mut now: Vec<_> = self.code.iter().flat_map(File::declared_methods).collect();
            now.retain(|it| it.name == called.name && (called.class.is_empty() || it.class == called.class));
            let before: Vec<_> =
                now.iter().filter(|it| it.parameters.len() == called.parameters.len()).cloned().collect();
            Succession::of(called, &before, &now).filter(|it| !self.may_be_called(&it.was))?
        };
        succession.heirs.retain(|heir| self.may_be_called(heir));
        (!succession.heirs.is_empty()).then_some(succession)
    }

    fn may_be_called(&self, method: &Declaration) -> bool {
        let mut calls = self.code.iter().flat_map(|file| file.calls_of(&method.name));
        let is_open_ended = method.parameters.last().is_some_and(|it| it.ty.ends_with("[]"));
        calls.any(|count| is_open_ended || count.is_none_or(|count| count == method.parameters.len()))
    }

    /// The text in which the test's bounds follow one more overload, and the name of that.
    fn next_step(&self, file: &File, position: usize) -> Result<Option<(String, String)>, Error> {
        let (context, host) = (self.context, file.methods().swap_remove(position));
        let focus = Focus { host: host.clone(), tests: vec![host], selection: 0..0, repairing: true };
        let Analysis::Ready(mut test) = AnalysedTest::analyse(context, file, focus)? else { return Ok(None) };
        let mut bounds = test.plan.modelled_verifications(&test.readings);
        bounds.retain(|it| it.is_upper_bound && it.call.compiles);
        let outdated = |bound: &BrokenVerification| {
            let called = called_by(&bound.call);
            let mut succession = self.overloads(&called).filter(|it| it.was.is_like(&called))?;
            let on_mock = bounds.iter().filter(|it| it.call.mock == bound.call.mock);
            let bounded: Vec<_> = on_mock.filter_map(|it| succession.heir(it.call.method.as_ref()?).cloned()).collect();
            succession.heirs.retain(|heir| !bounded.contains(heir));
            let stays = succession.heirs.len() > 1 || self.may_be_called(&succession.was);
            let mut outdated = BrokenVerification { stays, ..bound.clone() };
            outdated.call.succession = Some(Some(succession).filter(|it| !it.heirs.is_empty())?);
            Some(outdated)
        };
        test.model.broken_verifications = bounds.iter().filter_map(outdated).collect();
        let Some(first) = test.model.broken_verifications.first() else { return Ok(None) };
        let name = first.call.name.clone();
        test.model.broken_verifications.retain(|it| it.call.name == name);
        let classes = test.prepare(context)?;
        let evaluator =
            JvmEvaluator::new(context, &test.model, context.environment(classes.folder.path(), file, &test.tests));
        let followed = preparation::verifications(context, &test, &evaluator, &evaluator.load()?);
        Ok(followed.as_ref().map(Preparation::text).map(|text| (text.to_owned(), name)))
    }

    /// Which test fails with the edit, and how.
    fn failure(&self, original: &File, edited: &File, position: usize) -> Result<Option<String>, Error> {
        let (context, test) = (self.context, edited.methods().swap_remove(position));
        let status = plain_run::statuses(context, edited, std::slice::from_ref(&test), Purpose::Proof)?.remove(0);
        if let Some(failure) = status.failure()
            && !ClassRun::default().clears(context, edited, &test, &failure, || Ok(false))?
        {
            return Ok(Some(format!("the test fails: {}", explain::clause(&failure.message))));
        }
        let shared = |file: &File| {
            Vec::from_iter(
                file.methods().iter().filter(|it| !it.is_test()).map(|it| file.text()[it.range()].to_owned()),
            )
        };
        let broken = if shared(original) == shared(edited) {
            Vec::new()
        } else {
            reach::own_file(context, original, edited)?.broken
        };
        Ok(broken.first().map(|test| format!("`{test}` fails")))
    }
}

/// The texts of the production files that a test's file names, directly or through other files.
fn reached_code(context: &RequestContext, file: &File) -> Vec<String> {
    let sources = Sources { module: &context.module, request: context.request };
    let mut by_name: HashMap<_, Vec<_>> = HashMap::new();
    sources.files(false).into_iter().for_each(|path| by_name.entry(type_name(&path)).or_default().push(path));
    let tests = sources.needed_tests().into_values().chain([file.text().to_owned()]);
    let (mut open, mut found) = (Vec::from_iter(tests), Vec::new());
    while let Some(text) = open.pop() {
        let named =
            Vec::from_iter(words(&text).filter_map(|word| by_name.remove(word)).flatten().map(|it| sources.text(&it)));
        found.extend(named.iter().cloned());
        open.extend(named);
    }
    found
}
