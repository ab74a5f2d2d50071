//! Tests through `read`, as its callers use it.

mod files;
mod own_sheets;
mod properties;
mod rows;
mod samples;
mod sheets;
mod tables;
mod trackers;
mod workbooks;

use std::io::Cursor;
use std::ops::ControlFlow;

use super::{DateOrder, Item, ReadError, ReadOptions, Row, read};

#[derive(Debug, Default)]
struct Outcome {
    rows: Vec<Row>,
    warnings: Vec<String>,
    problems: Vec<String>,
}

fn read_in_order(bytes: impl AsRef<[u8]>, date_order: Option<DateOrder>) -> Result<Outcome, ReadError> {
    read_with(bytes, &ReadOptions { date_order, ..ReadOptions::default() })
}

fn read_with(bytes: impl AsRef<[u8]>, options: &ReadOptions) -> Result<Outcome, ReadError> {
    let mut outcome = Outcome::default();
    read(Cursor::new(bytes.as_ref()), options, |item| {
        match item {
            Item::Row(row) => outcome.rows.push(row),
            Item::Warning(warning) => outcome.warnings.push(warning.to_string()),
            Item::Bad { problems, .. } => outcome.problems.extend(problems.iter().map(ToString::to_string)),
        }
        ControlFlow::Continue(())
    })?;
    Ok(outcome)
}

impl Outcome {
    fn seconds(&self) -> Vec<i32> {
        self.rows.iter().map(|row| row.seconds).collect()
    }

    #[track_caller]
    fn assert_warns(&self, words: &str) {
        assert!(self.warnings.iter().any(|warning| warning.contains(words)), "{words}: {:?}", self.warnings);
    }
}

fn outcome(bytes: impl AsRef<[u8]>) -> Outcome {
    read_in_order(bytes, None).unwrap()
}

#[track_caller]
fn rows(bytes: impl AsRef<[u8]>) -> Vec<Row> {
    let outcome = outcome(bytes);
    assert_eq!(outcome.problems, [""; 0]);
    outcome.rows
}

fn refusal(bytes: impl AsRef<[u8]>) -> ReadError {
    read_in_order(bytes, None).unwrap_err()
}

fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/fixtures/imports/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}
