//! Turns one row of cells into an entry, or into everything that is wrong with it.

use chrono::{Datelike, NaiveDate, NaiveTime};

use super::formats::Field;
use super::header::Header;
use super::hours::{self, Witnesses};
use super::survey::Conventions;
use super::table::Record;
use super::values::duration::{DAY, HOUR, WrittenDuration};
use super::values::{date, duration, text, time};
use super::{Problem, Row};

/// The entry and its warnings, or the row's problems.
pub fn read(
    header: &Header,
    record: &Record,
    conventions: Conventions,
) -> Result<(Row, Vec<Problem>), Vec<Problem>> {
    if record.cells.iter().skip(header.names.len()).any(|cell| !text::trim(cell).is_empty()) {
        let message = format!(
            "The row has {} cells and the header {}, so its values may be in the wrong columns. Put quotation \
             marks around any value that holds the separator.",
            record.cells.len(),
            header.names.len()
        );
        return Err(vec![Problem::on_line(record.line, message)]);
    }
    let mut cells = Cells { header, record, conventions, problems: Vec::new() };
    match cells.entry() {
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
    fn entry(&mut self) -> Option<(Row, Vec<Problem>)> {
        self.require(&[Field::Date], "The date is missing.");
        self.require(&[Field::Duration, Field::DecimalHours], "The duration is missing.");
        self.require(&[Field::Person, Field::Email], "The row has neither a name nor an e-mail address.");

        let (date, start) = self.moment(Field::Date, Field::StartTime);
        let (end_date, end) = self.moment(Field::EndDate, Field::EndTime);
        let length = self.length(start.zip(end).map(|times| elapsed(date.zip(end_date), times)));
        let person = self.text(Field::Person, 200);
        let email = self.email();
        let client = self.text(Field::Client, 200);
        let project = self.text(Field::Project, 200);
        let task = self.text(Field::Task, 200);
        let description = self.text(Field::Description, 5_000);
        let tags = self.text(Field::Tags, 500);
        let billable =
            self.parse(Field::Billable, |cell| text::yes_or_no(cell).ok_or("is neither Yes nor No."));

        let (line, date, (seconds, warnings)) = (self.record.line, date?, length?);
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

    fn cell(&self, field: Field) -> Option<&'a str> {
        self.header.cell(self.record, field)
    }

    fn refuse<T>(&mut self, field: Field, message: String) -> Option<T> {
        self.problems.push(self.header.problem(self.record, field, message));
        None
    }

    fn require(&mut self, any_of: &[Field], message: &str) {
        if any_of.iter().all(|field| self.cell(*field).is_none())
            && let Some(field) = any_of.iter().find(|field| self.header.has(**field))
        {
            self.refuse::<()>(*field, message.to_owned());
        }
    }

    /// `parser`'s error ends a sentence that starts with the cell's text.
    fn parse<T>(&mut self, field: Field, parser: impl FnOnce(&str) -> Result<T, &'static str>) -> Option<T> {
        let cell = self.cell(field)?;
        match parser(cell) {
            Ok(value) => Some(value),
            Err(fault) => self.refuse(field, format!("“{}” {fault}", text::excerpt(cell))),
        }
    }

    fn moment(&mut self, date_field: Field, time_field: Field) -> (Option<NaiveDate>, Option<NaiveTime>) {
        let order = self.conventions.date_order;
        let (date, time_in_date) = self
            .parse(date_field, |cell| {
                let (written, time) = date::parse(cell).ok_or("is not a date. Write it like 2026-03-27.")?;
                match written.resolve(order) {
                    Some(date) if (1970..=2100).contains(&date.year()) => Ok((date, time)),
                    Some(_) => Err("is outside the years 1970 to 2100."),
                    None if written.is_real_in_some_order() => {
                        Err("has its day and month the other way round.")
                    }
                    None => Err("is not a real date."),
                }
            })
            .unzip();
        let time = self.parse(time_field, |cell| {
            time::parse(cell)
                .or_else(|| date::parse(cell)?.1)
                .ok_or("is not a time of day. Write it like 14:30 or 2:30 PM.")
        });
        // Spreadsheets add midnight to a plain date.
        (date, time.or(time_in_date.flatten().filter(|time| *time != NaiveTime::MIN)))
    }

    fn length(&mut self, elapsed: Option<f64>) -> Option<(i32, Vec<Problem>)> {
        let field = if self.cell(Field::Duration).is_some() { Field::Duration } else { Field::DecimalHours };
        let decimal =
            self.cell(Field::DecimalHours).filter(|_| field == Field::Duration).and_then(duration::number);
        let witnesses = Witnesses { elapsed, decimal: decimal.map(|hours| hours * HOUR) };
        let numbers_are_hours = self.conventions.numbers_are_hours;
        let seconds = self.parse(field, |cell| {
            let written = match duration::parse(cell) {
                Some(WrittenDuration::Number(hours)) if field == Field::DecimalHours => {
                    WrittenDuration::Exact(hours * HOUR)
                }
                Some(written) => written,
                None if cell.strip_prefix(['-', '−']).and_then(duration::parse).is_some() => {
                    return Err("is negative. A duration is from 0 to 999 hours.");
                }
                None => return Err("is not a duration. Write it like 1:30:00."),
            };
            hours::settle(written, witnesses, numbers_are_hours)
        })?;
        let doubts = hours::doubts(seconds, witnesses).into_iter();
        Some((seconds, doubts.map(|doubt| self.header.problem(self.record, field, doubt)).collect()))
    }

    fn text(&mut self, field: Field, limit: usize) -> Option<String> {
        let cell = self.cell(field)?;
        let value =
            if field == Field::Email { text::composed(&cell.to_lowercase()) } else { text::composed(cell) };
        let length = value.chars().count();
        if value.contains('\0') {
            self.refuse(field, "The text holds a NUL character, which can't be stored. Remove it.".to_owned())
        } else if self.record.lossy && value.contains(char::REPLACEMENT_CHARACTER) {
            let shown = text::excerpt(&value);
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
        let email = self.text(Field::Email, 254)?;
        let is_address =
            email.split_once('@').is_some_and(|(name, host)| !name.is_empty() && !host.is_empty())
                && !email.contains(char::is_whitespace);
        self.parse(Field::Email, |_| if is_address { Ok(email) } else { Err("is not an e-mail address.") })
    }
}

/// Wall-clock seconds from start to end.
fn elapsed(dates: Option<(NaiveDate, NaiveDate)>, (start, end): (NaiveTime, NaiveTime)) -> f64 {
    let between_times = end.signed_duration_since(start).as_seconds_f64();
    match dates {
        // 24:00 is read as midnight, though it ends the day that it is written with.
        Some((first, last)) if first != last || end != NaiveTime::MIN => {
            between_times + last.signed_duration_since(first).as_seconds_f64()
        }
        _ => between_times.rem_euclid(DAY),
    }
}
