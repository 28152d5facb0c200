//! A setting that names a file, such as a certificate or a template, can name one of the test resources.

use stub::Expr;

use super::{Choice, ValuePool, ValueRequest};
use crate::intent::vocabulary::Topic;
use crate::intent::words::words;
use crate::tuning::{cost, limit};

/// The files whose names share a word with the setting's, by its last word first. Only a run can tell whether the code
/// looks on the classpath or on the disk.
pub(super) fn file_names(pool: &ValuePool, request: &ValueRequest, choices: &mut Vec<Choice>) {
    if !request.ty.is_string() || request.depth > 0 {
        return;
    }
    let (general, telling): (Vec<_>, Vec<_>) = words(&request.label).into_iter().partition(|it| Topic::AnyFile.has(it));
    let is_sure = general.iter().any(|it| it.starts_with("file")) || telling.iter().any(|it| Topic::KindOfFile.has(it));
    if general.is_empty() && !is_sure {
        return;
    }
    // A test that expects a failure is more likely about a file that is missing.
    let is_sure = is_sure && !pool.intent.is_about_failure();
    let shared = |name: &str| {
        let own = words(name);
        telling.iter().rposition(|word| own.iter().any(|it| it.trim_end_matches('s') == word.trim_end_matches('s')))
    };
    let mut files: Vec<_> = pool.model.files.iter().filter_map(|file| Some((shared(&file.0)?, file))).collect();
    files.sort_by_key(|(position, _)| std::cmp::Reverse(*position));
    for (rank, (_, (name, path))) in files.into_iter().take(limit::FEW).enumerate() {
        let cost = if is_sure { cost::FAIR } else { cost::WEAK } + cost::by_rank(rank);
        choices.extend([Choice::new(cost, Expr::string(name)), Choice::new(cost + cost::LIKELY, Expr::string(path))]);
    }
}
