//! Java's assignability, from the supertypes that the JVM reports.

use stub::{Expr, Kind, Program, SiteId, Type};

use crate::lab::Lab;

impl Lab<'_> {
    /// Boxing is allowed, widening is not: `thenReturn` would refuse it. A raw type fits, as javac has it.
    pub fn fits(&self, from: &Type, to: &Type) -> bool {
        match (from.bound().boxed(), to.bound().boxed()) {
            _ if from.is_void() => false,
            (_, to) if to.is_object() => true,
            (Type::Array(from), Type::Array(to)) => from.is_primitive() == to.is_primitive() && self.fits(&from, &to),
            (from @ Type::Class(..), Type::Class(name, wanted)) => {
                let agrees = |above: &Type| {
                    above.is(&name) && above.arguments().iter().zip(&wanted).all(|(a, b)| self.contains(b, a))
                };
                if from.is(&name) { agrees(&from) } else { self.supertypes(&from).supertypes.iter().any(agrees) }
            }
            _ => false,
        }
    }

    fn contains(&self, wanted: &Type, argument: &Type) -> bool {
        match wanted {
            Type::Wildcard(_) => self.fits(argument, wanted),
            _ => wanted.is_object() || argument.bound().erased() == wanted.erased() && self.fits(argument, wanted),
        }
    }

    pub fn is_a(&self, ty: &Type, class: &str) -> bool {
        self.fits(ty, &Type::class(class))
    }

    pub fn is_visible(&self, ty: &Type) -> bool {
        ty.is_primitive() || self.supertypes(&ty.erased()).kind != Kind::Hidden
    }

    /// The static type of a variable or a constant.
    pub fn type_of_name(&self, name: &Expr, program: &Program, site: SiteId) -> Option<Type> {
        match name {
            Expr::Named(name) => self.model.variable(site, name).map(|variable| variable.ty.clone()),
            Expr::Local(var) => program.definition(*var).map(|definition| definition.ty.clone()),
            _ => self.constants().iter().find(|constant| constant.expr == *name).map(|constant| constant.ty.clone()),
        }
    }
}
