//! The server searches in a process of its own. Nothing can interrupt one search of a regular expression, and
//! some take minutes. A process can be ended: when its time is up, and when nobody waits for it any more.
//!
//! The child reads one line of JSON and then the text. It answers with a line of JSON for each [`Report`].

use std::{
    io::{self, BufRead, Write},
    path::{Path, PathBuf},
    process::Stdio,
    time::Duration,
};

use nix::sys::resource::{Resource, getrlimit, setrlimit};
use serde::{Deserialize, Serialize};
use tokio::{
    io::{AsyncBufReadExt, AsyncWriteExt, BufReader},
    process::Command,
    time::timeout,
};

use super::{Kind, Match, SECONDS_FOR_ALL, Term, allowance, find_reporting, too_slow};
use crate::error::{AppError, Result};

pub const SUBCOMMAND: &str = "find-terms";
const SECONDS_FOR_ONE: u64 = 5;
const WORDS_TOO_SLOW: &str = "Looking for the words and phrases took too long. \
                              Switch off those that are very common, or take away some of their exceptions.";

#[derive(Serialize, Deserialize)]
struct Question {
    /// Each term's kind, text and exceptions.
    terms: Vec<(Kind, String, Vec<String>)>,
    most: usize,
}

#[derive(Serialize, Deserialize)]
enum Report {
    /// The index of the regular expression whose turn it is.
    Starting(usize),
    Finished(Result<Vec<Match>, String>),
}

/// The server's side of [`super::find`]. Dropping it ends the search.
/// `program` is the running one unless it is given.
pub async fn find(program: Option<&Path>, terms: &[Term], text: &str, most: usize) -> Result<Vec<Match>> {
    let patterns = terms.iter().map(|term| (term.kind, term.text.clone(), term.exceptions.clone())).collect();
    let question = serde_json::to_string(&Question { terms: patterns, most }).map_err(AppError::internal)?;
    let mut child = Command::new(program.map_or_else(running_executable, |path| Ok(path.to_owned()))?)
        .arg(SUBCOMMAND)
        .env_clear()
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .kill_on_drop(true)
        .spawn()?;
    let ended = || AppError::internal(format!("{SUBCOMMAND} ended without an answer"));
    let (mut input, output) = child.stdin.take().zip(child.stdout.take()).ok_or_else(ended)?;
    input.write_all((question + "\n").as_bytes()).await?;
    input.write_all(text.as_bytes()).await?;
    drop(input);

    let mut reports = BufReader::new(output).lines();
    let mut expression: Option<&Term> = None;
    loop {
        let seconds = if expression.is_some() { SECONDS_FOR_ONE } else { SECONDS_FOR_ALL };
        let Ok(line) = timeout(allowance(seconds, text), reports.next_line()).await else {
            child.kill().await?;
            return Err(AppError::invalid("", expression.map_or_else(|| WORDS_TOO_SLOW.into(), too_slow)));
        };
        match serde_json::from_str(&line?.ok_or_else(ended)?).map_err(AppError::internal)? {
            Report::Starting(index) => expression = terms.get(index),
            Report::Finished(found) => {
                child.wait().await?;
                return found.map_err(|why| AppError::invalid("", why));
            }
        }
    }
}

fn running_executable() -> io::Result<PathBuf> {
    // This link still leads to the running version after an upgrade has replaced the file.
    let link = Path::new("/proc/self/exe");
    if link.exists() { Ok(link.to_owned()) } else { std::env::current_exe() }
}

/// The child's side.
pub fn answer() -> io::Result<()> {
    let mut input = io::stdin().lock();
    let mut question = String::new();
    input.read_line(&mut question)?;
    let Question { terms, most } = serde_json::from_str(&question)?;
    let text = io::read_to_string(input)?;
    end_after(3 * allowance(SECONDS_FOR_ALL, &text))?;

    let term = |(kind, text, exceptions)| Term { kind, text, exceptions, ..Term::default() };
    let terms: Vec<Term> = terms.into_iter().map(term).collect();
    let report = |report: Report| writeln!(io::stdout(), "{}", serde_json::to_string(&report)?);
    // If the server has gone, the last report fails too.
    let found = find_reporting(&terms, &text, most, |index| _ = report(Report::Starting(index)));
    report(Report::Finished(found))
}

/// A server that was killed can't end its child.
fn end_after(processor_time: Duration) -> nix::Result<()> {
    let seconds = getrlimit(Resource::RLIMIT_CPU)?.0.min(processor_time.as_secs());
    setrlimit(Resource::RLIMIT_CORE, 0, 0)?;
    setrlimit(Resource::RLIMIT_CPU, seconds, seconds)
}
