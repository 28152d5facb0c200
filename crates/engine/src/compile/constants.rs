//! The constants that the class under test uses. Javac inlines strings and numbers, so a run shows only their values.

use std::collections::BTreeSet;

use source::File;

use crate::compile::sources::{Sources, type_name};

/// Their qualified names. The class under test is the one that the test's file is named after, or that Mockito or Spring
/// constructs for it.
pub(crate) fn used_by_subject(sources: &Sources, test: &File) -> BTreeSet<String> {
    let name = type_name(&sources.request.file);
    let stem = name.trim_start_matches("Test").trim_end_matches("Tests").trim_end_matches("Test");
    let is_class = |class: &str| sources.production_class(class).is_some();
    let classes = [stem, &format!("{stem}Impl")]
        .into_iter()
        .chain(test.constructed_classes())
        .map(|name| test.qualified(name, &is_class))
        .collect::<BTreeSet<_>>();
    let used_by = |class: &String| {
        let text = sources.text(&sources.production_class(class)?);
        Some(File::parse(&text).ok()?.constants_used(class, &is_class))
    };
    classes.iter().filter_map(used_by).flatten().collect()
}
