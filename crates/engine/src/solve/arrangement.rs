//! Chooses what a test needs besides stubs, from the obstacle that its nearest run shows.

use std::sync::Arc;

use search::{Evaluator, empties_a_holder};
use source::{Arrangement, Context, File, Helper, REFLECTION_TEST_UTILS, Setting};
use stub::{DirectCall, Kind, Literal, Method, Observation, Type};

use crate::compile::analysis::AnalysedTest;
use crate::compile::sources::Sources;
use crate::evaluate::evaluator::JvmEvaluator;
use crate::report::obstacle::{self, UnsetField, spelled};
use crate::request::context::RequestContext;

/// An obstacle, and the edit that would take it away.
pub(crate) struct Remedy {
    /// Sentences for the user, in case the edit is not made or does not help.
    pub advice: String,
    pub edit: Option<Arranged>,
}

pub(crate) struct Arranged {
    pub text: String,
    /// What was done, as in "`limit` is set".
    pub clause: String,
    /// The static methods that may now be stubbed.
    pub statics: Vec<Arc<Method>>,
}

pub(crate) struct Arranger<'a> {
    pub context: &'a RequestContext<'a>,
    pub test: &'a AnalysedTest<'a>,
    pub evaluator: &'a JvmEvaluator<'a>,
}

