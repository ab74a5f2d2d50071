//! The real binary, serving a test's database.

use std::{
    io::{BufRead, BufReader},
    process::{Child, Command, Stdio},
};

use super::TestApp;

pub struct Node {
    process: Child,
    pub url: String,
}

impl Node {
    /// It can't allocate more than `bytes`.
    pub fn start_capped(app: &TestApp, bytes: usize) -> Self {
        let mut shell = super::without_settings(Command::new("sh"));
        let script = format!(r#"ulimit -d {} && exec "$0" serve --listen 127.0.0.1:0"#, bytes / 1024);
        // Each thread's stack counts, so their number must not follow the machine's.
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_vantage")]).env("TOKIO_WORKER_THREADS", "2");
        Self::spawn(shell.env("DATABASE_URL", &app.database_url))
    }

    fn spawn(command: &mut Command) -> Self {
        let mut process = command.stdout(Stdio::piped()).spawn().unwrap();
        let mut line = String::new();
        BufReader::new(process.stdout.as_mut().unwrap()).read_line(&mut line).unwrap();
        assert!(line.contains("listening"), "the server did not start");
        Self { process, url: line.trim().rsplit(' ').next().unwrap().to_owned() }
    }

    pub fn address(&self) -> &str {
        self.url.trim_start_matches("http://")
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}
