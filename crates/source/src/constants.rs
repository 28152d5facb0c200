//! The constants that a file uses.

use std::collections::BTreeSet;

use tree_sitter::Node;

use crate::File;
use crate::syntax::Syntax;

impl File {
    /// The qualified names of the fields that its upper-case names may stand for. Only a compiler knows which of them exist.
    pub fn constants_used(&self, own_class: &str, is_class: &dyn Fn(&str) -> bool) -> BTreeSet<String> {
        let source = self.text();
        let imports: Vec<_> = self.imports().into_iter().filter(|import| import.is_static).collect();
        let is_upper_case = |name: &str| name.starts_with(char::is_uppercase) && !name.contains(char::is_lowercase);
        let mut names = BTreeSet::new();
        for node in self.root().descendants().into_iter().filter(|it| it.kind() == "identifier") {
            let name = node.text(source);
            let is_its_field = |access: &Node| access.kind() == "field_access" && access.field("field") == Some(node);
            match node.parent().filter(is_its_field).map(|access| access.text(source)) {
                _ if !is_upper_case(name) => {}
                Some(path) => {
                    let path: String = path.split_whitespace().collect();
                    let Some((first, rest)) = path.split_once('.') else { continue };
                    let is_package = first.starts_with(char::is_lowercase);
                    names.insert(if is_package { path } else { format!("{}.{rest}", self.qualified(first, is_class)) });
                }
                None => {
                    let owners = imports.iter().filter(|it| [name, "*"].contains(&&*it.member)).map(|it| &*it.owner);
                    names.extend(owners.chain([own_class]).map(|owner| format!("{owner}.{name}")));
                }
            }
        }
        names
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_constant_is_qualified_by_its_import_its_package_or_its_own_class() {
        let text = "package a; import b.Headers; import static c.Units.KILO;
            class Till { Object[] all = {Headers.Cache.AGE, Keys.TOTAL, d.Codes.PAID, KILO, Headers.size}; }";
        let used = File::parse(text).unwrap().constants_used("a.Till", &|name| name == "a.Keys");
        let expected = ["a.Keys.TOTAL", "a.Till.KILO", "b.Headers.Cache.AGE", "c.Units.KILO", "d.Codes.PAID"];
        assert_eq!(used, expected.map(String::from).into());
    }
}
