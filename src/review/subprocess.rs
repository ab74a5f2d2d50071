//! Work that can't be trusted to end, or to stay small, runs in a second `vantage` process.

use std::{
    io,
    path::{Path, PathBuf},
    process::Stdio,
};

use nix::sys::resource::{Resource, getrlimit, setrlimit};
use tokio::process::Command;

/// It has none of the server's variables, answers on its standard output, and ends when it is dropped.
/// `program` is the running one unless it is given.
pub fn command(program: Option<&Path>, subcommand: &str) -> io::Result<Command> {
    let mut command = Command::new(program.map_or_else(running_executable, |path| Ok(path.to_owned()))?);
    command.arg(subcommand).env_clear().stdout(Stdio::piped()).stderr(Stdio::null()).kill_on_drop(true);
    Ok(command)
}

fn running_executable() -> io::Result<PathBuf> {
    // This link still leads to the running version after an upgrade has replaced the file.
    let link = Path::new("/proc/self/exe");
    if link.exists() { Ok(link.to_owned()) } else { std::env::current_exe() }
}

/// For the second process to call on itself. A limit that is already lower stays.
pub fn limit(resource: Resource, wanted: u64) -> nix::Result<()> {
    let limit = getrlimit(resource)?.0.min(wanted);
    setrlimit(resource, limit, limit)
}
