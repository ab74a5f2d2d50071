//! A first pass over the rows, to settle what must hold for a whole sheet before any row is taken.

use std::collections::{HashMap, HashSet};

use chrono::NaiveDate;

use super::date_above::DateAbove;
use super::header::{Header, RowKind};
use super::units::UnitEvidence;
use super::values::date::{self, WrittenDate};
use super::values::duration::{self, WrittenDuration};
use super::values::notation::{Notation, NotationEvidence};
use super::{Column, DateOrder, ReadError, hours};
use crate::files::table::{MAX_ROWS, Record, Table, TableError, text::excerpt};
use crate::input::ascii_digits;

const MINUTES_IN_A_DAY: f64 = 1440.0;
/// So many identical rows with no hours were copied down, not typed.
const TEMPLATE_REPEATS: u64 = 3;
const KINDS_OF_IDLE_ROW: usize = 1000;

#[derive(Clone, Copy)]
pub struct Conventions {
    pub date_order: DateOrder,
    pub notation: Notation,
    /// The seconds that a plain 1 under the duration stands for, if all such numbers fit one unit.
    pub unit: Option<f64>,
    /// Whether a length of 1.30 is an hour and a half.
    pub lengths_are_dotted: bool,
    pub counts_from_1904: bool,
    pub is_workbook: bool,
}

pub struct Survey {
    /// Its order of dates is set once every sheet is surveyed.
    pub conventions: Conventions,
    /// The first line with a plain number under the duration.
    pub first_number: Option<u64>,
    /// The first line with a time that depends on the notation.
    pub first_plain_time: Option<u64>,
    /// Whether the only length is hours that all look like a spreadsheet's fractions of a day.
    pub hours_may_be_days: bool,
    /// The entries that take the date above them. None, unless that is the sheet's habit.
    pub undated: Lines,
    pub unused: Lines,
    /// The fingerprints of idle rows that count as unused.
    pub template_rows: HashSet<u64>,
}

/// How many rows of some kind there are, and where the first is.
#[derive(Clone, Copy, Default)]
pub struct Lines {
    pub first: u64,
    pub count: u64,
}

impl Lines {
    pub fn note(&mut self, line: u64) {
        self.add(Self { first: line, count: 1 });
    }

    fn add(&mut self, more: Self) {
        self.first = if self.count == 0 { more.first } else { self.first.min(more.first) };
        self.count += more.count;
    }
}

/// The order of dates and the limit on rows hold for all sheets together.
#[derive(Default)]
pub struct Surveyor {
    dates: DateEvidence,
    rows: u64,
}

