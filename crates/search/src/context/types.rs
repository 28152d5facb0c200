//! Java's types and their assignability, as the JVM reports them. Each type is asked for once.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use stub::{Kind, Type, TypeInfo};

use super::SharedEvaluator;
use super::transcript::{self, Entry};

pub(crate) struct Types<'a> {
    evaluator: SharedEvaluator<'a>,
    known: RefCell<HashMap<(Type, bool), Rc<TypeInfo>>>,
}

impl<'a> Types<'a> {
    pub(super) fn new(evaluator: SharedEvaluator<'a>) -> Self {
        Self { evaluator, known: RefCell::default() }
    }

    pub fn describe(&self, ty: &Type) -> Rc<TypeInfo> {
        self.described(ty, true)
    }

    /// Its kind and its supertypes, without its members.
    pub fn supertypes(&self, ty: &Type) -> Rc<TypeInfo> {
        self.described(ty, false)
    }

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

    fn described(&self, ty: &Type, members: bool) -> Rc<TypeInfo> {
        let ask = || {
            let info = self.evaluator.borrow_mut().describe(ty, members);
            transcript::log(|| Entry::Type(ty.clone(), members, info.clone()));
            Rc::new(info)
        };
        self.known.borrow_mut().entry((ty.clone(), members)).or_insert_with(ask).clone()
    }
}
