//! An audit of saved files, and its fixes as diffs.

use std::path::PathBuf;

use engine::{AuditRequest, Error, Fix, Settings};

use crate::disk::changes::Changes;
use crate::disk::language;
use crate::disk::saved_file::{from_here, locate, problem};

/// A fix with its diff.
pub struct Offer {
    pub fix: Fix,
    pub diff: String,
    pub written: bool,
}

pub fn request(files: &[PathBuf], settings: Settings, since: Option<String>) -> Result<AuditRequest, Error> {
    if files.is_empty() {
        return Err(Error::Usage("No Java file was found there.".into()));
    }
    let absolute = |file: &PathBuf| {
        if !language::is_java(file) {
            return Err(problem(file, language::unsupported(file).unwrap_or_else(|| "not a .java file.".into())));
        }
        locate(file).map_err(|cause| problem(file, cause))
    };
    Ok(AuditRequest {
        files: files.iter().map(absolute).collect::<Result<_, _>>()?,
        unsaved: Vec::new(),
        settings,
        since,
    })
}

pub fn offer(fix: Fix, changes: &mut Changes, show: impl FnOnce(&Fix, &str)) -> Result<Offer, Error> {
    let asked = changes.read(&from_here(&fix.edit.files[0].file))?;
    let (diff, written) = changes.make(&fix.edit, &asked, |diff| show(&fix, diff))?;
    Ok(Offer { fix, diff, written })
}
