//! A docx or PDF is parsed in a process of its own, so that a file that makes the parser crash, loop or eat
//! memory costs only that process. The programs that it starts have its limits, and end with it.

use std::{
    fs::File,
    io::{self, BufWriter, Cursor, Read, Seek, Write},
    os::fd::AsFd,
    path::Path,
    time::Duration,
};

use nix::{
    sys::{
        resource::Resource,
        signal::{Signal, killpg},
    },
    unistd::Pid,
};
use tokio::io::AsyncReadExt;

use super::{
    docx,
    model::{Extracted, MAX_TEXT_BYTES, Refusal},
    pdf,
};
use crate::{
    files::kind::{self, Kind},
    review::subprocess::{self, limit},
};

pub const SUBCOMMAND: &str = "extract-text";
const MAX_MEMORY_BYTES: u64 = 1 << 30;
const MAX_CPU_SECONDS: u64 = 60;
const TIMEOUT: Duration = Duration::from_secs(120);
/// JSON spends two bytes on a line break or a quote.
const MAX_ANSWER_BYTES: u64 = 2 * MAX_TEXT_BYTES as u64 + (1 << 20);

type Outcome = Result<Extracted, Refusal>;

/// The server's side. An error is the server's fault, and a refusal the file's.
pub async fn ask(program: Option<&Path>, mut file: File) -> io::Result<Outcome> {
    file.rewind()?;
    let mut child = subprocess::command(program, SUBCOMMAND)?
        .envs(std::env::var_os("PATH").map(|path| ("PATH", path)))
        .process_group(0)
        .stdin(file)
        .spawn()?;
    let group = child.id().and_then(|id| i32::try_from(id).ok()).map(|id| KillOnDrop(Pid::from_raw(id)));
    let mut pipe = child.stdout.take().ok_or(io::ErrorKind::BrokenPipe)?.take(MAX_ANSWER_BYTES);
    let mut answer = Vec::new();
    let finished = tokio::time::timeout(TIMEOUT, async {
        pipe.read_to_end(&mut answer).await?;
        drop(pipe);
        child.wait().await
    });
    let Ok(status) = finished.await else { return Ok(Err(Refusal::TooDemanding)) };
    drop(group);
    match status?.code() {
        Some(0) => Ok(tokio::task::spawn_blocking(move || serde_json::from_slice(&answer)).await??),
        Some(code) => Err(io::Error::other(format!("{SUBCOMMAND} exited with {code}"))),
        // A limit, or a stack that overflowed, ends it with a signal.
        None => Ok(Err(Refusal::TooDemanding)),
    }
}

/// Ends a process group, however the wait for its leader ends.
struct KillOnDrop(Pid);

impl Drop for KillOnDrop {
    fn drop(&mut self) {
        // It fails if all have ended already.
        let _ = killpg(self.0, Signal::SIGKILL);
    }
}

/// The child's side: reads the file from standard input, and writes the outcome as JSON.
pub fn answer() -> io::Result<()> {
    limit(Resource::RLIMIT_CORE, 0)?;
    limit(Resource::RLIMIT_CPU, MAX_CPU_SECONDS)?;
    if cfg!(target_os = "linux") {
        limit(Resource::RLIMIT_DATA, MAX_MEMORY_BYTES)?;
    }
    // Whatever a library prints goes to standard error from here on.
    let mut output = BufWriter::new(File::from(io::stdout().as_fd().try_clone_to_owned()?));
    nix::unistd::dup2_stdout(io::stderr())?;

    let mut bytes = Vec::new();
    io::stdin().read_to_end(&mut bytes)?;
    let outcome = std::panic::catch_unwind(|| match kind::identify(&mut Cursor::new(&bytes)) {
        Ok(Kind::Pdf) => pdf::read(&bytes),
        _ => docx::read(Cursor::new(&bytes)),
    });
    serde_json::to_writer(&mut output, &outcome.unwrap_or(Err(Refusal::Broken)))?;
    output.flush()
}
