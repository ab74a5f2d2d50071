//! The server searches in a process of its own. Nothing can interrupt one search of a regular expression, and
//! some take minutes. A process can be ended: when its time is up, and when nobody waits for it any more.
//!
//! The child reads one line of JSON and then the text. It answers with a line of JSON for each [`Report`].

use std::{
    io::{self, BufRead, Write},
    path::Path,
    process::Stdio,
};

use nix::sys::resource::Resource;
use serde::{Deserialize, Serialize};
use tokio::{
    io::{AsyncBufReadExt, AsyncWriteExt, BufReader},
    time::timeout,
};

use super::{Kind, Match, SECONDS_FOR_ALL, Term, allowance, find_reporting, too_slow};
use crate::{
    error::{AppError, Result},
    review::subprocess::{self, limit},
};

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
    let mut child = subprocess::command(program, SUBCOMMAND)?.stdin(Stdio::piped()).spawn()?;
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

/// The child's side.
pub fn answer() -> io::Result<()> {
    let mut input = io::stdin().lock();
    let mut question = String::new();
    input.read_line(&mut question)?;
    let Question { terms, most } = serde_json::from_str(&question)?;
    let text = io::read_to_string(input)?;
    // A server that was killed can't end its child.
    limit(Resource::RLIMIT_CPU, 3 * allowance(SECONDS_FOR_ALL, &text).as_secs())?;
    limit(Resource::RLIMIT_CORE, 0)?;

    let term = |(kind, text, exceptions)| Term { kind, text, exceptions, ..Term::default() };
    let terms: Vec<Term> = terms.into_iter().map(term).collect();
    let report = |report: Report| writeln!(io::stdout(), "{}", serde_json::to_string(&report)?);
    // If the server has gone, the last report fails too.
    let found = find_reporting(&terms, &text, most, |index| _ = report(Report::Starting(index)));
    report(Report::Finished(found))
}
