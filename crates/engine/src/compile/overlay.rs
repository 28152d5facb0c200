//! Compiles the sources that differ from the build's output into folders of our own, so that a search sees the code
//! as it is now and the user's build is left alone.

use std::collections::{BTreeSet, HashSet};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use jvm::Source;

use crate::compile::javac::Level;
use crate::compile::sources::{Sources, type_name, words};
use crate::compile::subclass;
use crate::report::error::Error;
use crate::report::explain;
use crate::report::progress::Phase;
use crate::request::code::{Code, Overlay, OverlayKey};
use crate::request::context::RequestContext;
use crate::request::input::Request;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Version {
    Current,
    /// As `Current`, and the files that the test needs and whose stubs do not compile are joined to its own.
    Repairable,
    /// The production code as the build last compiled it.
    Built,
    /// The request's unsaved texts are those of a commit.
    Committed,
}

/// Makes a version of the request's code the one that the context works on.
pub(crate) fn load(context: &RequestContext, request: &Request, version: Version) -> Result<(), Error> {
    let sources = Sources { module: &context.module, request };
    let is_earlier = matches!(version, Version::Built | Version::Committed);
    let mut removed = if is_earlier { Vec::new() } else { context.module.removed_classes() };
    let open =
        Vec::from_iter(request.unsaved.iter().map(|(path, _)| path).chain([&request.file]).map(|it| type_name(it)));
    removed.retain(|class| open.iter().all(|name| name != simple_name(class)));
    let (main, mut tests) = changed_sources(&sources, &removed);
    context.code.replace(Code {
        removed,
        files: vec![(request.file.clone(), request.text.clone())],
        subclass: subclass::runner_of(&sources),
        ..Code::default()
    });
    let outdated = if version == Version::Repairable { outdated_stub_files(&sources) } else { Vec::new() };
    tests.extend(outdated.iter().map(|(path, _)| path.clone()));
    for (is_test, paths) in [(false, main), (true, tests)] {
        if !paths.is_empty() && (is_test || version != Version::Built) {
            context.tracker.enter(Phase::Compiling);
            let key = OverlayKey { module: context.module.root.clone(), is_test, is_earlier };
            let overlay =
                compiled(context, &sources, paths, key, outdated.iter().filter(|_| is_test).map(|it| it.1).max())?;
            context.code.borrow_mut().overlays.insert(0, overlay);
        }
    }
    let mut code = context.code.borrow_mut();
    if version == Version::Repairable && !code.left_out.is_empty() {
        let mut broken = sources.needed_tests();
        broken.retain(|path, _| code.left_out.iter().any(|error| error.path == *path));
        if broken.values().any(|text| uses_mockito(text)) {
            code.left_out.retain(|error| !broken.contains_key(&error.path));
            code.files.extend(broken);
        }
    }
    Ok(())
}

/// The main sources to compile, and the test sources that the request's file may need.
fn changed_sources(sources: &Sources, removed: &[String]) -> (BTreeSet<PathBuf>, BTreeSet<PathBuf>) {
    let stale = sources.module.stale_sources().into_iter().map(|it| (it.path, it.is_test));
    let unsaved = sources.request.unsaved.iter().filter_map(|(path, _)| Some((path.clone(), sources.is_test(path)?)));
    let changed: Vec<_> = stale.chain(unsaved).filter(|(path, _)| *path != sources.request.file).collect();
    if changed.is_empty() && removed.is_empty() {
        return Default::default();
    }
    let of_kind = |is_test| changed.iter().filter(|it| it.1 == is_test).map(|it| it.0.clone()).collect::<BTreeSet<_>>();
    let (mut main, mut tests) = (of_kind(false), of_kind(true));
    // A class that did not change may still hold a constant or a signature of one that did.
    let gone = removed.iter().map(|class| simple_name(class).to_owned());
    let names: HashSet<String> = changed.iter().map(|(path, _)| type_name(path)).chain(gone).collect();
    let depends = |text: &str| words(text).any(|word| names.contains(word));
    if !main.is_empty() || !removed.is_empty() {
        main.extend(sources.files(false).into_iter().filter(|path| depends(&sources.text(path))));
    }
    let needed = sources.needed_tests();
    tests.retain(|path| needed.contains_key(path) || !sources.text(path).contains("@Test"));
    tests.extend(needed.into_iter().filter(|(_, text)| depends(text)).map(|(path, _)| path));
    (main, tests)
}

/// The needed files that use Mockito and were compiled before a production class that they name, with that one's time.
/// A build that stopped at their errors leaves them so.
fn outdated_stub_files(sources: &Sources) -> Vec<(PathBuf, SystemTime)> {
    let built_at = |path: &Path| sources.built_class(path)?.metadata().ok()?.modified().ok();
    let mut needed = sources.needed_tests();
    needed.retain(|_, text| uses_mockito(text));
    let production = if needed.is_empty() { BTreeSet::new() } else { sources.files(false) };
    let outdated = |(path, text): (PathBuf, String)| {
        let named: HashSet<_> = words(&text).collect();
        let newest =
            production.iter().filter(|it| named.contains(&*type_name(it))).filter_map(|it| built_at(it)).max()?;
        (built_at(&path)? < newest).then_some((path, newest))
    };
    needed.into_iter().filter_map(outdated).collect()
}

fn simple_name(class: &str) -> &str {
    class.rsplit('.').next().unwrap_or(class)
}

fn uses_mockito(text: &str) -> bool {
    text.contains("org.mockito")
}

/// `rebuilt` is when the build last changed a class on which these sources depend.
fn compiled(
    context: &RequestContext,
    sources: &Sources,
    paths: BTreeSet<PathBuf>,
    key: OverlayKey,
    rebuilt: Option<SystemTime>,
) -> Result<Overlay, Error> {
    let source = |path: PathBuf| Ok(Source { text: sources.checked_text(&path)?, path });
    let mut left: Vec<_> = paths.into_iter().map(source).collect::<Result<_, Error>>()?;
    let (mut hasher, is_test) = (DefaultHasher::new(), key.is_test);
    (&context.launch, rebuilt, context.code.borrow().overlays.first().map(|main| main.hash)).hash(&mut hasher);
    (&left, &context.code.borrow().removed).hash(&mut hasher);
    let hash = hasher.finish();
    if let Some(known) = context.cache.lock().get(&key).filter(|it| it.hash == hash && it.folder.path().is_dir()) {
        return Ok(known.clone());
    }
    let mut left_out = Vec::new();
    let folder = loop {
        let classes = context.compile(left.clone(), Level::Loose, true)?;
        let Some(error) = classes.errors.first() else { break classes.folder };
        // Test code that the request does not need may be broken, and so may a file that the build leaves out.
        let count = left.len();
        left.retain(|source| {
            let may_go = is_test || sources.built_class(&source.path).is_none();
            let error = classes.errors.iter().find(|error| error.path == source.path).filter(|_| may_go);
            left_out.extend(error.cloned());
            error.is_none()
        });
        if left.len() == count {
            let first = explain::compile_error(left_out.first().unwrap_or(error));
            return Err(Error::Setup(format!("The project does not compile. Mend this first: {first}")));
        } else if left.is_empty() {
            break classes.folder;
        }
    };
    let overlay = Overlay { folder: Arc::new(folder), is_test, hash };
    if left_out.is_empty() {
        context.cache.lock().insert(key, overlay.clone());
    }
    context.code.borrow_mut().left_out.extend(left_out);
    Ok(overlay)
}
