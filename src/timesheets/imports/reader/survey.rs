//! A first pass over the rows, to settle what must hold for the whole file before any row is taken.

use chrono::NaiveDate;

use super::formats::Field;
use super::header::{Header, RowKind};
use super::table::{Record, Table};
use super::values::date::{self, WrittenDate};
use super::values::duration::{self, WrittenDuration};
use super::values::text::excerpt;
use super::{DateOrder, MAX_ROWS, ReadError, ReadOptions, hours};

#[derive(Clone, Copy)]
pub struct Conventions {
    pub date_order: DateOrder,
    /// Whether every plain number in the duration column looks like decimal hours.
    pub numbers_are_hours: bool,
}

pub fn survey(
    table: &mut impl Table,
    header: &Header,
    options: &ReadOptions,
) -> Result<Conventions, ReadError> {
    let mut record = Record::default();
    let mut dates = DateEvidence::default();
    let mut numbers_are_hours = true;
    let mut rows = 0_u64;
    table.rewind_past(header.line)?;
    while table.next_record(&mut record)? {
        match header.classify(&record) {
            RowKind::Filler | RowKind::Total => continue,
            RowKind::Entry if Header::is_header(&record) => {
                return Err(ReadError::SecondTable { line: record.line });
            }
            RowKind::Entry => rows = rows.saturating_add(1),
        }
        if rows > MAX_ROWS {
            return Err(ReadError::TooManyRows);
        }
        for text in [Field::Date, Field::EndDate].into_iter().filter_map(|field| header.cell(&record, field))
        {
            dates.note(record.line, text);
        }
        if let Some(WrittenDuration::Number(number)) =
            header.cell(&record, Field::Duration).and_then(duration::parse)
        {
            numbers_are_hours &= hours::looks_like_hours(number);
        }
    }
    if rows == 0 {
        return Err(ReadError::NoRows);
    }
    Ok(Conventions { date_order: dates.settle(options.date_order)?, numbers_are_hours })
}

/// A line, and the date as written there.
type Example = (u64, String);

/// The first date of each telling kind.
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
}

impl ShortYears {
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
            });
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
        if let Some(ShortYears { example: (line, text), .. }) =
            self.short_years.filter(ShortYears::may_be_first)
        {
            return Err(ReadError::UnclearYear { line, text });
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
