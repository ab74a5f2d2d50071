//! The real binary, as a server and as a command.

use std::{
    io::{BufRead, BufReader, Lines},
    path::Path,
    process::{Child, ChildStdout, Command, Output, Stdio},
};

use nix::{
    sys::signal::{Signal, kill},
    unistd::Pid,
};

use super::{Answer, binary};

pub const SERVE: [&str; 3] = ["serve", "--listen", "127.0.0.1:0"];

pub struct Node {
    pub process: Child,
    output: Lines<BufReader<ChildStdout>>,
    pub url: String,
}

impl Node {
    /// On its own PostgreSQL.
    pub fn start(dir: &Path, flags: &[&str]) -> Self {
        Self::spawn(vantage(dir, &SERVE).args(flags))
    }

    /// It can't allocate more than `bytes`.
    pub fn start_capped(database_url: &str, bytes: usize) -> Self {
        Self::spawn(capped(bytes, None).args(SERVE).env("DATABASE_URL", database_url))
    }

    pub fn spawn(command: &mut Command) -> Self {
        let mut process = command.stdout(Stdio::piped()).spawn().unwrap();
        let mut output = BufReader::new(process.stdout.take().unwrap()).lines();
        let url =
            output.next().expect("the server did not start").unwrap().rsplit(' ').next().unwrap().to_owned();
        Self { process, output, url }
    }

    pub fn address(&self) -> &str {
        self.url.trim_start_matches("http://")
    }

    pub fn line_with(&mut self, words: &str) -> String {
        self.output.by_ref().map(Result::unwrap).find(|line| line.contains(words)).unwrap().trim().to_owned()
    }

    pub fn signal(&self, signal: Signal) {
        kill(Pid::from_raw(self.process.id() as i32), signal).unwrap();
    }

    pub async fn post(&self, path: &str, fields: &[(&str, &str)]) -> Answer {
        let client = reqwest::Client::builder().no_proxy().build().unwrap();
        Answer::of(client.post(format!("{}{path}", self.url)).form(fields)).await
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        if self.process.try_wait().unwrap().is_none() {
            self.signal(Signal::SIGINT);
            self.process.wait().unwrap();
        }
    }
}

/// The binary, which a signal ends if it allocates more than `bytes` or uses more processor time than that.
pub fn capped(bytes: usize, processor_seconds: Option<u64>) -> Command {
    let mut shell = super::without_settings(Command::new("sh"));
    let seconds = processor_seconds.map_or("unlimited".to_owned(), |seconds| seconds.to_string());
    let script = format!(r#"ulimit -d {} && ulimit -t {seconds} && exec "$0" "$@""#, bytes / 1024);
    // Each thread's stack counts, so their number must not follow the machine's.
    shell.args(["-c", &script, env!("CARGO_BIN_EXE_vantage")]).env("TOKIO_WORKER_THREADS", "2");
    shell
}

pub fn vantage(dir: &Path, arguments: &[&str]) -> Command {
    let mut command = binary();
    command.args(arguments).arg("--data-dir").arg(dir);
    command
}

pub fn vantage_on(database_url: &str, arguments: &[&str]) -> Command {
    let mut command = binary();
    command.args(arguments).env("DATABASE_URL", database_url);
    command
}

#[track_caller]
pub fn printed(command: &mut Command) -> String {
    let Output { status, stdout, stderr } = command.output().unwrap();
    assert!(status.success(), "{}", String::from_utf8_lossy(&stderr));
    String::from_utf8(stdout).unwrap()
}

#[track_caller]
pub fn fails_with(command: &mut Command, words: &str) {
    let Output { status, stderr, .. } = command.output().unwrap();
    let stderr = String::from_utf8(stderr).unwrap();
    assert!(!status.success() && stderr.lines().count() == 1 && stderr.contains(words), "{stderr}");
}
