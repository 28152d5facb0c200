//! Whole tests for one act. The goals and the rules of a generation find the ways through it, with its arguments as
//! further stubs. Each way that is worth a test then gets the oracles by which it catches faults.

mod arguments;
mod checks;
mod exploration;
mod explorer;
mod filling;
mod mending;
mod moves;
mod objects;
mod oracles;
mod parts;
mod selection;
mod shortening;

use std::collections::HashSet;

use stub::{Case, Failure, FaultId, Observation, Program, Type};

pub(crate) use exploration::explore;
pub(crate) use selection::select;

/// What the tests of an act are wanted for.
pub struct Aim {
    /// That of the class under test, as a run's places have it.
    pub file: String,
    /// Those that no test catches yet.
    pub faults: HashSet<FaultId>,
    /// Those that no test runs yet.
    pub blocks: HashSet<i32>,
    /// The act's static type.
    pub returns: Type,
    /// The code may give items in the order of a hash table.
    pub has_unordered_items: bool,
    /// The signs that the code may look for in a text.
    pub separators: Vec<char>,
    /// The probe's getters for the configured fields that it sets.
    pub settings: Vec<String>,
    /// The tests are rivals of which one will be kept, so none leaves a fault to another.
    pub are_rivals: bool,
}

#[derive(Default)]
pub struct Exploration {
    /// The programs with which the act ends as the code means it to, the main path first.
    pub ways: Vec<(Program, Observation)>,
    pub crashes: Vec<Crash>,
    /// The runs that got to wanted code and could not be brought to an end.
    pub dead_ends: Vec<Observation>,
    pub is_cut_short: bool,
}

/// The code fails on input that it has to reckon with.
pub struct Crash {
    pub failure: Failure,
    /// As in "`findAll` finds nothing".
    pub input: String,
}

pub struct Found {
    pub case: Case,
    pub run: Observation,
    /// Those that no earlier case catches.
    pub faults: Vec<FaultId>,
    /// The position of its way among the exploration's.
    pub way: usize,
    /// That of the earlier way which is most like it.
    pub neighbour: usize,
}
