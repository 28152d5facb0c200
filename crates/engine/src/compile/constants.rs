//! The string constants that the class under test uses. Javac inlines them, so a run shows only their values.

use std::collections::{BTreeSet, HashSet};

use source::File;
use stub::{Expr, Literal, Receiver, Type, Typed};

use crate::compile::sources::{Sources, type_name, words};

/// A shorter string is too often equal by chance.
const SHORTEST: usize = 5;

/// The class under test is the one that the test's file is named after, or that Mockito or Spring constructs for it.
pub(crate) fn used_by_subject(sources: &Sources, test: &File) -> Vec<Typed> {
    let name = type_name(&sources.request.file);
    let stem = name.trim_start_matches("Test").trim_end_matches("Tests").trim_end_matches("Test");
    let is_class = |class: &str| sources.production_class(class).is_some();
    let names = [stem, &format!("{stem}Impl")]
        .into_iter()
        .chain(test.constructed_classes())
        .map(|name| test.qualified(name, &is_class))
        .collect::<BTreeSet<_>>();
    names.into_iter().filter_map(|class| used_by(sources, class)).flatten().collect()
}

fn used_by(sources: &Sources, class: String) -> Option<Vec<Typed>> {
    let text = sources.text(&sources.production_class(&class)?);
    let is_upper_case = |word: &&str| word.starts_with(char::is_uppercase) && !word.contains(char::is_lowercase);
    let mentioned: HashSet<_> = words(&text).filter(is_upper_case).collect();
    let mut found = Vec::new();
    for holder in File::parse(&text).ok()?.imported_classes().into_iter().chain([class]).collect::<BTreeSet<_>>() {
        let text = sources.production_class(&holder).map(|path| sources.text(&path));
        let text = text.filter(|text| words(text).any(|word| mentioned.contains(word)));
        let Some(file) = text.and_then(|text| File::parse(&text).ok()) else { continue };
        let used = file
            .string_constants()
            .into_iter()
            .filter(|(name, value)| mentioned.contains(name) && value.len() >= SHORTEST);
        found.extend(used.map(|(name, value)| Typed {
            ty: Type::string(),
            expr: Expr::Field { receiver: Receiver::Static(Type::class(&holder)), name: name.to_owned() },
            constant: Some(Literal::String(value.to_owned())),
        }));
    }
    Some(found)
}
