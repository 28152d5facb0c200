//! Splits an expected text among the places that the actual text was built from.

use crate::tuning::limit;

/// `have` was built from fixed text and some of the `markers`. Returns, by index, what those must be to give `want`.
pub(crate) fn solve_markers(have: &str, want: &str, markers: &[String]) -> Vec<(usize, String)> {
    let (mut fixed, mut holes, mut rest) = (Vec::new(), Vec::new(), have);
    let first_marker = |text: &str| {
        let found = markers
            .iter()
            .enumerate()
            .filter(|(_, it)| !it.is_empty())
            .filter_map(|(index, it)| Some((text.find(it.as_str())?, index)));
        found.min_by_key(|(at, index)| (*at, std::cmp::Reverse(markers[*index].len())))
    };
    while let Some((at, index)) = first_marker(rest) {
        fixed.push(&rest[..at]);
        holes.push(index);
        rest = &rest[at + markers[index].len()..];
    }
    fixed.push(rest);
    if holes.is_empty() {
        return Vec::new();
    }
    let mut solved: Vec<(usize, String)> = Vec::new();
    for (index, text) in holes.into_iter().zip(fill(&fixed, want)) {
        if solved.iter().all(|(done, _)| *done != index) {
            solved.push((index, text.to_owned()));
        }
    }
    solved.retain(|(index, text)| *text != markers[*index]);
    solved
}

/// What must stand between each two of the `fixed` texts to give `want`.
pub(crate) fn fill<'t>(fixed: &[impl AsRef<str>], want: &'t str) -> Vec<&'t str> {
    let Some((first, later)) = fixed.split_first() else { return Vec::new() };
    // The expected text may be only a part of the actual one, so either end may be missing from it.
    let mut rest = want.strip_prefix(first.as_ref()).unwrap_or_else(|| after_overlap(first.as_ref(), want));
    let mut gaps = Vec::new();
    for (position, next) in later.iter().map(AsRef::as_ref).enumerate() {
        let end = match position + 1 == later.len() {
            true => rest.strip_suffix(next).map_or_else(|| before_overlap(rest, next), str::len),
            false => rest.find(next).unwrap_or(rest.len()),
        };
        gaps.push(&rest[..end]);
        rest = rest.get(end + next.len()..).unwrap_or_default();
    }
    gaps
}

/// `text` without the longest start that it shares with the end of `before`.
fn after_overlap<'t>(before: &str, text: &'t str) -> &'t str {
    let tails = before.char_indices().map(|(at, _)| &before[at..]).filter(|tail| tail.len() >= limit::TELLING_TEXT);
    tails.into_iter().find_map(|tail| text.strip_prefix(tail)).unwrap_or(text)
}

/// The length of `text` without the longest end that it shares with the start of `after`.
fn before_overlap(text: &str, after: &str) -> usize {
    let heads = after.char_indices().rev().map(|(at, _)| &after[..at]).filter(|head| head.len() >= limit::TELLING_TEXT);
    heads.into_iter().find_map(|head| text.strip_suffix(head)).map_or(text.len(), str::len)
}

/// The numbers of `have`, each with the one in its place in `want`, if the texts differ in nothing else.
pub(crate) fn numbers_of_one_form(have: &str, want: &str) -> Option<Vec<(f64, f64)>> {
    let ((had_form, had), (wanted_form, wanted)) = (form_and_numbers(have), form_and_numbers(want));
    (had_form == wanted_form).then(|| had.into_iter().zip(wanted).collect())
}

