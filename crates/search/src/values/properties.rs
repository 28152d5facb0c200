//! Objects that have given properties, by way of a constructor, setters or a builder.

use std::sync::Arc;

use stub::{Expr, Method, Program, Receiver, Step, Type};

use super::{Choice, Want};
use crate::lab::Lab;

/// The method of `methods` that gives a property its value.
pub(crate) fn setter_for<'m>(methods: &'m [Arc<Method>], property: &str) -> Option<&'m Arc<Method>> {
    let setters = methods
        .iter()
        .filter(|it| it.parameters.len() == 1 && !it.varargs && it.property().eq_ignore_ascii_case(property));
    setters
        .filter(|it| !it.name.starts_with("get") && !it.name.starts_with("with"))
        .min_by_key(|it| !it.name.starts_with("set"))
}

impl Lab<'_> {
    /// An object of the type with these properties: through a constructor that names them, setters, or a builder.
    pub(crate) fn with_properties(&self, want: &Want, ty: &Type, properties: &[(String, Choice)]) -> Option<Choice> {
        let info = self.describe(ty);
        let value =
            |name: &str| properties.iter().find(|(property, _)| property.eq_ignore_ascii_case(name)).map(|(_, it)| it);
        let by_constructor = info.constructors.iter().filter_map(|constructor| {
            let rest = properties
                .iter()
                .filter(|(name, _)| !constructor.parameter_names.iter().any(|it| it.eq_ignore_ascii_case(name)));
            let setters: Vec<_> =
                rest.map(|(name, value)| Some((setter_for(&info.methods, name)?, value))).collect::<Option<_>>()?;
            let unknown = (constructor.parameters.len() + setters.len()).saturating_sub(properties.len());
            Some((2 * unknown + setters.len(), constructor, setters))
        });
        let Some((_, constructor, setters)) = by_constructor.min_by_key(|(cost, ..)| *cost) else {
            return [ty].into_iter().chain(&info.subtypes).find_map(|ty| self.built(ty, properties));
        };
        let arguments = constructor.parameters.iter().enumerate().map(|(index, parameter)| {
            let name = constructor.parameter_names.get(index).map_or("value", String::as_str);
            let filler = || match parameter.is_string() {
                true => self.first_value(&want.part(parameter, name)),
                false => Some(Choice::new(0.0, stub::Literal::default_of(parameter))),
            };
            value(name).cloned().or_else(filler)
        });
        let arguments: Vec<_> = arguments.collect::<Option<_>>()?;
        let object = Choice::composed(0.0, &arguments.iter().collect::<Vec<_>>(), |arguments| {
            Expr::new(ty, constructor, arguments)
        });
        Some(with_steps(object.defined(ty), &setters, None))
    }

    pub(super) fn built(&self, ty: &Type, properties: &[(String, Choice)]) -> Option<Choice> {
        self.describe(ty)
            .statics
            .iter()
            .filter(|it| it.parameters.is_empty() && it.name.to_lowercase().ends_with("builder"))
            .find_map(|start| {
                let builder = self.describe(&start.returns);
                let finish = builder.methods.iter().find(|it| it.name == "build" && it.parameters.is_empty())?;
                let step = |name: &str| {
                    setter_for(&builder.methods, name)
                        .or_else(|| builder.methods.iter().find(|it| it.parameters.len() == 1 && it.property() == name))
                };
                let steps: Vec<_> =
                    properties.iter().map(|(name, value)| Some((step(name)?, value))).collect::<Option<_>>()?;
                let begun = Choice::new(0.0, Expr::call(Receiver::Static(ty.erased()), start, Vec::new()));
                Some(with_steps(begun.defined(ty), &steps, Some(finish)))
            })
    }
}

fn with_steps(object: Choice, steps: &[(&Arc<Method>, &Choice)], finish: Option<&Arc<Method>>) -> Choice {
    let Expr::Local(var) = object.expr else { return object };
    let mut program = Program::of(object.elements);
    let steps = steps
        .iter()
        .map(|(method, value)| Step { method: (*method).clone(), arguments: vec![value.add_to(&mut program)] })
        .collect();
    let program =
        program.with_definition(var, |definition| (definition.steps, definition.finish) = (steps, finish.cloned()));
    Choice { elements: program.elements, ..object }
}
