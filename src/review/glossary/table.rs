//! The glossary as a table: its export, and reading one in.

use std::fs::File;

use axum::response::Response;

use super::{
    model::{
        CATEGORY, EXCEPTIONS, FILE, KIND, Kind, MAX_EXPRESSIONS, MAX_TERMS, NOTE, SEVERITY, SavedTerm, TEXT,
        Term,
    },
    store,
};
use crate::{
    access::EffectiveUser,
    error::{AppError, Result},
    export::{Cell, Exportable},
    files::table::{TableError, read_cells},
    format,
    http::Visit,
    input::{Field, Fields, Options, parse::Parsed},
    list,
};

pub(super) const MAX_BYTES: u64 = 20 << 20;
const MAX_PROBLEMS_NAMED: usize = 10;
const ACTIVE: Field = Field::new("is_active", "Active");

/// Each heading, and the field of a term's form that its cells are read as.
const COLUMNS: [(&str, Field); 7] = [
    ("Term", TEXT),
    ("Kind", KIND),
    ("Category", CATEGORY),
    ("Severity", SEVERITY),
    ("Note", NOTE),
    ("Exceptions", EXCEPTIONS),
    ("Active", ACTIVE),
];

impl Exportable for SavedTerm {
    const SUBJECT: &'static str = "glossary_terms";

    fn into_cells(self, _: &EffectiveUser) -> Vec<Cell> {
        let Term { kind, text, category, severity, note, exceptions } = self.term;
        vec![
            text.into(),
            kind.key().to_owned().into(),
            category.into(),
            severity.key().to_owned().into(),
            note.into(),
            (!exceptions.is_empty()).then(|| exceptions.join("\n")).into(),
            self.is_active.into(),
        ]
    }
}

pub async fn export(visit: Visit) -> Result<Response> {
    list::export::<SavedTerm>(&visit, store::list, &COLUMNS.map(|(heading, _)| heading)).await
}

pub(super) struct Row {
    pub line: u64,
    pub term: Term,
    pub is_active: bool,
}

pub(super) struct Import {
    pub rows: Vec<Row>,
    pub has_notes: bool,
    pub has_exceptions: bool,
    pub has_active: bool,
}

impl Import {
    pub fn read(file: File) -> Result<Self> {
        let (header, lines) = lines(file)?;
        let has = |field: Field| header.iter().flatten().any(|column| column.name == field.name);
        if let Some(missing) = [TEXT, CATEGORY, SEVERITY].into_iter().find(|field| !has(*field)) {
            return Err(refusal(format!(
                "The file has no column named {}. Its first row must name Term, Category and Severity.",
                missing.label
            )));
        }
        let is_expression = |fields: &&Fields| fields.get(KIND.name) == Some(Kind::Regex.key());
        let expressions = lines.iter().flat_map(|(_, fields)| fields).filter(is_expression).count();
        if lines.is_empty() {
            return Err(refusal("The file has a header but no terms."));
        } else if lines.len() > MAX_TERMS || expressions > MAX_EXPRESSIONS {
            return Err(refusal(format!("A file can hold {}.", limits())));
        }
        let mut rows = Vec::new();
        let mut problems = Vec::new();
        for (line, fields) in lines {
            match fields.and_then(|fields| row(line, &fields)) {
                Ok(row) => rows.push(row),
                Err(problem) => problems.push(format!("Line {line}: {problem}")),
            }
        }
        refuse_lines(problems)?;
        Ok(Self { rows, has_notes: has(NOTE), has_exceptions: has(EXCEPTIONS), has_active: has(ACTIVE) })
    }
}

pub(super) fn limits() -> String {
    let [terms, expressions] = [MAX_TERMS, MAX_EXPRESSIONS].map(|limit| format::number(limit as i64));
    format!("up to {terms} terms, of which {expressions} can be regular expressions")
}

/// Fails if there is any problem.
pub(super) fn refuse_lines(mut problems: Vec<String>) -> Result<()> {
    if problems.is_empty() {
        return Ok(());
    }
    if let unnamed @ 1.. = problems.len().saturating_sub(MAX_PROBLEMS_NAMED) {
        problems.truncate(MAX_PROBLEMS_NAMED);
        problems
            .push(format!("{} a problem too.", format::count(unnamed, "more line has", "more lines have")));
    }
    Err(refusal(format!("Nothing was imported. {}", problems.join(" "))))
}

