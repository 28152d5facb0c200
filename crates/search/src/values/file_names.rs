//! A setting that names a file, such as a certificate or a template, can name one of the test resources.

use stub::Expr;

use super::{Choice, ValuePool, ValueRequest, speaks_of_failure};
use crate::distance::words;
use crate::tuning::{cost, limit};

/// These say that a file is meant, and not which.
const ANY_FILE: [&str; 5] = ["file", "filename", "path", "resource", "location"];
const KINDS_OF_FILE: [&str; 5] = ["cert", "certificate", "keystore", "truststore", "template"];

/// The files whose names share a word with the setting's, by its last word first. Only a run can tell whether the code
/// looks on the classpath or on the disk.
pub(super) fn file_names(pool: &ValuePool, request: &ValueRequest, choices: &mut Vec<Choice>) {
    if !request.ty.is_string() || request.depth > 0 {
        return;
    }
    let (general, telling): (Vec<_>, Vec<_>) =
        words(&request.label).into_iter().partition(|it| ANY_FILE.contains(&it.as_str()));
    let is_sure = general.iter().any(|it| it.starts_with("file"))
        || telling.iter().any(|it| KINDS_OF_FILE.contains(&it.as_str()));
    if general.is_empty() && !is_sure {
        return;
    }
    // A test that expects a failure is more likely about a file that is missing.
    let is_sure = is_sure && pool.model.exceptions.is_empty() && !speaks_of_failure(pool.model);
    let shared = |name: &str| {
        let own = words(name);
        telling.iter().rposition(|word| own.iter().any(|it| it.trim_end_matches('s') == word.trim_end_matches('s')))
    };
    let mut files: Vec<_> = pool.model.files.iter().filter_map(|file| Some((shared(&file.0)?, file))).collect();
    files.sort_by_key(|(position, _)| std::cmp::Reverse(*position));
    for (rank, (_, (name, path))) in files.into_iter().take(limit::FEW_VALUES).enumerate() {
        let cost = if is_sure { cost::FILE_NAME } else { cost::FILE_AS_PATH } + cost::by_rank(rank);
        choices.extend([
            Choice::new(cost, Expr::string(name)),
            Choice::new(cost + cost::FILE_ON_DISK, Expr::string(path)),
        ]);
    }
}
