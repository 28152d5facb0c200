//! The tests of one file, its own and those that it inherits, compiled and ready to be loaded.

use std::collections::{BTreeMap, HashSet};

use jvm::{CompileError, Load};
use source::{File, Method};
use tempfile::TempDir;

use crate::compile::sources::{Sources, type_name};
use crate::prove::plain_run::{Compilation, compile_around_errors};
use crate::report::error::Error;
use crate::report::progress::Phase;
use crate::request::context::RequestContext;

pub(crate) struct Suite<'t> {
    /// The file's own tests that compile.
    pub methods: Vec<Method<'t>>,
    /// Theirs, and then those of the inherited ones.
    pub labels: Vec<String>,
    /// Nothing, if there is no test to run.
    pub load: Option<Load>,
    /// Each error, after the label of its test or else the name of the class.
    pub errors: Vec<(String, CompileError)>,
    _classes: Option<TempDir>,
}

impl<'t> Suite<'t> {
    pub fn of(context: &RequestContext, file: &'t File) -> Result<Self, Error> {
        let mut methods = file.methods();
        methods.retain(|it| it.is_test() && (!it.in_abstract_class || context.code.borrow().subclass.is_some()));
        let inherited = inherited_tests(&Sources { module: &context.module, request: context.request }, file);
        Self::of_tests(context, file, methods, &inherited)
    }

    /// `inherited` has the name and the number of parameters of each.
    pub fn of_tests(
        context: &RequestContext,
        file: &File,
        mut methods: Vec<Method<'t>>,
        inherited: &[(String, usize)],
    ) -> Result<Self, Error> {
        let (class, mut errors) = (type_name(&context.request.file), Vec::new());
        let classes = if methods.is_empty() && inherited.is_empty() {
            None
        } else {
            context.tracker.enter(Phase::Compiling);
            match compile_around_errors(context, file, |_, _| true)? {
                Compilation::Failed(error) => {
                    errors.push((class.clone(), error));
                    None
                }
                Compilation::Done(compiled) => {
                    let all = file.methods();
                    for (line, error) in compiled.set_aside {
                        let holds = |it: &Method| file.lines_of(&it.range()).contains(&line);
                        errors.push((all.iter().find(|it| holds(it)).map_or(class.clone(), Method::label), error));
                        methods.retain(|it| !holds(it));
                    }
                    Some(compiled.classes.folder)
                }
            }
        };
        let load = classes.as_ref().filter(|_| !methods.is_empty() || !inherited.is_empty()).map(|classes| {
            let mut environment = context.environment(classes.path(), file, &methods);
            environment.class = file.in_package(&class);
            let own = environment.class.clone();
            environment.tests.extend(inherited.iter().map(|(name, parameters)| format!("{own}#{name}/{parameters}")));
            Load { environment, variables: BTreeMap::new() }
        });
        let labels =
            methods.iter().map(Method::label).chain(inherited.iter().map(|(name, _)| format!("{class}#{name}")));
        Ok(Self { labels: labels.collect(), methods, load, errors, _classes: classes })
    }
}

/// The name and the number of parameters of each test that the file's class has from its superclasses.
fn inherited_tests(sources: &Sources, own: &File) -> Vec<(String, usize)> {
    let mut class = type_name(&sources.request.file);
    if own.superclass_of(&class).is_none_or(|(_, is_abstract)| is_abstract) {
        return Vec::new();
    }
    let (mut needed, mut file, mut found) = (sources.needed_tests(), own.clone(), Vec::new());
    let mut seen: HashSet<_> = own.methods().into_iter().map(|it| it.name).collect();
    while let Some(parent) = file.superclass_of(&class).map(|(name, _)| name.to_owned())
        && let Some(path) = needed.keys().find(|path| type_name(path) == parent).cloned()
        && let Some(Ok(parsed)) = needed.remove(&path).map(|text| File::parse(&text))
    {
        let tests = parsed.methods().into_iter().filter(|it| it.is_test() && it.class == parent);
        found.extend(tests.filter(|it| seen.insert(it.name.clone())).map(|it| (it.name.clone(), it.parameter_count())));
        (class, file) = (parent, parsed);
    }
    found
}
