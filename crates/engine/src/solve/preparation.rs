//! The edits that a refactoring calls for outside the stubs, and that must be made before stubs can be searched.

use search::Search;
use source::File;
use stub::{Observation, Program};

use crate::compile::analysis::AnalysedTest;
use crate::compile::sources::Sources;
use crate::evaluate::evaluator::JvmEvaluator;
use crate::prove::plain_run::{self, Purpose, TestStatus};
use crate::report::error::Error;
use crate::request::context::RequestContext;
use crate::review::changes::Repair;
use crate::review::judgement::Judgement;
use crate::review::reasons::Reason;
use crate::review::signatures;
use crate::solve::collaborators::{self, NewMocks};

pub(crate) enum Preparation {
    /// Each `verify` of a changed signature follows it.
    Verifications {
        text: String,
        clause: String,
        judgement: Judgement,
    },
    Mocks(NewMocks),
    /// A `mockStatic` of this class gets `CALLS_REAL_METHODS`.
    RealMethods {
        text: String,
        class: String,
    },
    /// A `mockConstruction` of this class gets a place for stubs.
    Initializer {
        text: String,
        class: String,
    },
}

impl Preparation {
    pub fn text(&self) -> &str {
        let (Self::Verifications { text, .. }
        | Self::Initializer { text, .. }
        | Self::RealMethods { text, .. }
        | Self::Mocks(NewMocks { text, .. })) = self;
        text
    }

    /// What it does, for a summary.
    pub fn clause(&self) -> String {
        match self {
            Self::Verifications { clause, .. } => clause.clone(),
            Self::Mocks(mocks) => format!("{} needed a mock", mocks.names()),
            Self::RealMethods { class, .. } => format!("the other static methods of `{class}` run for real"),
            Self::Initializer { class, .. } => format!("each `{class}` is stubbed as it is constructed"),
        }
    }
}

/// Mocks for the collaborators whose absence explains a failure, or a broken stub.
pub(crate) fn mocks(context: &RequestContext, test: &AnalysedTest, run: &Observation) -> Option<Preparation> {
    collaborators::for_injection(context, test.file, &test.model, run).map(Preparation::Mocks)
}

/// For a test that no stub within its reach can make pass.
pub(crate) fn initializer(test: &AnalysedTest) -> Option<Preparation> {
    // A generation adds one. If that does not help, its search says why.
    let may_add = test.host.is_test() && (test.model.repairing || !test.file.has_empty_initializer(&test.host));
    let (text, class) = test.file.with_construction_initializer(&test.host).filter(|_| may_add)?;
    Some(Preparation::Initializer { text, class })
}

/// For a test that passes, with the stubs that it has, once the other static methods of a JDK class work.
pub(crate) fn real_methods(
    context: &RequestContext,
    file: &File,
    position: usize,
) -> Result<Option<Preparation>, Error> {
    let sources = Sources { module: &context.module, request: context.request };
    let is_own = |class: &str| sources.production_class(class).is_some();
    let Some((text, class)) = file.with_real_static_methods(&file.methods()[position], &is_own) else {
        return Ok(None);
    };
    let passes = |file: &File| -> Result<bool, Error> {
        let statuses = plain_run::statuses(context, file, &file.methods()[position..=position], Purpose::Baseline)?;
        Ok(matches!(statuses[..], [TestStatus::Passes]))
    };
    let is_the_cure = !passes(file)? && passes(&File::parse(&text)?)?;
    Ok(is_the_cure.then_some(Preparation::RealMethods { text, class }))
}

/// Nothing, if no broken `verify` of the test can be mended.
pub(crate) fn verifications(
    context: &RequestContext,
    test: &AnalysedTest,
    mut evaluator: &JvmEvaluator,
    baseline: &Observation,
) -> Option<Preparation> {
    let AnalysedTest { file, plan, model, readings, .. } = test;
    model.broken_verifications.first()?;
    let search = Search::new(model, &mut evaluator, baseline, context.request.settings.search_options());
    let followed = search.followed_verifications(baseline);
    let calls: Vec<_> = followed.iter().map(|it| it.call.clone()).collect();
    let text = plan.render_verifications(&calls, model, readings, context.dialect());
    let repair = Repair { model, program: &Program::default(), run: baseline, baseline };
    let (mut names, mut judgement) = (Vec::new(), Judgement::FollowsInterface);
    for it in &followed {
        let old = &model.broken_verifications.iter().find(|old| Some(old.call.id) == it.call.mends)?.call;
        let (was, is) = (&old.name, &it.call.method.name);
        if it.is_guess {
            judgement = judgement.or_worse(Judgement::ChangesTest(Reason::new(format!(
                "The `verify` of `{was}` would be of `{is}`, which this test does not call. Another method would fit too."
            ))));
        } else {
            context.learn_rename(was, is);
        }
        let call = baseline.calls.iter().find(|call| call.callee() == it.call.callee());
        judgement = judgement.or_worse(signatures::judge(old, &it.call, call, repair));
        names.push(format!("`{is}`"));
    }
    names.dedup();
    let clause = format!("the `verify` of {} follows its new signature", names.join(" and "));
    (text != file.text()).then_some(Preparation::Verifications { text, clause, judgement })
}
