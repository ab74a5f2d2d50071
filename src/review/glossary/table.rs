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
    files::table::{Place, SkippedSheet, TableError, first_problems, read_sheets, text::trim},
    format,
    http::Visit,
    input::{Field, Fields, Options, parse, parse::Parsed},
    list,
};

pub(super) const MAX_BYTES: u64 = 20 << 20;
/// Of the sheets that are left out. The message goes into a cookie, which has little room.
const MAX_BYTES_OF_NAMES: usize = 400;
const REQUIRED: [Field; 3] = [TEXT, CATEGORY, SEVERITY];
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
    const ID: Option<fn(&Self) -> uuid::Uuid> = Some(|row| row.id);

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

/// Where its sheet lacks a column, a term that exists keeps what it has.
pub(super) struct Row {
    pub place: Place,
    pub term: Term,
    /// The term as it is typed, if the row names no kind. It may be a regular expression that exists.
    pub text_without_kind: Option<String>,
    pub is_active: Option<bool>,
    pub has_note: bool,
    pub has_exceptions: bool,
}

pub(super) struct Import {
    pub rows: Vec<Row>,
    /// Sentences that name the sheets which were not read, each after a space.
    pub skipped: String,
}

impl Import {
    pub fn read(file: File) -> Result<Self> {
        let (lines, skipped) = lines(file)?;
        let is_expression = |fields: &&Fields| fields.get(KIND.name) == Some(Kind::Regex.key());
        let expressions = lines.iter().flat_map(|(_, fields)| fields).filter(is_expression).count();
        if lines.is_empty() {
            return Err(refusal(format!("The file has a header but no terms.{skipped}")));
        } else if lines.len() > MAX_TERMS || expressions > MAX_EXPRESSIONS {
            return Err(refusal(format!("A file can hold {}.", limits())));
        }
        let mut rows = Vec::new();
        let mut problems = Vec::new();
        for (place, fields) in lines {
            match fields.and_then(|fields| Ok((term(&fields)?, fields))) {
                Ok(((term, is_active), fields)) => rows.push(row(place, term, is_active, &fields)),
                Err(problem) => problems.push(place.problem(&problem)),
            }
        }
        refuse_lines(problems)?;
        Ok(Self { rows, skipped })
    }
}

pub(super) fn limits() -> String {
    let [terms, expressions] = [MAX_TERMS, MAX_EXPRESSIONS].map(|limit| format::number(limit as i64));
    format!("up to {terms} terms, of which {expressions} can be regular expressions")
}

/// Fails if there is any problem.
pub(super) fn refuse_lines(problems: Vec<String>) -> Result<()> {
    first_problems(problems).map_or(Ok(()), |named| Err(refusal(format!("Nothing was imported. {named}"))))
}

/// The field of each column, where it has one.
type Header = Vec<Option<Field>>;
/// A row's place, and its cells as fields.
type Line = (Place, Parsed<Fields>);

fn field(name: &str) -> Option<Field> {
    COLUMNS.iter().find(|(heading, _)| heading.eq_ignore_ascii_case(trim(name))).map(|(_, field)| *field)
}

fn count_of(wanted: Field, header: &Header) -> usize {
    header.iter().flatten().filter(|field| field.name == wanted.name).count()
}