/// The words between the numbers, without the spaces that pad them, and the numbers.
fn form_and_numbers(mut text: &str) -> (Vec<&str>, Vec<f64>) {
    let (mut form, mut numbers) = (Vec::new(), Vec::new());
    let digits_end = |text: &str, from: usize| from + text[from..].bytes().take_while(u8::is_ascii_digit).count();
    while let Some(digit) = text.find(|letter: char| letter.is_ascii_digit()) {
        let is_signed =
            |before: &str| !before.ends_with(char::is_alphanumeric) && (!before.is_empty() || form.is_empty());
        let start = digit - usize::from(text[..digit].strip_suffix('-').is_some_and(is_signed));
        let mut end = digits_end(text, digit);
        if text[end..].starts_with('.') && digits_end(text, end + 1) > end + 1 {
            end = digits_end(text, end + 1);
        }
        let exponent = ["E-", "E"].iter().find(|mark| text[digit..end].contains('.') && text[end..].starts_with(*mark));
        if let Some(from) = exponent.map(|mark| end + mark.len()).filter(|from| digits_end(text, *from) > *from) {
            end = digits_end(text, from);
        }
        form.push(text[..start].trim());
        numbers.extend(text[start..end].parse::<f64>());
        text = &text[end..];
    }
    form.push(text.trim());
    (form, numbers)
}

/// The pieces between the separators of `want` that `have` lacks, if it has most of the others.
pub(crate) fn missing_pieces<'t>(have: &str, want: &'t str) -> Vec<&'t str> {
    let is_separator = |it: char| !it.is_alphanumeric() && it != '.';
    let pieces = want.split(is_separator).filter(|piece| !piece.is_empty());
    let (shared, missing): (Vec<_>, Vec<_>) = pieces.partition(|piece| have.split(is_separator).any(|it| it == *piece));
    if missing.len() <= shared.len().min(limit::FEW) { missing } else { Vec::new() }
}

/// A separator that `split` took as a regular expression, as plain text.
pub(crate) fn separator(pattern: &str) -> String {
    let plain = pattern.replace("\\s*", "").replace("\\s+", " ").replace("\\s", " ").replace('\\', "");
    plain.strip_prefix('[').and_then(|class| class.chars().next()).map_or(plain.clone(), String::from)
}

/// Where a text lacks a piece such as `"ttl":30`, the value that it has after the piece's label, and the piece's own.
pub(crate) fn values_after_label<'t>(text: &'t str, piece: &'t str) -> Option<(&'t str, &'t str)> {
    let is_of_a_value = |it: char| it.is_alphanumeric() || "-._".contains(it);
    let label = piece.trim_end_matches(|it| !is_of_a_value(it)).trim_end_matches(is_of_a_value);
    let value_in = |rest: &'t str| rest.trim_start_matches('"').split(|it| !is_of_a_value(it)).next();
    // A null has no quotes.
    let label = Some(label.strip_suffix('"').unwrap_or(label)).filter(|it| it.len() >= limit::TELLING_TEXT)?;
    value_in(text.split_once(label)?.1).zip(value_in(&piece[label.len()..])).filter(|(had, due)| had != due)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_marker_gets_its_part_of_the_expected_string() {
        let markers = ["name".to_owned(), "city".to_owned()];
        assert_eq!(
            solve_markers("Hi name of city!", "Hi Ada of Turin!", &markers),
            [(0, "Ada".to_owned()), (1, "Turin".to_owned())]
        );
        assert_eq!(solve_markers("log: user=name done", "user=Ada", &markers), [(0, "Ada".to_owned())]);
        assert_eq!(solve_markers("no marker here", "other", &markers), []);
    }

    #[test]
    fn only_a_text_of_the_same_form_lacks_pieces() {
        assert_eq!(missing_pieces("smtp://:25/inbox", "smtp://10.0.0.7:587/inbox"), ["10.0.0.7", "587"]);
        assert!(missing_pieces("no mail", "smtp://10.0.0.7:587/inbox").is_empty());
    }

    #[test]
    fn numbers_are_paired_where_the_words_around_them_agree() {
        let pairs = numbers_of_one_form("1-2: low  0.00, high 0.", "1-2: low -3.50, high 12.");
        assert_eq!(pairs, Some(vec![(1.0, 1.0), (2.0, 2.0), (0.0, -3.5), (0.0, 12.0)]));
        assert_eq!(numbers_of_one_form("low 0", "high 0"), None);
    }

    #[test]
    fn a_number_may_have_an_exponent() {
        assert_eq!(
            numbers_of_one_form("lap 2.5E-4 s, 3EUR", "lap 250.0 s, 4EUR"),
            Some(vec![(2.5e-4, 250.0), (3.0, 4.0)])
        );
    }
}
