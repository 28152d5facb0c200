//! The little that is read from POMs without Maven: which one gathers a module, and the source encoding.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

use roxmltree::{Document, Node, ParsingOptions};

/// Bounds a chain of parents or of properties that runs in a circle.
const MAX_CHAIN: usize = 16;

#[derive(Default)]
struct Pom {
    /// Those of every profile.
    modules: Vec<PathBuf>,
    parent: Option<PathBuf>,
    properties: HashMap<String, String>,
    compiler_encoding: Option<String>,
}

impl Pom {
    /// The path is a POM or its folder. A broken POM reads as none, and Maven will say what is wrong with it.
    fn read(path: &Path) -> Option<Self> {
        let file = if path.is_dir() { path.join("pom.xml") } else { path.to_owned() };
        let (folder, bytes) = (file.parent()?, fs::read(&file).ok()?);
        let xml = String::from_utf8_lossy(&bytes);
        let document =
            Document::parse_with_options(&xml, ParsingOptions { allow_dtd: true, ..Default::default() }).ok()?;
        let project = document.root_element();

        let lists =
            project.descendants().filter(|node| node.has_tag_name("modules") || node.has_tag_name("subprojects"));
        let is_compiler = |node: &Node| text_at(*node, &["artifactId"]) == Some("maven-compiler-plugin");
        let mut compilers =
            child(project, "build").into_iter().flat_map(|build| build.descendants()).filter(is_compiler);
        let properties = child(project, "properties").into_iter().flat_map(|list| list.children());
        let parent = child(project, "parent").map(|parent| text_at(parent, &["relativePath"]).unwrap_or(".."));
        let mut modules: Vec<_> =
            lists.flat_map(|it| it.children()).filter_map(text).map(|it| folder.join(it)).collect();
        if finds_subprojects(project) {
            let inside = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
            modules.extend(inside.filter(|it| it.join("pom.xml").is_file()));
        }
        Some(Self {
            modules,
            parent: parent.filter(|path| !path.is_empty()).map(|path| folder.join(path)),
            properties: properties.filter_map(|it| Some((it.tag_name().name().into(), text(it)?.into()))).collect(),
            compiler_encoding: compilers.find_map(|it| text_at(it, &["configuration", "encoding"])).map(String::from),
        })
    }

    fn gathers(&self, module: &Path) -> bool {
        let listed = self.modules.iter().flat_map(dunce::canonicalize);
        listed.into_iter().any(|path| path == module || path == module.join("pom.xml"))
    }
}

/// From model 4.1.0 on, a POM that only gathers and lists nothing gathers every folder of its own that has a POM.
fn finds_subprojects(project: Node) -> bool {
    let of_namespace = || project.tag_name().namespace()?.rsplit('/').next();
    text_at(project, &["modelVersion"]).or_else(of_namespace).is_some_and(|model| model != "4.0.0")
        && text_at(project, &["packaging"]) == Some("pom")
        && child(project, "modules").or(child(project, "subprojects")).is_none()
}

fn child<'a, 'xml>(node: Node<'a, 'xml>, name: &str) -> Option<Node<'a, 'xml>> {
    node.children().find(|child| child.has_tag_name(name))
}

fn text<'a>(node: Node<'a, '_>) -> Option<&'a str> {
    node.is_element().then(|| node.text().unwrap_or_default().trim())
}

fn text_at<'a>(node: Node<'a, '_>, path: &[&str]) -> Option<&'a str> {
    text(path.iter().try_fold(node, |node, name| child(node, name))?)
}

/// The folder to run Maven in, so that it sees the module's siblings. Both paths are real.
pub fn root_above(module: &Path) -> PathBuf {
    let mut root = module.to_owned();
    for _ in 0..MAX_CHAIN {
        // In a flat layout the gathering POM is the parent, in a folder beside the module.
        let parent = Pom::read(&root).and_then(|pom| dunce::canonicalize(pom.parent?).ok());
        let parent = parent.map(|path| if path.is_file() { path.parent().unwrap_or(&path).to_owned() } else { path });
        let mut candidates = root.ancestors().skip(1).map(Path::to_owned).chain(parent);
        match candidates.find(|folder| Pom::read(folder).is_some_and(|pom| pom.gathers(&root))) {
            Some(folder) => root = folder,
            None => break,
        }
    }
    root
}

pub fn declared_encoding(module: &Path) -> Option<String> {
    let lineage = std::iter::successors(Pom::read(module), |pom| Pom::read(pom.parent.as_ref()?));
    let lineage: Vec<_> = lineage.take(MAX_CHAIN).collect();
    let property = |name: &str| lineage.iter().find_map(|pom| pom.properties.get(name));
    let configured = lineage.iter().find_map(|pom| pom.compiler_encoding.as_ref());
    let mut value = configured.or_else(|| property("encoding")).or_else(|| property("project.build.sourceEncoding"))?;
    for _ in 0..MAX_CHAIN {
        match value.strip_prefix("${").and_then(|rest| rest.strip_suffix('}')) {
            Some(name) => value = property(name)?,
            None => return Some(value.clone()).filter(|value| !value.is_empty()),
        }
    }
    None
}
