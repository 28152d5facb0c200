//! What a class needs before a test can use it: its collaborators, and how it gets them.

use std::sync::Arc;

use source::{Argument, Dependency, File, Holder, Making, Wiring};
use stub::{Container, Kind, Literal, Method, Type, TypeInfo};

use super::test_file::has_jar;
use crate::compile::sources::Sources;

pub(super) struct Needs {
    pub mocks: Vec<(String, Type)>,
    pub making: Making,
    pub holders: Vec<Holder>,
    /// For each of those, the offsets at which the class asks it.
    pub askings: Vec<Vec<usize>>,
    /// The collaborators that it makes itself.
    pub parts: Vec<(String, Type)>,
    /// For its longest constructor, if all are plain.
    pub arguments: Option<Vec<Argument>>,
    /// Its constructors do no more than to store their arguments.
    pub only_stores: bool,
    /// How a test could make it in a statement of its own.
    pub creation: Option<Creation>,
    /// That asks its arguments something, or may, which stubs must answer first.
    pub is_asking: bool,
}

/// The longest constructor, or without one the first static method that makes an object.
pub(super) struct Creation {
    pub factory: Option<String>,
    pub parameters: Vec<(String, Type)>,
}

type Describe<'a> = &'a dyn Fn(&Type) -> TypeInfo;

impl Needs {
    /// `subject` is the source of the class. What is `unmockable` is made as data is.
    pub fn of(sources: &Sources, subject: &File, class: &Type, unmockable: &[Type], describe: Describe) -> Self {
        let (info, has_reflection) = (describe(class), has_jar(sources.module, "spring-test"));
        let declared = subject.dependencies(class.simple_name(), &|name| sources.production_class(name).is_some());
        let parameters = parameters(&info, &declared.arguments);
        let has_injected_fields = declared.fields.iter().any(|it| parameters.iter().all(|(name, _)| *name != it.name));
        // Mockito must make an object that has injected fields, and would leave what is no mock null.
        let is_of_the_project =
            |ty: &Type| matches!(ty, Type::Class(..)) && !ty.is_jdk() && describe(ty).kind == Kind::Class;
        let is_mocked = |(_, ty): &(String, Type)| {
            !unmockable.contains(&ty.erased())
                && (is_collaborator(ty, describe) || has_injected_fields && is_of_the_project(ty))
        };
        let typed = |field: &Dependency| {
            let ty = info.state.iter().find(|(name, _)| *name == field.name).map(|(_, ty)| ty).or(field.ty.as_ref());
            Some((field.name.clone(), ty?.clone())).filter(|_| parameters.iter().all(|(name, _)| *name != field.name))
        };
        let setter = |field: &str| {
            let sets_it =
                |it: &&Arc<Method>| it.name.starts_with("set") && it.parameters.len() == 1 && it.property() == field;
            info.methods.iter().find(sets_it).map(|it| it.name.clone())
        };
        let settable = declared.unset.iter().filter(|it| setter(&it.name).is_some());
        let fields: Vec<_> = declared.fields.iter().chain(settable).filter_map(typed).filter(is_mocked).collect();
        let own_mock = |parameter: &(String, Type)| {
            let listed =
                Container::of(&parameter.1).filter(|(_, item)| !item.is_jdk() && is_collaborator(item, describe));
            let listed = listed.map(|(_, item)| (source::variable_for(&item), item));
            Some(parameter.clone())
                .filter(is_mocked)
                .or(listed.filter(|(name, _)| parameters.iter().all(|it| it.0 != *name)))
        };
        let mocks: Vec<_> = parameters.iter().filter_map(own_mock).chain(fields.clone()).collect();
        // A test puts an object with a state of its own into that state, and so makes it itself.
        let is_stateful = mocks.len() <= 1 && info.fields.len() > parameters.len() + fields.len();
        let takes_only_mocks = parameters.iter().all(is_mocked) && !is_stateful;
        let is_asking = declared.asks_an_argument && !mocks.is_empty() && !has_injected_fields && !info.is_generic;
        let is_injectable = !mocks.is_empty() && (takes_only_mocks && !is_asking || has_injected_fields);
        // Once Mockito has used a constructor with parameters, it sets no field.
        let wirings = fields.iter().filter(|_| !parameters.is_empty());
        let wirings = wirings.map(|(field, _)| Wiring { field: field.clone(), setter: setter(field) });
        let wirings = wirings.filter(|it| it.setter.is_some() || has_reflection).collect();
        let argument = |parameter: &(String, Type)| match is_mocked(parameter) {
            true => Some(Argument::Mock(parameter.0.clone())),
            false => plain_argument(parameter, describe),
        };
        let creation = match info.constructors.is_empty() {
            true => by_a_factory(class, &info),
            false => Some(Creation { factory: None, parameters: parameters.clone() }),
        };
        let (holders, askings) = holders(subject, sources, describe).into_iter().unzip();
        Self {
            holders,
            askings,
            making: if is_injectable && info.kind == Kind::Class {
                Making::Injected(wirings)
            } else {
                Making::ByEachTest
            },
            parts: declared
                .made
                .iter()
                .filter_map(|it| Some((it.name.clone(), it.ty.clone()?)))
                .filter(|(_, ty)| is_collaborator(ty, describe))
                .collect(),
            arguments: parameters.iter().map(argument).collect(),
            only_stores: declared.only_stores,
            is_asking: is_asking || creation.as_ref().is_some_and(|it| it.factory.is_some()),
            creation: creation.filter(|_| info.kind == Kind::Class && !info.is_generic && !has_injected_fields),
            mocks,
        }
    }
}

