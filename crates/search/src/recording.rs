//! Runs of real tests, recorded from a JVM, on which the rules' unit tests ask for proposals.
//!
//! `recordings/TEST.jsonl` is the part of a search's transcript that the unit tests read. `scripts/record-rules` makes
//! whole transcripts, and has the tests copy from them what they use.

use std::cell::RefCell;
use std::io::Write;
use std::path::{Path, PathBuf};

use stub::{Detail, Observation, Program, Type, TypeInfo};

use crate::context::transcript::Entry;
use crate::evaluator::{Evaluator, Stop};
use crate::facts::Facts;
use crate::rules::Proposal;
use crate::session::Session;

struct Recording {
    lines: Vec<(String, Entry)>,
    used: RefCell<Vec<String>>,
}

impl Recording {
    fn find<T>(&self, pick: impl Fn(&Entry) -> Option<T>) -> Option<T> {
        let (line, found) = self.lines.iter().find_map(|(line, entry)| Some((line, pick(entry)?)))?;
        self.used.borrow_mut().push(line.clone());
        Some(found)
    }
}

impl Evaluator for &Recording {
    fn run(&mut self, _: &[Program], _: Detail, _: u32) -> Result<Vec<Observation>, Stop> {
        panic!("a rule runs nothing")
    }

    fn describe(&mut self, ty: &Type, members: bool) -> TypeInfo {
        let pick = |entry: &Entry| match entry {
            Entry::Type(known, has_members, info) if known == ty && (*has_members || !members) => Some(info.clone()),
            _ => None,
        };
        self.find(pick).unwrap_or_default()
    }
}

/// The programs that a rule proposes after `program` was run in the search for `test`, the cheapest first.
pub(crate) fn proposals(rule: fn(&Facts) -> Vec<Proposal>, test: &str, program: &str) -> Vec<String> {
    let kept = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("recordings/{test}.jsonl"));
    let whole = std::env::var_os("TRANSCRIPTS").map(|folder| PathBuf::from(folder).join(format!("{test}.jsonl")));
    let text = std::fs::read_to_string(whole.as_ref().unwrap_or(&kept)).expect("run scripts/record-rules");
    let lines = text.lines().map(|line| (line.to_owned(), serde_json::from_str(line).unwrap())).collect();
    let recording = Recording { lines, used: RefCell::default() };

    let start =
        |entry: &Entry| if let Entry::Start(model, run) = entry { Some((model.clone(), run.clone())) } else { None };
    let (model, baseline) = recording.find(start).unwrap();
    let chosen = |entry: &Entry| match entry {
        Entry::Run(ran, run) if ran.to_string() == program => Some((ran.clone(), run.clone())),
        _ => None,
    };
    let (program, run) = recording.find(chosen).unwrap_or_else(|| {
        let ran = recording
            .lines
            .iter()
            .filter_map(|(_, it)| if let Entry::Run(ran, _) = it { Some(ran.to_string()) } else { None });
        panic!("the search did not run that program, but {:#?}", ran.collect::<Vec<_>>())
    });
    let mut evaluator = &recording;
    let session = Session::new(&model, &mut evaluator, &baseline, Vec::new());
    session.runner.history.learn(&run);
    let mut proposals = rule(&Facts::of(&session.pool, &program, &run));
    proposals.sort_by(|a, b| a.cost.total_cmp(&b.cost));

    if whole.is_some() {
        let (mut file, known) = (
            std::fs::File::options().create(true).append(true).open(&kept).unwrap(),
            std::fs::read_to_string(&kept).unwrap(),
        );
        recording
            .used
            .borrow()
            .iter()
            .filter(|line| !known.contains(*line))
            .for_each(|line| writeln!(file, "{line}").unwrap());
    }
    proposals.iter().map(|proposal| proposal.program.normalised().to_string()).collect()
}
