//! The production files that an audit looks into, each read and surveyed once.

use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use jvm::Survey;
use source::{Coverage, File, SourceFault};
use stub::{Block, CodeMap};

use crate::compile::sources::Sources;
use crate::evaluate::runner::LOADING;
use crate::report::audit::Source;
use crate::report::error::Error;
use crate::request::context::RequestContext;

pub(crate) struct Subject {
    pub source: Source,
    /// Those that a finding could tell of.
    pub faults: Vec<SourceFault>,
    blocks: Vec<Block>,
}

#[derive(Default)]
pub(crate) struct Subjects(Mutex<HashMap<PathBuf, Arc<Subject>>>);

impl Subjects {
    /// `folders` have the classes.
    pub fn read(&self, context: &RequestContext, folders: &[PathBuf], path: &Path) -> Result<Arc<Subject>, Error> {
        if let Some(known) = self.known(path) {
            return Ok(known);
        }
        let sources = Sources { module: &context.module, request: context.request };
        let map = context.ask(&Survey { folders, file: &below_its_root(&sources, path) }, LOADING)?;
        let subject = Arc::new(Subject::new(&sources, path, map)?);
        self.0.lock().unwrap_or_else(PoisonError::into_inner).insert(path.to_owned(), subject.clone());
        Ok(subject)
    }

    pub fn known(&self, path: &Path) -> Option<Arc<Subject>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).get(path).cloned()
    }
}

impl Subject {
    fn new(sources: &Sources, path: &Path, map: CodeMap) -> Result<Self, Error> {
        let file = parsed(sources, path)?;
        Ok(Self { faults: file.faults(&map.faults), source: Source::new(path, file), blocks: map.blocks })
    }

    /// Of a file that no test comes near, in which every line counts as code.
    pub fn untested(sources: &Sources, path: &Path) -> Result<Self, Error> {
        let file = parsed(sources, path)?;
        let all = Block { id: 0, lines: file.lines_of(&(0..file.text().len())).collect(), starts_lambda: false };
        Ok(Self { faults: Vec::new(), source: Source::new(path, file), blocks: vec![all] })
    }

    pub fn coverage(&self, ran: &HashSet<i32>) -> Coverage {
        let mut coverage = Coverage::default();
        for (block, line) in self.blocks.iter().flat_map(|block| block.lines.iter().map(move |line| (block, *line))) {
            *coverage.lines.entry(line).or_default() |= ran.contains(&block.id);
            if block.starts_lambda {
                *coverage.lambdas.entry(line).or_default() |= ran.contains(&block.id);
            }
        }
        coverage
    }

    /// The blocks with code on the lines of a range. Those around a lambda may share its line, and do not count.
    pub fn blocks_of(&self, range: &Range<usize>, is_lambda: bool) -> Vec<i32> {
        let lines = self.source.file.lines_of(range);
        let blocks = self.blocks.iter().filter(|it| it.starts_lambda || !is_lambda);
        blocks.filter(|block| block.lines.iter().any(|line| lines.contains(line))).map(|block| block.id).collect()
    }
}

fn parsed(sources: &Sources, path: &Path) -> Result<File, Error> {
    File::parse(&sources.checked_text(path)?).map_err(|cause| Error::Usage(format!("{}: {cause}", path.display())))
}

/// As a run's places have it: `shop/Till.java`.
pub(crate) fn below_its_root(sources: &Sources, path: &Path) -> String {
    let roots = sources.module.source_sets.iter().flat_map(|set| &set.sources);
    let relative = roots.filter_map(|root| path.strip_prefix(root).ok()).min_by_key(|it| it.iter().count());
    relative.unwrap_or(path).iter().map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/")
}
