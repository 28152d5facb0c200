//! The habits of a file, by majority.

use std::collections::HashMap;

use crate::method::has_modifier;
use crate::splices::indentation;
use crate::stub_syntax::{Form, stubs_in};
use crate::syntax::Syntax;
use crate::{File, Method};

pub(super) struct Style {
    pub form: Form,
    /// The form in which the file stubs each method name.
    pub forms: HashMap<String, Form>,
    /// `Mockito.when` rather than `when`.
    pub qualified: bool,
    /// `this.mock` rather than `mock`.
    pub this: bool,
    pub final_locals: bool,
    pub var_locals: bool,
    /// `Lists.newArrayList` for lists.
    pub guava_lists: bool,
    /// `Arrays.asList` even where `List.of` is to be had.
    pub classic_lists: bool,
    pub indent: String,
    pub continuation: String,
    pub width: usize,
    /// It has the indentation and the width of google-java-format.
    pub is_google: bool,
}

impl Style {
    pub fn of(file: &File, host: &Method) -> Self {
        let source = file.text();
        let nodes = file.root().descendants();
        let stubs = stubs_in(file.root(), source);
        let count = |text: &str| source.matches(text).count();
        let mostly = |flags: Vec<bool>| 2 * flags.iter().filter(|flag| **flag).count() > flags.len();

        let returning: Vec<_> = stubs
            .iter()
            .filter(|it| it.reactions.iter().all(|(verb, _)| *verb == crate::stub_syntax::Verb::Return))
            .collect();
        let bdd = if stubs.is_empty() {
            count("BDDMockito") > 0
        } else {
            mostly(stubs.iter().map(|it| it.form.is_bdd()).collect())
        };
        let form = Form::of(bdd, mostly(returning.iter().map(|it| it.form.reacts_first()).collect()));
        let calls = |names: &[&str]| -> Vec<bool> {
            let named =
                nodes.iter().filter(|node| node.kind() == "method_invocation" && names.contains(&node.name(source)));
            let receivers = named.map(|call| call.field("object").map(|object| object.text(source)));
            receivers.filter(|it| it.is_none_or(|name| name.ends_with("Mockito"))).map(|it| it.is_some()).collect()
        };
        let stubbing = calls(&["when", "given", "doReturn", "doThrow"]);
        let locals: Vec<_> = nodes.iter().filter(|node| node.kind() == "local_variable_declaration").collect();
        let mocks: Vec<_> =
            stubs.iter().filter_map(|stub| stub.mock).map(|mock| mock.text(source).starts_with("this.")).collect();

        let outer = indentation(source, host.range().start);
        let inner = host.body.parts().first().map_or("", |first| indentation(source, first.start_byte()));
        let indent = inner.strip_prefix(outer).filter(|unit| !unit.is_empty());
        let indent = indent
            .unwrap_or(if outer.is_empty() { "    " } else { &outer[..outer.len() / host.selves.len()] })
            .to_owned();
        let mut widths: Vec<_> =
            source.lines().filter(|line| !line.starts_with("import")).map(|line| line.chars().count()).collect();
        widths.sort_unstable();
        let continuation = continuation(source).unwrap_or_else(|| indent.repeat(2));
        let width = if widths.iter().rev().nth(1).is_some_and(|width| *width > 100) { 120 } else { 100 };
        Self {
            is_google: (indent.as_str(), continuation.len(), width) == ("  ", 4, 100),
            form,
            forms: returning.iter().rev().map(|stub| (stub.name(source).to_owned(), stub.form)).collect(),
            qualified: mostly(if stubbing.is_empty() { calls(&["mock", "verify", "spy"]) } else { stubbing }),
            this: if mocks.is_empty() {
                3 * host.body.text(source).matches("this.").count() > host.body.parts().len()
            } else {
                mostly(mocks)
            },
            final_locals: mostly(locals.iter().map(|local| has_modifier(**local, "final")).collect()),
            var_locals: mostly(
                locals.iter().map(|it| it.field("type").is_some_and(|ty| ty.text(source) == "var")).collect(),
            ),
            guava_lists: count("com.google.common.collect.Lists;") > 0
                && count("Lists.newArrayList(") > count("List.of(") + count("asList("),
            classic_lists: count("asList(") + count("singletonList(") > count("List.of("),
            continuation,
            indent,
            width,
        }
    }
}

/// How much deeper than the line above a line that starts with a dot most often stands.
fn continuation(source: &str) -> Option<String> {
    let depth = |line: &str| line.len() - line.trim_start().len();
    let mut counts = std::collections::BTreeMap::new();
    for (above, line) in source.lines().zip(source.lines().skip(1)) {
        if line.trim_start().starts_with('.') && (1..=8).contains(&depth(line).saturating_sub(depth(above))) {
            *counts.entry(line.get(depth(above)..depth(line))?).or_insert(0) += 1;
        }
    }
    counts.into_iter().max_by_key(|(_, count)| *count).map(|(text, _)| text.to_owned())
}
