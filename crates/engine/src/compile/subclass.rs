//! The tests of an abstract class run through a concrete class that inherits them.

use source::File;

use crate::compile::sources::{Sources, type_name};

/// The binary name of the first such class that the build has compiled, if the request's file has tests that need one.
pub(crate) fn runner_of(sources: &Sources) -> Option<String> {
    let request = sources.request;
    let own = request.text.contains("abstract").then(|| File::parse(&request.text).ok())??;
    own.methods().iter().find(|it| it.is_test() && it.in_abstract_class)?;
    let mut parents = vec![type_name(&request.file)];
    for path in sources.tests_naming(&[&request.file]) {
        let (Ok(file), name) = (File::parse(&sources.text(&path)), type_name(&path)) else { continue };
        match file.superclass_of(&name).filter(|(parent, _)| parents.iter().any(|it| it == parent)) {
            Some((_, true)) => parents.push(name),
            Some(_) if sources.built_class(&path).is_some() => return Some(file.in_package(&name)),
            _ => {}
        }
    }
    None
}
