//! A first pass over the rows, to settle what must hold for the whole file before any row is taken.

use chrono::NaiveDate;

use super::header::{Header, RowKind};
use super::values::date::{self, WrittenDate};
use super::values::duration::{self, WrittenDuration};
use super::{Column, DateOrder, ReadError, ReadOptions, hours};
use crate::files::table::{MAX_ROWS, Record, Table, TableError, text::excerpt};

const MINUTES_IN_A_DAY: f64 = 1440.0;

#[derive(Clone, Copy)]
pub struct Conventions {
    pub date_order: DateOrder,
    /// The seconds that a plain 1 under the duration stands for, if all such numbers fit one unit.
    pub unit: Option<f64>,
    /// The first line with such a number.
    pub first_number: Option<u64>,
    /// The first line whose two-digit year was taken to be last, though it could be first.
    pub doubtful_year: Option<u64>,
    /// Whether the only length is hours that all look like a spreadsheet's fractions of a day.
    pub hours_may_be_days: bool,
    pub counts_from_1904: bool,
    pub is_workbook: bool,
}

pub fn survey(
    table: &mut dyn Table,
    header: &Header,
    options: &ReadOptions,
) -> Result<Conventions, ReadError> {
    let mut record = Record::default();
    let mut dates = DateEvidence::default();
    let mut numbers_are_hours = true;
    let mut numbers_are_whole = true;
    let mut largest = 0.0_f64;
    let mut first_number = None;
    let mut hours_are_small = !header.has(Column::Duration);
    let mut hours_are_odd = false;
    let mut rows = 0_u64;
    table.rewind()?;
    while table.next_below(header.line, &mut record)? {
        match header.classify(&record) {
            RowKind::Filler | RowKind::Total => continue,
            RowKind::Entry if Header::is_header(&record) => {
                return Err(ReadError::SecondTable { line: record.line });
            }
            RowKind::Entry => rows = rows.saturating_add(1),
        }
        if rows > MAX_ROWS {
            return Err(TableError::TooManyRows.into());
        }
        for (field, text) in [Column::Date, Column::EndDate, Column::StartTime, Column::EndTime]
            .into_iter()
            .filter_map(|field| Some((field, header.cell(&record, field)?)))
        {
            // 14.03.26 is also a time of day. Under a time, a date counts only with a clock after it.
            if matches!(field, Column::Date | Column::EndDate)
                || text.split_once(':').is_some_and(|(before, _)| before.contains(' '))
            {
                dates.note(record.line, text);
            }
        }
        if hours_are_small
            && let Some(number) = header.cell(&record, Column::DecimalHours).and_then(duration::number)
        {
            hours_are_small = number < 1.0;
            hours_are_odd |= !hours::looks_like_hours(number);
        }
        if let Some(WrittenDuration::Number(number)) =
            header.cell(&record, Column::Duration).and_then(duration::parse)
        {
            numbers_are_hours &= hours::looks_like_hours(number);
            numbers_are_whole &= number.fract() == 0.0;
            largest = largest.max(number);
            first_number.get_or_insert(record.line);
        }
    }
    if rows == 0 {
        return Err(ReadError::NoRows);
    }
    // Smaller numbers could be minutes.
    let numbers_are_seconds = header.format.is_some_and(|format| format.counts_seconds)
        && numbers_are_whole
        && largest > MINUTES_IN_A_DAY;
    let doubtful =
        dates.short_years.as_ref().filter(|years| years.fits_first() && options.date_order.is_none());
    Ok(Conventions {
        doubtful_year: doubtful.map(|years| years.example.0),
        date_order: dates.settle(options.date_order)?,
        unit: numbers_are_hours.then_some(duration::HOUR).or(numbers_are_seconds.then_some(1.0)),
        first_number,
        hours_may_be_days: hours_are_small && hours_are_odd,
        counts_from_1904: table.counts_from_1904(),
        is_workbook: table.sheet().is_some(),
    })
}

/// A line, and the date as written there.
type Example = (u64, String);

