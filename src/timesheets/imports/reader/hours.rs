//! Decides how long an entry is, using the rest of its row where the duration alone is unclear.

use super::values::duration::{DAY, HOUR, WrittenDuration};
use crate::files::table::text::format_duration;

const MAX_SECONDS: f64 = 999.0 * HOUR;
const LONG_ENTRY_HOURS: f64 = 16.0;
/// Times without seconds and hours with two decimals are each off by less than this.
const ROUNDING_SECONDS: f64 = 60.0;

/// What else the row says about its length, in seconds.
#[derive(Clone, Copy)]
pub struct CrossChecks {
    pub elapsed: Option<f64>,
    pub decimal: Option<f64>,
}

pub fn agree(one: f64, other: f64) -> bool {
    (one - other).abs() <= ROUNDING_SECONDS
}

/// Trackers round hours to two decimals. A spreadsheet's fraction of a day has more, and seconds are larger.
pub fn looks_like_hours(number: f64) -> bool {
    let hundredths = number * 100.0;
    number <= 24.0 && (hundredths - hundredths.round()).abs() < 1e-6
}

/// The length in seconds. An error is the rest of a sentence that starts with the cell's text. `unit` is
/// what the file's plain numbers count, in seconds, if that is clear.
pub fn settle(written: WrittenDuration, checks: CrossChecks, unit: Option<f64>) -> Result<i32, &'static str> {
    let expected = checks.decimal.or(checks.elapsed);
    // An unusual reading needs a close match: 0:30 is not 30 seconds just because start and end are equal.
    let confirmed = |readings: &[f64]| {
        let expected = expected?;
        let tolerance = (expected / 100.0).min(ROUNDING_SECONDS);
        readings.iter().copied().find(|reading| (reading - expected).abs() <= tolerance)
    };
    let seconds = match written {
        WrittenDuration::Exact(seconds) => seconds,
        WrittenDuration::TwoPart(seconds) => confirmed(&[seconds, seconds / 60.0]).unwrap_or(seconds),
        WrittenDuration::TimeOfDay(seconds) => {
            let lost_days = expected.map_or(0.0, |expected| ((expected - seconds) / DAY).round().max(0.0));
            confirmed(&[seconds + lost_days * DAY]).unwrap_or(seconds)
        }
        WrittenDuration::Number(number) => confirmed(&[number * HOUR, number * DAY, number * 60.0, number])
            .or(unit.map(|unit| number * unit).or((number == 0.0).then_some(0.0)))
            .ok_or("could be hours, minutes, seconds or part of a day. Write it like 1:30:00.")?,
    }
    .round();
    if (0.0..=MAX_SECONDS).contains(&seconds) {
        Ok(seconds as i32)
    } else {
        Err("is longer than the limit of 999 hours.")
    }
}

/// What deserves a second look before these hours are billed.
pub fn doubts(seconds: i32, checks: CrossChecks) -> Vec<String> {
    let seconds = f64::from(seconds);
    let mut doubts = Vec::new();
    for (expected, source) in
        [(checks.elapsed, "the start and end give"), (checks.decimal, "the decimal hours give")]
    {
        if let Some(other) = expected.filter(|other| !agree(seconds, *other)) {
            let taken = format_duration(seconds);
            let other = format_duration(other);
            doubts.push(format!("The duration of {taken} was used, but {source} {other}."));
        }
    }
    if seconds > LONG_ENTRY_HOURS * HOUR {
        doubts.push(format!(
            "{} is over {LONG_ENTRY_HOURS} hours. Was a timer left running?",
            format_duration(seconds)
        ));
    }
    doubts
}
