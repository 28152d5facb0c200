//! Gives the test a mock for a collaborator that the class under test has gained.

use std::path::PathBuf;

use search::Origins;
use source::{Dependencies, Dependency, File};
use stub::{Cause, Observation, Source, TestModel, Type};

use crate::compile::sources::{Sources, words};
use crate::request::context::RequestContext;

/// The test's file with new mocks in it.
pub(crate) struct NewMocks {
    pub text: String,
    /// The source of the class that is given them.
    pub class: PathBuf,
    pub dependencies: Vec<Dependency>,
    /// The compiler has shown that they are new.
    pub are_required: bool,
}

impl NewMocks {
    pub fn names(&self) -> String {
        self.dependencies.iter().map(|it| format!("`{}`", it.name)).collect::<Vec<_>>().join(" and ")
    }
}

struct ProductionClass {
    path: PathBuf,
    text: String,
    dependencies: Dependencies,
}

/// For a call of a constructor, at this offset, that no longer compiles.
pub(crate) fn for_constructor(context: &RequestContext, file: &File, offset: usize) -> Option<NewMocks> {
    let sources = Sources { module: &context.module, request: context.request };
    let class = production_class(&sources, file, file.class_created_at(offset)?)?;
    let (text, dependencies) = file.with_mock_arguments(offset, &class.dependencies.arguments)?;
    Some(NewMocks { text, class: class.path, dependencies, are_required: true })
}

/// For a class that Mockito or Spring constructs, if the test fails for want of a dependency of it, or has a broken
/// stub of a method that the class now calls on one.
pub(crate) fn for_injection(
    context: &RequestContext,
    file: &File,
    model: &TestModel,
    run: &Observation,
) -> Option<NewMocks> {
    let sources = Sources { module: &context.module, request: context.request };
    let mut classes = file.constructed_classes().into_iter().filter_map(|name| production_class(&sources, file, name));
    classes.find_map(|class| {
        let is_held =
            |ty: &Type| file.has_field_of(ty) || model.fields.iter().any(|field| field.ty.name() == ty.name());
        let has_moved = |it: &Dependency| {
            model
                .existing
                .iter()
                .any(|stub| !stub.compiles && class.text.contains(&format!("{}.{}(", it.name, stub.name)))
        };
        let Dependencies { arguments, fields, .. } = &class.dependencies;
        let mut lacking = arguments.iter().chain(fields).filter(|it| it.ty.as_ref().is_some_and(|ty| !is_held(ty)));
        let dependency = lacking.find(|it| has_moved(it) || is_missed(it, &class, run))?.clone();
        let text = file.with_injected_mocks(std::slice::from_ref(&dependency))?;
        Some(NewMocks {
            text,
            class: class.path.clone(),
            are_required: has_moved(&dependency),
            dependencies: vec![dependency],
        })
    })
}

fn is_missed(dependency: &Dependency, class: &ProductionClass, run: &Observation) -> bool {
    let Some(failure) = &run.failure else { return false };
    match (&failure.cause, &failure.place) {
        (Some(Cause::MissingBean(bean)), _) => dependency.ty.as_ref().is_some_and(|ty| ty.name() == bean.name()),
        (Some(Cause::UnsetField(field)), Some(place)) => class.path.ends_with(&place.file) && *field == dependency.name,
        (Some(Cause::Null { origin: Some(origin) }), Some(place)) if class.path.ends_with(&place.file) => {
            let source = Origins(&run.origins).source(*origin);
            matches!(source, Source::Variable { path, .. } if path.last() == Some(&dependency.name))
        }
        (Some(Cause::Null { origin: None }), Some(place)) if class.path.ends_with(&place.file) => {
            // The receiver of a chained call may stand on the line above.
            let mut lines = class.text.lines().take(place.line as usize).skip((place.line as usize).saturating_sub(2));
            lines.any(|line| words(line).any(|word| word == dependency.name))
        }
        _ => false,
    }
}

fn production_class(sources: &Sources, test: &File, name: &str) -> Option<ProductionClass> {
    let is_class = |qualified: &str| sources.production_class(qualified).is_some();
    let path = sources.production_class(&test.qualified(name, &is_class))?;
    let text = sources.text(&path);
    let dependencies = File::parse(&text).ok()?.dependencies(name, &is_class);
    Some(ProductionClass { path, text, dependencies })
}
