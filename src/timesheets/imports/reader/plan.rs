//! Settles which columns are read, and says what was assumed on the way.

use std::sync::LazyLock;

use super::header::Header;
use super::survey::Survey;
use super::units::UNITS;
use super::values::notation::Notation;
use super::values::text::key;
use super::{Column, Problem, ReadError, ReadOptions, column, translations};
use crate::files::table::text::excerpt;
use crate::format;

static ZONE_KEYS: LazyLock<Vec<String>> = LazyLock::new(|| {
    translations::words(translations::REDMINE, "zone")
        .chain(["TZ", "Zone", "Offset", "UTC offset"])
        .map(key)
        .collect()
});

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

pub fn guessed_columns(header: &Header) -> Option<Problem> {
    let taken: Vec<String> = header
        .columns()
        .map(|(column, index)| format!("“{}” as {}", name(header, index), column.label().to_lowercase()))
        .collect();
    let message = format!("This is not a known export, so its columns were guessed: {}.", taken.join(", "));
    header.format.is_none().then(|| Problem::on_line(header.line.max(1), message))
}

fn name(header: &Header, index: usize) -> String {
    header.names.get(index).map(|name| excerpt(name)).unwrap_or_default()
}

pub fn assumptions(header: &Header, survey: &Survey, doubtful_year: Option<u64>) -> Vec<Problem> {
    let conventions = survey.conventions;
    let mut warnings = Vec::new();
    let mut warn = |line: u64, message: String| warnings.push(Problem::on_line(line.max(1), message));
    if conventions.lengths_are_dotted {
        let message = "A length such as 1.30 was read as hours and minutes, as the start and end times show.";
        warn(header.line, message.to_owned());
    } else if let Some(line) = survey.first_number.filter(|_| header.format.is_none())
        && let Some((_, unit)) = UNITS.iter().find(|(unit, _)| Some(*unit) == conventions.unit)
    {
        warn(
            line,
            format!("The duration has no unit. It was read as {unit} wherever the row shows nothing else."),
        );
    }
    let reading = match conventions.notation {
        Notation::LikelyDotted => Some("hours and minutes, so 8.50 is 8:50"),
        Notation::DecimalHours => Some("decimal hours, so 8.50 is 8:30"),
        _ => None,
    };
    if let Some((line, reading)) = survey.first_plain_time.zip(reading) {
        warn(line, format!("The start and end times were read as {reading}."));
    }
    if survey.undated.count > 0 {
        let rows = format::count(survey.undated.count, "row", "rows");
        warn(
            survey.undated.first,
            format!("The date above was used for {rows} with no date, the first on this line."),
        );
    }
    if survey.unused.count > 0 {
        let rows = format::count(survey.unused.count, "unused row", "unused rows");
        warn(survey.unused.first, format!("Left out {rows} with no hours, the first on this line."));
    }
    let is_zone = |key: &String| key.contains("timezone") || ZONE_KEYS.contains(key);
    if let Some(index) =
        header.keys.iter().zip(&header.mapping).position(|(key, column)| column.is_none() && is_zone(key))
    {
        warn(
            header.line,
            format!("“{}” was ignored. Dates and times are kept as they are written.", name(header, index)),
        );
    }
    if survey.hours_may_be_days {
        let message = "Every entry is under one hour. If these numbers are fractions of a day, \
                       format them as [h]:mm and save again.";
        warn(header.line, message.to_owned());
    }
    if let Some(line) = doubtful_year {
        warn(line, "The dates have two-digit years, which were taken to come last.".to_owned());
    }
    if !Column::LENGTHS.iter().any(|length| header.has(*length))
        && let Some(index) = header.place_of_breaks()
    {
        warn(
            header.line,
            format!("Hours run from start to end. “{}” was not taken off.", name(header, index)),
        );
    }
    warnings
}
