//! Settles which columns are read, and says what was assumed on the way.

use super::header::Header;
use super::survey::Conventions;
use super::{Column, Problem, ReadError, ReadOptions, column};
use crate::files::table::text::excerpt;

const BREAK_WORDS: &[&str] = &["break", "lunch", "pause", "pausa", "descanso"];

/// Puts the chosen mapping in place, or checks that the header's own will do.
pub fn apply(header: &mut Header, options: &ReadOptions, has_person: bool) -> Result<(), ReadError> {
    if let Some(mapping) = &options.mapping {
        column::check(mapping, header.names.len(), has_person)?;
        header.mapping.clone_from(mapping);
        return Ok(());
    }
    match column::missing(&header.mapping, has_person) {
        Some(what) => Err(ReadError::MissingColumn { line: header.line.max(1), what }),
        None => header.require_distinct_names(),
    }
}

pub fn assumptions(header: &Header, options: &ReadOptions, conventions: Conventions) -> Vec<Problem> {
    let mut warnings = Vec::new();
    let mut warn = |line: u64, message: String| warnings.push(Problem::on_line(line.max(1), message));
    let name = |index: usize| header.names.get(index).map(|name| excerpt(name)).unwrap_or_default();
    if header.format.is_none() && options.mapping.is_none() {
        let taken: Vec<String> = header
            .columns()
            .map(|(column, index)| format!("“{}” as {}", name(index), column.label().to_lowercase()))
            .collect();
        warn(
            header.line,
            format!("This is not a known export, so its columns were guessed: {}.", taken.join(", ")),
        );
    }
    if let Some(line) =
        conventions.first_number.filter(|_| header.format.is_none() && conventions.unit.is_some())
    {
        warn(
            line,
            "The duration has no unit. It was read as hours wherever the row shows nothing else.".to_owned(),
        );
    }
    if conventions.hours_may_be_days {
        let message = "Every entry is under one hour. If these numbers are fractions of a day, \
                       format them as [h]:mm and save again.";
        warn(header.line, message.to_owned());
    }
    if let Some(line) = conventions.doubtful_year {
        warn(line, "The dates have two-digit years, which were taken to come last.".to_owned());
    }
    if !Column::LENGTHS.iter().any(|length| header.has(*length))
        && let Some(index) =
            header.keys.iter().position(|key| BREAK_WORDS.iter().any(|word| key.contains(word)))
    {
        warn(header.line, format!("Hours run from start to end. “{}” was not taken off.", name(index)));
    }
    warnings
}
