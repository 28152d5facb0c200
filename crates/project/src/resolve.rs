//! One query from start to end: find the JDK, have the module described, and complete the description.

use std::path::{Path, PathBuf};

use tokio_util::sync::CancellationToken;

use crate::build::Build;
use crate::description::Description;
use crate::jdk_choice::{self, Choice};
use crate::question::Asker;
use crate::spelling::Spelling;
use crate::{Frameworks, Jdk, Module, ProjectError};
use crate::{arguments, class_files, declared_encoding, given, jdk, launcher, other_languages, process, sources};

pub struct Query<'a> {
    /// The test's file. It need not be saved yet.
    pub file: &'a Path,
    /// Empty: ask the build tool.
    pub classpath: &'a [PathBuf],
    pub java_home: Option<&'a Path>,
    pub cancel: &'a CancellationToken,
}

/// Once the build tool's answer is cached, this takes a few milliseconds and starts no process.
pub fn resolve(query: &Query) -> Result<Module, ProjectError> {
    let module = survey(query)?;
    module.frameworks.require_mockito()?;
    other_languages::require_compiled(&module)?;
    Ok(module)
}

/// As [`resolve`], for work that needs no Mockito.
pub fn resolve_any(query: &Query) -> Result<Module, ProjectError> {
    let module = survey(query)?;
    other_languages::require_compiled(&module)?;
    Ok(module)
}

/// Resolves a module whether or not it has Mockito.
pub(crate) fn survey(query: &Query) -> Result<Module, ProjectError> {
    if query.cancel.is_cancelled() {
        return Err(ProjectError::Cancelled);
    }
    let file = std::path::absolute(query.file).map_err(ProjectError::io("find the test's file"))?;
    let jdk = Jdk::find(query.java_home)?;
    let asker = Asker { jdk: &jdk, cancel: query.cancel };

    let (mut description, build) = if query.classpath.is_empty() {
        let build = Build::around(&file).ok_or_else(|| ProjectError::NoBuildFile(file.clone()))?;
        (build.describe(&asker)?, Some(build))
    } else {
        (given::describe(&file, query.classpath), None)
    };
    let missing_jars = launcher::missing_jars(&description.classpath, build.as_ref(), &asker)?;
    description.classpath.extend(missing_jars);
    if let Some(build) = &build {
        Spelling::between(&build.module, &build.module_as_given).apply(&mut description);
        add_uncopied_resources(&mut description);
    }
    description.encoding = description.encoding.or_else(|| declared_encoding(&file));
    complete(description, &asker, query.java_home.is_some())
}

/// Until the build has run, resources are only where they were written.
fn add_uncopied_resources(description: &mut Description) {
    for set in description.source_sets.iter().filter(|set| !set.classes.exists()) {
        if let Some(index) = description.classpath.iter().position(|entry| *entry == set.classes) {
            let folders = set.resources.iter().filter(|folder| folder.is_dir()).cloned();
            description.classpath.splice(index + 1..index + 1, folders);
        }
    }
}

fn complete(mut description: Description, asker: &Asker, jdk_is_set: bool) -> Result<Module, ProjectError> {
    description.source_sets.iter_mut().for_each(sources::settle_folders);
    let declared_release = arguments::release(&description.compiler_args)
        .or(description.release.as_deref())
        .and_then(jdk::feature_version);
    let release = declared_release.or_else(|| class_files::level(&description.source_sets).map(|level| level.release));

    let Choice { jdk, cannot_mock_classes } =
        jdk_choice::choose(&description, release.unwrap_or_default(), asker, jdk_is_set)?;

    // The build would create its working folder, but the project is not ours to write to.
    if !description.working_folder.is_dir() {
        description.working_folder.clone_from(&description.root);
    }
    let mut environment: Vec<_> = description.environment.into_iter().collect();
    if description.classpath.iter().chain([&description.root]).any(|path| !path.as_os_str().is_ascii()) {
        environment.extend(process::unicode_locale());
    }
    Ok(Module {
        frameworks: Frameworks::on(&description.classpath),
        jvm_args: arguments::for_jvm(&description.jvm_args),
        compiler_args: arguments::for_compiler(&description.compiler_args),
        root: description.root,
        project_root: description.project_root,
        build_folder: description.build_folder,
        working_folder: description.working_folder,
        classpath: description.classpath,
        compile_only: description.compile_only,
        run_only: description.run_only,
        encoding: description.encoding,
        processor_path: description.processor_path,
        source_sets: description.source_sets,
        jdk,
        cannot_mock_classes,
        environment,
        release,
    })
}
