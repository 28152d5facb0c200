//! How the file can name a type or a static member, and the imports that this adds.

use std::collections::{BTreeSet, HashSet};
use std::ops::Range;

use stub::Type;

use super::layout::newline;
use crate::File;
use crate::file::Import;
use crate::method::CLASSES;
use crate::splices::{Splices, line_end, line_start};
use crate::syntax::Syntax;

const OLD_MATCHERS: &str = "org.mockito.Matchers";
/// Each of these classes inherits the static methods of those before it.
const MOCKITO_CLASSES: [&str; 4] =
    ["org.mockito.ArgumentMatchers", OLD_MATCHERS, "org.mockito.Mockito", "org.mockito.BDDMockito"];
/// The module of the JDK's packages, by the first start of their names that fits. Only such a module can be imported on
/// the classpath. Like a wildcard, its import is trusted only until the proof shows that it does not give a name.
const JDK_MODULES: [(&str, &[&str]); 10] = [
    ("java.sql", &["java.sql", "javax.sql"]),
    ("java.net.http", &["java.net.http"]),
    ("java.logging", &["java.util.logging"]),
    ("java.prefs", &["java.util.prefs"]),
    ("java.management", &["java.lang.management", "javax.management"]),
    ("java.naming", &["javax.naming"]),
    ("java.rmi", &["java.rmi"]),
    ("java.xml", &["javax.xml", "org.w3c.dom", "org.xml.sax"]),
    ("java.desktop", &["java.awt", "java.beans", "javax.imageio", "javax.swing"]),
    ("java.base", &["java.", "javax.crypto", "javax.net", "javax.security.auth"]),
];

pub(crate) struct Names<'t> {
    file: &'t File,
    /// The compilation unit in which the names are written.
    unit: Range<usize>,
    package: String,
    imports: Vec<Import<'t>>,
    modules: Vec<&'t str>,
    /// Whether it is static, and what it imports.
    added: BTreeSet<(bool, String)>,
    declared_types: HashSet<&'t str>,
    declared_methods: HashSet<&'t str>,
    identifiers: HashSet<&'t str>,
    trusts_wildcards: bool,
}

impl<'t> Names<'t> {
    pub fn new(file: &'t File, unit: Range<usize>, trusts_wildcards: bool) -> Self {
        let (source, mut nodes) = (file.text(), file.root().walk_until(|node| node.kind() == "import_declaration"));
        nodes.retain(|node| unit.contains(&node.start_byte()));
        let names =
            |test: &dyn Fn(&str) -> bool| nodes.iter().filter(|it| test(it.kind())).map(|it| it.name(source)).collect();
        Self {
            file,
            package: file.package_in(&unit),
            imports: file.imports_in(&unit),
            modules: file.imported_modules(&unit),
            added: BTreeSet::new(),
            declared_types: names(&|kind| CLASSES.contains(&kind)),
            declared_methods: names(&|kind| kind == "method_declaration"),
            identifiers: nodes
                .iter()
                .filter(|it| matches!(it.kind(), "identifier" | "type_identifier"))
                .map(|it| it.text(source))
                .collect(),
            trusts_wildcards,
            unit,
        }
    }

