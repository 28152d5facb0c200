//! The requests that a worker answers. Each is one line of JSON, and so is its reply, behind a mark.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{BufRead, Read};
use std::path::PathBuf;
use std::sync::Arc;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use stub::{CodeMap, Detail, Failure, FaultId, Method, Observation, Program, Type, TypeInfo, Typed};

use crate::JvmError;

const MARK: &[u8] = b"@stubcoder ";
/// A longer reply ends the worker. Real ones stay below a megabyte.
pub const MAX_REPLY_BYTES: usize = 32 << 20;

pub trait Request: Serialize {
    const NAME: &'static str;
    type Reply: DeserializeOwned;
}

macro_rules! requests {
    ($($request:ty => $name:literal, $reply:ty;)*) => {
        $(impl Request for $request {
            const NAME: &'static str = $name;
            type Reply = $reply;
        })*
    };
}

requests! {
    Compile => "compile", Compiled;
    ReadSource => "read", Reading;
    Load => "load", Done;
    Describe<'_> => "describe", Described;
    Run<'_> => "run", Ran;
    Prove => "prove", Proven;
    Survey<'_> => "survey", CodeMap;
    Trial<'_> => "trial", Tried;
    Rest => "rest", Rested;
}

#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Compile {
    pub sources: Vec<Source>,
    pub classpath: Vec<PathBuf>,
    /// The classes in its folders that are not to be seen, by their qualified names.
    pub removed: Vec<String>,
    pub processor_path: Vec<PathBuf>,
    pub options: Vec<String>,
    pub output: PathBuf,
}

#[derive(Clone, Debug, Serialize, Hash)]
pub struct Source {
    pub path: PathBuf,
    pub text: String,
}

#[derive(Debug, Deserialize)]
pub struct Compiled {
    pub errors: Vec<CompileError>,
}

#[derive(Clone, Debug, Deserialize)]
pub struct CompileError {
    pub path: PathBuf,
    pub line: u32,
    /// In UTF-16 units.
    pub offset: usize,
    #[serde(default)]
    pub kind: CompileErrorKind,
    /// The exception that is neither caught nor declared, if that is the error.
    #[serde(default)]
    pub exception: Option<Type>,
    pub message: String,
}

/// The errors that another way of writing a stub can avoid, by javac's own codes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
pub enum CompileErrorKind {
    #[serde(rename = "compiler.err.ref.ambiguous")]
    Ambiguous,
    #[default]
    #[serde(other)]
    Other,
}

/// Attributes a source without generating classes, and reads the expressions at some spans.
#[derive(Debug, Serialize)]
pub struct ReadSource {
    #[serde(flatten)]
    pub compile: Compile,
    pub class: String,
    pub spans: Vec<(usize, usize, String)>,
    /// Qualified names. The reading has those that are public string constants, beside those of the source's imports.
    pub constants: BTreeSet<String>,
}

#[derive(Debug, Deserialize)]
pub struct Reading {
    pub errors: Vec<CompileError>,
    pub readings: Vec<Option<Typed>>,
    pub fields: Vec<Typed>,
    pub constants: Vec<Typed>,
    pub helpers: Vec<Arc<Method>>,
}

/// Where a test's classes are, and what it may touch.
#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct TestEnvironment {
    pub class: String,
    /// Each is `package.Class#method/parameters`, where the last is their number.
    pub tests: Vec<String>,
    /// Class folders, the first winning.
    pub folders: Vec<PathBuf>,
    pub test_folders: Vec<PathBuf>,
    pub resources: Vec<PathBuf>,
    pub project_root: PathBuf,
    pub build_folder: PathBuf,
    pub allow_side_effects: bool,
}

/// Loads a prepared test, on which the following runs and descriptions are made.
#[derive(Clone, Debug, Serialize)]
pub struct Load {
    #[serde(flatten)]
    pub environment: TestEnvironment,
    pub variables: BTreeMap<String, Type>,
}

#[derive(Debug, Deserialize)]
pub struct Done {}

#[derive(Debug, Serialize)]
pub struct Describe<'a> {
    pub types: &'a [Type],
    pub members: bool,
}

#[derive(Debug, Deserialize)]
pub struct Described {
    pub types: Vec<TypeInfo>,
}

/// Runs candidates in turn, for a short while.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Run<'a> {
    pub programs: &'a [Program],
    pub detail: Detail,
    pub patience: u32,
    /// In milliseconds, for each candidate.
    pub limit: u64,
    /// What the test does in this run stays allowed in later ones.
    pub learn: bool,
    /// The project's classes are loaded anew first.
    pub isolated: bool,
}

#[derive(Debug, Deserialize)]
pub struct Ran {
    /// Of the first candidates, and of at least one.
    pub observations: Vec<Observation>,
    /// The worker must be replaced.
    pub poisoned: bool,
}

/// Runs compiled tests uninstrumented, on freshly loaded classes.
#[derive(Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Prove {
    #[serde(flatten)]
    pub environment: TestEnvironment,
    pub limit: u64,
    pub learn: bool,
    /// Runs each test's whole JUnit 4 class instead, to hear what its strict runner says.
    pub whole_class: bool,
    /// Runs the tests' classes once, as a build would. After the tests' results come the failures of all else that ran.
    pub in_class: bool,
}

#[derive(Debug, Deserialize)]
pub struct Proven {
    /// Fewer than the tests, if one poisoned the worker.
    pub results: Vec<TestResult>,
    pub poisoned: bool,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct TestResult {
    /// The qualified name of what was not asked for and failed in a class's run: `Class#method`, or the class itself.
    #[serde(default)]
    pub unasked: Option<String>,
    pub failure: Option<Failure>,
    /// Under JUnit 4's strict runner, the lines of the stubs that were left unused; zero for another file.
    pub unused_lines: Vec<u32>,
}

/// Reads the faults and the blocks of a production file from its classes, and runs nothing.
#[derive(Debug, Serialize)]
pub struct Survey<'a> {
    /// Class folders, the first winning.
    pub folders: &'a [PathBuf],
    /// Its path below its root, such as `shop/Till.java`.
    pub file: &'a str,
}

