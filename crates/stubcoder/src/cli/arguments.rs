//! The commands and their arguments. The doc comments are the text of `--help`.

use std::num::NonZeroUsize;
use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::{ArgAction, Args, Parser, Subcommand, ValueEnum, ValueHint};
use engine::{Error, Settings};

use super::flags::{ProjectFlags, SearchFlags};
use crate::mcp;

const EXAMPLES: &str = "\
Examples:
  stubcoder generate src/test/java/shop/CartTest.java --test addsTax
  stubcoder generate src/test/java/shop/CartTest.java --write
  stubcoder repair src/test --write
  stubcoder audit src/test/java/shop/CartTest.java
  stubcoder cover src/main/java/shop/Cart.java --write
  stubcoder doctor

Set STUBCODER_LOG=debug to see what it does.";

const EXIT_CODES: &str = "\
Exit codes:
  0    every test passes, with the edit if there is one
  1    a test still fails, a repair is held, or --check found something to change
  2    bad usage, or a problem with the file, the project or the JDK
  130  interrupted";

const AUDIT_EXIT_CODES: &str = "\
Exit codes:
  0    there is no finding, or --write has closed them all
  1    there are findings
  2    bad usage, a problem with a file, the project or the JDK, or no test could be run
  130  interrupted";

const COVER_EXIT_CODES: &str = "\
Exit codes:
  0    tests were found, or none is missing
  1    code is left that no test runs, and no test was found for it
  2    bad usage, or a problem with a file, the project or the JDK
  130  interrupted";

/// Generates and repairs Mockito stubs by running your tests, shows what they do not check, and writes those that are missing.
#[derive(Parser)]
#[command(name = "stubcoder", version, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub(super) command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Find the stubs that failing tests lack, and print them as a diff
    #[command(after_help = EXIT_CODES)]
    Generate(Generate),
    /// Mend the broken stubs in files or folders, and print them as a diff
    #[command(after_help = EXIT_CODES)]
    Repair(Repair),
    /// Show what passing tests do not check, and the stubs that would do better
    #[command(after_help = AUDIT_EXIT_CODES)]
    Audit(Audit),
    /// Write the tests that classes lack, or complete one test, and print them as a diff
    #[command(after_help = COVER_EXIT_CODES)]
    Cover(Cover),
    /// Show the JDK, build tool and frameworks of a project, and what to do about anything missing
    Doctor(Doctor),
    /// Serve an editor over standard input and output
    Lsp(Lsp),
    /// Serve a coding agent over standard input and output, by the Model Context Protocol
    Mcp(Mcp),
    /// Print the completion script for a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub struct Generate {
    /// Java files, or folders to look for Mockito tests in
    #[arg(value_name = "PATH", required = true, value_hint = ValueHint::AnyPath)]
    pub paths: Vec<PathBuf>,
    /// Only this test: `method` or `Outer$Inner#method`. It may be given several times
    #[arg(long, value_name = "METHOD")]
    pub test: Vec<String>,
    /// Only the test on this line of a single file, counted from 1; the stubs go there if they can
    #[arg(long, value_name = "N", conflicts_with = "test")]
    pub line: Option<NonZeroUsize>,
    #[command(flatten)]
    pub io: InputOutput,
    #[command(flatten)]
    pub flags: SearchFlags,
}

#[derive(Args)]
pub struct Repair {
    /// Java files, or folders to look for Mockito tests in
    #[arg(value_name = "PATH", required = true, value_hint = ValueHint::AnyPath)]
    pub paths: Vec<PathBuf>,
    /// Only the tests of this name: `method` or `Outer$Inner#method`
    #[arg(long, value_name = "METHOD")]
    pub test: Option<String>,
    /// Only the tests on these lines of a single file, counted from 1
    #[arg(long, value_name = "A-B", value_parser = lines, conflicts_with = "test")]
    pub lines: Option<RangeInclusive<usize>>,
    /// Change nothing, and exit with 1 if --write would
    #[arg(long, conflicts_with = "write")]
    pub check: bool,
    /// Also make the repairs that change what a test says, each with a warning
    #[arg(long)]
    pub accept_all: bool,
    /// Show each such repair and ask; write those accepted, and all that follow an interface
    #[arg(long, conflicts_with_all = ["accept_all", "check", "json"])]
    pub review: bool,
    /// The git revision on which the tests passed [default: the build's stale classes, else the latest commits]
    #[arg(long, value_name = "REV")]
    pub since: Option<String>,
    #[command(flatten)]
    pub io: InputOutput,
    #[command(flatten)]
    pub flags: SearchFlags,
}

