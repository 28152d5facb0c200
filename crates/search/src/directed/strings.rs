//! Works out which part of an expected string each traced value must supply.

/// `have` was built from fixed text and some of the `markers`. Returns, by index, what those must be to give `want`.
pub(super) fn solve(have: &str, want: &str, markers: &[String]) -> Vec<(usize, String)> {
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
    // The expected string may be only a part of the actual one, so either end may be missing from it.
    let mut rest = want.strip_prefix(fixed[0]).unwrap_or_else(|| after_overlap(fixed[0], want));
    let mut solved: Vec<(usize, String)> = Vec::new();
    for (position, index) in holes.iter().enumerate() {
        let next = fixed[position + 1];
        let end = match position + 1 == holes.len() {
            true => rest.strip_suffix(next).map_or_else(|| before_overlap(rest, next), str::len),
            false if next.is_empty() => 0,
            false => rest.find(next).unwrap_or(rest.len()),
        };
        if solved.iter().all(|(done, _)| done != index) {
            solved.push((*index, rest[..end].to_owned()));
        }
        rest = rest.get(end + next.len()..).unwrap_or_default();
    }
    solved.retain(|(index, text)| *text != markers[*index]);
    solved
}

/// `text` without the longest start that it shares with the end of `before`.
fn after_overlap<'t>(before: &str, text: &'t str) -> &'t str {
    let tails = before.char_indices().map(|(at, _)| &before[at..]).filter(|tail| tail.len() > 2);
    tails.into_iter().find_map(|tail| text.strip_prefix(tail)).unwrap_or(text)
}

/// The length of `text` without the longest end that it shares with the start of `after`.
fn before_overlap(text: &str, after: &str) -> usize {
    let heads = after.char_indices().rev().map(|(at, _)| &after[..at]).filter(|head| head.len() > 2);
    heads.into_iter().find_map(|head| text.strip_suffix(head)).map_or(text.len(), str::len)
}

/// A separator that `split` took as a regular expression, as plain text.
pub(super) fn separator(pattern: &str) -> String {
    let plain = pattern.replace("\\s*", "").replace("\\s+", " ").replace("\\s", " ").replace('\\', "");
    plain.strip_prefix('[').and_then(|class| class.chars().next()).map_or(plain.clone(), String::from)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_marker_gets_its_part_of_the_expected_string() {
        let markers = ["name".to_owned(), "city".to_owned()];
        assert_eq!(
            solve("Hi name of city!", "Hi Ada of Turin!", &markers),
            [(0, "Ada".to_owned()), (1, "Turin".to_owned())]
        );
        assert_eq!(solve("log: user=name done", "user=Ada", &markers), [(0, "Ada".to_owned())]);
        assert_eq!(solve("no marker here", "other", &markers), []);
    }
}
