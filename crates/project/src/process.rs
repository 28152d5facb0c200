//! Runs a program to its end, or ends it with everything that it started.

use std::io::{Read, Seek};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};
use std::{env, thread};

use tokio_util::sync::CancellationToken;

use crate::{ProjectError, code_page};

/// A first build may download for long, but it keeps printing while it does.
pub(crate) const SILENCE_LIMIT: Limit = Limit::Silence(Duration::from_secs(180));
const POLL_INTERVAL: Duration = Duration::from_millis(5);
const EXTENSIONS: &[&str] = if cfg!(windows) { &["exe", "cmd", "bat"] } else { &[""] };

/// When a program counts as hanging.
#[derive(Clone, Copy)]
pub enum Limit {
    /// After it has printed nothing for this long.
    Silence(Duration),
    /// After this long in all.
    Total(Duration),
}

pub(crate) struct Program {
    pub path: PathBuf,
    through_shell: bool,
}

impl Program {
    pub fn on_path(name: &str) -> Option<Self> {
        let path = env::split_paths(&env::var_os("PATH")?).find_map(|folder| executable_in(&folder, name))?;
        Some(Self { path, through_shell: false })
    }

    pub fn wrapper(folder: &Path, name: &str) -> Option<Self> {
        let path = executable_in(folder, name)?;
        Some(Self { through_shell: lost_execute_permission(&path), path })
    }

    pub fn command(&self) -> Command {
        if !self.through_shell {
            return Command::new(&self.path);
        }
        let mut command = Command::new("sh");
        command.arg(&self.path);
        command
    }
}

pub(crate) fn executable_in(folder: &Path, name: &str) -> Option<PathBuf> {
    EXTENSIONS.iter().map(|extension| folder.join(name).with_extension(extension)).find(|path| path.is_file())
}

/// In the C locale a JVM cannot open a file with a non-ASCII name. This is the variable that lets it.
pub(crate) fn unicode_locale() -> Option<(String, String)> {
    let locale = ["LC_ALL", "LC_CTYPE", "LANG"].iter().filter_map(env::var_os).find(|value| !value.is_empty());
    let is_ascii = cfg!(target_os = "linux") && locale.is_none_or(|locale| locale == "C" || locale == "POSIX");
    is_ascii.then(|| ("LC_ALL".to_owned(), "C.UTF-8".to_owned()))
}

#[derive(Debug)]
pub struct Finished {
    pub succeeded: bool,
    /// Standard output and standard error together.
    pub output: String,
}

impl Finished {
    pub fn last_line(&self) -> String {
        self.output.lines().map(str::trim).rfind(|line| !line.is_empty()).unwrap_or("it printed nothing").to_owned()
    }
}

pub fn run(command: &mut Command, cancel: &CancellationToken, limit: Limit) -> Result<Finished, ProjectError> {
    let (Limit::Silence(patience) | Limit::Total(patience)) = limit;
    tracing::debug!("running {command:?}");
    let program = command.get_program().to_string_lossy().into_owned();
    let failed = || ProjectError::io(format!("run {program}"));
    // A file rather than a pipe, which a daemon that the tool leaves behind would hold open.
    let mut log = tempfile::tempfile().map_err(failed())?;
    command.stdin(Stdio::null()).stdout(log.try_clone().map_err(failed())?).stderr(log.try_clone().map_err(failed())?);
    let mut child = spawn_apart(command).map_err(failed())?;

    let (mut printed, mut last_heard) = (0, Instant::now());
    let status = loop {
        if let Some(status) = child.try_wait().map_err(failed())? {
            break status;
        }
        let length = log.metadata().map_or(printed, |metadata| metadata.len());
        if length != printed && matches!(limit, Limit::Silence(_)) {
            (printed, last_heard) = (length, Instant::now());
        }
        if cancel.is_cancelled() || last_heard.elapsed() > patience {
            kill_tree(&child);
            child.kill().and_then(|()| child.wait()).map_err(failed())?;
            let hangs = ProjectError::BuildHangs { program, seconds: patience.as_secs() };
            return Err(if cancel.is_cancelled() { ProjectError::Cancelled } else { hangs });
        }
        thread::sleep(POLL_INTERVAL);
    };
    let mut output = Vec::new();
    log.rewind().and_then(|()| log.read_to_end(&mut output)).map_err(failed())?;
    let output = without_colours(&code_page::system_encoding().decode(&output).0);
    Ok(Finished { succeeded: status.success(), output })
}

