//! What a type offers to a test: its methods, constructors and constants.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::{Type, Typed};

/// A method or a constructor. Two are equal when one would override the other.
#[derive(Clone, Debug, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Method {
    pub owner: Type,
    pub name: String,
    /// The parameter types by which the JVM finds it.
    pub erased: Vec<Type>,
    /// The parameter types at the place of use, with generics resolved.
    pub parameters: Vec<Type>,
    /// Empty unless the class file has them.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub parameter_names: Vec<String>,
    pub returns: Type,
    /// The checked exceptions that it declares.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub throws: Vec<Type>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub varargs: bool,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub is_abstract: bool,
    /// Another method has its name and its number of parameters.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub overloaded: bool,
}

impl Method {
    pub const CONSTRUCTOR: &str = "<init>";

    /// A method that is not generic, and declares no exception.
    pub fn new(owner: Type, name: &str, parameters: Vec<Type>, returns: Type) -> Self {
        let (name, erased) = (name.to_owned(), parameters.iter().map(Type::erased).collect());
        Self {
            owner,
            name,
            erased,
            parameters,
            parameter_names: Vec::new(),
            returns,
            throws: Vec::new(),
            varargs: false,
            is_abstract: true,
            overloaded: false,
        }
    }

    pub fn property(&self) -> String {
        Self::property_of(&self.name)
    }

    /// The property that an accessor names: `id` for `getId`, `setId`, `withId` and `id`.
    pub fn property_of(name: &str) -> String {
        let stem = ["get", "set", "is", "with", "add"]
            .iter()
            .find_map(|prefix| name.strip_prefix(prefix).filter(|rest| rest.starts_with(char::is_uppercase)));
        let mut letters = stem.unwrap_or(name).chars();
        letters.next().into_iter().flat_map(char::to_lowercase).chain(letters).collect()
    }

    /// Whether, as a helper of a test class, it is named and typed like one that reads the resource of a given name.
    pub fn reads_a_fixture(&self) -> bool {
        let name = self.name.to_lowercase();
        ["fixture", "resource", "file", "load", "read"].iter().any(|word| name.contains(word))
            && (1..=2).contains(&self.parameters.len())
            && self.parameters[0].is_string()
    }

    /// The type of the argument at `index`, of a call that lists its variable arguments one by one if `spread`.
    pub fn parameter(&self, index: usize, spread: bool) -> Type {
        match self.parameters.last() {
            Some(Type::Array(element)) if spread && index + 1 >= self.parameters.len() => element.bound(),
            _ => self.parameters.get(index).map_or_else(Type::object, Type::bound),
        }
    }
}

impl PartialEq for Method {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name && self.erased == other.erased
    }
}

impl Hash for Method {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.name, &self.erased).hash(state);
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Kind {
    Class,
    Abstract,
    Interface,
    Enum,
    /// It is missing, or the test may not name it.
    #[default]
    Hidden,
}

/// What the test can do with a type. Members that the test may not use are left out.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct TypeInfo {
    pub kind: Kind,
    /// The type itself and all above it.
    pub supertypes: Vec<Type>,
    /// Concrete subtypes in its own package.
    pub subtypes: Vec<Type>,
    pub constructors: Vec<Arc<Method>>,
    pub methods: Vec<Arc<Method>>,
    pub statics: Vec<Arc<Method>>,
    /// It has type parameters.
    pub is_generic: bool,
    /// It, or a class above it other than `Object`, declares `equals`.
    pub has_equals: bool,
    /// The names of its instance fields, in the order of their declaration.
    pub fields: Vec<String>,
    /// The fields that a serialiser binds, with the inherited ones.
    pub state: Vec<(String, Type)>,
    /// Its static fields that hold an instance of it.
    pub constants: Vec<Typed>,
}
