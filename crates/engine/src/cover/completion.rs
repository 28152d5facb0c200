//! The stubs and the oracles of a test that has only an act.

use search::Aim;
use source::{File, NewTest, RenderOptions};

use super::probing::{Prober, with_probe};
use super::remarks::{self, Attempt};
use super::titles::Titles;
use super::{class, proof, test_file};
use crate::audit::Auditor;
use crate::audit::subjects::Subjects;
use crate::compile::sources::{Sources, type_name};
use crate::report::cover::Covered;
use crate::report::edit::Edit;
use crate::report::error::Error;
use crate::request::input::{Request, Target};
use crate::request::{launch, target};

/// Of the ways through the act it takes the one that the test's name speaks of, or else the main path.
pub(crate) fn complete(auditor: Auditor, request: &Request, target: &Target) -> Result<Covered, Error> {
    let file = File::parse(&request.text)?;
    let (test, _) = target::host(&file, target)?;
    let (label, probed) = (test.label(), file.with_probe_in(&test).filter(|_| test.lacks_only_oracles(&file)));
    let probed = probed.ok_or_else(|| {
        Error::Usage(format!(
            "`{}` must end in its act, and have no oracle yet. For the stubs of a test with oracles, generate stub code.",
            test.name
        ))
    })?;
    let context = auditor.open(launch::resolve(request, auditor.watch.cancel)?, request)?;
    let sources = Sources { module: &context.module, request };
    let habits = test_file::habits(&sources, &request.file)?;
    context.tracker.report(|progress| progress.test = Some(label.clone()));
    let search = |prober: Prober| {
        let act = prober.test.plan.act(&prober.test.readings);
        let called = act.as_ref().and_then(|it| it.expr.method()).and_then(|method| {
            let class = method.owner.name().split('$').next()?;
            Some((
                method,
                sources.production_class(&format!("{class}Impl")).or_else(|| sources.production_class(class))?,
            ))
        });
        let (Some(act), Some((method, path))) = (&act, called) else {
            return Err(Error::Usage(format!("`{}` must end in a call of the module's own code.", test.name)));
        };
        let subject = Subjects::default().read(&context, &context.environment(&path, &file, &[]).folders, &path)?;
        let entries = subject.source.file.entries(&type_name(&path)).into_iter().filter(|it| it.name == method.name);
        let reach: Vec<_> = entries.flat_map(|it| it.reach).collect();
        let faults = subject.faults.iter().filter(|fault| reach.iter().any(|it| it.contains(&fault.range.start)));
        let wanted =
            (faults.map(|it| it.id).collect(), reach.iter().flat_map(|it| subject.blocks_of(it, false)).collect());
        let aim = Aim { are_rivals: true, ..class::aim(&context, &subject, &reach, act.ty.clone(), wanted) };
        let (exploration, mut found) = prober.search(&aim, context.timeout())?;
        let possible_bugs = remarks::possible_bugs(&subject, &exploration);
        let mut covered =
            Covered { file: request.file.clone(), faults: aim.faults.len(), possible_bugs, ..Covered::default() };
        let titles = Titles {
            subject: &subject,
            file: &aim.file,
            method: &method.name,
            after: &[],
            returns: &aim.returns,
            tests: &[],
            ways: &exploration.ways,
        };
        found.sort_by_key(|it| std::cmp::Reverse(titles.title(it).likeness(&test.name)));
        if let Some(best) = found.first() {
            let mut tests =
                vec![NewTest { name: test.name.clone(), case: &best.case, options: RenderOptions::default() }];
            if let Some(text) = proof::written(prober, &mut tests, &habits)?
                && proof::unsteady(auditor, &context, &File::parse(&text)?, std::slice::from_ref(&label))?.is_empty()
            {
                let edit = Edit::of(&request.file, &request.text, &text);
                return Ok(Covered { tests: vec![label.clone()], edit, caught_after: best.faults.len(), ..covered });
            }
        }
        covered.unreached =
            remarks::unreached(&subject, &Default::default(), &[Attempt { reach, exploration: Ok(exploration) }]);
        Ok(covered)
    };
    with_probe(&context, &File::parse(&probed)?, &label, search)
}
