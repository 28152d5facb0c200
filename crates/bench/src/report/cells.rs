//! The text of a row and of a share, for every table.

pub fn row(cells: &[String]) -> String {
    format!("| {} |", cells.join(" | "))
}

pub fn share(count: usize, of: usize) -> String {
    if of == 0 { "–".to_owned() } else { format!("{count} of {of} ({:.0}%)", 100.0 * count as f64 / of as f64) }
}
