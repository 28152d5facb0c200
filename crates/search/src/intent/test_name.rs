//! What a test's name says, for those who have no model of the test.

use stub::TestModel;

use super::Intent;
use super::words::words;

/// How the words begin with which a name says that an exception is to get through.
const PROPAGATION: [&str; 5] = ["propagat", "rethrow", "bubbl", "forward", "through"];

pub struct TestName(Intent);

impl TestName {
    pub fn read(name: &str) -> Self {
        Self(Intent::of(&TestModel { title: name.to_owned(), ..TestModel::default() }))
    }

    /// Whether something is absent, off or not done, so that the code may rightly do little.
    pub fn tells_of_a_short_path(&self) -> bool {
        self.0.tells_of_a_short_path()
    }

    pub fn denies(&self) -> bool {
        self.0.denies()
    }

    pub fn lets_a_failure_through(&self) -> bool {
        words(&self.0.name).iter().any(|word| PROPAGATION.iter().any(|it| word.starts_with(it)))
    }

    /// Whether it has words of the one text that the other lacks, and none of the other's alone.
    pub fn prefers(&self, one: &str, other: &str) -> bool {
        let (ones, others) = (self.0.words_in(one), self.0.words_in(other));
        ones.len() > others.len() && others.is_subset(&ones)
    }
}
