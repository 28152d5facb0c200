//! The object under test and its mocks: as the test file has them, or as a new one is to.

use std::sync::Arc;

use search::Evaluator;
use source::{Entry, File, Habits, Making, Probe, ProbeCall, Receiver, Sharing, Skeleton};
use stub::{Container, Failure, Method, Parameter, Type, TypeInfo};

use super::needs::{Creation, Needs};
use super::probing::{self, Prober};
use super::test_file::has_jar;
use crate::compile::sources::{Sources, type_name, words};
use crate::report::error::Error;
use crate::request::context::RequestContext;

#[derive(Clone)]
pub(super) struct Fixture {
    /// That of the test file, before any new test.
    pub text: String,
    class: Type,
    info: TypeInfo,
    /// The field that holds the object under test.
    field: Option<String>,
    has_reflection: bool,
    /// Each test makes the object after its stubs.
    is_asking: bool,
    /// Only for a new file.
    needs: Option<Arc<Needs>>,
}

impl Fixture {
    /// `subject` is the source of the class.
    pub fn of(context: &RequestContext, subject: &File, class: &Type, habits: &Habits) -> Result<Self, Error> {
        let mut unmockable = Vec::new();
        loop {
            let fixture = Self::without_mocks_of(&unmockable, context, subject, class, habits)?;
            match fixture.refused_mock(context, habits)?.filter(|it| !unmockable.contains(it)) {
                Some(refused) => unmockable.push(refused),
                None => return Ok(fixture),
            }
        }
    }

    /// The class of a new file's field that the module's Mockito cannot mock, such as a final one.
    fn refused_mock(&self, context: &RequestContext, habits: &Habits) -> Result<Option<Type>, Error> {
        if self.needs.as_ref().is_none_or(|it| it.mocks.is_empty()) {
            return Ok(None);
        }
        let refused = |it: Prober| Ok(it.baseline.failure.as_ref().and_then(Failure::unmockable).map(Type::erased));
        match with_empty_probe(context, &self.text, habits, refused) {
            Err(Error::Setup(_)) => Ok(None),
            other => other,
        }
    }

    fn without_mocks_of(
        unmockable: &[Type],
        context: &RequestContext,
        subject: &File,
        class: &Type,
        habits: &Habits,
    ) -> Result<Self, Error> {
        let is_new = context.request.text.trim().is_empty();
        let empty = || skeleton(context, subject, class, None, &Making::ByEachTest, habits);
        let text = if is_new { empty() } else { context.request.text.clone() };
        let read = |prober: Prober| {
            let describe = |ty: &Type| { prober.evaluator }.describe(ty, true);
            let (info, has_reflection) = (describe(class), has_jar(&context.module, "spring-test"));
            let sources = Sources { module: &context.module, request: context.request };
            let needs = is_new.then(|| Needs::of(&sources, subject, class, unmockable, &describe));
            let (text, field) = match &needs {
                Some(Needs { making, .. }) => (
                    skeleton(context, subject, class, needs.as_ref(), making, habits),
                    matches!(making, Making::Injected(_)).then(|| source::variable_for(class)),
                ),
                None => (text.clone(), field_of(prober, class, &info)),
            };
            Ok(Self {
                text,
                class: class.clone(),
                info,
                field,
                has_reflection,
                is_asking: needs.as_ref().is_some_and(|it| it.is_asking),
                needs: needs.map(Arc::new),
            })
        };
        with_empty_probe(context, &text, habits, read)
    }

    /// One for a new file in which stubs can answer what the constructor asks, if that is not so already.
    pub fn with_a_late_object(&self, context: &RequestContext, subject: &File, habits: &Habits) -> Option<Self> {
        let needs = self.needs.as_deref().filter(|it| it.creation.is_some() && !it.only_stores && !self.is_asking)?;
        let text = skeleton(context, subject, &self.class, Some(needs), &Making::ByEachTest, habits);
        Some(Self { text, field: None, is_asking: true, ..self.clone() })
    }

    /// One for a new file in which the collaborators that the class makes itself are mocks: all of them, or else all but one.
    pub fn with_mocked_parts(
        &self,
        context: &RequestContext,
        subject: &File,
        habits: &Habits,
    ) -> Result<Option<Self>, Error> {
        let Some(Needs { parts, arguments: Some(arguments), .. }) = self.needs.as_deref() else {
            return Ok(None);
        };
        let but_one = (0..parts.len()).rev().map(|at| [&parts[..at], &parts[at + 1..]].concat());
        for parts in [parts.clone()].into_iter().chain(but_one).filter(|it| !it.is_empty()) {
            let making = Making::WithMockedParts { arguments: arguments.clone(), parts, may_throw: self.may_throw() };
            let text = skeleton(context, subject, &self.class, self.needs.as_deref(), &making, habits);
            match with_empty_probe(context, &text, habits, |it| Ok(it.baseline.failure.is_none())) {
                Ok(true) => {
                    return Ok(Some(Self { text, field: Some(source::variable_for(&self.class)), ..self.clone() }));
                }
                Ok(false) | Err(Error::Setup(_)) => {}
                Err(other) => return Err(other),
            }
        }
        Ok(None)
    }