/// The first date of each kind that says something about the order of day, month and year.
#[derive(Default)]
struct DateEvidence {
    only_day_first: Option<Example>,
    only_month_first: Option<Example>,
    either: Option<(Example, NaiveDate, NaiveDate)>,
    short_years: Option<ShortYears>,
}

/// The least and greatest first and last numbers of dates like 26-03-14.
struct ShortYears {
    example: Example,
    first: (u32, u32),
    last: (u32, u32),
    /// Whether reading the year first changes any date.
    differs: bool,
}

impl ShortYears {
    /// With entries from only a day or two, nothing in the file shows which end is the year.
    fn fits_first(&self) -> bool {
        self.differs && self.first.0 > 12 && self.first.0.abs_diff(self.first.1) <= 1 && self.last.1 <= 31
    }

    /// Year-first dates are not written with dots, and an export is seldom from before 2020.
    fn is_toss_up(&self) -> bool {
        self.fits_first()
            && self.first.1 >= 20
            && !self.example.1.split(' ').next().is_some_and(|date| date.contains('.'))
    }

    /// A first number that is no month and hardly moves, while the last one does, is likely the year.
    fn may_be_first(&self) -> bool {
        let spread = |(least, greatest): (u32, u32)| least.abs_diff(greatest);
        self.first.0 > 12 && self.last.1 <= 31 && spread(self.last) > spread(self.first)
    }
}

impl DateEvidence {
    fn note(&mut self, line: u64, text: &str) {
        let Some((written @ WrittenDate::YearLast { first, year, .. }, _)) = date::parse(text) else {
            return;
        };
        let example = || (line, excerpt(text));
        if year < 100 {
            let seen = self.short_years.get_or_insert_with(|| ShortYears {
                example: example(),
                first: (first, first),
                last: (year, year),
                differs: false,
            });
            seen.differs |= first != year;
            seen.first = (seen.first.0.min(first), seen.first.1.max(first));
            seen.last = (seen.last.0.min(year), seen.last.1.max(year));
        }
        match (written.resolve(DateOrder::DayFirst), written.resolve(DateOrder::MonthFirst)) {
            (Some(_), None) => _ = self.only_day_first.get_or_insert_with(example),
            (None, Some(_)) => _ = self.only_month_first.get_or_insert_with(example),
            (Some(day_first), Some(month_first)) if day_first != month_first => {
                self.either.get_or_insert_with(|| (example(), day_first, month_first));
            }
            _ => {}
        }
    }

    fn settle(self, chosen: Option<DateOrder>) -> Result<DateOrder, ReadError> {
        if let Some(years) = self.short_years {
            let (line, text) = years.example.clone();
            if years.may_be_first() {
                return Err(ReadError::UnclearYear { line, text });
            } else if years.is_toss_up() && chosen.is_none() {
                return Err(ReadError::YearFirstOrLast { line, text });
            }
        }
        match (chosen, self.only_day_first, self.only_month_first) {
            // Refusing only the rows that show the mistake would leave the others misread.
            (Some(chosen @ DateOrder::DayFirst), None, Some((line, text)))
            | (Some(chosen @ DateOrder::MonthFirst), Some((line, text)), None) => {
                Err(ReadError::WrongDateOrder { chosen, line, text })
            }
            (Some(chosen), _, _) => Ok(chosen),
            (None, Some((day_first_line, day_first)), Some((month_first_line, month_first))) => {
                Err(ReadError::MixedDates { day_first_line, day_first, month_first_line, month_first })
            }
            (None, Some(_), None) => Ok(DateOrder::DayFirst),
            (None, None, Some(_)) => Ok(DateOrder::MonthFirst),
            (None, None, None) => match self.either {
                Some(((line, text), day_first, month_first)) => {
                    Err(ReadError::AmbiguousDates { line, text, day_first, month_first })
                }
                // Both orders give the same dates.
                None => Ok(DateOrder::DayFirst),
            },
        }
    }
}
