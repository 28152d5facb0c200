//! The classes that the build has made of a test's file. Where they are current, they spare the compiler.

use std::collections::HashSet;
use std::path::Path;

use source::File;
use tempfile::TempDir;

use crate::compile::javac::class_folder;
use crate::compile::sources::{Sources, decoded, type_name, words};
use crate::report::error::Error;
use crate::request::context::RequestContext;

/// A copy of them, unless the text is another than the saved one, or a jar or any code that it names is newer than they are.
pub(crate) fn current_classes(context: &RequestContext, file: &File) -> Result<Option<TempDir>, Error> {
    let (module, request, code) = (&context.module, context.request, context.code.borrow());
    let sources = Sources { module, request };
    let modified = |path: &Path| path.metadata().and_then(|it| it.modified()).ok();
    let is_saved = || std::fs::read(&request.file).is_ok_and(|bytes| decoded(module, &bytes) == file.text());
    let named: HashSet<_> = words(file.text()).collect();
    let is_current = |class: &Path| {
        let mut others = [false, true].into_iter().flat_map(|is_test| sources.files(is_test));
        let is_newer = |source: &Path| modified(source) > modified(class);
        let jars = module.classpath.iter().filter(|it| it.is_file());
        !jars.chain([&request.file]).any(|it| is_newer(it))
            && !others.any(|it| named.contains(&*type_name(&it)) && is_newer(&it))
    };
    let is_as_built = code.overlays.is_empty() && code.removed.is_empty() && code.files.len() == 1;
    let built = sources.built_class(&request.file).filter(|class| is_as_built && is_saved() && is_current(class));
    let Some(built) = built else { return Ok(None) };
    let (folder, nested) = (class_folder()?, format!("{}$", type_name(&built)));
    let package = folder.path().join(file.package().replace('.', "/"));
    std::fs::create_dir_all(&package)?;
    for entry in built.parent().unwrap_or(&built).read_dir()? {
        let entry = entry?;
        if entry.path() == built || entry.file_name().to_string_lossy().starts_with(&nested) {
            std::fs::copy(entry.path(), package.join(entry.file_name()))?;
        }
    }
    Ok(Some(folder))
}
