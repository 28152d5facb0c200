//! The calls of production code that go past the test's mocks.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::{Method, OriginId, Place, SiteId, Type, Value};

/// A call of a static method or a constructor, or on an object that one of those gave the code.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct DirectCall {
    pub method: Arc<Method>,
    /// The static method or the constructor: `method` itself, or the one that gave its receiver.
    pub source: Arc<Method>,
    /// The last site before the code first used the source's class.
    pub site: SiteId,
    pub place: Place,
    /// It did not throw, and was not stopped.
    pub has_returned: bool,
    /// Only a null, a literal, an enum's constant or a value class of the JDK.
    #[serde(default)]
    pub returned: Option<Value>,
    /// A mock's answer has a part in one of its arguments.
    pub depends_on_mocks: bool,
}

impl DirectCall {
    pub fn is_static(&self) -> bool {
        self.method == self.source && !self.is_of_a_new_object()
    }

    pub fn is_of_a_new_object(&self) -> bool {
        self.source.name == Method::CONSTRUCTOR
    }
}

/// A text from a mock, of which a factory or a constructor was to make an object.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Parse {
    pub text: OriginId,
    pub result: Type,
    pub is_accepted: bool,
}