/// Those of the longest constructor.
fn parameters(info: &TypeInfo, declared: &[Dependency]) -> Vec<(String, Type)> {
    let Some(longest) = info.constructors.iter().max_by_key(|it| it.parameters.len()) else { return Vec::new() };
    let named = |(at, ty): (usize, &Type)| {
        let own = declared.get(at).filter(|_| declared.len() == longest.parameters.len());
        (own.map_or_else(|| source::variable_for(ty), |it| it.name.clone()), ty.clone())
    };
    longest.parameters.iter().enumerate().map(named).collect()
}

/// The classes that it asks for a value, and that a test can give one and empty again.
fn holders(subject: &File, sources: &Sources, describe: Describe) -> Vec<(Holder, Vec<usize>)> {
    let mut all: Vec<(Holder, Vec<usize>)> = Vec::new();
    for (class, name, offset) in subject.static_getters(&|it| sources.production_class(it).is_some()) {
        let statics = describe(&class).statics;
        let Some(getter) = statics.iter().find(|it| it.name == name && it.parameters.is_empty()) else { continue };
        let setter = statics.iter().find(|it| it.name.starts_with("set") && it.parameters == [getter.returns.clone()]);
        let clean_up = statics.iter().find(|it| it.parameters.is_empty() && search::empties_a_holder(&it.name));
        let Some((setter, clean_up)) = setter.zip(clean_up) else { continue };
        match all.iter_mut().find(|(it, _)| it.setter == *setter) {
            Some((_, offsets)) => offsets.push(offset),
            None => all.push((Holder { class, setter: setter.clone(), clean_up: clean_up.name.clone() }, vec![offset])),
        }
    }
    all
}

/// A builder is left to the search, as are the factories of a class that has one.
fn by_a_factory(class: &Type, info: &TypeInfo) -> Option<Creation> {
    let has_builder = info.statics.iter().any(|it| it.returns.simple_name().ends_with("Builder"));
    let factory = info.statics.iter().find(|it| it.returns == *class && !it.parameters.is_empty() && !has_builder)?;
    let named = |(at, ty): (usize, &Type)| {
        (
            factory.parameter_names.get(at).cloned().unwrap_or_else(|| format!("{}{at}", source::variable_for(ty))),
            ty.clone(),
        )
    };
    Some(Creation {
        factory: Some(factory.name.clone()),
        parameters: factory.parameters.iter().enumerate().map(named).collect(),
    })
}

fn plain_argument((name, ty): &(String, Type), describe: Describe) -> Option<Argument> {
    if ty.is_string() {
        Some(Argument::Literal(Literal::String(name.clone())))
    } else if ty.unboxed().is_some() {
        [Literal::int(1), Literal::Boolean(true)].iter().find_map(|it| it.converted(ty)).map(Argument::Literal)
    } else {
        describe(ty).constructors.iter().any(|it| it.parameters.is_empty()).then(|| Argument::New(ty.clone()))
    }
}

/// Data is real: a value, a collection, or a class that has little but accessors, can be filled, and is given no service itself.
fn is_collaborator(ty: &Type, describe: Describe) -> bool {
    let is_plain =
        ty.is_object() || Container::of(ty).is_some() || ty.is("java.util.Map") || ty.name().starts_with("java.lang.");
    if is_plain || !matches!(ty, Type::Class(..)) {
        return false;
    }
    let info = describe(&ty.erased());
    let is_accessor = |it: &&Arc<Method>| it.parameters.len() < 2 && info.fields.contains(&it.property());
    let is_a_service =
        |ty: &Type| !ty.is_jdk() && matches!(ty, Type::Class(..)) && describe(&ty.erased()).kind == Kind::Interface;
    let needs_a_service = |constructor: &Arc<Method>| constructor.parameters.iter().any(is_a_service);
    let takes_data = info.constructors.iter().any(|it| !it.parameters.is_empty())
        || info.methods.iter().any(|it| it.name.starts_with("set") && info.fields.contains(&it.property()))
        || !info.statics.is_empty();
    match info.kind {
        Kind::Class if !ty.is_jdk() && !takes_data => true,
        Kind::Interface | Kind::Abstract => true,
        Kind::Class if ty.is_jdk() => false,
        Kind::Class => {
            !info.has_equals && 2 * info.methods.iter().filter(is_accessor).count() <= info.methods.len()
                || !info.constructors.is_empty() && info.constructors.iter().all(needs_a_service)
        }
        Kind::Enum | Kind::Hidden => false,
    }
}