    /// Nothing, unless the file is new and each of its tests makes its own object.
    pub fn sharing(&self) -> Option<Sharing<'_>> {
        let needs = self.needs.as_ref().filter(|_| self.field.is_none() && !self.is_asking)?;
        Some(Sharing { class: &self.class, only_stores: needs.only_stores, may_throw: self.may_throw() })
    }

    fn may_throw(&self) -> bool {
        self.info.constructors.iter().any(|it| !it.throws.is_empty())
    }

    fn call<'a>(&'a self, entry: &'a Entry) -> Option<ProbeCall<'a>> {
        let methods = if entry.is_static { &self.info.statics } else { &self.info.methods };
        let namesakes =
            methods.iter().filter(|it| it.name == entry.name && it.parameters.len() == entry.parameters.len());
        let fitting = |it: &&Arc<Method>| {
            Parameter::all_of(it).iter().zip(&entry.parameters).filter(|(a, b)| a.ty == b.ty).count()
        };
        let parameter_names = entry.parameters.iter().map(|it| it.name.as_str()).collect();
        Some(ProbeCall { method: namesakes.max_by_key(fitting)?, parameter_names })
    }

    /// Nothing, if a test cannot call one of the methods.
    pub fn probe<'a>(&'a self, subject: &File, before: &'a [Entry], entry: &'a Entry) -> Option<Probe<'a>> {
        let calls: Vec<_> = before.iter().chain([entry]).map(|it| self.call(it)).collect::<Option<_>>()?;
        let method = calls.last()?.method;
        let receiver = match &self.field {
            _ if entry.is_static => Receiver::Static,
            Some(field) => Receiver::Field(field),
            None => match self.needs.as_deref() {
                Some(Needs { creation: Some(Creation { factory, parameters }), mocks, .. }) if self.is_asking => {
                    Receiver::Constructed { factory: factory.as_deref(), parameters, fields: mocks }
                }
                _ => Receiver::Own,
            },
        };
        let reach = || before.iter().chain([entry]).flat_map(|it| &it.reach);
        let is_read = |name: &str| reach().any(|it| words(&subject.text()[it.clone()]).any(|word| word == name));
        let is_unset = |name: &str| {
            subject.setting(name).is_some() && is_read(name) && !self.text.contains(&format!("\"{name}\""))
        };
        let may_set = self.has_reflection && matches!(receiver, Receiver::Field(_) | Receiver::Constructed { .. });
        let holders = self.needs.iter().flat_map(|it| it.holders.iter().zip(&it.askings));
        let holders = holders.filter(|(_, offsets)| reach().any(|range| offsets.iter().any(|it| range.contains(it))));
        Some(Probe {
            holders: holders.map(|(it, _)| it).collect(),
            class: &self.class,
            receiver,
            calls,
            settings: self.info.state.iter().filter(|(name, _)| may_set && is_unset(name)).cloned().collect(),
            ending: match Container::of(&method.returns) {
                Some((Container::Mono, _)) => ".block()",
                Some((Container::Flux, _)) => ".collectList().block()",
                Some((Container::Future, _)) if method.returns.is("java.util.concurrent.CompletableFuture") => {
                    ".join()"
                }
                _ => "",
            },
        })
    }
}

fn skeleton(
    context: &RequestContext,
    subject: &File,
    class: &Type,
    needs: Option<&Needs>,
    making: &Making,
    habits: &Habits,
) -> String {
    let version = context.module.frameworks.mockito.as_ref().map_or("", |it| &it.text);
    let can_open_mocks = !["2.", "3.0.", "3.1.", "3.2.", "3.3."].iter().any(|it| version.starts_with(it));
    let (mocks, holders) = needs.map_or((&[][..], &[][..]), |it| (&it.mocks, &it.holders));
    let skeleton = Skeleton { holders, name: &type_name(&context.request.file), class, mocks, making, can_open_mocks };
    subject.test_class(&skeleton, habits).unwrap_or_default()
}

fn with_empty_probe<T>(
    context: &RequestContext,
    text: &str,
    habits: &Habits,
    work: impl FnOnce(Prober) -> Result<T, Error>,
) -> Result<T, Error> {
    let name = type_name(&context.request.file);
    let probed = File::parse(text)?.with_probe(&name, None, habits);
    let probed =
        probed.ok_or_else(|| Error::Usage(format!("{name}.java declares no class `{name}`. Mend that first.")))?;
    probing::with_probe(context, &File::parse(&probed)?, source::PROBE, work)
}

/// The field of a file of the user's that holds a real object of the class.
fn field_of(Prober { test, .. }: Prober, class: &Type, info: &TypeInfo) -> Option<String> {
    let is_above = |ty: &Type| !ty.is_jdk() && info.supertypes.iter().any(|it| it.name() == ty.name());
    let is_made = test.file.text().contains(&format!("new {}(", class.simple_name()));
    let mocked = test.file.only_mocked_classes();
    let fields = || test.model.fields.iter().filter(|it| !mocked.contains(&it.ty.simple_name()));
    let own = fields().find(|it| it.ty.name() == class.name());
    own.or_else(|| fields().find(|it| is_made && is_above(&it.ty))).map(|it| it.name.clone())
}