/// Runs one of the loaded tests as it is written, for an audit. Its set-up and its tear-down are heard too.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Trial<'a> {
    /// Its position among the loaded tests.
    pub test: usize,
    pub fault: Option<FaultId>,
    /// The production files whose faults it is to list.
    pub files: &'a [String],
    pub detail: Detail,
    pub patience: u32,
    pub limit: u64,
    pub learn: bool,
    pub isolated: bool,
}

#[derive(Debug, Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Tried {
    pub observation: Observation,
    pub poisoned: bool,
    /// The run came to its fault.
    pub has_fired: bool,
    /// It read a static field that a run can change, or had a Spring context.
    pub reads_lasting_state: bool,
    /// Only in a traced run: the line of each stub that the test's file made, and whether it answered a call.
    pub stubs: Vec<(u32, bool)>,
    /// A line of each block of the test's file that ran.
    pub test_lines: Vec<u32>,
    /// The line of each stub of that file that the strict runner would refuse, unless another test uses it.
    pub refused_lines: Vec<u32>,
}

/// Ends a request's use of the worker.
#[derive(Debug, Serialize)]
pub struct Rest {}

#[derive(Debug, Deserialize)]
pub struct Rested {
    pub worn: bool,
}

pub(crate) fn encode<R: Request>(request: &R) -> Result<Vec<u8>, JvmError> {
    let mut line = serde_json::to_vec(&BTreeMap::from([(R::NAME, request)]))
        .map_err(|error| JvmError::Harness(error.to_string()))?;
    line.push(b'\n');
    Ok(line)
}

pub(crate) fn decode<T: DeserializeOwned>(line: &[u8]) -> Result<T, JvmError> {
    let reply: Result<T, String> =
        serde_json::from_slice(line).map_err(|error| JvmError::Harness(format!("unreadable reply: {error}")))?;
    reply.map_err(JvmError::Harness)
}

/// The next reply, skipping whatever else was printed. Nothing at the end of the output, or past the size limit.
pub(crate) fn next_reply(output: &mut impl BufRead) -> Option<Vec<u8>> {
    loop {
        let mut line = Vec::new();
        output.take(MARK.len() as u64).read_until(b'\n', &mut line).ok().filter(|length| *length > 0)?;
        if line == MARK {
            line.clear();
            output.take(MAX_REPLY_BYTES as u64).read_until(b'\n', &mut line).ok()?;
            return line.ends_with(b"\n").then_some(line);
        } else if !line.ends_with(b"\n") {
            output.skip_until(b'\n').ok()?;
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn what_a_test_prints_is_no_reply() {
        let mut output = &b"{\"Ok\":1}\nnoise @stubcoder {}\n\n@stubcoder {\"Ok\":{}}\n@stubcoder cut off"[..];
        assert_eq!(next_reply(&mut output).unwrap(), b"{\"Ok\":{}}\n");
        assert_eq!(next_reply(&mut output), None);
    }

    #[test]
    fn an_endless_reply_is_refused() {
        let mut output = std::io::BufReader::new(MARK.chain(std::io::repeat(b'x')));
        assert_eq!(next_reply(&mut output), None);
    }

    #[test]
    fn a_bottomless_reply_is_an_error_and_no_crash() {
        let nested = format!(
            "{{\"Ok\":{{\"readings\":[{{\"ty\":\"int\",\"expr\":{}",
            "{\"cast\":{\"ty\":\"int\",\"inner\":".repeat(50_000)
        );
        assert!(matches!(decode::<Reading>(nested.as_bytes()), Err(JvmError::Harness(_))));
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn a_damaged_reply_is_read_or_refused_without_a_panic(changes in prop::collection::vec((0..400_usize, 0..6_usize, "[]\\[{}<>?#,:\"é0-9a-]{0,3}"), 1..4)) {
            let reply = r#"{"Ok":{"poisoned":false,"observations":[{"calls":[{"mock":{"named":"m"},"kind":"plain","site":1,"answer":{"program":0},"method":{"owner":"a.B<?a.C[],?>","name":"f","erased":["int"],"parameters":["int"],"returns":"a.D[][]"},"arguments":[{"shape":{"literal":{"integer":["int",7]}}}],"returned":{"shape":{"items":["a.D[]",[]]}}}]}]}}"#;
            prop_assert!(decode::<Ran>(reply.as_bytes()).is_ok());
            let mut letters: Vec<char> = reply.chars().collect();
            for (at, length, new) in changes {
                let at = at.min(letters.len());
                letters.splice(at..(at + length).min(letters.len()), new.chars());
            }
            let decoded = decode::<Ran>(letters.into_iter().collect::<String>().as_bytes());
            prop_assert!(matches!(decoded, Ok(_) | Err(JvmError::Harness(_))));
        }

        #[test]
        fn any_text_travels_as_one_line_and_reads_back_equal(text in any::<String>(), noise in any::<Vec<u8>>()) {
            let literal = stub::Expr::string(text);
            let mut output = noise;
            output.extend([b"\n", MARK, &serde_json::to_vec(&Ok::<_, ()>(&literal)).unwrap(), b"\n"].concat());
            prop_assert_eq!(decode::<stub::Expr>(&next_reply(&mut &output[..]).unwrap()).unwrap(), literal);
        }
    }
}
