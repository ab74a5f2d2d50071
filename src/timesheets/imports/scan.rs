//! Runs the reader off the async threads: once to sum a file up, and once to hand over its rows.

use std::{collections::BTreeMap, fs::File, ops::ControlFlow};

use tokio::{sync::mpsc, task::JoinHandle};

use super::{
    model::{DATE_ORDER, FILE},
    reader::{self, Item, Layout, Problem, ReadError, ReadOptions, Row},
    roster::{FilePerson, PersonKey},
};
use crate::error::{AppError, Result};

const PROBLEMS_KEPT: usize = 5;
const ROWS_AT_ONCE: usize = 5_000;

#[derive(Default)]
pub struct Summary {
    pub format: &'static str,
    pub rows: i32,
    pub seconds: i64,
    pub people: Vec<FilePerson>,
    pub bad_rows: usize,
    /// The first few.
    pub problems: Vec<Problem>,
}

pub async fn summarize(file: File, options: ReadOptions) -> Result<Summary> {
    let task = tokio::task::spawn_blocking(move || {
        let (mut summary, mut people) = (Summary::default(), BTreeMap::new());
        let layout = reader::read(file, &options, |item| {
            match item {
                Item::Row(row) => {
                    summary.rows += 1;
                    summary.seconds += i64::from(row.seconds);
                    people
                        .entry(PersonKey::of(&row))
                        .or_insert((row.person.or(row.email).unwrap_or_default(), row.line));
                }
                Item::Bad { problems, .. } => {
                    summary.bad_rows += 1;
                    summary.problems.extend(problems);
                    summary.problems.truncate(PROBLEMS_KEPT);
                }
                Item::Warning(_) => {}
            }
            ControlFlow::Continue(())
        })?;
        let people = people
            .into_iter()
            .map(|(key, (name, first_line))| FilePerson { key, name, first_line })
            .collect();
        Ok(Summary { format: layout.format, people, ..summary })
    });
    task.await?
}

/// The good rows, a few thousand at a time. Dropping the receiver stops the reading.
pub fn rows(
    file: File,
    options: ReadOptions,
) -> (mpsc::Receiver<Vec<Row>>, JoinHandle<Result<Layout, ReadError>>) {
    let (sender, receiver) = mpsc::channel(1);
    let task = tokio::task::spawn_blocking(move || {
        let mut chunk = Vec::new();
        let layout = reader::read(file, &options, |item| {
            if let Item::Row(row) = item {
                chunk.push(row);
            }
            if chunk.len() == ROWS_AT_ONCE && sender.blocking_send(std::mem::take(&mut chunk)).is_err() {
                return ControlFlow::Break(());
            }
            ControlFlow::Continue(())
        });
        _ = sender.blocking_send(chunk);
        layout
    });
    (receiver, task)
}

impl From<ReadError> for AppError {
    fn from(error: ReadError) -> Self {
        let field = if matches!(error, ReadError::AmbiguousDates { .. }) { DATE_ORDER } else { FILE };
        Self::invalid(field.name, error.to_string())
    }
}