impl Surveyor {
    /// Starts at the top of the table's current view.
    pub fn survey(&mut self, table: &mut dyn Table, header: &Header) -> Result<Survey, ReadError> {
        let mut record = Record::default();
        let mut numbers = NumberEvidence::default();
        let mut times = NotationEvidence::default();
        let mut units = UnitEvidence::under(header);
        let mut above = DateAbove::default();
        let mut idle = HashMap::<u64, Lines>::new();
        let mut undated = Lines::default();
        let mut unused = Lines::default();
        let mut rows = 0_u64;
        while table.next_below(header.line, &mut record)? {
            let kind = header.classify(&record);
            if above.pass(header, &record, kind).is_some() {
                undated.note(record.line);
            }
            match kind {
                RowKind::Filler | RowKind::Total => continue,
                RowKind::Unused => unused.note(record.line),
                _ if Header::is_header(&record) => return Err(ReadError::SecondTable { line: record.line }),
                RowKind::Idle { fingerprint }
                    if idle.len() < KINDS_OF_IDLE_ROW || idle.contains_key(&fingerprint) =>
                {
                    idle.entry(fingerprint).or_default().note(record.line);
                }
                RowKind::Entry | RowKind::Idle { .. } => {}
            }
            rows += 1;
            self.rows += 1;
            if self.rows > MAX_ROWS {
                return Err(TableError::TooManyRows.into());
            }
            self.note_dates(header, &record);
            if matches!(kind, RowKind::Entry) {
                for text in
                    [Column::StartTime, Column::EndTime].iter().filter_map(|time| header.cell(&record, *time))
                {
                    times.note(record.line, text);
                }
                numbers.note(header, &record);
                units.note(header, &record);
            }
        }
        idle.retain(|_, lines| lines.count >= TEMPLATE_REPEATS);
        idle.values().for_each(|lines| unused.add(*lines));
        if rows == unused.count {
            return Err(ReadError::NoRows);
        }
        let notation = times.settle();
        // A tracker dates every row, so in its export one missing date is a mistake.
        let is_habit = undated.count > above.repeats.max(u64::from(header.format.is_some()));
        Ok(Survey {
            conventions: Conventions {
                date_order: DateOrder::DayFirst,
                notation,
                unit: units.unit().or(numbers.unit(header)),
                lengths_are_dotted: notation.is_dotted() && units.lengths_are_dotted(),
                counts_from_1904: table.counts_from_1904(),
                is_workbook: table.sheet().is_some(),
            },
            first_number: numbers.first_line,
            first_plain_time: times.first_line,
            hours_may_be_days: !header.has(Column::Duration)
                && numbers.hours_are_odd
                && !numbers.hours_reach_one,
            undated: if is_habit { undated } else { Lines::default() },
            unused,
            template_rows: idle.into_keys().collect(),
        })
    }

    fn note_dates(&mut self, header: &Header, record: &Record) {
        for field in [Column::Date, Column::EndDate, Column::StartTime, Column::EndTime] {
            let Some(text) = header.cell(record, field).map(ascii_digits) else { continue };
            // 14.03.26 is also a time of day. Under a time, a date counts only with a clock after it.
            if matches!(field, Column::Date | Column::EndDate)
                || (text.contains(' ') && date::parse(&text).is_some_and(|(_, time)| time.is_some()))
            {
                self.dates.note(record.line, &text);
            }
        }
    }

    /// Also the first line whose two-digit year was taken to be last, though it could be first.
    pub fn date_order(self, chosen: Option<DateOrder>) -> Result<(DateOrder, Option<u64>), ReadError> {
        let doubtful = self.dates.short_years.as_ref().filter(|years| years.fits_first() && chosen.is_none());
        let doubtful_year = doubtful.map(|years| years.example.0);
        Ok((self.dates.settle(chosen)?, doubtful_year))
    }
}

/// What the sizes of the plain numbers say about their unit.
#[derive(Default)]
struct NumberEvidence {
    first_line: Option<u64>,
    largest: f64,
    has_fraction: bool,
    has_other_than_hours: bool,
    hours_reach_one: bool,
    hours_are_odd: bool,
}

impl NumberEvidence {
    fn note(&mut self, header: &Header, record: &Record) {
        if let Some(number) = header.cell(record, Column::DecimalHours).and_then(duration::number) {
            self.hours_reach_one |= number >= 1.0;
            self.hours_are_odd |= !hours::looks_like_hours(number);
        }
        if let Some(WrittenDuration::Number(number)) =
            header.cell(record, Column::Duration).and_then(duration::parse)
        {
            self.has_other_than_hours |= !hours::looks_like_hours(number);
            self.has_fraction |= number.fract() != 0.0;
            self.largest = self.largest.max(number);
            self.first_line.get_or_insert(record.line);
        }
    }

    fn unit(&self, header: &Header) -> Option<f64> {
        // Smaller numbers could be minutes.
        let are_seconds = header.format.is_some_and(|format| format.counts_seconds)
            && !self.has_fraction
            && self.largest > MINUTES_IN_A_DAY;
        (!self.has_other_than_hours).then_some(duration::HOUR).or(are_seconds.then_some(1.0))
    }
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
