//! What a production class wants to be given, as its constructor or its fields declare it.

use stub::Type;
use tree_sitter::Node;

use crate::File;
use crate::method::{CLASSES, annotations, has_modifier};
use crate::syntax::Syntax;

const INJECTED: [&str; 3] = ["Autowired", "Inject", "Resource"];
/// The classes of `java.lang` that a declaration is likely to name.
const BUILT_IN: [&str; 9] =
    ["String", "Object", "Integer", "Long", "Double", "Boolean", "Class", "Runnable", "Iterable"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dependency {
    pub name: String,
    /// Nothing for a value, such as a number, a string or a list, which nobody would mock.
    pub ty: Option<Type>,
}

#[derive(Debug, Default)]
pub struct Dependencies {
    /// The parameters of its longest constructor or, if Lombok writes that, its final fields without a value.
    pub arguments: Vec<Dependency>,
    /// The fields that are marked for injection.
    pub fields: Vec<Dependency>,
    /// The other fields that get no value when an object is made.
    pub unset: Vec<Dependency>,
    /// The fields that then get a new object, each with that object's class.
    pub made: Vec<Dependency>,
    /// Its constructors do no more than to store their arguments.
    pub only_stores: bool,
    /// One of them calls a method of an argument.
    pub asks_an_argument: bool,
}

impl File {
    /// `is_class` tells whether the project has a class of a qualified name, for the names that no import gives.
    pub fn dependencies<'t>(&'t self, class: &str, is_class: &dyn Fn(&str) -> bool) -> Dependencies {
        let source = self.text();
        let declaration =
            self.root().parts().into_iter().find(|it| CLASSES.contains(&it.kind()) && it.name(source) == class);
        let Some(declaration) = declaration else { return Dependencies::default() };
        let members = declaration.field("body").map(Syntax::parts).unwrap_or_default();
        let dependency = |declared: &Node| {
            let ty = declared.field("type").and_then(|ty| self.resolved(ty, class, &members, is_class));
            let name = declared.field("declarator").unwrap_or(*declared).name(source).to_owned();
            Dependency { name, ty: ty.filter(is_collaborator) }
        };
        let fields = || members.iter().filter(|it| it.kind() == "field_declaration" && !has_modifier(**it, "static"));
        let constructors = members.iter().filter(|it| it.kind() == "constructor_declaration").chain([&declaration]);
        let longest = constructors.filter_map(|it| it.field("parameters")).map(Syntax::parts).max_by_key(Vec::len);
        let takes_all = annotations(declaration, source).contains(&"AllArgsConstructor");
        let is_required = |field: &&Node| {
            field.field("declarator").is_some_and(|it| it.field("value").is_none())
                && (takes_all || has_modifier(**field, "final"))
        };
        let is_injected = |field: &&Node| annotations(**field, source).iter().any(|mark| INJECTED.contains(mark));
        let bodies =
            members.iter().filter(|it| it.kind() == "constructor_declaration").filter_map(|it| it.field("body"));
        let statements: Vec<_> = bodies.flat_map(Syntax::parts).map(|it| it.named_child(0).unwrap_or(it)).collect();
        let value_of = |field: &Node<'t>| {
            let declarator = field.field("declarator")?;
            let assigns_it = |it: &&Node| {
                it.field("left")
                    .is_some_and(|it| it.text(source).trim_start_matches("this.") == declarator.name(source))
            };
            declarator.field("value").or_else(|| statements.iter().find(assigns_it)?.field("right"))
        };
        let made = |field: &Node<'t>| {
            let creation = value_of(field).filter(|it| it.kind() == "object_creation_expression")?;
            Some(Dependency { ty: dependency(&creation).ty, ..dependency(field) })
        };
        let is_unset = |field: &&Node<'t>| value_of(field).is_none() && !is_required(field) && !is_injected(field);
        let names: Vec<_> = longest.iter().flatten().map(|it| it.name(source)).collect();
        let asks = |it: &Node| {
            it.kind() == "method_invocation" && it.field("object").is_some_and(|it| names.contains(&it.text(source)))
        };
        Dependencies {
            asks_an_argument: statements.iter().flat_map(|it| it.descendants()).any(|it| asks(&it)),
            unset: fields().filter(is_unset).map(dependency).collect(),
            made: fields().filter_map(made).collect(),
            only_stores: statements.iter().all(|it| it.field("right").is_some_and(|it| it.kind() == "identifier")),
            arguments: longest
                .unwrap_or_else(|| fields().filter(is_required).copied().collect())
                .iter()
                .map(dependency)
                .collect(),
            fields: fields().filter(is_injected).map(dependency).collect(),
        }
    }

    /// Each call without arguments of another class's static method: the class, the method's name and the offset.
    pub fn static_getters(&self, is_class: &dyn Fn(&str) -> bool) -> Vec<(Type, &str, usize)> {
        let source = self.text();
        let calls = self.root().descendants().into_iter().filter(|it| it.kind() == "method_invocation");
        let getter = |call: Node| {
            let class = call.field("object").filter(|it| it.kind() == "identifier")?.text(source);
            let is_a_class = class.starts_with(char::is_uppercase) && class.contains(char::is_lowercase);
            is_a_class.then(|| (Type::class(&self.qualified(class, is_class)), call.name(source), call.start_byte()))
        };
        calls.filter(|it| it.arguments().is_empty()).filter_map(getter).collect()
    }

    fn resolved(&self, ty: Node, class: &str, members: &[Node], is_class: &dyn Fn(&str) -> bool) -> Option<Type> {
        let (source, parts) = (self.text(), ty.parts());
        let resolve = |ty: Node| self.resolved(ty, class, members, is_class);
        let name = ty.text(source);
        match ty.kind() {
            "generic_type" => {
                let arguments = parts.get(1)?.parts().into_iter().map(|it| resolve(it).unwrap_or(Type::Wildcard(None)));
                Some(Type::Class(resolve(parts[0])?.name().into(), arguments.collect()))
            }
            "scoped_type_identifier" if name.starts_with(char::is_lowercase) => Some(Type::class(name)),
            "scoped_type_identifier" => {
                Some(Type::class(&format!("{}${}", resolve(parts[0])?.name(), parts.last()?.text(source))))
            }
            "type_identifier" if members.iter().any(|it| CLASSES.contains(&it.kind()) && it.name(source) == name) => {
                Some(Type::class(&format!("{}${name}", self.qualified(class, is_class))))
            }
            "type_identifier" => Some(Type::class(&self.qualified(name, is_class))),
            _ => None,
        }
    }

    /// The qualified name for which a simple name stands in this file.
    pub fn qualified(&self, name: &str, is_class: &dyn Fn(&str) -> bool) -> String {
        let imports: Vec<_> = self.imports().into_iter().filter(|import| !import.is_static).collect();
        let within = |owner: &str| if owner.is_empty() { name.to_owned() } else { format!("{owner}.{name}") };
        if let Some(exact) = imports.iter().find(|import| import.member == name) {
            return within(&exact.owner);
        }
        let own = within(&self.package());
        let wildcards: Vec<_> = imports.iter().filter(|it| it.member == "*").map(|it| within(&it.owner)).collect();
        let built_in = BUILT_IN.contains(&name).then(|| within("java.lang"));
        let known = [&own].into_iter().chain(&wildcards).find(|candidate| is_class(candidate)).cloned();
        known.or(built_in).or(wildcards.into_iter().next()).unwrap_or(own)
    }
}

