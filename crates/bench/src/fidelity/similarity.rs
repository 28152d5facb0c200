//! The paper's two measures of similarity, of sets and of execution paths.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};
use std::hash::Hash;

use super::trace::Instruction;

/// The distance takes time and memory in the product of the lengths. These bound one table, and all for one pair.
const WIDEST_WINDOW: usize = 2000;
const MOST_CELLS: usize = 50_000_000;

/// There is none for two empty sets, which would pass for a perfect match.
pub fn jaccard<T: Eq + Hash>(a: &HashSet<T>, b: &HashSet<T>) -> Option<f64> {
    let either = a.union(b).count();
    (either > 0).then(|| a.intersection(b).count() as f64 / either as f64)
}

/// One less the distance over the sum of the lengths. Each thread, longest first, is paired with the remaining one
/// whose instructions are most like its own; a thread without a partner counts in full.
pub fn of_paths(a: &[Vec<Instruction>], b: &[Vec<Instruction>]) -> Option<f64> {
    let set = |path: &[Instruction]| path.iter().copied().collect::<HashSet<_>>();
    let mut threads: Vec<_> = a.iter().collect();
    threads.sort_by_key(|path| Reverse(path.len()));
    let mut partners: Vec<_> = b.iter().map(|path| (path, set(path))).collect();
    let mut edits = 0;
    for path in threads {
        let own = set(path);
        let likeness = |index: &usize| (partners[*index].0 == path, jaccard(&own, &partners[*index].1));
        let best = (0..partners.len()).reduce(|best, next| if likeness(&next) > likeness(&best) { next } else { best });
        edits += best.map_or(path.len(), |index| distance(path, partners.remove(index).0));
    }
    edits += partners.iter().map(|(path, _)| path.len()).sum::<usize>();
    let length: usize = a.iter().chain(b).map(Vec::len).sum();
    (length > 0).then(|| 1.0 - edits as f64 / length as f64)
}

/// Levenshtein: exact if what lies between the common start and end fits a window. Otherwise both are cut
/// into as many windows and the distances summed, which can only overstate it.
fn distance(a: &[Instruction], b: &[Instruction]) -> usize {
    let start = a.iter().zip(b).take_while(|(x, y)| x == y).count();
    let (a, b) = (&a[start..], &b[start..]);
    let end = a.iter().rev().zip(b.iter().rev()).take_while(|(x, y)| x == y).count();
    let (a, b) = (&a[..a.len() - end], &b[..b.len() - end]);

    let longest = a.len().max(b.len());
    let windows = longest.div_ceil((MOST_CELLS / longest.max(1)).clamp(1, WIDEST_WINDOW));
    let window = |length: usize, index: usize| length * index / windows..length * (index + 1) / windows;
    let pairs = (0..windows).map(|index| (&a[window(a.len(), index)], &b[window(b.len(), index)]));
    pairs.map(|(a, b)| if a == b { 0 } else { distance_in_window(a, b) }).sum()
}

/// The library compares texts, so each instruction gets a letter.
fn distance_in_window(a: &[Instruction], b: &[Instruction]) -> usize {
    let letters: HashMap<_, _> = a.iter().chain(b).zip('\0'..=char::MAX).collect();
    let spelled = |path: &[Instruction]| path.iter().map(|instruction| letters[instruction]).collect::<String>();
    levenshtein::levenshtein(&spelled(a), &spelled(b))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lost_and_a_changed_instruction_are_an_edit_each() {
        assert_eq!(of_paths(&[vec![1, 2, 3, 4, 5]], &[vec![1, 3, 4, 9]]), Some(1.0 - 2.0 / 9.0));
    }

    #[test]
    fn threads_are_paired_by_likeness_and_a_spare_one_counts_in_full() {
        let (a, b) = ([vec![1, 2], vec![7, 8]], [vec![7, 8], vec![5, 5], vec![1, 2]]);
        assert_eq!(of_paths(&a, &b), Some(1.0 - 2.0 / 10.0));
    }

    #[test]
    fn distant_differences_in_a_long_path_are_each_counted() {
        let a: Vec<_> = (0..500_000).collect();
        let mut b = a.clone();
        (b[10], b[400_000]) = (0, 0);
        assert_eq!(distance(&a, &b), 2);
    }

    #[test]
    fn empty_sets_are_not_alike() {
        assert_eq!(jaccard::<u8>(&HashSet::new(), &HashSet::new()), None);
        assert_eq!(jaccard(&HashSet::from([1, 2, 3]), &HashSet::from([2, 3, 4])), Some(0.5));
    }
}
