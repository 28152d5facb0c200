//! What became of a method between two versions of the code, by their declarations alone. What the code passes or calls
//! has no say in it, since that is where a bug would be.

use serde::{Deserialize, Serialize};

use crate::{Expr, Method, Type, Typed};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Parameter {
    /// Empty if it is not known, as in the class file of an interface.
    pub name: String,
    /// The simple name, without type arguments.
    pub ty: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Declaration {
    /// The simple name of its class.
    pub class: String,
    pub name: String,
    pub parameters: Vec<Parameter>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Succession {
    pub was: Declaration,
    /// The methods that may have taken its place. One of another name is new.
    pub heirs: Vec<Declaration>,
    /// No other method that is gone could be the one that they replace.
    pub is_clear: bool,
    /// It is still declared as it was, and its heirs, if any, are new overloads.
    pub stays: bool,
}

impl Parameter {
    pub fn new(name: &str, ty: &Type) -> Self {
        fn simple(ty: &Type) -> String {
            match ty {
                Type::Array(element) => simple(element) + "[]",
                Type::Primitive(primitive) => primitive.keyword().to_owned(),
                _ => ty.simple_name().to_owned(),
            }
        }
        Self { name: name.to_owned(), ty: simple(&ty.erased()) }
    }

    /// With the names that its class file has.
    pub fn all_of(method: &Method) -> Vec<Self> {
        let name = |index| method.parameter_names.get(index).map_or("", String::as_str);
        method.erased.iter().enumerate().map(|(index, ty)| Self::new(name(index), ty)).collect()
    }

    /// A primitive and its box count as one.
    pub fn has_type_of(&self, other: &Self) -> bool {
        let unboxed = |ty: &str| match ty {
            "Integer" => "int".to_owned(),
            "Character" => "char".to_owned(),
            _ => ty.to_lowercase(),
        };
        unboxed(&self.ty) == unboxed(&other.ty)
    }

    fn shared_words(&self, other: &Self) -> usize {
        let others = words(&other.name);
        if self.has_type_of(other) { words(&self.name).iter().filter(|it| others.contains(it)).count() } else { 0 }
    }
}

fn words(name: &str) -> Vec<String> {
    let spaced: String = name.chars().flat_map(|it| it.is_uppercase().then_some('_').into_iter().chain([it])).collect();
    spaced.split('_').filter(|word| !word.is_empty()).map(str::to_lowercase).collect()
}

/// For each old parameter, the new one that it has become: that of its name, else the one whose name is most like it,
/// else the next of its type. If as many are then left on both sides, they have changed their types, and go in order.
pub fn places(old: &[Parameter], new: &[Parameter]) -> Vec<Option<usize>> {
    let is_likest = |was: usize, is: usize| {
        let shared = old[was].shared_words(&new[is]);
        shared > 0
            && (0..new.len()).all(|other| other == is || old[was].shared_words(&new[other]) < shared)
            && (0..old.len()).all(|other| other == was || old[other].shared_words(&new[is]) < shared)
    };
    let mut places = vec![None; old.len()];
    let mut assign = |fits: &dyn Fn(usize, usize) -> bool| {
        for was in 0..old.len() {
            places[was] = places[was].or((0..new.len()).find(|is| !places.contains(&Some(*is)) && fits(was, *is)));
        }
    };
    assign(&|was, is| !old[was].name.is_empty() && old[was].name == new[is].name);
    assign(&is_likest);
    assign(&|was, is| old[was].has_type_of(&new[is]));
    assign(&|_, _| old.len() == new.len());
    places
}

impl Declaration {
    /// All that the syntax of a call tells.
    pub fn untyped(name: &str, arguments: usize) -> Self {
        let parameters = vec![Parameter { name: String::new(), ty: String::new() }; arguments];
        Self { class: String::new(), name: name.to_owned(), parameters }
    }

    fn types(&self) -> Vec<&str> {
        self.parameters.iter().map(|it| it.ty.as_str()).collect()
    }

    fn has_signature_of(&self, other: &Self) -> bool {
        self.name == other.name && self.types() == other.types()
    }

    /// A parameter that only has another name changes nothing.
    fn is_same_as(&self, other: &Self) -> bool {
        self.class == other.class && self.has_signature_of(other) && self.keeps_order_in(other)
    }

    /// Whether it may be the same method as one whose types a class file has erased.
    pub fn is_like(&self, erased: &Self) -> bool {
        let fits = |(own, other): (&Parameter, &Parameter)| own.ty == other.ty || other.ty == "Object";
        (&self.class, &self.name, self.parameters.len()) == (&erased.class, &erased.name, erased.parameters.len())
            && self.parameters.iter().zip(&erased.parameters).all(fits)
    }

    pub fn keeps_order_in(&self, other: &Self) -> bool {
        places(&self.parameters, &other.parameters).into_iter().eq((0..self.parameters.len()).map(Some))
    }

    fn takes_the_types_of(&self, other: &Self) -> bool {
        let (mut own, mut others) = (self.types(), other.types());
        own.sort_unstable();
        others.sort_unstable();
        own == others
    }
}

impl Expr {
    /// The class and the arguments, if it is a call of a constructor that does not compile.
    pub fn broken_construction(&self) -> Option<(&Type, &[Typed])> {
        match self {
            Self::Unresolved { owner, name, arguments, .. } if name == Method::CONSTRUCTOR => Some((owner, arguments)),
            _ => None,
        }
    }
}

impl Succession {
    /// Of the method that a test calls on a mock of `called.class`, with arguments of those types. `before` and `now`
    /// are the declarations of the files that differ. Nothing, if the earlier ones have no such method.
    pub fn of(called: &Declaration, before: &[Declaration], now: &[Declaration]) -> Option<Self> {
        let of_its_kind = |all: &[Declaration]| -> Vec<_> {
            let is_constructor = |it: &Declaration| it.name == Method::CONSTRUCTOR;
            let is_kin = |it: &&Declaration| {
                if is_constructor(called) {
                    is_constructor(it) && it.class == called.class
                } else {
                    !is_constructor(it)
                }
            };
            all.iter().filter(is_kin).cloned().collect()
        };
        let (before, now) = (of_its_kind(before), of_its_kind(now));
        let is_gone = |old: &Declaration| now.iter().all(|it| !old.is_same_as(it));
        let added: Vec<_> = now.iter().filter(|it| before.iter().all(|old| !old.is_same_as(it))).collect();
        let has_new_overload = |old: &Declaration| added.iter().any(|it| it.class == old.class && it.name == old.name);
        let fitting = |old: &Declaration| {
            old.parameters.iter().zip(&called.parameters).filter(|(it, argument)| it.has_type_of(argument)).count()
        };
        let was = before
            .iter()
            .filter(|old| old.name == called.name && old.parameters.len() == called.parameters.len())
            .filter(|old| old.class == called.class || is_gone(old) || has_new_overload(old))
            .max_by_key(|old| (old.class == called.class, fitting(old), is_gone(old)))?;
        let (stays, mut names, mut is_clear) = (!is_gone(was), vec![was.name.as_str()], true);
        let is_new = |new: &&Declaration| {
            let mut namesakes = before.iter().filter(|old| old.name == new.name);
            new.name != was.name
                && !namesakes.any(|old| {
                    [&was.class, &new.class].contains(&&old.class) && (is_gone(old) || old.has_signature_of(new))
                })
        };
        if !stays && !has_new_overload(was) {
            let is_alike = |it: &Declaration| it.class == was.class && it.takes_the_types_of(was);
            let may_fit = |it: &Declaration| it.parameters.is_empty() == was.parameters.is_empty();
            let is_near = |it: &Declaration| it.class == was.class && may_fit(it);
            let circles: [&dyn Fn(&Declaration) -> bool; 3] = [&is_alike, &is_near, &may_fit];
            for is_within in circles {
                let new: Vec<_> = added.iter().copied().filter(is_new).filter(|it| is_within(it)).collect();
                let is_rival = |old: &&Declaration| {
                    old.class == was.class && is_within(old) && is_gone(old) && !has_new_overload(old)
                };
                if !new.is_empty() {
                    let gone: Vec<_> = before.iter().filter(is_rival).collect();
                    is_clear = gone.len() == 1 || gone.len() == new.len();
                    names.extend(paired(was, &gone, &new));
                    break;
                }
            }
        }
        let is_heir = |it: &&Declaration| names.contains(&it.name.as_str()) && (it.name == was.name || is_new(it));
        let heirs = added.iter().copied().filter(is_heir).cloned().collect();
        Some(Self { was: was.clone(), heirs, is_clear, stays })
    }

    pub fn heir(&self, method: &Method) -> Option<&Declaration> {
        let class = method.owner.simple_name().to_owned();
        let erased = Declaration { class, name: method.name.clone(), parameters: Parameter::all_of(method) };
        let is_only_one = |it: &&Declaration| {
            !method.overloaded
                && (&it.class, &it.name, it.parameters.len()) == (&erased.class, &erased.name, erased.parameters.len())
        };
        self.heirs.iter().find(|it| it.is_like(&erased) || is_only_one(it))
    }

    /// Those of a current method, with their names if any source has them.
    pub fn parameters_of(&self, method: &Method) -> Vec<Parameter> {
        self.heir(method).map_or_else(|| Parameter::all_of(method), |heir| heir.parameters.clone())
    }

    pub fn has_names(&self) -> bool {
        self.was.parameters.iter().all(|it| !it.name.is_empty())
    }

    /// Whether calls of it still compile, though their arguments now mean other parameters.
    pub fn is_reordered(&self) -> bool {
        !self.stays && self.heirs.iter().any(|it| it.class == self.was.class && it.has_signature_of(&self.was))
    }
}

/// Methods that were renamed together are told apart as parameters are: by their names, or else by their order.
fn paired<'d>(was: &Declaration, gone: &[&Declaration], new: &[&'d Declaration]) -> Vec<&'d str> {
    let named = |all: &[&Declaration]| -> Vec<_> {
        all.iter().map(|it| Parameter { name: it.name.clone(), ty: String::new() }).collect()
    };
    let place = gone.iter().position(|it| *it == was).and_then(|at| places(&named(gone), &named(new))[at]);
    match place.filter(|_| gone.len() == new.len()) {
        Some(place) => vec![&new[place].name],
        None => new.iter().map(|it| it.name.as_str()).collect(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parameters(list: &str) -> Vec<Parameter> {
        let parameter = |text: &str| {
            let (ty, name) = text.trim().split_once(' ').unwrap_or((text.trim(), ""));
            Parameter { name: name.to_owned(), ty: ty.to_owned() }
        };
        list.split_terminator(',').map(parameter).collect()
    }

    fn declarations(list: &str) -> Vec<Declaration> {
        let declaration = |text: &str| {
            let (name, rest) = text.trim().trim_end_matches(')').split_once('(').unwrap();
            Declaration { class: "Dock".to_owned(), name: name.to_owned(), parameters: parameters(rest) }
        };
        list.split(';').map(declaration).collect()
    }

    /// Of the first earlier method.
    fn succession(before: &str, now: &str) -> Succession {
        let before = declarations(before);
        Succession::of(&before[0], &before, &declarations(now)).unwrap()
    }

    fn heirs(before: &str, now: &str) -> Vec<String> {
        succession(before, now).heirs.into_iter().map(|it| it.name).collect()
    }

    #[test]
    fn a_parameter_goes_by_its_name_then_by_a_like_name_then_by_its_type_and_order() {
        let placed = |new: &str| places(&parameters("String fromPier, String toPier, int tons"), &parameters(new));
        assert_eq!(placed("long tons, String toPier, String fromPier"), [Some(2), Some(1), Some(0)]);
        assert_eq!(placed("String toPierId, String fromPierId, int load"), [Some(1), Some(0), Some(2)]);
        assert_eq!(placed("String origin, boolean fast, String goal, int load"), [Some(0), Some(2), Some(3)]);
        assert_eq!(placed("String toPier, int tons"), [None, Some(0), Some(1)]);
        assert_eq!(placed("Pier origin, Pier goal, int tons"), [Some(0), Some(1), Some(2)]);
    }

    #[test]
    fn a_method_that_was_there_before_is_no_heir_even_with_other_parameters() {
        let before = "load(String crate); loadCold(String crate)";
        assert_eq!(heirs(before, "stow(String crate); loadCold(String box)"), ["stow"]);
        assert_eq!(heirs(before, "loadCold(String crate, int degrees)"), [""; 0]);
    }

    #[test]
    fn methods_that_are_renamed_together_keep_apart() {
        assert_eq!(heirs("raise(int m); lower(int m)", "up(int m); down(int m)"), ["up"]);
        assert_eq!(heirs("getBow(); getStern()", "sternOf(); bowOf()"), ["bowOf"]);
        assert!(!succession("raise(int m); lower(int m)", "shift(int m)").is_clear);
    }

    #[test]
    fn a_method_that_gains_a_parameter_does_not_give_way_to_a_new_one() {
        assert_eq!(heirs("load(String crate)", "weigh(String crate); load(String crate, int deck)"), ["load"]);
    }

    #[test]
    fn an_overload_and_another_order_are_told_from_another_name_of_a_parameter() {
        let was = "tow(String tug, String barge)";
        let overloaded = succession(was, "tow(String tug, String barge); tow(String tug)");
        assert!(overloaded.stays && overloaded.heirs.len() == 1);
        assert!(succession(was, "tow(String barge, String tug)").is_reordered());
        assert!(!succession(was, "tow(String boat, String load)").is_reordered());
    }
}
