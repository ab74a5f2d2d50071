//! Parsers for a [`Reader`](super::Reader). An error is the sentence shown beside the field.

use chrono::{DateTime, Datelike, NaiveDate, NaiveTime, Timelike, Utc};
use uuid::Uuid;

use super::ascii_digits;
use crate::zone::Zone;

pub type Parsed<T> = Result<T, String>;

pub fn text(typed: &str) -> Parsed<String> {
    Ok(typed.to_owned())
}

/// Text for a name or a title, which has no line breaks.
pub fn line(typed: &str) -> Parsed<String> {
    if typed.contains(char::is_control) {
        return Err("This must be one line, with no control characters.".into());
    }
    text(typed)
}

pub fn email(typed: &str) -> Parsed<String> {
    let is_part = |part: &str| {
        !part.is_empty()
            && !part.contains(|c: char| c.is_whitespace() || c.is_control() || "@<>,;".contains(c))
    };
    // Lower case can be longer than what was typed.
    let fits = typed.to_lowercase().chars().count() <= 254;
    match typed.split_once('@').filter(|_| fits) {
        Some((local, domain)) if is_part(local) && is_part(domain) => Ok(typed.to_lowercase()),
        _ => Err(format!("“{typed}” is not an e-mail address.")),
    }
}

pub fn id(typed: &str) -> Parsed<Uuid> {
    typed.parse().map_err(|_| "Choose one from the list.".into())
}

pub fn number(typed: &str) -> Parsed<i32> {
    ascii_digits(typed)
        .parse()
        .ok()
        .filter(|number| *number >= 0)
        .ok_or_else(|| format!("“{typed}” is not a whole number."))
}

pub fn number_within(range: std::ops::RangeInclusive<i32>) -> impl Fn(&str) -> Parsed<i32> {
    move |typed| {
        let within = number(typed).ok().filter(|number| range.contains(number));
        within.ok_or_else(|| format!("Type a whole number from {} to {}.", range.start(), range.end()))
    }
}

pub fn date(typed: &str) -> Parsed<NaiveDate> {
    match NaiveDate::parse_from_str(&ascii_digits(typed), "%Y-%m-%d") {
        Ok(date) if (1970..=2100).contains(&date.year()) => Ok(date),
        Ok(_) => Err("The year must be from 1970 to 2100.".into()),
        Err(_) => Err(format!("“{typed}” is not a real date. Type it like 2026-03-27.")),
    }
}

pub fn time(typed: &str) -> Parsed<NaiveTime> {
    ["%H:%M:%S", "%H:%M", "%I:%M %p", "%I:%M:%S %p"]
        .iter()
        .find_map(|pattern| NaiveTime::parse_from_str(&ascii_digits(typed), pattern).ok())
        // chrono reads second 60 as a leap second.
        .filter(|time| time.nanosecond() == 0)
        .ok_or_else(|| format!("“{typed}” is not a time. Type it like 14:30."))
}

/// A date and time on the clocks of `zone`, or one with its own offset. Of an hour that the clocks repeat,
/// it is the first.
pub fn moment(zone: Zone) -> impl Fn(&str) -> Parsed<DateTime<Utc>> {
    move |typed| {
        let (day, clock) = typed
            .split_once(['T', ' '])
            .ok_or_else(|| format!("“{typed}” is not a date and time. Type it like 2026-03-27 14:30."))?;
        let day = date(day)?;
        if let Ok(exact) = DateTime::parse_from_rfc3339(&ascii_digits(typed)) {
            return Ok(exact.to_utc());
        }
        let local = day.and_time(time(clock.trim())?).and_local_timezone(zone).earliest();
        local
            .map(|at| at.to_utc())
            .ok_or_else(|| format!("The clocks skip this time in {zone}. Choose another."))
    }
}

/// As a menu, a checkbox or JSON spells it.
pub fn yes_or_no(typed: &str) -> Parsed<bool> {
    match typed.to_lowercase().as_str() {
        "yes" | "true" | "1" | "on" => Ok(true),
        "no" | "false" | "0" | "off" => Ok(false),
        _ => Err("Choose yes or no.".into()),
    }
}

/// The value whose key was chosen.
pub fn one_of<T: Copy>(choices: &[(&str, T)]) -> impl Fn(&str) -> Parsed<T> {
    move |typed| {
        let chosen = choices.iter().find(|(key, _)| *key == typed);
        chosen.map(|(_, value)| *value).ok_or_else(|| "Choose one from the list.".into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_digits_of_any_script_are_read() {
        assert_eq!(number("४२"), Ok(42));
        assert_eq!(date("٢٠٢٦-٠٣-١٦"), date("2026-03-16"));
        assert_eq!(time("１４：３０"), time("14:30"));
        assert_eq!(moment(Zone::UTC)("۲۰۲۶-۰۳-۱۶ ۱۴:۳۰").unwrap().to_rfc3339(), "2026-03-16T14:30:00+00:00");
    }
}
