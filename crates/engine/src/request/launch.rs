//! Finds a request's module, and how its JVMs are to be started.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::Arc;

use jvm::Launch;
use project::{Module, ProjectError, Query};
use tokio_util::sync::CancellationToken;

use crate::report::error::Error;
use crate::request::input::Request;

pub(crate) fn resolve(request: &Request, cancel: &CancellationToken) -> Result<(Module, Arc<Launch>), Error> {
    for (package, name) in [("org.easymock", "EasyMock"), ("org.powermock", "PowerMock")] {
        if request.text.lines().any(|line| line.trim_start().starts_with("import") && line.contains(package)) {
            return Err(Error::Setup(format!(
                "This test uses {name}, which StubCoder does not support. Move it to plain Mockito first."
            )));
        }
    }
    resolve_by(project::resolve, request, cancel)
}

/// As [`resolve`], for work that needs no Mockito.
pub(crate) fn resolve_any(request: &Request, cancel: &CancellationToken) -> Result<(Module, Arc<Launch>), Error> {
    resolve_by(project::resolve_any, request, cancel)
}

fn resolve_by(
    resolve: fn(&Query) -> Result<Module, ProjectError>,
    request: &Request,
    cancel: &CancellationToken,
) -> Result<(Module, Arc<Launch>), Error> {
    let settings = &request.settings;
    let mut module = resolve(&Query {
        file: &request.file,
        classpath: &settings.classpath,
        java_home: settings.java_home.as_deref(),
        cancel,
    })?;
    module.encoding = settings.encoding.clone().or(module.encoding);
    let mut stamp = DefaultHasher::new();
    for entry in &module.classpath {
        entry.metadata().ok().map(|it| it.is_file().then(|| (it.len(), it.modified().ok()))).hash(&mut stamp);
    }
    let launch = Launch {
        java: module.jdk.java.clone(),
        java_version: module.jdk.version,
        harness: jvm::harness_jar(&project::cache_folder()?)?,
        classpath: module.classpath.clone(),
        jvm_args: module.jvm_args.iter().chain(&settings.jvm_args).cloned().collect(),
        environment: module.environment.clone(),
        folder: module.working_folder.clone(),
        encoding: project::system_encoding(),
        stamp: stamp.finish(),
    };
    Ok((module, Arc::new(launch)))
}
