//! What a file shows of how things are arranged: the defaults of its settings, and its helpers that fill a context.

use stub::Type;
use tree_sitter::Node;

use crate::method::{annotations, has_modifier};
use crate::syntax::Syntax;
use crate::{File, Helper, Role};

/// The marks by which Spring, Micronaut and MicroProfile inject a setting.
const SETTINGS: [&str; 3] = ["Value", "ConfigProperty", "Property"];
/// The types that any file can name as a helper's file does.
const PLAIN_TYPES: [&str; 7] = ["String", "int", "long", "boolean", "Integer", "Long", "Boolean"];

impl File {
    /// Whether a field, or a constructor's parameter of that name, is a setting; and if so, its default if it has one.
    pub fn setting(&self, name: &str) -> Option<Option<String>> {
        let source = self.text();
        let is_it = |it: &Node| {
            matches!(it.kind(), "field_declaration" | "formal_parameter")
                && it.field("declarator").unwrap_or(*it).name(source) == name
                && annotations(*it, source).iter().any(|mark| SETTINGS.contains(mark))
        };
        let marks = self.root().descendants().into_iter().find(is_it)?.named_child(0)?;
        let texts = marks.descendants().into_iter().filter(|it| it.kind() == "string_literal");
        Some(texts.filter_map(|it| default_in(it, source)).find(|it| !it.contains(['\\', '{'])).map(str::to_owned))
    }

    /// The shortest helper that names the holder and calls that setter. One that is for `another_file` must be static.
    pub fn helper_that_sets(&self, holder: &Type, setter: &str, another_file: bool) -> Option<Helper> {
        let (source, mut methods) = (self.text(), self.methods());
        methods.retain(|it| {
            let is_shared = has_modifier(it.node, "static") && has_modifier(it.node, "public");
            it.role == Role::Helper
                && annotations(it.node, source).is_empty()
                && (is_shared || !another_file)
                && it.body.text(source).contains(holder.simple_name())
                && it.body.descendants().iter().any(|call| call.name(source) == setter)
        });
        methods.sort_by_key(|it| it.range().len());
        methods.into_iter().find_map(|method| {
            let parameter = |it: Node| {
                let ty = it.field("type")?.text(source);
                (!another_file || PLAIN_TYPES.contains(&ty)).then(|| (it.name(source).to_owned(), ty.to_owned()))
            };
            let parameters =
                method.node.field("parameters")?.parts().into_iter().map(parameter).collect::<Option<_>>()?;
            let class = another_file.then(|| Type::class(&self.binary_name(&method)));
            Some(Helper { class, name: method.name, parameters })
        })
    }
}

/// What follows the colon of `"${key:default}"`, or the whole of a `defaultValue`.
fn default_in<'s>(literal: Node, source: &'s str) -> Option<&'s str> {
    let text = literal.text(source).trim_matches('"');
    if literal.parent()?.field("key").is_some_and(|key| key.text(source) == "defaultValue") {
        return Some(text);
    }
    Some(text.strip_prefix("${")?.strip_suffix('}')?.split_once(':')?.1)
}

#[cfg(test)]
mod tests {
    use crate::File;

    #[test]
    fn a_setting_has_the_default_of_its_mark() {
        let file = File::parse(
            r#"class A {
                @Value("${a.url:http://a.test:80}") String url;
                @Value("${a.key}") String key;
                @Value("${a.b:${a.c}}") String nested;
                @ConfigProperty(name = "a.size", defaultValue = "20") int size;
                int plain;
                A(@Value("${a.days:7}") int days) {}
            }"#,
        )
        .unwrap();
        let default = |text: &str| Some(Some(text.to_owned()));
        let found = ["url", "key", "nested", "size", "plain", "days"].map(|name| file.setting(name));
        assert_eq!(found, [default("http://a.test:80"), Some(None), Some(None), default("20"), None, default("7")]);
    }
}