#[derive(Args)]
pub struct Audit {
    /// Test or production files, or folders of them
    #[arg(value_name = "PATH", required = true, value_hint = ValueHint::AnyPath)]
    pub paths: Vec<PathBuf>,
    /// Only the production lines and the tests that differ from this git revision
    #[arg(long, value_name = "REV")]
    pub since: Option<String>,
    /// How to print the findings
    #[arg(long, value_enum, default_value_t = Format::Text, conflicts_with = "json")]
    pub format: Format,
    /// Do not search for better stubs
    #[arg(long, conflicts_with = "write")]
    pub no_fixes: bool,
    #[command(flatten)]
    pub io: InputOutput,
    #[command(flatten)]
    pub flags: SearchFlags,
}

#[derive(Args)]
pub struct Cover {
    /// Production files or folders of them, or one file of tests with --test
    #[arg(value_name = "PATH", required = true, value_hint = ValueHint::AnyPath)]
    pub paths: Vec<PathBuf>,
    /// Only this method of a single file
    #[arg(long, value_name = "NAME")]
    pub method: Option<String>,
    /// Only the lines that differ from this git revision
    #[arg(long, value_name = "REV")]
    pub since: Option<String>,
    /// Give this test, which ends in its act, its stubs and its assertions
    #[arg(long, value_name = "METHOD", conflicts_with_all = ["method", "since"])]
    pub test: Option<String>,
    #[command(flatten)]
    pub io: InputOutput,
    #[command(flatten)]
    pub flags: SearchFlags,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Json,
    Sarif,
}

#[derive(Args)]
pub struct InputOutput {
    /// Apply the edit to the file
    #[arg(long)]
    pub write: bool,
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
    /// The encoding of the source [default: what the project declares, else UTF-8]
    #[arg(long, value_name = "NAME")]
    pub encoding: Option<String>,
}

#[derive(Args)]
pub struct Doctor {
    /// A file or folder of the project
    #[arg(default_value = ".", value_hint = ValueHint::AnyPath)]
    pub path: PathBuf,
    /// Print one JSON object
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub flags: ProjectFlags,
}

#[derive(Args)]
#[command(after_help = "The editor's own settings override these flags.")]
pub struct Lsp {
    /// Many clients pass this; there is no other transport.
    #[arg(long, hide = true)]
    stdio: bool,
    #[command(flatten)]
    flags: SearchFlags,
    /// Resolve the classpath and start a JVM when a Mockito test is opened
    #[arg(long, value_name = "BOOL", action = ArgAction::Set, default_value_t = Settings::default().prewarm)]
    prewarm: bool,
    /// On save, mark the stubs that no longer compile
    #[arg(long, value_name = "BOOL", action = ArgAction::Set, default_value_t = Settings::default().diagnostics)]
    diagnostics: bool,
}

impl Lsp {
    pub fn settings(&self) -> Settings {
        Settings { prewarm: self.prewarm, diagnostics: self.diagnostics, ..self.flags.settings() }
    }
}

#[derive(Args)]
pub struct Mcp {
    /// The folders in which the agent may name and change files; its paths start at the first [default: this one]
    #[arg(value_name = "FOLDER", value_hint = ValueHint::DirPath)]
    roots: Vec<PathBuf>,
    /// Also make the repairs that change what a test says, each with a warning
    #[arg(long)]
    accept_all: bool,
    /// The encoding of the source [default: what the project declares, else UTF-8]
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    #[command(flatten)]
    flags: SearchFlags,
}

impl Mcp {
    pub fn options(&self) -> Result<mcp::Options, Error> {
        let settings = Settings { encoding: self.encoding.clone(), ..self.flags.settings() };
        Ok(mcp::Options { roots: mcp::roots(&self.roots)?, accepts_all: self.accept_all, settings })
    }
}

fn lines(text: &str) -> Result<RangeInclusive<usize>, &'static str> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    match (first.trim().parse(), last.trim().parse()) {
        (Ok(first @ 1..), Ok(last)) if first <= last => Ok(first..=last),
        _ => Err("expected a line or a rising range of lines, such as 12 or 12-20"),
    }
}
