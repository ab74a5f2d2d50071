//! Turns one row of cells into an entry, or into everything that is wrong with it.

mod length;

use chrono::{Datelike, Days, NaiveDate, NaiveTime};

use super::header::Header;
use super::survey::Conventions;
use super::values::{date, text};
use super::{Column, Problem, Row, unused};
use crate::files::{
    could_be_a_formula,
    table::{
        Record,
        text::{excerpt, trim},
    },
};
use crate::input::ascii_digits;

const DAYS_FROM_1900_TO_1904: u64 = 1462;

/// The entry and its warnings, or the row's problems.
pub fn read(
    header: &Header,
    record: &Record,
    conventions: Conventions,
    default_person: Option<&str>,
) -> Result<(Row, Vec<Problem>), Vec<Problem>> {
    // A sheet's cells can't slip into other columns.
    if !conventions.is_workbook && record.cells.iter().skip(header.width).any(|cell| !trim(cell).is_empty()) {
        let message = format!(
            "The row has {} cells and the header {}, so its values may be in the wrong columns. \
             Put quotation marks around any value that holds the separator.",
            record.cells.len(),
            header.width
        );
        return Err(vec![Problem::on_line(record.line, message)]);
    }
    let mut cells = Cells { header, record, conventions, problems: Vec::new() };
    match cells.entry(default_person) {
        Some(entry) if cells.problems.is_empty() => Ok(entry),
        _ => Err(cells.problems),
    }
}

/// Each method gives `None` for an empty cell, and also for a bad one, after noting the problem.
struct Cells<'a> {
    header: &'a Header,
    record: &'a Record,
    conventions: Conventions,
    problems: Vec<Problem>,
}

impl<'a> Cells<'a> {
    fn entry(&mut self, default_person: Option<&str>) -> Option<(Row, Vec<Problem>)> {
        self.require(&[Column::Date], "The date is missing.");
        if default_person.is_none() {
            self.require(Column::PEOPLE, "The row has neither a name nor an e-mail address.");
        }
        let (date, start) = self.moment(Column::Date, Column::StartTime);
        let (end_date, end) = self.moment(Column::EndDate, Column::EndTime);
        let length = self.length(start.zip(end).map(|times| length::elapsed(date.zip(end_date), times)));
        let email = self.email();
        let person = self.person().or_else(|| {
            let name = default_person.filter(|_| email.is_none())?;
            self.checked(Column::Person, text::composed(name), 200)
        });
        let client = self.text(Column::Client, 200);
        let project = self.text(Column::Project, 200);
        let task = self.text(Column::Task, 200);
        let description = self.text(Column::Description, 5_000);
        let tags = self.text(Column::Tags, 500);
        let billable =
            self.parse(Column::Billable, |cell| text::yes_or_no(cell).ok_or("is neither Yes nor No."));

        let line = self.record.line;
        let date = date?;
        let (seconds, warnings) = length?;
        let row = Row {
            line,
            date,
            start,
            end,
            seconds,
            person,
            email,
            client,
            project,
            task,
            description,
            tags,
            billable,
        };
        Some((row, warnings))
    }

