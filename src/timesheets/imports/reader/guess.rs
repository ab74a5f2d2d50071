//! A first guess at what the columns of an unknown table mean.

use std::collections::HashMap;
use std::sync::LazyLock;

use chrono::Datelike;

use super::formats::FORMATS;
use super::values::duration::{self, WrittenDuration};
use super::values::text::key;
use super::values::{date, time};
use super::{Column, DateOrder, Mapping, hours, spans, vocabulary};
use crate::files::table::{Record, text::trim};

/// What people call the columns of their own sheets, the likeliest first. The formats' names count too.
pub const COMMON_NAMES: &[(Column, &[&str])] = &[
    (
        Column::Date,
        &[
            "Date",
            "Datum",
            "Fecha",
            "Data",
            "Work date",
            "Date worked",
            "Entry date",
            "Start date",
            "Day",
            "Día",
            "Jour",
        ],
    ),
    (
        Column::StartTime,
        &[
            "Start time",
            "Start",
            "Started",
            "Begin",
            "Beginn",
            "From",
            "Time in",
            "Clock in",
            "Inicio",
            "Début",
        ],
    ),
    (
        Column::EndTime,
        &["End time", "End", "Ended", "Stop", "Finish", "Ende", "To", "Time out", "Clock out", "Fin", "Fim"],
    ),
    (Column::Duration, &["Duration", "Time spent", "Time worked", "Arbeitszeit"]),
    (
        Column::DecimalHours,
        &["Hours", "Hours worked", "Decimal hours", "Total hours", "Hrs", "Time (h)", "Std", "Uren", "Ore"],
    ),
    (Column::Seconds, &["Seconds", "Secs", "Duration (s)", "Duration (seconds)", "Sekunden", "Segundos"]),
    (
        Column::Minutes,
        &["Minutes", "Mins", "Duration (min)", "Duration (minutes)", "Time (min)", "Minuten", "Minutos"],
    ),
    (
        Column::Person,
        &[
            "Person",
            "Employee",
            "Employee name",
            "Full name",
            "Staff",
            "Team member",
            "Member",
            "Mitarbeiter",
            "Empleado",
            "Who",
            "Name",
            "Nombre",
            "Nome",
            "Nom",
        ],
    ),
    (Column::FirstName, &["First name", "Given name"]),
    (Column::LastName, &["Last name", "Surname", "Family name"]),
    (Column::Email, &["Email", "Email address", "User email", "Mail"]),
    (Column::Client, &["Client", "Customer", "Client name", "Customer name"]),
    (Column::Project, &["Project", "Project name", "Job"]),
    (Column::Task, &["Task", "Task name", "Activity", "Service", "Leistung"]),
    (
        Column::Description,
        &[
            "Description",
            "Notes",
            "Note",
            "Comment",
            "Comments",
            "Details",
            "Memo",
            "What",
            "Bemerkung",
            "Kommentar",
        ],
    ),
    (Column::Tags, &["Tags", "Labels"]),
];

/// Each known name's meaning, and its rank among the names with that meaning.
static MEANINGS: LazyLock<HashMap<String, (Column, usize)>> = LazyLock::new(|| {
    let lists = COMMON_NAMES.iter().chain(FORMATS.iter().flat_map(|format| format.columns));
    let names = lists.flat_map(|(column, names)| names.iter().map(|name| (key(name), *column)));
    // Outside its format, "A" or "Do" is too short to go by, and Redmine's issue is no tag.
    let translated = FORMATS.iter().flat_map(vocabulary::translated).flatten();
    let translated = translated.filter(|(column, name)| name.len() > 2 && *column != Column::Tags);
    let mut meanings = HashMap::new();
    for (rank, (name, column)) in names.chain(translated.map(|(column, name)| (name, column))).enumerate() {
        meanings.entry(name).or_insert((column, rank));
    }
    meanings
});

pub fn is_known(key: &str) -> bool {
    MEANINGS.contains_key(key)
}

pub fn by_names(keys: &[String]) -> Mapping {
    let mut found: Vec<_> =
        keys.iter().enumerate().filter_map(|(index, key)| Some((*MEANINGS.get(key)?, index))).collect();
    found.sort_by_key(|((_, rank), _)| *rank);
    let mut mapping = vec![None; keys.len()];
    for ((column, _), index) in found {
        assign(&mut mapping, index, column);
    }
    mapping
}

/// Takes effect only if both the column and the meaning are free.
pub fn assign(mapping: &mut Mapping, index: usize, column: Column) {
    if !mapping.contains(&Some(column))
        && let Some(slot @ None) = mapping.get_mut(index)
    {
        *slot = Some(column);
    }
}

/// A plain number is not counted: it is as likely an amount or an ID as a spreadsheet's date.
pub fn is_date(cell: &str) -> bool {
    duration::number(cell).is_none()
        && date::parse(cell).is_some_and(|(written, _)| {
            let real = written.resolve(DateOrder::DayFirst).or(written.resolve(DateOrder::MonthFirst));
            real.is_some_and(|date| date.year() >= 1970)
        })
}

