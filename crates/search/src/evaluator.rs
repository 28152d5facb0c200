//! All that the search knows of the JVM: it runs programs and describes types.

use stub::{Detail, Observation, Program, TestModel, Type, TypeInfo};

/// The search must end now. The evaluator knows why.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stop;

pub trait Evaluator {
    /// Runs the test with each program, or only up to the first that [`passes`]. `patience` multiplies the limits on
    /// loops and waits.
    fn run(&mut self, programs: &[Program], detail: Detail, patience: u32) -> Result<Vec<Observation>, Stop>;

    /// Without `members`, only the kind and the supertypes are needed.
    fn describe(&mut self, ty: &Type, members: bool) -> TypeInfo;
}

/// Whether the test passed, and the oracles in its callbacks ran.
pub fn passes(model: &TestModel, run: &Observation) -> bool {
    run.failure.is_none() && silent_callbacks(model, run) == 0
}

/// How many callbacks hold oracles of which none ran.
pub(crate) fn silent_callbacks(model: &TestModel, run: &Observation) -> usize {
    model.callbacks.iter().filter(|lines| run.oracles.iter().all(|oracle| !lines.contains(&oracle.line))).count()
}

/// The program that leaves the test as it is, but for the stubs that do not compile.
pub fn untouched(model: &TestModel) -> Program {
    let broken = model.existing.iter().filter(|existing| !existing.compiles).map(|existing| existing.id);
    Program { dropped: broken.collect(), ..Program::default() }
}