    fn text(&self) -> &'t str {
        &self.file.text()[self.unit.clone()]
    }

    pub fn ty(&mut self, ty: &Type) -> String {
        match ty {
            Type::Class(name, arguments) if !arguments.is_empty() => {
                let arguments: Vec<_> = arguments.iter().map(|argument| self.ty(&argument.boxed())).collect();
                format!("{}<{}>", self.class(name), arguments.join(", "))
            }
            Type::Class(name, _) => self.class(name),
            Type::Array(element) => self.ty(&element.bound()) + "[]",
            Type::Primitive(primitive) => primitive.keyword().to_owned(),
            Type::Wildcard(Some(bound)) => format!("? extends {}", self.ty(bound)),
            Type::Wildcard(None) => "?".to_owned(),
        }
    }

    pub fn class(&mut self, binary: &str) -> String {
        let canonical = binary.replace('$', ".");
        let (owner, simple) = canonical.rsplit_once('.').unwrap_or(("", &canonical));
        let mut exact = self.exact(simple);
        if exact.iter().any(|(_, from)| from == owner) {
            return simple.to_owned();
        }
        if let Some((outer, _)) = binary.rsplit_once('$') {
            let top = outer.split('$').next().unwrap_or(outer).rsplit_once('.').unwrap_or(("", outer));
            let is_own =
                top.0 == self.package && self.declared_types.contains(top.1) && self.declared_types.contains(simple);
            let is_spelled_out = self.text().contains(&canonical[owner.rfind('.').map_or(0, |dot| dot + 1)..]);
            let is_imported = self.trusts_wildcards
                && !is_spelled_out
                && exact.is_empty()
                && !self.declared_types.contains(simple)
                && self.imports.iter().any(|it| it.member == "*" && it.owner == owner);
            return if is_own || is_imported { simple.to_owned() } else { format!("{}.{simple}", self.class(outer)) };
        }
        exact.retain(|(is_static, _)| !is_static);
        let by_wildcard =
            self.imports.iter().any(|it| it.member == "*" && it.owner == owner) || self.imports_module_of(owner);
        if !exact.is_empty() || self.declared_types.contains(simple) && owner != self.package {
            return canonical;
        } else if owner == self.package || owner == "java.lang" || by_wildcard && self.trusts_wildcards {
            return simple.to_owned();
        } else if self.identifiers.contains(simple) && !by_wildcard && !self.text().contains(&canonical) {
            return canonical;
        }
        self.added.insert((false, canonical.clone()));
        simple.to_owned()
    }

    fn imports_module_of(&self, package: &str) -> bool {
        let home = JDK_MODULES.iter().find(|(_, starts)| starts.iter().any(|start| package.starts_with(start)));
        home.is_some_and(|(module, _)| self.modules.contains(module) || self.modules.contains(&"java.se"))
    }

    /// A static member by its bare name if the file imports it, else through its class.
    pub fn member(&mut self, owner: &str, name: &str) -> String {
        if self.is_imported(&[&owner.replace('$', ".")], name) {
            name.to_owned()
        } else {
            format!("{}.{name}", self.class(owner))
        }
    }

    /// A static method, which is imported unless the file names its class for it or has another of that name.
    pub fn imported(&mut self, owner: &str, name: &str) -> String {
        let class = owner.rsplit('.').next().unwrap_or(owner);
        let is_spelled_out = self.exact(class).iter().any(|(_, package)| format!("{package}.{class}") == owner);
        if !is_spelled_out
            && self.exact(name).is_empty()
            && !self.declared_methods.contains(name)
            && !self.is_imported(&[owner], name)
        {
            self.added.insert((true, format!("{owner}.{name}")));
        }
        self.member(owner, name)
    }

    /// A static method of Mockito's, which is imported unless the file's habit or a clash says otherwise.
    pub fn mockito(&mut self, owner: &str, name: &str, qualified: bool) -> String {
        let source = self.text();
        // Unless it is imported by name, `Matchers` is Hamcrest's: Mockito's went with version 4.
        let heirs = MOCKITO_CLASSES.into_iter().skip_while(|class| *class != owner);
        let heirs = &heirs.filter(|class| *class != OLD_MATCHERS || source.contains(class)).collect::<Vec<_>>();
        let spelled =
            heirs.iter().find(|class| source.contains(&format!("{}.{name}(", &class["org.mockito.".len()..])));
        let matcher_is_bare =
            owner == MOCKITO_CLASSES[0] && self.imports.iter().any(|it| it.is_static && it.owner == owner);
        if self.is_imported(heirs, name) && !(qualified && spelled.is_some()) {
            name.to_owned()
        } else if qualified && !matcher_is_bare || !self.exact(name).is_empty() || self.declared_methods.contains(name)
        {
            let in_use = heirs.iter().find(|class| self.identifiers.contains(&class["org.mockito.".len()..]));
            format!("{}.{name}", self.class(spelled.or(in_use).unwrap_or(&owner)))
        } else {
            self.added.insert((true, format!("{owner}.{name}")));
            name.to_owned()
        }
    }

    fn is_imported(&self, owners: &[&str], name: &str) -> bool {
        let exact = self.exact(name);
        let wildcards = || self.imports.iter().filter(|it| it.is_static && it.member == "*");
        // Hamcrest has an `any`, a `contains` and more of its own.
        let contested = wildcards().any(|it| it.owner.starts_with("org.hamcrest"))
            && owners[0] == MOCKITO_CLASSES[0]
            && name == "any";
        let by_wildcard =
            self.trusts_wildcards && !contested && wildcards().any(|it| owners.contains(&it.owner.as_str()));
        !self.declared_methods.contains(name)
            && if exact.is_empty() {
                by_wildcard
            } else {
                exact.iter().all(|(_, from)| owners.contains(&from.as_str()))
            }
    }

    /// The imports that give exactly this name: whether each is static, and whence.
    fn exact(&self, name: &str) -> Vec<(bool, String)> {
        let written = self.imports.iter().filter(|it| it.member == name).map(|it| (it.is_static, it.owner.clone()));
        let added = self.added.iter().filter_map(|(is_static, path)| {
            let (owner, member) = path.rsplit_once('.')?;
            (member == name).then(|| (*is_static, owner.to_owned()))
        });
        written.chain(added).collect()
    }

    /// Each goes beside the import of its kind that shares most of its path, in alphabetical order.
    pub fn write_imports(&self, splices: &mut Splices) {
        let source = self.file.text();
        let newline = newline(source, self.imports.first().map_or(self.unit.start, |import| import.node.start_byte()));
        let after = |node: tree_sitter::Node, text: &str, splices: &mut Splices| {
            let end = line_end(source, node.end_byte()).0;
            let rest = source[node.end_byte()..end].trim();
            splices.insert(if rest.is_empty() || rest.starts_with("//") { end } else { node.end_byte() }, text);
        };
        let mut opened = HashSet::new();
        for (is_static, path) in &self.added {
            let line = format!("import {}{path};", if *is_static { "static " } else { "" });
            let path_of = |import: &Import| format!("{}.{}", import.owner, import.member);
            let shared =
                |import: &Import| path_of(import).split('.').zip(path.split('.')).take_while(|(a, b)| a == b).count();
            let kin: Vec<_> = self.imports.iter().filter(|import| import.is_static == *is_static).collect();
            let most = kin.iter().map(|import| shared(import)).max().unwrap_or(0);
            let kin: Vec<_> = kin.into_iter().filter(|import| shared(import) == most).collect();
            if let Some(above) = kin.iter().rfind(|import| path_of(import) < *path) {
                after(above.node, &format!("{newline}{line}"), splices);
            } else if let Some(below) = kin.first() {
                let start = below.node.start_byte();
                let own_line = source[line_start(source, start)..start].is_empty();
                splices.insert(start, format!("{line}{}", if own_line { newline } else { " " }));
            } else {
                let header = self
                    .file
                    .root()
                    .parts()
                    .into_iter()
                    .filter(|it| self.unit.contains(&it.start_byte()))
                    .rfind(|it| matches!(it.kind(), "import_declaration" | "package_declaration"));
                let gap = if opened.insert(*is_static) { newline } else { "" };
                match header {
                    Some(header) => after(header, &format!("{gap}{newline}{line}"), splices),
                    None => splices.insert(self.unit.start, format!("{line}{newline}")),
                }
            }
        }
    }
}