impl Arranger<'_> {
    /// The run must be of full detail.
    pub fn remedy(&self, run: &Observation) -> Option<Remedy> {
        self.settings(run).or_else(|| self.context(run)).or_else(|| self.scoped_mock(run))
    }

    fn settings(&self, run: &Observation) -> Option<Remedy> {
        let mut settings: Vec<Setting> = Vec::new();
        for setting in obstacle::unset_fields(run).iter().filter_map(|it| self.setting(it)) {
            settings.extend(settings.iter().all(|it| it.field != setting.field).then_some(setting));
        }
        let names = settings.iter().map(|it| format!("`{}`", it.field)).collect::<Vec<_>>().join(" and ");
        let are = if settings.len() == 1 { "is" } else { "are" };
        let advice = format!("The code reads {names}, which {are} configured, and which nothing in the test sets.");
        let has_reflection = || self.describe(&Type::class(REFLECTION_TEST_UTILS)).kind != Kind::Hidden;
        let can_be_set =
            settings.first()?.setter.is_some() && settings.iter().all(|it| it.setter.is_some()) || has_reflection();
        let edit = self.arranged(&Arrangement::Settings(settings), format!("{names} {are} set"));
        Some(Remedy { advice, edit: edit.filter(|_| can_be_set) })
    }

    fn setting(&self, field: &UnsetField) -> Option<Setting> {
        let model = &self.test.model;
        let mut variables = model.sites.iter().flat_map(|site| &site.locals).chain(&model.fields);
        let class = &variables.find(|it| it.name == field.variable)?.ty;
        let path = self.sources().production_class(class.name().split('$').next()?)?;
        let default = File::parse(&self.sources().text(&path)).ok()?.setting(&field.name)?;
        let info = self.describe(class);
        let (_, ty) = info.state.iter().find(|(name, _)| *name == field.name)?;
        let sets_it = |it: &&Arc<Method>| it.parameters == [ty.clone()] && it.property() == field.name;
        model.holes.iter().all(|hole| hole.label != field.name).then(|| Setting {
            variable: field.variable.clone(),
            field: field.name.clone(),
            ty: ty.clone(),
            default: default.and_then(|it| Literal::String(it).converted(ty)),
            setter: info.methods.iter().find(sets_it).map(|it| it.name.clone()),
        })
    }

    fn context(&self, run: &Observation) -> Option<Remedy> {
        let call = obstacle::empty_getter(run)?;
        let (holder, info) = (&call.source.owner, self.describe(&call.source.owner));
        let members = if call.is_static() { info.statics.clone() } else { self.describe(&call.source.returns).methods };
        let sets_it = |it: &Arc<Method>| it.returns.is_void() && it.erased == [call.method.returns.erased()];
        let setter = members.into_iter().filter(sets_it).min_by_key(|it| it.property() != call.method.property())?;
        let cleans_up =
            |it: &&Arc<Method>| it.parameters.is_empty() && it.returns.is_void() && empties_a_holder(&it.name);
        let context = Context {
            holder: holder.clone(),
            getter: (!call.is_static()).then(|| call.source.name.clone()),
            helper: self.helper(holder, &setter.name),
            clean_up: info.statics.iter().find(cleans_up).map(|it| it.name.clone()),
            setter: setter.clone(),
        };
        let body = &self.test.file.text()[self.test.host.range()];
        let is_set = body.contains(&setter.name) || context.helper.as_ref().is_some_and(|it| body.contains(&it.name));
        let clause = format!("`{}` is filled, and emptied after each test", holder.simple_name());
        (!is_set).then(|| Remedy {
            advice: format!(
                "{} asks `{}`, and nothing in the test has called `{}`.",
                call.place,
                spelled(call),
                setter.name
            ),
            edit: self.arranged(&Arrangement::Context(context), clause),
        })
    }

    /// The test's own file has the first word, then the module's other tests.
    fn helper(&self, holder: &Type, setter: &str) -> Option<Helper> {
        self.test.file.helper_that_sets(holder, setter, false).or_else(|| {
            let mut others = self.other_tests().filter(|it| it.contains(holder.simple_name()));
            others.find_map(|text| File::parse(&text).ok()?.helper_that_sets(holder, setter, true))
        })
    }

    fn scoped_mock(&self, run: &Observation) -> Option<Remedy> {
        let scoping: Vec<_> =
            self.other_tests().filter(|it| it.contains("mockStatic(") || it.contains("mockConstruction(")).collect();
        let opening = |call: &DirectCall| {
            let verb = if call.is_static() { "mockStatic" } else { "mockConstruction" };
            format!("{verb}({}.class", call.source.owner.simple_name())
        };
        let call = obstacle::deciding_call(run, &|call| scoping.iter().any(|it| it.contains(&opening(call))))?;
        let (class, from) = (call.source.owner.clone(), self.test.plan.offset_of(call.site));
        let name = class.simple_name().to_owned();
        let (arrangement, clause) = if call.is_static() {
            (
                Arrangement::StaticMock { class, from },
                format!("`{name}` is mocked statically, with its other methods real"),
            )
        } else {
            (Arrangement::ConstructionMock { class, from }, format!("each new `{name}` is a mock"))
        };
        // A call that only passes a mock's answer on is the code's own work.
        let is_open = |it: &&DirectCall| it.is_static() && it.source.owner == call.source.owner && !it.depends_on_mocks;
        let statics = run.direct_calls.iter().filter(is_open).chain([call]).map(|it| it.method.clone()).collect();
        let is_new = !self.test.file.text()[self.test.host.range()].contains(&opening(call));
        Some(Remedy {
            advice: format!(
                "`{}` at {} decides that, and no mock of the test's answers it.",
                spelled(call),
                call.place
            ),
            edit: self.arranged(&arrangement, clause).filter(|_| is_new).map(|it| Arranged { statics, ..it }),
        })
    }

    fn arranged(&self, arrangement: &Arrangement, clause: String) -> Option<Arranged> {
        let text = self.test.file.arranged(&self.test.host, arrangement).filter(|_| self.test.host.is_test())?;
        Some(Arranged { text, clause, statics: Vec::new() })
    }

    fn other_tests(&self) -> impl Iterator<Item = String> {
        let paths = self.sources().files(true).into_iter().filter(|it| *it != self.context.request.file);
        paths.map(|path| self.sources().text(&path))
    }

    fn sources(&self) -> Sources<'_> {
        Sources { module: &self.context.module, request: self.context.request }
    }

    fn describe(&self, ty: &Type) -> stub::TypeInfo {
        let mut evaluator = self.evaluator;
        evaluator.describe(ty, true)
    }
}