/// The rows of every sheet that fits, and what to say of the other sheets.
fn lines(file: File) -> Result<(Vec<Line>, String)> {
    // What the row that is most like a header lacks.
    let mut lacking = REQUIRED.to_vec();
    let is_header = |cells: &[String]| {
        let header: Header = cells.iter().map(|name| field(name)).collect();
        let missing: Vec<Field> =
            REQUIRED.into_iter().filter(|field| count_of(*field, &header) == 0).collect();
        let fits = missing.is_empty();
        if missing.len() < lacking.len() {
            lacking = missing;
        }
        fits
    };
    // A small workbook can unpack to far more text than its size.
    let most_text = 2 * MAX_BYTES as usize;
    let mut header = Header::new();
    let mut doubled = None;
    let mut lines = Vec::new();
    let mut text = 0;
    let skipped = read_sheets(file, MAX_TERMS + 1, is_header, |row| {
        text += row.cells.iter().flatten().map(String::len).sum::<usize>();
        if row.is_header {
            header = row.cells.iter().map(|name| field(name.as_deref()?)).collect();
            if let Some((heading, _)) = COLUMNS.iter().find(|(_, field)| count_of(*field, &header) > 1) {
                let table = row.sheet.map_or_else(|| "file".to_owned(), |sheet| format!("sheet “{sheet}”"));
                doubled.get_or_insert(format!("The {table} has two columns named {heading}. Remove one."));
            }
        } else if text <= most_text {
            lines.push((row.place(), row.into_fields(&header).map(with_plain_choices)));
        }
    });
    let skipped = in_words(&skipped.map_err(unreadable)?);
    if text > most_text {
        return Err(refusal(format!("The cells hold over {} MB of text. Split the file.", most_text >> 20)));
    } else if let Some(missing) = lacking.first() {
        return Err(refusal(format!(
            "The file has no column named {}. Its first row must name Term, Category and Severity.{skipped}",
            missing.label
        )));
    }
    doubled.map_or(Ok((lines, skipped)), |problem| Err(refusal(problem)))
}

fn in_words(skipped: &[SkippedSheet]) -> String {
    let sentence = |(is_hidden, reason): (bool, &str)| {
        let sheets = skipped.iter().filter(|sheet| sheet.is_hidden == is_hidden);
        let mut names: Vec<String> = sheets.map(|sheet| format!("“{}”", sheet.name)).collect();
        let mut length = 0;
        let fitting = names.iter().take_while(|name| {
            length += name.len();
            length <= MAX_BYTES_OF_NAMES
        });
        let named = fitting.count();
        if let unnamed @ 1.. = names.len() - named {
            names.truncate(named);
            names.push(format!("{unnamed} more"));
        }
        (!names.is_empty()).then(|| format!(" Sheets left out {reason}: {}.", format::listed(&names)))
    };
    let reasons = [(false, "for lack of a Term, Category or Severity column"), (true, "as hidden")];
    reasons.into_iter().filter_map(sentence).collect()
}

/// The choices are read in any case, and as the page calls them.
fn with_plain_choices(fields: Fields) -> Fields {
    [KIND, SEVERITY, ACTIVE].into_iter().fold(fields, |fields, field| {
        let Some(typed) = fields.get(field.name) else { return fields };
        let plain = typed.trim().to_lowercase().replace("regular expression", Kind::Regex.key());
        fields.with(field.name, plain)
    })
}

fn row(place: Place, term: Term, is_active: bool, fields: &Fields) -> Row {
    let has_kind = fields.get(KIND.name).is_some_and(|kind| !kind.is_empty());
    let typed = fields.read(|f| f.required(TEXT, parse::text)).ok();
    Row {
        place,
        term,
        text_without_kind: typed.filter(|_| !has_kind),
        is_active: fields.get(ACTIVE.name).map(|_| is_active),
        has_note: fields.get(NOTE.name).is_some(),
        has_exceptions: fields.get(EXCEPTIONS.name).is_some(),
    }
}

/// With whether it is switched on.
fn term(fields: &Fields) -> Parsed<(Term, bool)> {
    let yes_or_no = |typed: &str| match typed {
        "yes" | "true" | "on" | "1" => Ok(true),
        "no" | "false" | "off" | "0" => Ok(false),
        _ => Err("Choose one of: yes, no.".to_owned()),
    };
    let read = fields.read(|f| (Term::read(f), f.optional(ACTIVE, yes_or_no) != Some(false)));
    read.map_err(|error| {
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
    match error {
        TableError::TooManyRows => refusal(format!("A file can hold {}.", limits())),
        TableError::WorkbookTooLarge { .. } => refusal(format!("{error} Save it as CSV.")),
        other => other.beside(FILE),
    }
}

fn refusal(message: impl Into<String>) -> AppError {
    AppError::invalid(FILE.name, message)
}
