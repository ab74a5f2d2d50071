//! `vantage inspect`: prints what an import would take from a file, with no database.

use std::fs::File;
use std::io::{self, BufWriter, Seek, Write};
use std::ops::ControlFlow;
use std::path::PathBuf;

use anyhow::{Context, anyhow, bail};
use chrono::NaiveDate;
use serde::Serialize;
use tempfile::SpooledTempFile;

use crate::timesheets::imports::reader::{
    self, DateOrder, Item, Layout, Problem, ReadError, ReadOptions, Row,
};

const ROWS_SHOWN: usize = 10;
const PROBLEMS_SHOWN: usize = 20;
const JSON_BYTES_IN_MEMORY: usize = 4 * 1024 * 1024;

#[derive(clap::Args)]
pub struct Inspect {
    /// A tracker's detailed report or any table of hours, as CSV, TSV, xlsx or ods
    #[arg(value_name = "FILE")]
    file: PathBuf,
    /// How to read a date like 03/04/2026 when the file doesn't show it: day first or month first
    #[arg(long, env = "VANTAGE_DATE_ORDER", value_name = "dmy|mdy")]
    date_order: Option<DateOrder>,
    /// Print every entry and warning as JSON
    #[arg(long, env = "VANTAGE_JSON", value_parser = clap::builder::FalseyValueParser::new())]
    json: bool,
}

impl Inspect {
    pub fn run(self) -> anyhow::Result<()> {
        let file = File::open(&self.file).with_context(|| format!("Cannot open {}", self.file.display()))?;
        if !file.metadata()?.is_file() {
            bail!("{} is a folder or a pipe. Name a saved file.", self.file.display());
        }
        let mut findings = Findings { json: self.json.then(JsonLists::default), ..Findings::default() };
        let mut noted = Ok(());
        let layout = reader::read(
            file,
            &ReadOptions { date_order: self.date_order, ..ReadOptions::default() },
            |item| {
                noted = findings.note(item);
                if noted.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            },
        )
        .map_err(explain)?;
        noted.context("Cannot write a temporary file")?;
        findings.require_no_bad_rows()?;

        let mut out = BufWriter::new(io::stdout().lock());
        match findings.print(&layout, &mut out).and_then(|()| out.flush()) {
            // Whoever closed the pipe, such as `head`, has all it wants.
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
            printed => printed.context("Cannot write the result"),
        }
    }
}

fn explain(error: ReadError) -> anyhow::Error {
    match error {
        ReadError::AmbiguousDates { day_first, month_first, .. } => {
            anyhow!("{error}\nPass --date-order dmy for {day_first}, or --date-order mdy for {month_first}.")
        }
        ReadError::WrongDateOrder { .. } => anyhow!("{error}\nChange --date-order, or leave it out."),
        ReadError::YearFirstOrLast { .. } => anyhow!("{error}\nTo choose day first, pass --date-order dmy."),
        _ => error.into(),
    }
}

/// The first `N` of something, and how many more there were.
struct FirstFew<T, const N: usize> {
    shown: Vec<T>,
    more: usize,
}

impl<T, const N: usize> Default for FirstFew<T, N> {
    fn default() -> Self {
        Self { shown: Vec::new(), more: 0 }
    }
}

impl<T, const N: usize> FirstFew<T, N> {
    fn push(&mut self, item: T) {
        if self.shown.len() < N {
            self.shown.push(item);
        } else {
            self.more = self.more.saturating_add(1);
        }
    }

    fn count(&self) -> usize {
        self.shown.len().saturating_add(self.more)
    }

    fn lines(&self, describe: impl Fn(&T) -> String) -> String {
        let rest = (self.more > 0).then(|| format!("… and {} more", self.more));
        self.shown.iter().map(describe).chain(rest).map(|line| format!("\n  {line}")).collect()
    }
}

/// A JSON array's items, held back until the whole file is known to be good. A long one goes to disk.
struct JsonList {
    items: BufWriter<SpooledTempFile>,
    separator: &'static [u8],
}