    fn cell(&self, field: Column) -> Option<&'a str> {
        self.header.cell(self.record, field)
    }

    fn refuse<T>(&mut self, field: Column, message: String) -> Option<T> {
        self.problems.push(self.header.problem(self.record, field, message));
        None
    }

    fn require(&mut self, any_of: &[Column], message: &str) {
        if any_of.iter().all(|field| self.cell(*field).is_none())
            && let Some(field) = any_of.iter().find(|field| self.header.has(**field))
        {
            self.refuse::<()>(*field, message.to_owned());
        }
    }

    /// `parser`'s error ends a sentence that starts with the cell's text.
    fn parse<T>(&mut self, field: Column, parser: impl FnOnce(&str) -> Result<T, &'static str>) -> Option<T> {
        let cell = self.value(field)?;
        match parser(cell) {
            Ok(value) => Some(value),
            Err(fault) => self.refuse(field, format!("“{}” {fault}", excerpt(cell))),
        }
    }

    /// The cell, unless it holds a spreadsheet's error.
    fn value(&mut self, field: Column) -> Option<&'a str> {
        let cell = self.cell(field)?;
        if self.header.index(field).is_some_and(|index| self.record.errors.contains(&index)) {
            let shown = excerpt(cell);
            return self.refuse(
                field,
                format!(
                    "The cell holds {shown} and no value. Open the workbook, check the formula and save it."
                ),
            );
        }
        Some(cell)
    }

    fn moment(&mut self, date_field: Column, time_field: Column) -> (Option<NaiveDate>, Option<NaiveTime>) {
        let conventions = self.conventions;
        let (date, time_in_date) = self.parse(date_field, |cell| read_date(cell, conventions)).unzip();
        let (date_in_time, time) = self
            .parse(time_field, |cell| match conventions.notation.time(cell) {
                Some(time) => Ok((None, time)),
                None => match date::parse(cell) {
                    // Spreadsheets put a bare time on a day in 1899 or 1900, which means nothing.
                    Some((_, Some(time))) => {
                        Ok((read_date(cell, conventions).ok().map(|(date, _)| date), time))
                    }
                    _ => Err("is not a time of day. Write it like 14:30 or 2:30 PM."),
                },
            })
            .unzip();
        let date_in_time = date_in_time.flatten();
        if date.zip(date_in_time).is_some_and(|(one, other)| one != other) {
            self.parse(time_field, |_| Err::<(), _>("is on another day than the row's date."));
        }
        // Spreadsheets add midnight to a plain date, so it counts only if the other end has a real time.
        let is_real = |time: &NaiveTime| {
            let other = if date_field == Column::Date { Column::EndDate } else { Column::Date };
            *time != NaiveTime::MIN
                || self
                    .cell(other)
                    .and_then(|cell| date::parse(cell)?.1)
                    .is_some_and(|time| time != NaiveTime::MIN)
        };
        (date.or(date_in_time), time.or(time_in_date.flatten().filter(is_real)))
    }

    fn person(&mut self) -> Option<String> {
        if self.cell(Column::Person).is_some_and(unused::is_prompt) {
            return self.parse(Column::Person, |_| Err("is a placeholder, not a name."));
        }
        self.text(Column::Person, 200).or_else(|| {
            let parts = [Column::FirstName, Column::LastName].map(|field| self.text(field, 200));
            let name = parts.into_iter().flatten().reduce(|first, last| format!("{first} {last}"))?;
            self.checked(Column::LastName, name, 200)
        })
    }

    /// Text from Vantage's own export that trimming or normalizing would change.
    fn exact_text(&self, field: Column) -> Option<&'a str> {
        let cell = self.record.cells.get(self.header.index(field).filter(|_| self.header.guards_text())?)?;
        if !could_be_a_formula(cell) {
            (field == Column::Description).then_some(cell)
        } else if self.conventions.is_workbook {
            Some(cell)
        } else {
            Some(cell.strip_prefix('\'').unwrap_or(cell))
        }
    }

    fn text(&mut self, field: Column, limit: usize) -> Option<String> {
        let cell = self.value(field)?;
        let exact = self.exact_text(field);
        let value = match field {
            Column::Email => text::composed(&trim(exact.unwrap_or(cell)).to_lowercase()),
            _ => exact.map_or_else(|| text::composed(cell), str::to_owned),
        };
        self.checked(field, value, limit)
    }

    fn checked(&mut self, field: Column, value: String, limit: usize) -> Option<String> {
        let length = value.chars().count();
        if value.contains('\0') {
            self.refuse(field, "The text holds a NUL character, which can't be stored. Remove it.".to_owned())
        } else if self.record.lossy && value.contains(char::REPLACEMENT_CHARACTER) {
            let shown = excerpt(&value);
            self.refuse(
                field,
                format!("“{shown}” has a letter in another encoding. Retype it and save as CSV UTF-8."),
            )
        } else if length > limit {
            self.refuse(field, format!("The text has {length} characters, and the limit is {limit}."))
        } else {
            Some(value)
        }
    }

    fn email(&mut self) -> Option<String> {
        let email = self.text(Column::Email, 254)?;
        let is_address =
            email.split_once('@').is_some_and(|(name, host)| !name.is_empty() && !host.is_empty())
                && !email.contains(char::is_whitespace);
        self.parse(Column::Email, |_| if is_address { Ok(email) } else { Err("is not an e-mail address.") })
    }
}

pub fn read_date(
    cell: &str,
    conventions: Conventions,
) -> Result<(NaiveDate, Option<NaiveTime>), &'static str> {
    let (written, time) = date::parse(cell).ok_or("is not a date. Write it like 2026-03-27.")?;
    let plain = ascii_digits(cell);
    let is_serial = plain.len() == 5 && text::digits(&plain).is_some();
    let offset =
        Days::new(if is_serial && conventions.counts_from_1904 { DAYS_FROM_1900_TO_1904 } else { 0 });
    match written.resolve(conventions.date_order).and_then(|date| date.checked_add_days(offset)) {
        Some(date) if (1970..=2100).contains(&date.year()) => Ok((date, time)),
        Some(_) => Err("is outside the years 1970 to 2100."),
        None if written.is_real_in_some_order() => Err("has its day and month the other way round."),
        None => Err("is not a real date."),
    }
}
