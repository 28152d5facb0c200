//! Deals the candidates of a batch to workers. Its result is what one worker would have seen, taking them in order.

use std::ops::Range;

use stub::Observation;

/// Fewer are not worth a request of their own.
const SMALLEST_SHARE: usize = 4;

enum Slot {
    Waiting,
    Dealt,
    Observed(Box<Observation>),
}

pub(crate) struct Batch {
    /// Those after a candidate that passed are cut off.
    slots: Vec<Slot>,
    workers: usize,
}

impl Batch {
    pub fn new(candidates: usize, workers: usize) -> Self {
        Self { slots: (0..candidates).map(|_| Slot::Waiting).collect(), workers }
    }

    /// The first candidates that wait. Shares shrink with the queue, so that the workers finish together.
    pub fn deal(&mut self, most: usize) -> Option<Range<usize>> {
        let waits = |slot: &&Slot| matches!(slot, Slot::Waiting);
        let start = self.slots.iter().position(|slot| waits(&slot))?;
        let fair = self.slots.iter().filter(waits).count().div_ceil(self.workers).max(SMALLEST_SHARE);
        let share = start..start + self.slots[start..].iter().take(fair.min(most)).take_while(waits).count();
        self.slots[share.clone()].fill_with(|| Slot::Dealt);
        Some(share)
    }

    /// Takes the observations of the first candidates of a share. The others wait again.
    pub fn settle(&mut self, share: Range<usize>, observed: Vec<Observation>, passes: impl Fn(&Observation) -> bool) {
        let winner = observed.iter().position(passes);
        let mut observed = observed.into_iter();
        for slot in self.slots.iter_mut().take(share.end).skip(share.start) {
            *slot = observed.next().map_or(Slot::Waiting, |it| Slot::Observed(Box::new(it)));
        }
        if let Some(winner) = winner {
            self.slots.truncate(share.start + winner + 1);
        }
    }

    pub fn observed(&self) -> usize {
        self.slots.iter().filter(|slot| matches!(slot, Slot::Observed(_))).count()
    }

    /// The observations as far as none is missing, and whether that is all.
    pub fn finish(self) -> (Vec<Observation>, bool) {
        let due = self.slots.len();
        let unwrapped = |slot| if let Slot::Observed(observation) = slot { Some(*observation) } else { None };
        let observations: Vec<_> = self.slots.into_iter().map_while(unwrapped).collect();
        let is_whole = observations.len() == due;
        (observations, is_whole)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn runs(ids: Range<u64>) -> Vec<Observation> {
        ids.map(|micros| Observation { micros, ..Observation::default() }).collect()
    }

    #[test]
    fn a_later_winner_waits_for_what_an_earlier_share_left() {
        let (mut batch, passes) = (Batch::new(20, 2), |run: &Observation| [7, 11].contains(&run.micros));
        assert_eq!((batch.deal(99), batch.deal(99)), (Some(0..10), Some(10..15)));
        batch.settle(10..15, runs(10..15), passes);
        batch.settle(0..10, runs(0..6), passes);
        assert_eq!((batch.deal(99), batch.deal(99)), (Some(6..10), None));
        batch.settle(6..10, runs(6..10), passes);
        let (observations, is_whole) = batch.finish();
        assert_eq!((observations.iter().map(|run| run.micros).collect(), is_whole), (Vec::from_iter(0..8), true));
    }

    #[test]
    fn a_batch_that_time_cut_short_is_not_whole() {
        let mut batch = Batch::new(3, 1);
        let share = batch.deal(2).unwrap();
        batch.settle(share, runs(0..2), |_| false);
        let (observations, is_whole) = batch.finish();
        assert_eq!((observations.len(), is_whole), (2, false));
    }
}
