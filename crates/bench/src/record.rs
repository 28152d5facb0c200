//! What one part measured on one module, as it is kept on disk until the report.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};
use serde::{Deserialize, Serialize};

use crate::ablation::Ablation;
use crate::attempt::Attempt;
use crate::bugs::{BugRepair, Strength};
use crate::fidelity::Likeness;
use crate::options::Part;
use crate::speed::Figure;
use crate::subject::Subject;

#[derive(Serialize, Deserialize)]
pub struct Record {
    pub part: Part,
    pub module: String,
    pub tests: usize,
    pub sample_seed: u64,
    pub budget_seconds: u64,
    pub jdk: u32,
    pub cores: usize,
    pub measured: Measured,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Measured {
    Attempts(Vec<Attempt>),
    Ablations(Vec<Ablation>),
    Likenesses(Vec<Likeness>),
    Figures(Vec<Figure>),
    Strengths(Vec<Strength>),
    BugRepairs(Vec<BugRepair>),
}

impl Record {
    pub fn new(part: Part, subject: &Subject, tests: usize, measured: Measured) -> Self {
        Self {
            part,
            module: subject.name.clone(),
            tests,
            sample_seed: subject.options.sample_seed,
            budget_seconds: subject.options.budget,
            jdk: subject.module.jdk.version,
            cores: std::thread::available_parallelism().map_or(1, usize::from),
            measured,
        }
    }

    /// Replaces an earlier record of this part and module.
    pub fn save(&self, out: &Path) -> Result<()> {
        let folder = out.join("records");
        fs::create_dir_all(&folder).with_context(|| format!("cannot create {}", folder.display()))?;
        let file = folder.join(format!("{}.{}.json", self.module, self.part.name()));
        Ok(fs::write(file, serde_json::to_string_pretty(self)?)?)
    }

    /// Sorted by part, then module.
    pub fn load_all(out: &Path) -> Result<Vec<Self>> {
        let mut records: Vec<Self> = Vec::new();
        for entry in fs::read_dir(out.join("records")).with_context(|| format!("{} has no records", out.display()))? {
            let path = entry?.path();
            let record = serde_json::from_slice(&fs::read(&path)?);
            records.push(record.with_context(|| format!("{} is not a record; remove it", path.display()))?);
        }
        records.sort_by(|a, b| (a.part, &a.module).cmp(&(b.part, &b.module)));
        Ok(records)
    }

    pub fn attempts(&self) -> &[Attempt] {
        if let Measured::Attempts(attempts) = &self.measured { attempts } else { &[] }
    }

    pub fn ablations(&self) -> &[Ablation] {
        if let Measured::Ablations(ablations) = &self.measured { ablations } else { &[] }
    }

    pub fn likenesses(&self) -> &[Likeness] {
        if let Measured::Likenesses(likenesses) = &self.measured { likenesses } else { &[] }
    }

    pub fn strengths(&self) -> &[Strength] {
        if let Measured::Strengths(strengths) = &self.measured { strengths } else { &[] }
    }

    pub fn bug_repairs(&self) -> &[BugRepair] {
        if let Measured::BugRepairs(repairs) = &self.measured { repairs } else { &[] }
    }

    pub fn figures(&self) -> &[Figure] {
        if let Measured::Figures(figures) = &self.measured { figures } else { &[] }
    }
}

/// An enum's variant as the records spell it.
pub fn spelling(variant: impl Serialize) -> String {
    serde_json::json!(variant).as_str().unwrap_or_default().to_owned()
}
