//! The two scales that all rules and sources of values share. They decide what is tried first, and how much is tried.
//! Neither decides whether a result is right: a run and the proof do.

/// How unlikely a value or a proposal is. Costs add up, zero is a certainty, and evidence in favour is subtracted.
pub(crate) mod cost {
    pub const TIE_BREAK: f64 = 0.1;
    pub const SLIGHT: f64 = 0.3;
    /// Something in the run points to it.
    pub const LIKELY: f64 = 0.5;
    pub const PROBABLE: f64 = 0.8;
    pub const FAIR: f64 = 1.0;
    /// Nothing in the run points to it.
    pub const GUESS: f64 = 1.5;
    pub const WEAK: f64 = 2.0;
    pub const POOR: f64 = 2.5;
    /// Few tests need it.
    pub const LONG_SHOT: f64 = 4.0;
    pub const LAST_RESORT: f64 = 5.0;

    /// Keeps a list in its order, without outweighing anything else.
    pub fn by_rank(rank: usize) -> f64 {
        TIE_BREAK * rank as f64
    }
}

/// How many alternatives are offered. Each is a run, so there are fewer where places multiply them.
pub(crate) mod limit {
    pub const TWO: usize = 2;
    pub const FEW: usize = 4;
    pub const SOME: usize = 8;
    pub const MANY: usize = 24;

    /// A longer collection is not written out.
    pub const ITEMS: usize = 12;
    /// Nor is a longer sequence of reactions.
    pub const SEQUENCE: usize = 8;
    /// A shorter text is found in others by chance.
    pub const TELLING_TEXT: usize = 3;
}
