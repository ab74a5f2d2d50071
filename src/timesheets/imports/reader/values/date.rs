//! Dates. Parsing leaves the order of day and month open, since only the whole file can settle it.

use std::collections::HashMap;
use std::sync::LazyLock;

use chrono::{Datelike, Days, NaiveDate, NaiveTime, Weekday};

use super::super::{DateOrder, translations};
use super::notation::Notation;
use super::text::{digits, folded, key};
use super::time;

/// In English, German, Spanish, Portuguese and French, without accents.
const MONTHS: [&[&str]; 12] = [
    &["january", "januar", "enero", "janeiro", "janvier"],
    &["february", "februar", "febrero", "fevereiro", "fevrier"],
    &["march", "marz", "mrz", "marzo", "marco", "mars"],
    &["april", "abril", "avril"],
    &["may", "mai", "mayo", "maio"],
    &["june", "juni", "junio", "junho", "juin"],
    &["july", "juli", "julio", "julho", "juillet"],
    &["august", "agosto", "aout"],
    &["september", "septiembre", "setembro", "septembre"],
    &["october", "oktober", "octubre", "outubro", "octobre"],
    &["november", "noviembre", "novembro", "novembre"],
    &["december", "dezember", "diciembre", "dezembro", "decembre"],
];

/// Whole names and their short forms, as keys. `None` for one like "listopad", whose month depends on the
/// language.
static OTHER_MONTHS: LazyLock<HashMap<String, Option<u32>>> = LazyLock::new(|| {
    let mut months = HashMap::new();
    for (month, row) in (1..).zip(translations::rows(translations::MONTHS)) {
        for (_, name) in row.into_iter().filter(|(heading, _)| *heading == "names") {
            let known = months.entry(key(name)).or_insert(Some(month));
            *known = known.filter(|other| *other == month);
        }
    }
    months
});

/// The numbers as written, which need not make a real date.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum WrittenDate {
    Clear { year: u32, month: u32, day: u32 },
    YearLast { first: u32, second: u32, year: u32 },
}

impl WrittenDate {
    pub fn resolve(self, order: DateOrder) -> Option<NaiveDate> {
        let (year, month, day) = match (self, order) {
            (Self::Clear { year, month, day }, _)
            | (Self::YearLast { first: day, second: month, year }, DateOrder::DayFirst)
            | (Self::YearLast { first: month, second: day, year }, DateOrder::MonthFirst) => {
                (year, month, day)
            }
        };
        let century = match year {
            0..70 => 2000,
            70..100 => 1900,
            _ => 0,
        };
        NaiveDate::from_ymd_opt(i32::try_from(year).ok()?.checked_add(century)?, month, day)
    }

    pub fn is_real_in_some_order(self) -> bool {
        self.resolve(DateOrder::DayFirst).or(self.resolve(DateOrder::MonthFirst)).is_some()
    }
}

/// The date, and the time of day if one follows it.
pub fn parse(text: &str) -> Option<(WrittenDate, Option<NaiveTime>)> {
    if let Some(date) = all_digits(text) {
        return Some((date, None));
    }
    let text = folded(text);
    let Some((before_colon, _)) = text.split_once(':') else {
        return date_alone(&text).map(|date| (date, None)).or_else(|| with_dotted_time(&text));
    };
    let (date, rest) = text.split_at_checked(before_colon.rfind([' ', 't'])?)?;
    // The zone is dropped: times stay the wall-clock times in the file.
    let clock = rest.get(1..)?.split(['z', '+', '-']).next()?;
    Some((date_alone(date)?, Some(time::parse(clock)?)))
}

/// 17.04.2026 08.37. After a date, that is no decimal.
fn with_dotted_time(text: &str) -> Option<(WrittenDate, Option<NaiveTime>)> {
    let (date, clock) = text.rsplit_once(' ')?;
    clock.split('.').nth(1).and_then(time::sixtieths)?;
    Some((date_alone(date)?, Some(Notation::Dotted.time(clock)?)))
}

/// The usual spellings, without the cost of looking for words.
fn all_digits(text: &str) -> Option<WrittenDate> {
    let mut parts = text.split(['/', '-', '.']);
    let (Some(first), Some(second), Some(last), None) =
        (parts.next(), parts.next(), parts.next(), parts.next())
    else {
        return None;
    };
    let second = small_number(second)?;
    Some(match first.len() {
        4 => WrittenDate::Clear { year: year_number(first)?, month: second, day: small_number(last)? },
        _ => WrittenDate::YearLast { first: small_number(first)?, second, year: year_number(last)? },
    })
}

fn date_alone(text: &str) -> Option<WrittenDate> {
    let words: Vec<&str> = text
        .split([' ', '/', '-', '.', ',', '年', '月', '日', '년', '월', '일'])
        .filter(|word| !matches!(*word, "" | "de" | "of") && word.parse::<Weekday>().is_err())
        .collect();
    match *words.as_slice() {
        [compact] if compact.len() == 8 => {
            let number = digits(compact)?;
            Some(WrittenDate::Clear { year: number / 10_000, month: number / 100 % 100, day: number % 100 })
                .filter(|_| !compact.starts_with('0'))
        }
        [serial] if serial.len() == 5 && serial == text => spreadsheet_serial(digits(serial)?),
        [year, month, day] if year.len() == 4 && digits(year).is_some() => {
            let month = small_number(month).or_else(|| month_named(month))?;
            Some(WrittenDate::Clear { year: year_number(year)?, month, day: day_number(day)? })
        }
        [first, second, year] => {
            let year = year_number(year)?;
            Some(match (month_named(first), month_named(second)) {
                (Some(month), _) => WrittenDate::Clear { year, month, day: day_number(second)? },
                (_, Some(month)) => WrittenDate::Clear { year, month, day: day_number(first)? },
                _ => {
                    WrittenDate::YearLast { first: small_number(first)?, second: small_number(second)?, year }
                }
            })
        }
        _ => None,
    }
}

/// What a date cell shows once it has lost its format.
fn spreadsheet_serial(days: u32) -> Option<WrittenDate> {
    let date = NaiveDate::from_ymd_opt(1899, 12, 30)?.checked_add_days(Days::new(days.into()))?;
    Some(WrittenDate::Clear { year: date.year().try_into().ok()?, month: date.month(), day: date.day() })
}

fn year_number(word: &str) -> Option<u32> {
    digits(word).filter(|year| word.len() == 2 || (word.len() == 4 && *year >= 100))
}

fn small_number(word: &str) -> Option<u32> {
    digits(word).filter(|_| word.len() <= 2)
}

fn day_number(word: &str) -> Option<u32> {
    small_number(["st", "nd", "rd", "th"].iter().find_map(|ending| word.strip_suffix(ending)).unwrap_or(word))
}

/// A name, or a start of one that fits a single month.
fn month_named(word: &str) -> Option<u32> {
    if !word.starts_with(char::is_alphabetic) {
        return None;
    }
    let word = key(word);
    let mut fitting = (1..).zip(MONTHS).filter(|(_, names)| names.iter().any(|name| name.starts_with(&word)));
    match (fitting.next(), fitting.next()) {
        (Some((month, _)), None) if word.len() >= 3 => Some(month),
        _ => *OTHER_MONTHS.get(&word)?,
    }
}