pub fn by_names_and_values(keys: &[String], rows: &[Record]) -> Mapping {
    let mut mapping = by_names(keys);
    let mostly = |index: usize, test: &dyn Fn(&str) -> bool| {
        let cells = rows
            .iter()
            .filter_map(|row| row.cells.get(index))
            .map(|cell| trim(cell))
            .filter(|cell| !cell.is_empty());
        cells.clone().filter(|cell| test(cell)).count() * 2 > cells.count()
    };
    let has = |mapping: &Mapping, column| mapping.contains(&Some(column));
    let free = |mapping: &Mapping, test: &dyn Fn(&str) -> bool| -> Vec<usize> {
        (0..keys.len()).filter(|index| mapping.get(*index) == Some(&None) && mostly(*index, test)).collect()
    };
    let replace = |mapping: &mut Mapping, old, new: Option<Column>, test: &dyn Fn(&str) -> bool| {
        let is_free = new.is_none_or(|new| !has(mapping, new));
        for (index, slot) in mapping.iter_mut().enumerate() {
            if is_free && *slot == Some(old) && mostly(index, test) {
                *slot = new;
            }
        }
    };

    // "Day" may hold weekdays, and "Start" and "End" whole moments.
    let date = mapping.iter().position(|column| *column == Some(Column::Date));
    if !rows.iter().filter_map(|row| row.cells.get(date?)).any(|cell| is_date(cell)) {
        replace(&mut mapping, Column::Date, None, &|cell| !cell.contains(char::is_numeric));
    }
    if !has(&mapping, Column::Date) {
        replace(&mut mapping, Column::StartTime, Some(Column::Date), &is_date);
        replace(&mut mapping, Column::EndTime, Some(Column::EndDate), &is_date);
    }
    if has(&mapping, Column::FirstName) && !has(&mapping, Column::LastName) {
        // Next to a first name, "Name" is the surname.
        let surname = keys.iter().position(|key| matches!(key.as_str(), "name" | "nom"));
        if let Some(slot) = surname.and_then(|index| mapping.get_mut(index)) {
            *slot = Some(Column::LastName);
        }
    }
    let is_address = |cell: &str| cell.contains('@') && !cell.contains(' ');
    replace(&mut mapping, Column::Person, Some(Column::Email), &is_address);

    // Values decide only where a single column fits.
    for (column, test) in [(Column::Date, &is_date as &dyn Fn(&str) -> bool), (Column::Email, &is_address)] {
        if let [index] = *free(&mapping, test)
            && (column == Column::Date || !Column::PEOPLE.iter().any(|person| has(&mapping, *person)))
        {
            assign(&mut mapping, index, column);
        }
    }
    let is_moment = |cell: &str| is_date(cell) && date::parse(cell).is_some_and(|(_, time)| time.is_some());
    if let [start, end] = *free(&mapping, &is_moment)
        && !has(&mapping, Column::Date)
        && end == start + 1
    {
        assign(&mut mapping, start, Column::Date);
        assign(&mut mapping, end, Column::EndDate);
    }
    if !Column::PEOPLE.iter().any(|person| has(&mapping, *person))
        && let [index] = *free(&mapping, &is_full_name)
    {
        assign(&mut mapping, index, Column::Person);
    }
    spans::guess(&mut mapping, rows);
    let times = [Column::StartTime, Column::EndTime, Column::EndDate];
    if !Column::LENGTHS.iter().chain(&times).any(|column| has(&mapping, *column)) {
        let is_length = |cell: &str| {
            duration::parse(cell).is_some_and(|written| !matches!(written, WrittenDuration::Number(_)))
        };
        match *free(&mapping, &is_length) {
            // "Time" is as often a time of day.
            [index] if keys.get(index).is_some_and(|key| key != "time") => {
                assign(&mut mapping, index, Column::Duration)
            }
            [start, end]
                if [start, end].iter().all(|index| mostly(*index, &|cell| time::parse(cell).is_some())) =>
            {
                assign(&mut mapping, start, Column::StartTime);
                assign(&mut mapping, end, Column::EndTime);
            }
            [] => {
                let is_hours = |cell: &str| duration::number(cell).is_some_and(hours::looks_like_hours);
                // Whole numbers alone could count anything.
                let has_fraction = |index: usize| {
                    let mut numbers = rows.iter().filter_map(|row| duration::number(row.cells.get(index)?));
                    numbers.any(|number| number.fract() != 0.0)
                };
                if let [index] = *free(&mapping, &is_hours)
                    && has_fraction(index)
                {
                    assign(&mut mapping, index, Column::Duration);
                }
            }
            _ => {}
        }
    }
    mapping
}

/// Two or three words with capitals, as in "Ana Lima".
fn is_full_name(cell: &str) -> bool {
    let is_name = |word: &str| word.starts_with(char::is_uppercase) && !word.contains(char::is_numeric);
    (2..=3).contains(&cell.split_whitespace().count()) && cell.split_whitespace().all(is_name)
}
