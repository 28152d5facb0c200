//! The object under test and its mocks: as the test file has them, or as a new one is to.

use std::sync::Arc;

use search::Evaluator;
use source::{Entry, File, Habits, Probe, ProbeCall, Receiver, Skeleton};
use stub::{Container, Kind, Method, Parameter, Type, TypeInfo};

use super::probing::{self, Prober};
use super::test_file::has_jar;
use crate::compile::sources::{Sources, type_name, words};
use crate::report::error::Error;
use crate::request::context::RequestContext;

pub(super) struct Fixture {
    /// That of the test file, before any new test.
    pub text: String,
    class: Type,
    info: TypeInfo,
    /// The field that holds the object under test.
    field: Option<String>,
    has_reflection: bool,
}

impl Fixture {
    /// `subject` is the source of the class.
    pub fn of(context: &RequestContext, subject: &File, class: Type, habits: &Habits) -> Result<Self, Error> {
        let (name, is_new) = (type_name(&context.request.file), context.request.text.trim().is_empty());
        let version = context.module.frameworks.mockito.as_ref().map_or("", |it| &it.text);
        let skeleton = |mocks: &[(String, Type)], injected: Option<&Type>| {
            let can_open_mocks = !["2.", "3.0.", "3.1.", "3.2.", "3.3."].iter().any(|it| version.starts_with(it));
            subject.test_class(&Skeleton { name: &name, mocks, injected, can_open_mocks }, habits).unwrap_or_default()
        };
        let text = if is_new { skeleton(&[], None) } else { context.request.text.clone() };
        let probed = File::parse(&text)?.with_probe(&name, None, habits);
        let probed =
            probed.ok_or_else(|| Error::Usage(format!("{name}.java declares no class `{name}`. Mend that first.")))?;
        let read = |Prober { test, mut evaluator, .. }: Prober| {
            let (info, has_reflection) = (evaluator.describe(&class, true), has_jar(&context.module, "spring-test"));
            if !is_new {
                let holds_it = |ty: &Type| ty.name() == class.name();
                let is_injected = |ty: &Type| !ty.is_jdk() && info.supertypes.iter().any(|it| it.name() == ty.name());
                let is_made = text.contains(&format!("new {}(", class.simple_name()));
                let mocked = test.file.only_mocked_classes();
                let fields = || test.model.fields.iter().filter(|it| !mocked.contains(&it.ty.simple_name()));
                let field =
                    fields().find(|it| holds_it(&it.ty)).or_else(|| fields().find(|it| is_made && is_injected(&it.ty)));
                return Ok(Self {
                    text: text.clone(),
                    class: class.clone(),
                    info,
                    field: field.map(|it| it.name.clone()),
                    has_reflection,
                });
            }
            let sources = Sources { module: &context.module, request: context.request };
            let (mut wanted, injected) = dependencies(&sources, subject, &class, &info);
            let count = wanted.len();
            wanted.retain(|(_, ty)| is_collaborator(ty, &evaluator.describe(&ty.erased(), true)));
            // A test puts an object with a state of its own into that state, and so makes it itself.
            let is_stateful = wanted.len() <= 1 && info.fields.len() > count;
            let takes_only_mocks = wanted.len() == count && !is_stateful;
            let is_injectable = !wanted.is_empty() && (takes_only_mocks || injected) && info.kind == Kind::Class;
            let text = skeleton(&wanted, Some(&class).filter(|_| is_injectable));
            let field = is_injectable.then(|| source::variable_for(&class));
            Ok(Self { text, class: class.clone(), info, field, has_reflection })
        };
        probing::with_probe(context, &File::parse(&probed)?, source::PROBE, read)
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
            None => Receiver::Own,
        };
        let reach = || before.iter().chain([entry]).flat_map(|it| &it.reach);
        let is_read = |name: &str| reach().any(|it| words(&subject.text()[it.clone()]).any(|word| word == name));
        let is_unset = |name: &str| {
            subject.setting(name).is_some() && is_read(name) && !self.text.contains(&format!("\"{name}\""))
        };
        let may_set = self.has_reflection && matches!(receiver, Receiver::Field(_));
        Some(Probe {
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

/// The parameters of the longest constructor and the injected fields, and whether there are any of the latter.
fn dependencies(sources: &Sources, subject: &File, class: &Type, info: &TypeInfo) -> (Vec<(String, Type)>, bool) {
    let declared = subject.dependencies(class.simple_name(), &|name| sources.production_class(name).is_some());
    let longest = info.constructors.iter().max_by_key(|it| it.parameters.len());
    let named = |(at, ty): (usize, &Type)| {
        let own = declared
            .arguments
            .get(at)
            .filter(|_| Some(declared.arguments.len()) == longest.map(|it| it.parameters.len()));
        (own.map_or_else(|| source::variable_for(ty), |it| it.name.clone()), ty.clone())
    };
    let mut all: Vec<_> = longest.iter().flat_map(|it| &it.parameters).enumerate().map(named).collect();
    for field in &declared.fields {
        let ty = info.state.iter().find(|(name, _)| *name == field.name).map(|(_, ty)| ty).or(field.ty.as_ref());
        all.extend(
            ty.filter(|_| all.iter().all(|(name, _)| *name != field.name)).map(|it| (field.name.clone(), it.clone())),
        );
    }
    (all, !declared.fields.is_empty())
}

/// Data is real: a value, a collection, or a class that has little but accessors.
fn is_collaborator(ty: &Type, info: &TypeInfo) -> bool {
    let is_accessor = |it: &Arc<Method>| it.parameters.len() < 2 && info.fields.contains(&it.property());
    let is_plain =
        ty.is_object() || Container::of(ty).is_some() || ty.is("java.util.Map") || ty.name().starts_with("java.lang.");
    match info.kind {
        _ if is_plain || !matches!(ty, Type::Class(..)) => false,
        Kind::Interface | Kind::Abstract => true,
        Kind::Class => {
            !ty.is_jdk()
                && !info.has_equals
                && 2 * info.methods.iter().filter(|it| is_accessor(it)).count() <= info.methods.len()
        }
        Kind::Enum | Kind::Hidden => false,
    }
}
