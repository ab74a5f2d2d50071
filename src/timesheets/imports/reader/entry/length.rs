//! Chooses which of a row's cells gives its length.

use chrono::{NaiveDate, NaiveTime, Timelike};

use super::super::hours::{self, CrossChecks};
use super::super::values::duration::{self, DAY, HOUR, WrittenDuration};
use super::super::values::notation::dotted_seconds;
use super::super::{Column, Problem};
use super::Cells;
use crate::input::ascii_digits;

impl Cells<'_> {
    /// The seconds, and any doubts about them.
    pub(super) fn length(&mut self, elapsed: Option<f64>) -> Option<(i32, Vec<Problem>)> {
        let working_days = self
            .cell(Column::Duration)
            .filter(|_| self.header.format.is_some_and(|format| format.counts_working_days))
            .and_then(duration::working_days);
        // Any other column is surer than a number of working days.
        let filled = Column::LENGTHS.iter().copied().filter(|field| self.cell(*field).is_some());
        let Some(field) = filled.min_by_key(|field| *field == Column::Duration && working_days.is_some())
        else {
            return self.length_from_times(elapsed);
        };
        let decimal = self
            .cell(Column::DecimalHours)
            .filter(|_| field != Column::DecimalHours)
            .and_then(duration::number);
        let checks = CrossChecks { elapsed, decimal: decimal.map(|hours| hours * HOUR) };
        if field == Column::Minutes && checks.decimal.is_some_and(|seconds| seconds % HOUR == 0.0) {
            let minutes = self.cell(field).and_then(duration::number);
            if minutes.is_some_and(|minutes| {
                minutes < 60.0 && Some(minutes * 60.0) != checks.decimal && decimal != Some(0.0)
            }) {
                let fault = "could be the whole length, or come on top of the hours. \
                             Put the length in one column.";
                return self.parse(field, |_| Err(fault));
            }
        }
        let unit = self.conventions.unit;
        let working_days = working_days.filter(|_| field == Column::Duration);
        let dotted = self
            .cell(field)
            .filter(|_| {
                self.conventions.lengths_are_dotted
                    && matches!(field, Column::Duration | Column::DecimalHours)
            })
            .and_then(duration::number)
            .map(dotted_seconds);
        let exact = working_days.or(dotted).map(WrittenDuration::Exact);
        let seconds = self.parse(field, |cell| {
            hours::settle(exact.map_or_else(|| written(field, cell), Ok)?, checks, unit)
        })?;
        let mut doubts = hours::doubts(seconds, checks);
        doubts.extend(working_days.map(|_| "A day was taken as 8 hours, and a week as 5 days.".to_owned()));
        Some((seconds, self.warnings(field, doubts)))
    }

    fn length_from_times(&mut self, elapsed: Option<f64>) -> Option<(i32, Vec<Problem>)> {
        let empty = Column::LENGTHS.iter().copied().find(|field| self.header.has(*field));
        let end = if self.header.has(Column::EndTime) { Column::EndTime } else { Column::EndDate };
        let Some(elapsed) = elapsed else {
            return match empty {
                Some(field) => self.refuse(field, "The duration is missing.".to_owned()),
                None if self.problems.is_empty() => {
                    self.refuse(end, "The start or end time is missing.".to_owned())
                }
                None => None,
            };
        };
        let checks = CrossChecks { elapsed: None, decimal: None };
        let seconds = self.parse(end, |_| match elapsed {
            ..0.0 => Err("is before the start."),
            _ => hours::settle(WrittenDuration::Exact(elapsed), checks, None),
        });
        let Some(seconds) = seconds else {
            return if self.problems.is_empty() {
                self.refuse(end, "The end time is missing.".to_owned())
            } else {
                None
            };
        };
        let mut doubts = hours::doubts(seconds, checks);
        doubts.extend(self.may_lack_pm().then(|| {
            "This was read as ending the next morning. If it ended that afternoon, write 2:00 as 14:00."
                .to_owned()
        }));
        doubts.extend(
            empty.map(|_| "The duration is empty, so the time from start to end was used.".to_owned()),
        );
        Some((seconds, self.warnings(empty.unwrap_or(end), doubts)))
    }

    /// Such as 11:00 to 2:00.
    fn may_lack_pm(&self) -> bool {
        let time = |field| self.conventions.notation.time(self.cell(field)?);
        let times = time(Column::StartTime).zip(time(Column::EndTime));
        self.cell(Column::EndDate).is_none()
            && times.is_some_and(|(start, end)| end < start && start.hour() <= 12 && end.hour() > 0)
    }

    fn warnings(&self, field: Column, doubts: Vec<String>) -> Vec<Problem> {
        doubts.into_iter().map(|doubt| self.header.problem(self.record, field, doubt)).collect()
    }
}

/// The cell, in its column's unit if that has one.
fn written(field: Column, cell: &str) -> Result<WrittenDuration, &'static str> {
    let may_be_thousands = ascii_digits(cell)
        .split_once(['.', ','])
        .is_some_and(|(whole, rest)| whole != "0" && rest.len() == 3);
    match (duration::parse(cell), field) {
        (Some(WrittenDuration::Number(hours)), Column::DecimalHours) => {
            Ok(WrittenDuration::Exact(hours * HOUR))
        }
        (Some(WrittenDuration::Number(_)), Column::Seconds | Column::Minutes) if may_be_thousands => {
            Err("could have a decimal mark or a thousands separator. Write it as a whole number.")
        }
        (Some(WrittenDuration::TwoPart(_)), Column::Seconds | Column::Minutes) => {
            Err("could be hours and minutes, or minutes and seconds. Write it like 1:30:00.")
        }
        (Some(WrittenDuration::Number(minutes)), Column::Minutes) => {
            Ok(WrittenDuration::Exact(minutes * 60.0))
        }
        (Some(WrittenDuration::Number(seconds)), Column::Seconds) => Ok(WrittenDuration::Exact(seconds)),
        (Some(written), _) => Ok(written),
        (None, _) if cell.strip_prefix(['-', '−']).and_then(duration::parse).is_some() => {
            Err("is negative. A duration is from 0 to 999 hours.")
        }
        (None, _) => Err("is not a duration. Write it like 1:30:00."),
    }
}

/// Wall-clock seconds from start to end.
pub fn elapsed(dates: Option<(NaiveDate, NaiveDate)>, (start, end): (NaiveTime, NaiveTime)) -> f64 {
    let between_times = end.signed_duration_since(start).as_seconds_f64();
    match dates {
        // 24:00 is read as midnight, though it ends the day that it is written with.
        Some((first, last)) if first != last || end != NaiveTime::MIN => {
            between_times + last.signed_duration_since(first).as_seconds_f64()
        }
        _ => between_times.rem_euclid(DAY),
    }
}
