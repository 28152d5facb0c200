//! The settings as flags: the same names in kebab case, and the same defaults.

use std::ffi::OsString;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{ArgAction, Args, ValueHint, value_parser};
use engine::{Settings, Strategy};

const STRATEGIES: [&str; 5] = ["directed", "dominance", "weighted-sum", "nsga2", "unguided"];

#[derive(Args)]
#[command(next_help_heading = "Settings")]
pub struct ProjectFlags {
    /// The test classpath, separated as for `java -cp`; skips the build tool
    #[arg(long, value_name = "PATHS")]
    classpath: Vec<OsString>,
    /// The JDK that compiles and runs the tests
    #[arg(long, value_name = "FOLDER", value_hint = ValueHint::DirPath)]
    java_home: Option<PathBuf>,
}

#[derive(Args)]
#[command(next_help_heading = "Settings")]
pub struct SearchFlags {
    #[command(flatten)]
    project: ProjectFlags,
    /// An argument for the JVMs that run the tests; repeat the flag for more
    #[arg(long, value_name = "ARG", allow_hyphen_values = true)]
    jvm_args: Vec<String>,
    /// The time that one test may take between its first run and its proof
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..))]
    #[arg(default_value_t = Settings::default().timeout_seconds)]
    timeout_seconds: u64,
    /// The same seed gives the same stubs, unless time runs out
    #[arg(long, value_name = "N", default_value_t = Settings::default().seed)]
    seed: u64,
    /// The most JVMs for one search [default: the number of cores, up to 4]
    #[arg(long, value_name = "N")]
    workers: Option<NonZeroUsize>,
    /// How to search; all but the default exist for comparison
    #[arg(long, value_name = "NAME", default_value = STRATEGIES[0])]
    #[arg(value_parser = PossibleValuesParser::new(STRATEGIES).try_map(|name| serde_json::from_value::<Strategy>(name.into())))]
    strategy: Strategy,
    /// Let the code under test write files, start processes and use the network on invented values
    #[arg(long)]
    allow_side_effects: bool,
    /// Plant faults in the code under test, to choose the stubs with which a test catches most
    #[arg(long, value_name = "BOOL", action = ArgAction::Set, default_value_t = Settings::default().plant_faults)]
    plant_faults: bool,
}

impl ProjectFlags {
    pub fn classpath(&self) -> Vec<PathBuf> {
        // A classpath pasted from a file often ends in a line break or a separator.
        let lists = self.classpath.iter().map(|list| list.to_str().map_or(list.as_os_str(), |it| it.trim().as_ref()));
        let entries = lists.flat_map(std::env::split_paths).filter(|entry| !entry.as_os_str().is_empty());
        entries.map(|entry| absolute(&entry)).collect()
    }

    pub fn java_home(&self) -> Option<PathBuf> {
        self.java_home.as_deref().map(absolute)
    }
}

impl SearchFlags {
    pub fn settings(&self) -> Settings {
        Settings {
            classpath: self.project.classpath(),
            java_home: self.project.java_home(),
            jvm_args: self.jvm_args.clone(),
            timeout_seconds: self.timeout_seconds,
            seed: self.seed,
            workers: self.workers.map(NonZeroUsize::get),
            strategy: self.strategy,
            allow_side_effects: self.allow_side_effects,
            plant_faults: self.plant_faults,
            ..Settings::default()
        }
    }
}

/// The JVMs run in the module's folder, not in ours.
fn absolute(path: &Path) -> PathBuf {
    std::path::absolute(path).unwrap_or_else(|_| path.to_owned())
}

#[cfg(test)]
mod tests {
    use clap::{CommandFactory, Parser};

    use super::super::arguments::{Arguments, Command};
    use super::*;

    fn settings(flags: &[&str]) -> Settings {
        match Arguments::parse_from(["stubcoder", "lsp"].iter().chain(flags)).command {
            Command::Lsp(command) => command.settings(),
            _ => unreachable!(),
        }
    }

    #[test]
    fn every_setting_is_a_flag_with_the_same_default() {
        let command = Arguments::command();
        let flags: Vec<_> = command.find_subcommand("lsp").unwrap().get_arguments().map(|it| it.get_long()).collect();
        for name in serde_json::json!(Settings::default()).as_object().unwrap().keys() {
            let kebab = name.chars().map(|c| if c.is_uppercase() { format!("-{c}").to_lowercase() } else { c.into() });
            assert!(flags.contains(&Some(&kebab.collect::<String>())), "{name} has no flag");
        }
        assert_eq!(settings(&[]), Settings::default());
    }

    #[test]
    fn every_strategy_of_the_help_is_one_of_the_engine() {
        for name in STRATEGIES {
            assert_eq!(serde_json::json!(settings(&["--strategy", name]).strategy), name);
        }
    }

    #[test]
    fn a_jvm_argument_stays_whole() {
        assert_eq!(settings(&["--jvm-args", "-Da=b, c", "--jvm-args", "-ea"]).jvm_args, ["-Da=b, c", "-ea"]);
    }
}