fn is_collaborator(ty: &Type) -> bool {
    let is_value = ["java.lang.", "java.math."].iter().any(|package| ty.name().starts_with(package))
        || ty.is("java.util.Map")
        || ty.is("java.time.Duration");
    !is_value && stub::Container::of(ty).is_none()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn listed(members: &str) -> String {
        let text = format!("package a; import b.Mailer; import c.*; class Till {{ {members} }}");
        let found = File::parse(&text).unwrap().dependencies("Till", &|name| ["a.Till", "a.Scale"].contains(&name));
        let shown = |it: &Dependency| format!("{}:{}", it.name, it.ty.as_ref().map_or("-", Type::name));
        found.arguments.iter().chain(&found.fields).map(shown).collect::<Vec<_>>().join(" ")
    }

    #[test]
    fn the_longest_constructor_names_them() {
        let members = "interface Key {} Till(int n) {} Till(Mailer m, Scale s, Bank<String> b, Key k, String t) {}";
        assert_eq!(listed(members), "m:b.Mailer s:a.Scale b:c.Bank k:a.Till$Key t:-");
    }

    #[test]
    fn without_a_constructor_the_final_and_the_injected_fields_do() {
        let members =
            "static final Scale S = null; final Mailer m; final Scale own = null; @Autowired Scale s; Scale x;";
        assert_eq!(listed(members), "m:b.Mailer s:a.Scale");
    }
}
