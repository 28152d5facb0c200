//! The little that is read from POMs without Maven: which one gathers a module, and the source encoding.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::{fs, io};

use crate::xml::Element;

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
    /// The path is a POM or its folder. A broken POM reads as none.
    fn read(path: &Path) -> Option<Self> {
        let file = if path.is_dir() { path.join("pom.xml") } else { path.to_owned() };
        let (folder, bytes) = (file.parent()?, fs::read(&file).ok()?);
        let project = &Element::parse(&bytes).inspect_err(|cause| warn_once(&file, cause)).ok()?;

        let lists = project.descendants().into_iter().filter(|it| matches!(&*it.name, "modules" | "subprojects"));
        let is_compiler = |plugin: &&Element| plugin.text_at(&["artifactId"]) == Some("maven-compiler-plugin");
        let mut compilers = project.child("build").into_iter().flat_map(Element::descendants).filter(is_compiler);
        let properties = project.child("properties").into_iter().flat_map(|list| &list.children);
        let parent = project.child("parent").map(|parent| parent.text_at(&["relativePath"]).unwrap_or(".."));
        let mut modules: Vec<_> = lists.flat_map(|it| &it.children).map(|it| folder.join(&it.text)).collect();
        if finds_subprojects(project) {
            let inside = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path());
            modules.extend(inside.filter(|it| it.join("pom.xml").is_file()));
        }
        Some(Self {
            modules,
            parent: parent.filter(|path| !path.is_empty()).map(|path| folder.join(path)),
            properties: properties.map(|it| (it.name.clone(), it.text.clone())).collect(),
            compiler_encoding: compilers.find_map(|it| it.text_at(&["configuration", "encoding"])).map(String::from),
        })
    }

    fn gathers(&self, module: &Path) -> bool {
        let listed = self.modules.iter().flat_map(dunce::canonicalize);
        listed.into_iter().any(|path| path == module || path == module.join("pom.xml"))
    }
}

/// From model 4.1.0 on, a POM that only gathers and lists nothing gathers every folder of its own that has a POM.
fn finds_subprojects(project: &Element) -> bool {
    let of_namespace = || project.attributes.get("xmlns")?.rsplit('/').next();
    project.text_at(&["modelVersion"]).or_else(of_namespace).is_some_and(|model| model != "4.0.0")
        && project.text_at(&["packaging"]) == Some("pom")
        && project.child("modules").or(project.child("subprojects")).is_none()
}

/// Maven passes over some faults, such as a byte that the stated encoding lacks, and then says nothing of them.
fn warn_once(file: &Path, cause: &io::Error) {
    static WARNED: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());
    if WARNED.lock().is_ok_and(|mut warned| warned.insert(file.to_owned())) {
        tracing::warn!(
            "{} is not well-formed XML ({cause}), so its modules and its source encoding are not known. Mend it, or \
             pass --classpath and --encoding.",
            file.display()
        );
    }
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