impl Default for JsonList {
    fn default() -> Self {
        Self { items: BufWriter::new(SpooledTempFile::new(JSON_BYTES_IN_MEMORY)), separator: b"\n" }
    }
}

impl JsonList {
    fn push(&mut self, item: &impl Serialize) -> io::Result<()> {
        self.items.write_all(std::mem::replace(&mut self.separator, b",\n"))?;
        Ok(serde_json::to_writer(&mut self.items, item)?)
    }

    fn print(mut self, out: &mut impl Write) -> io::Result<()> {
        self.items.rewind()?;
        io::copy(self.items.get_mut(), out).map(drop)
    }
}

#[derive(Default)]
struct JsonLists {
    entries: JsonList,
    warnings: JsonList,
}

#[derive(Default)]
struct Findings {
    rows: FirstFew<Row, ROWS_SHOWN>,
    warnings: FirstFew<Problem, PROBLEMS_SHOWN>,
    bad_rows: FirstFew<Vec<Problem>, PROBLEMS_SHOWN>,
    seconds: i64,
    period: Option<(NaiveDate, NaiveDate)>,
    json: Option<JsonLists>,
}

impl Findings {
    fn note(&mut self, item: Item) -> io::Result<()> {
        match item {
            Item::Row(row) => {
                if let Some(json) = &mut self.json {
                    json.entries.push(&row)?;
                }
                let (first, last) = self.period.unwrap_or((row.date, row.date));
                self.period = Some((first.min(row.date), last.max(row.date)));
                self.seconds = self.seconds.saturating_add(row.seconds.into());
                self.rows.push(row);
            }
            Item::Warning(warning) => {
                if let Some(json) = &mut self.json {
                    json.warnings.push(&warning.to_string())?;
                }
                self.warnings.push(warning);
            }
            Item::Bad { problems, .. } => self.bad_rows.push(problems),
        }
        Ok(())
    }

    fn require_no_bad_rows(&self) -> anyhow::Result<()> {
        let lines = self
            .bad_rows
            .lines(|problems| problems.iter().map(Problem::to_string).collect::<Vec<_>>().join("\n  "));
        match self.bad_rows.count() {
            0 => Ok(()),
            1 => bail!("1 row can't be read:{lines}"),
            count => bail!("{count} rows can't be read:{lines}"),
        }
    }

    fn print(self, layout: &Layout, out: &mut impl Write) -> io::Result<()> {
        if let Some(json) = self.json {
            write!(out, r#"{{"rows":{},"seconds":{},"entries":["#, self.rows.count(), self.seconds)?;
            json.entries.print(out)?;
            write!(out, "\n],\"warnings\":[")?;
            json.warnings.print(out)?;
            return writeln!(out, "]}}");
        }
        writeln!(out, "Format:  {}", layout.format)?;
        writeln!(out, "Entries: {}", self.rows.count())?;
        writeln!(out, "Hours:   {}", clock(self.seconds))?;
        if let Some((first, last)) = self.period {
            writeln!(out, "Dates:   {first} to {last}")?;
        }
        writeln!(out, "\nFirst entries:{}", self.rows.lines(describe_row))?;
        if self.warnings.count() > 0 {
            writeln!(out, "\nWarnings:{}", self.warnings.lines(Problem::to_string))?;
        }
        Ok(())
    }
}

fn describe_row(row: &Row) -> String {
    let who = row.person.as_deref().or(row.email.as_deref());
    let parts = [who, row.client.as_deref(), row.project.as_deref(), row.description.as_deref()];
    let text = parts.into_iter().flatten().collect::<Vec<_>>().join(" · ");
    // A cell can hold line breaks and terminal escapes.
    let printable: String = text.chars().take(100).map(|c| if c.is_control() { ' ' } else { c }).collect();
    format!("{}  {:>8}  {printable}", row.date, clock(row.seconds.into()))
}

fn clock(seconds: i64) -> String {
    format!("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
}
