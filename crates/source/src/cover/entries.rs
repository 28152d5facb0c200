//! The methods of a production class that a test can call.

use std::collections::BTreeSet;
use std::ops::Range;

use stub::Parameter;
use tree_sitter::Node;

use super::titles::pascal;
use crate::audit::is_accessor;
use crate::declarations::parameters;
use crate::method::{annotations, has_modifier};
use crate::syntax::Syntax;
use crate::{File, Method};

/// A test of one of these would be of the container, of wording, or of a number that means nothing.
const UNTESTED: [&str; 3] = ["main", "toString", "hashCode"];

#[derive(Clone)]
pub struct Entry {
    pub name: String,
    /// As the names of its tests call it, so with a type that tells it from its overloads.
    pub title: String,
    pub parameters: Vec<Parameter>,
    pub is_static: bool,
    /// Its own text first, then that of the private methods which it leads to.
    pub reach: Vec<Range<usize>>,
    is_worth_a_test: bool,
}

impl Entry {
    pub(super) fn runs(&self, offset: usize) -> bool {
        self.reach.iter().any(|it| it.contains(&offset))
    }
}

impl File {
    /// Those of the top-level class of that name, without its accessors.
    pub fn entries(&self, class: &str) -> Vec<Entry> {
        self.callable(class).into_iter().filter(|it| it.is_worth_a_test).collect()
    }

    pub(super) fn callable(&self, class: &str) -> Vec<Entry> {
        let (source, mut methods) = (self.text(), self.methods());
        methods.retain(|it| it.class.split('$').next() == Some(class));
        let is_inner = |it: &Method| has_modifier(it.node, "private") || it.class != class;
        let entry = |method: &Method| {
            let (mut reached, mut done) = (vec![method], 0);
            while let Some(caller) = reached.get(done) {
                let names: Vec<_> =
                    caller.body.descendants().into_iter().filter(|it| it.kind() == "identifier").collect();
                let callees =
                    methods.iter().filter(|it| is_inner(it) && names.iter().any(|name| name.text(source) == it.name));
                let new: Vec<_> = callees.filter(|it| reached.iter().all(|known| known.node != it.node)).collect();
                reached.extend(new);
                done += 1;
            }
            let only_wires = annotations(method.node, source).contains(&"Bean") && method.body.parts().len() == 1;
            let is_untested =
                only_wires || is_accessor(method.node, source) || UNTESTED.contains(&method.name.as_str());
            let own = parameters(method.node, source);
            let overloads =
                methods.iter().filter(|it| it.name == method.name && it.node != method.node && !is_inner(it));
            let overloads: Vec<_> = overloads.map(|it| parameters(it.node, source)).collect();
            Entry {
                title: title(&method.name, &own, &overloads),
                is_worth_a_test: !is_untested,
                name: method.name.clone(),
                parameters: own,
                is_static: has_modifier(method.node, "static"),
                reach: reached.iter().map(|it| it.range()).collect(),
            }
        };
        methods.iter().filter(|it| !is_inner(it)).map(entry).collect()
    }

    /// The signs that it has as characters, or as texts that it passes to a method.
    pub fn separators(&self) -> Vec<char> {
        let is_passed = |it: &Node| it.parent().is_some_and(|it| it.kind() == "argument_list");
        let is_a_literal =
            |it: &Node| it.kind() == "character_literal" || it.kind() == "string_literal" && is_passed(it);
        let sign = |it: Node| match it.text(self.text()).as_bytes() {
            [_, sign, _] => Some(char::from(*sign)).filter(|it| !it.is_alphanumeric()),
            _ => None,
        };
        BTreeSet::from_iter(self.root().descendants().into_iter().filter(is_a_literal).filter_map(sign))
            .into_iter()
            .collect()
    }

    /// The comment before its package, such as a licence, with the space after it.
    pub fn header(&self) -> &str {
        let package = self.root().parts().into_iter().find(|it| it.kind() == "package_declaration");
        &self.text()[..package.map_or(0, |it| it.start_byte())]
    }
}

/// With the first type of a parameter that no overload has in that place, if there are overloads.
fn title(name: &str, own: &[Parameter], overloads: &[Vec<Parameter>]) -> String {
    let is_shared = |at: usize| overloads.iter().filter_map(|it| it.get(at)).any(|it| it.ty == own[at].ty);
    match (0..own.len()).find(|at| !overloads.is_empty() && !is_shared(*at)) {
        Some(at) => format!("{name}With{}", pascal(&own[at].ty)),
        None => name.to_owned(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn private_code_belongs_to_the_methods_that_lead_to_it() {
        let text =
            "class A { int n; int n() { return n; } void sell() { all.forEach(this::wrap); } void rest() { log(); }
            private void wrap(int it) { tie(); } private void tie() { sell(); } }";
        let entries = File::parse(text).unwrap().entries("A");
        let reached: Vec<_> = entries.iter().map(|it| (it.name.as_str(), it.reach.len())).collect();
        assert_eq!(reached, [("sell", 3), ("rest", 1)]);
    }
}
