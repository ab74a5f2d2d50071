//! Durations, as trackers write them and as spreadsheets rewrite them.

use chrono::Timelike;

use super::text::{digits, folded};
use super::time::{self, sixtieths};
use crate::input::ascii_digits;

pub const HOUR: f64 = 3600.0;
pub const DAY: f64 = 24.0 * HOUR;
/// As Jira has them until somebody changes its settings.
const WORKING_DAY: f64 = 8.0 * HOUR;
const WORKING_WEEK: f64 = 5.0 * WORKING_DAY;

/// What Excel and LibreOffice show for 0 as a date.
pub const DAY_ZERO: &[&str] =
    &["1899-12-30", "12/30/1899", "30/12/1899", "30.12.1899", "1900-01-00", "1/0/1900", "00.01.1900"];
/// The days that they show for a duration taken as a date, with the days each stands for.
const SPREADSHEET_DAYS: &[(&[&str], f64)] =
    &[(DAY_ZERO, 0.0), (&["1900-01-01", "1/1/1900", "01/01/1900", "01.01.1900"], 1.0)];

/// All but `Number` hold seconds. None is negative.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum WrittenDuration {
    Exact(f64),
    /// 1:30, read as hours and minutes, though it may be minutes and seconds.
    TwoPart(f64),
    /// 1:30:00 AM, which has lost any whole days.
    TimeOfDay(f64),
    /// 1.5, with no unit.
    Number(f64),
}

pub fn parse(text: &str) -> Option<WrittenDuration> {
    let text = folded(text);
    if let Some(number) = number(&text) {
        return Some(WrittenDuration::Number(number));
    }
    if let Some((seconds, has_seconds)) = clock(&text) {
        return Some(if has_seconds {
            WrittenDuration::Exact(seconds)
        } else {
            WrittenDuration::TwoPart(seconds)
        });
    }
    if let Some((day, rest)) = text.split_once([' ', 't'])
        && let Some((_, days)) = SPREADSHEET_DAYS.iter().find(|(spellings, _)| spellings.contains(&day))
    {
        return Some(WrittenDuration::TimeOfDay(days * DAY + since_midnight(rest)?));
    }
    if time::split_meridiem(&text).1.is_some() {
        return since_midnight(&text).map(WrittenDuration::TimeOfDay);
    }
    with_units(text.strip_prefix("pt").unwrap_or(&text), false).map(WrittenDuration::Exact)
}

/// The seconds in 1d 4h or 1w, as working time. `None` if it has neither days nor weeks.
pub fn working_days(text: &str) -> Option<f64> {
    let text = folded(text);
    with_units(&text, true).filter(|seconds| with_units(&text, false) != Some(*seconds))
}

/// An unsigned decimal, with a point or a comma.
pub fn number(text: &str) -> Option<f64> {
    let text = ascii_digits(text);
    if !text.starts_with(|c: char| c.is_ascii_digit() || matches!(c, '.' | ',')) || text.contains(':') {
        return None;
    }
    text.replace(',', ".").parse().ok().filter(|number: &f64| number.is_finite())
}

fn since_midnight(text: &str) -> Option<f64> {
    time::parse(text).map(|time| f64::from(time.num_seconds_from_midnight()))
}

/// H:MM or H:MM:SS in seconds, and whether it was the latter.
fn clock(text: &str) -> Option<(f64, bool)> {
    let mut parts = text.splitn(3, ':');
    let whole_minutes =
        f64::from(digits(parts.next()?)?) * HOUR + f64::from(sixtieths(parts.next()?)?) * 60.0;
    let Some(seconds) = parts.next() else { return Some((whole_minutes, false)) };
    let (whole, fraction) = seconds.split_once(['.', ',']).unwrap_or((seconds, "0"));
    sixtieths(whole).and(digits(fraction))?;
    Some((whole_minutes + number(seconds)?, true))
}

/// 45 sec, 18:25 min, 1.5 h, 1h 30m, 1h30 and 1 day, 2:00:00. Each unit is smaller than the one before.
fn with_units(mut rest: &str, is_working_time: bool) -> Option<f64> {
    let mut total = None;
    let mut previous_unit = f64::INFINITY;
    while !rest.is_empty() {
        let (amount, after) = rest.split_at_checked(rest.find(char::is_alphabetic).unwrap_or(rest.len()))?;
        let (name, after) =
            after.split_at_checked(after.find(|c: char| !c.is_alphabetic()).unwrap_or(after.len()))?;
        let amount = amount.trim();
        let unit = match name {
            "w" | "week" | "weeks" if is_working_time => WORKING_WEEK,
            "d" | "day" | "days" if is_working_time => WORKING_DAY,
            "d" | "day" | "days" => DAY,
            "h" | "hr" | "hrs" | "hour" | "hours" | "std" => HOUR,
            "m" | "min" | "mins" | "minute" | "minutes" => 60.0,
            "s" | "sec" | "secs" | "second" | "seconds" => 1.0,
            "" if previous_unit == DAY && amount.contains(':') => HOUR,
            "" if previous_unit == HOUR && sixtieths(amount).is_some() => 60.0,
            _ => return None,
        };
        let seconds = match clock(amount) {
            Some((seconds, _)) if unit == HOUR => seconds,
            Some((seconds, false)) if unit == 60.0 => seconds / 60.0,
            _ => number(amount)? * unit,
        };
        // A day alone could be a working day or 24 hours.
        rest = after.trim_start_matches([' ', ',', '.']);
        if unit >= previous_unit || (unit == DAY && rest.is_empty()) {
            return None;
        }
        previous_unit = unit;
        total = Some(total.unwrap_or(0.0) + seconds);
    }
    total
}
