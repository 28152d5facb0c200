//! Removes the locals and imports that an edit left without a use. Those that had none before are the user's business.

use std::collections::HashSet;
use std::ops::Range;

use crate::File;
use crate::splices::Splices;
use crate::stub_code::StubCode;
use crate::syntax::Syntax;

pub(crate) fn removed(original: &File, mut edited: String) -> String {
    loop {
        let Ok(file) = original.updated(&edited) else { return edited };
        let mut splices = Splices::default();
        remove_locals(original, &file, &mut splices);
        if splices.is_empty() {
            remove_imports(original, &file, &mut splices);
            return splices.apply(&edited);
        }
        edited = splices.apply(&edited);
    }
}

pub(crate) fn imports_removed(original: &File, edited: String) -> String {
    let (Ok(file), mut splices) = (original.updated(&edited), Splices::default()) else { return edited };
    remove_imports(original, &file, &mut splices);
    splices.apply(&edited)
}

fn remove_locals(original: &File, file: &File, splices: &mut Splices) {
    for (before, after) in original.methods().iter().zip(file.methods()) {
        if before.body.text(original.text()) == after.body.text(file.text()) {
            continue;
        }
        let old = StubCode::of(before.body, original.text());
        let fed: HashSet<_> = old.feeding(true).iter().map(|local| local.name.text(original.text())).collect();
        for local in StubCode::of(after.body, file.text()).locals {
            if local.reads.is_empty() && local.stands_alone() && fed.contains(local.name.text(file.text())) {
                local.statements().for_each(|statement| splices.remove(file.text(), statement.byte_range()));
            }
        }
    }
}

fn remove_imports(original: &File, file: &File, splices: &mut Splices) {
    for (old, new) in original.units().iter().zip(&file.units()) {
        let (before, after) = (words(original, old), words(file, new));
        let is_orphan = |member: &str| before.contains(member) && !after.contains(member);
        for import in file.imports_in(new).iter().filter(|import| is_orphan(&import.member)) {
            splices.remove(file.text(), import.node.byte_range());
        }
    }
}

/// The words below a unit's imports, those of comments too, since Javadoc may need an import.
fn words<'t>(file: &'t File, unit: &Range<usize>) -> HashSet<&'t str> {
    let start = file.imports_in(unit).last().map_or(unit.start, |import| import.node.end_byte());
    file.text()[start..unit.end]
        .split(|letter: char| !letter.is_alphanumeric() && letter != '_' && letter != '$')
        .collect()
}