/// The field of each column, where it has one.
type Header = Vec<Option<Field>>;
/// A row's line number, and its cells as fields.
type NumberedFields = (u64, Parsed<Fields>);

fn lines(file: File) -> Result<(Header, Vec<NumberedFields>)> {
    let field = |name: &str| {
        COLUMNS.iter().find(|(heading, _)| heading.eq_ignore_ascii_case(name.trim())).map(|(_, field)| *field)
    };
    let is_header =
        |cells: &[String]| cells.iter().filter_map(|name| field(name)).any(|f| f.name == TEXT.name);
    // A small workbook can unpack to far more text than its size.
    let most_text = 2 * MAX_BYTES as usize;
    let mut header = Header::new();
    let mut lines = Vec::new();
    let mut text = 0;
    read_cells(file, MAX_TERMS + 1, is_header, |line, cells| {
        text += cells.iter().flatten().map(String::len).sum::<usize>();
        if header.is_empty() {
            header = cells.iter().map(|name| field(name.as_deref()?)).collect();
        } else if text <= most_text {
            lines.push((line, fields(&header, cells)));
        }
    })
    .map_err(unreadable)?;
    if text > most_text {
        return Err(refusal(format!("The cells hold over {} MB of text. Split the file.", most_text >> 20)));
    }
    let is_twice =
        |field: Field| header.iter().flatten().filter(|other| other.name == field.name).count() > 1;
    match COLUMNS.iter().find(|(_, field)| is_twice(*field)) {
        Some((heading, _)) => Err(refusal(format!("The file has two columns named {heading}. Remove one."))),
        None => Ok((header, lines)),
    }
}

fn fields(header: &Header, cells: Vec<Option<String>>) -> Parsed<Fields> {
    if cells.iter().skip(header.len()).flatten().any(|cell| !cell.trim().is_empty()) {
        return Err("It has more cells than the header. Put quotation marks around text with a comma.".into());
    }
    let mut fields = Fields::default();
    for (field, cell) in header.iter().zip(cells).filter_map(|(field, cell)| Some(((*field)?, cell))) {
        let cell = cell.ok_or("A cell holds a spreadsheet's error, or characters that can't be read.")?;
        if [KIND.name, SEVERITY.name, ACTIVE.name].contains(&field.name) {
            fields.push(
                field.name,
                cell.trim().to_lowercase().replace("regular expression", Kind::Regex.key()),
            );
        } else {
            fields.push(field.name, cell);
        }
    }
    Ok(fields)
}

fn row(line: u64, fields: &Fields) -> Parsed<Row> {
    let yes_or_no = |typed: &str| match typed {
        "yes" | "true" | "on" | "1" => Ok(true),
        "no" | "false" | "off" | "0" => Ok(false),
        _ => Err("Choose one of: yes, no.".to_owned()),
    };
    let row = fields.read(|f| Row {
        line,
        term: Term::read(f),
        is_active: f.optional(ACTIVE, yes_or_no) != Some(false),
    });
    row.map_err(|error| {
        let named = error.field_errors().iter().map(|error| {
            match COLUMNS.iter().find(|(_, field)| field.name == error.field) {
                Some((heading, _)) if !error.message.starts_with(heading) => {
                    format!("{heading}: {}", error.message)
                }
                _ => error.message.clone(),
            }
        });
        named.collect::<Vec<_>>().join(" ")
    })
}

fn unreadable(error: TableError) -> AppError {
    refusal(match error {
        TableError::Unsupported { what } => format!("This file is {what}. Choose a CSV or xlsx file."),
        TableError::TooManyRows => format!("A file can hold {}.", limits()),
        TableError::WorkbookTooLarge { .. } => format!("{error} Save it as CSV."),
        other => other.to_string(),
    })
}

fn refusal(message: impl Into<String>) -> AppError {
    AppError::invalid(FILE.name, message)
}