/// Some Maven versions print colour codes even in batch mode.
fn without_colours(text: &str) -> String {
    let mut pieces = text.split("\x1b[");
    let first = pieces.next().unwrap_or_default();
    let rest = pieces.map(|piece| piece.split_once(|c: char| c.is_ascii_alphabetic()).map_or("", |(_, rest)| rest));
    [first].into_iter().chain(rest).collect()
}

#[cfg(unix)]
fn spawn_apart(command: &mut Command) -> std::io::Result<Child> {
    std::os::unix::process::CommandExt::process_group(command, 0).spawn()
}

#[cfg(unix)]
fn kill_tree(child: &Child) {
    use rustix::process::{Pid, Signal, kill_process_group};
    if let Err(error) = kill_process_group(Pid::from_child(child), Signal::KILL) {
        tracing::debug!("the build tool's process group is gone: {error}");
    }
}

/// Archives and Windows checkouts drop it.
#[cfg(unix)]
fn lost_execute_permission(path: &Path) -> bool {
    use std::os::unix::fs::PermissionsExt;
    path.metadata().is_ok_and(|metadata| metadata.permissions().mode() & 0o111 == 0)
}

#[cfg(windows)]
fn spawn_apart(command: &mut Command) -> std::io::Result<Child> {
    const CREATE_NO_WINDOW: u32 = 0x0800_0000;
    std::os::windows::process::CommandExt::creation_flags(command, CREATE_NO_WINDOW).spawn()
}

#[cfg(windows)]
fn kill_tree(child: &Child) {
    if let Err(error) = Command::new("taskkill").args(["/T", "/F", "/PID", &child.id().to_string()]).output() {
        tracing::warn!("the build tool's children may still be running: {error}");
    }
}

#[cfg(windows)]
fn lost_execute_permission(_: &Path) -> bool {
    false
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    fn shell(script: &str, folder: &Path) -> Command {
        let mut command = Command::new("sh");
        command.args(["-c", script]).current_dir(folder);
        command
    }

    #[test]
    fn a_silent_tool_is_ended_with_its_children() {
        let folder = tempfile::tempdir().unwrap();
        let mut command = shell("(sleep 1; touch survived) & wait", folder.path());
        let error =
            run(&mut command, &CancellationToken::new(), Limit::Silence(Duration::from_millis(200))).unwrap_err();
        assert!(matches!(error, ProjectError::BuildHangs { .. }), "{error}");
        thread::sleep(Duration::from_millis(1500));
        assert!(!folder.path().join("survived").exists());
    }

    #[test]
    fn a_tool_that_keeps_printing_may_take_longer_than_the_limit() {
        let mut command =
            shell(r"for i in 1 2 3 4 5 6 7 8; do printf '\033[1m%s\033[m' $i; sleep 0.3; done", Path::new("."));
        let finished = run(&mut command, &CancellationToken::new(), Limit::Silence(Duration::from_secs(2))).unwrap();
        assert_eq!(finished.output, "12345678");
    }

    #[test]
    fn printing_does_not_lengthen_a_total_limit() {
        let mut command = shell("while :; do echo; sleep 0.01; done", Path::new("."));
        let error = run(&mut command, &CancellationToken::new(), Limit::Total(Duration::from_millis(200))).unwrap_err();
        assert!(matches!(error, ProjectError::BuildHangs { .. }), "{error}");
    }
}
