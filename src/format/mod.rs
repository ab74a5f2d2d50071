//! How dates, durations and counts are written, everywhere. On a page, they follow the reader's [`Formats`].

mod choices;

use chrono::{DateTime, NaiveDate, NaiveTime, TimeZone, Timelike, Utc};

pub use self::choices::{DateFormat, DurationFormat, Formats, NumberFormat, TimeFormat};

pub fn date(date: NaiveDate) -> String {
    date.format(Formats::current().date.pattern()).to_string()
}

/// For where the year is plain, such as under a chart.
pub fn day_and_month(date: NaiveDate) -> String {
    date.format(if Formats::current().date.is_month_first() { "%b %-d" } else { "%-d %b" }).to_string()
}

pub fn date_range(first: NaiveDate, last: NaiveDate) -> String {
    if first == last { date(first) } else { format!("{} – {}", date(first), date(last)) }
}

/// Dates of which either may be open.
pub fn period(first: Option<NaiveDate>, last: Option<NaiveDate>) -> Option<String> {
    match (first, last) {
        (Some(first), Some(last)) => Some(date_range(first, last)),
        (Some(first), None) => Some(format!("From {}", date(first))),
        (None, last) => Some(format!("Until {}", date(last?))),
    }
}

/// The value of a `date` input.
pub fn date_input(date: Option<NaiveDate>) -> String {
    date.map(|date| date.to_string()).unwrap_or_default()
}

pub fn moment(at: DateTime<Utc>, zone: impl TimeZone) -> String {
    let local = at.with_timezone(&zone).naive_local();
    format!("{}, {}", date(local.date()), time_of_day(local.time()))
}

/// To the minute.
pub fn time_of_day(time: NaiveTime) -> String {
    let pattern = match Formats::current().time {
        TimeFormat::Hours24 => "%H:%M",
        TimeFormat::Hours12 => "%-I:%M %P",
    };
    time.format(pattern).to_string()
}

/// When something ends. An end at midnight is written as its last day, which is how it was given.
pub fn end(at: DateTime<Utc>, zone: impl TimeZone) -> String {
    let day = |at: DateTime<Utc>| at.with_timezone(&zone).date_naive();
    let last_day = day(at - chrono::TimeDelta::seconds(1));
    if last_day == day(at) { moment(at, zone) } else { date(last_day) }
}

/// Of what one row is called, such as "entry" or "override of a finding".
pub fn plural(one: &str) -> String {
    let (noun, rest) = one.split_at(one.find(" of ").unwrap_or(one.len()));
    let many = match (noun.strip_suffix('y'), noun.strip_suffix("is")) {
        (Some(stem), _) if !stem.ends_with(['a', 'e', 'o', 'u']) => format!("{stem}ies"),
        (_, Some(stem)) => format!("{stem}es"),
        _ if noun.ends_with("ch") || noun.ends_with('s') => format!("{noun}es"),
        _ => format!("{noun}s"),
    };
    many + rest
}

/// The value of a `datetime-local` input.
pub fn moment_input(at: DateTime<Utc>, zone: impl TimeZone) -> String {
    at.with_timezone(&zone).naive_local().format("%Y-%m-%dT%H:%M").to_string()
}

/// The value of an input for a time of day, with seconds only if it has any.
pub fn time(time: NaiveTime) -> String {
    time.format(if time.second() == 0 { "%H:%M" } else { "%H:%M:%S" }).to_string()
}

/// How long one thing took.
pub fn duration(seconds: impl Into<i64>) -> String {
    match Formats::current().duration {
        DurationFormat::Mixed => exact_duration(seconds),
        _ => total(seconds),
    }
}

/// How long many things took together.
pub fn total(seconds: impl Into<i64>) -> String {
    match Formats::current().duration {
        DurationFormat::Mixed | DurationFormat::Words => in_words(seconds.into()),
        DurationFormat::Decimal => hours(seconds),
        DurationFormat::Clock => exact_duration(seconds),
    }
}

/// To the nearest minute, unless that would be none.
fn in_words(seconds: i64) -> String {
    let minutes = (seconds + 30) / 60;
    match (minutes / 60, minutes % 60) {
        (0, 0) if seconds > 0 => format!("{seconds} s"),
        (hours, 0) => format!("{} h", number(hours)),
        (0, minutes) => format!("{minutes} m"),
        (hours, minutes) => format!("{} h {minutes} m", number(hours)),
    }
}

/// `H:MM:SS` for everyone, and never rounded: for inputs, and for telling two durations apart.
pub fn exact_duration(seconds: impl Into<i64>) -> String {
    let seconds = seconds.into();
    format!("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
}

/// `H:MM`, with seconds only if there are any, so that a column of them adds up by hand.
pub fn clock_duration(seconds: impl Into<i64>) -> String {
    let seconds = seconds.into();
    let exact = exact_duration(seconds.abs());
    [if seconds < 0 { "−" } else { "" }, exact.strip_suffix(":00").unwrap_or(&exact)].concat()
}

/// Decimal hours to two places, half rounded up.
pub fn hours(seconds: impl Into<i64>) -> String {
    let hundredths = (seconds.into() + 18) / 36;
    format!("{}{}{:02}", number(hundredths / 100), decimal_mark(), hundredths % 100)
}

pub fn decimal_mark() -> char {
    Formats::current().number.marks().1
}

pub fn number(value: i64) -> String {
    format!("{}{}", if value < 0 { "-" } else { "" }, grouped(&value.unsigned_abs().to_string()))
}

/// Digits, with a mark between the thousands.
pub fn grouped(digits: &str) -> String {
    let (mark, _) = Formats::current().number.marks();
    let mut grouped = String::new();
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            grouped.push(mark);
        }
        grouped.push(digit);
    }
    grouped
}

pub fn count(value: impl TryInto<i64>, one: &str, many: &str) -> String {
    let value = value.try_into().unwrap_or(i64::MAX);
    format!("{} {}", number(value), if value == 1 { one } else { many })
}

/// "a, b and c".
pub fn listed(items: &[String]) -> String {
    match items {
        [most @ .., last] if !most.is_empty() => format!("{} and {last}", most.join(", ")),
        _ => items.concat(),
    }
}

pub fn entries(value: impl TryInto<i64>) -> String {
    count(value, "entry", "entries")
}

pub fn wait(seconds: i32) -> String {
    if seconds < 90 {
        count(seconds, "second", "seconds")
    } else {
        count((seconds + 59) / 60, "minute", "minutes")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn durations_keep_their_seconds_and_pass_a_day() {
        assert_eq!(duration(93_611), "26:00:11");
        assert_eq!(duration(0), "0:00:00");
    }

    #[test]
    fn totals_are_in_hours_and_minutes_unless_chosen_otherwise() {
        assert_eq!([2_609_400, 3_599, 90, 20, 0].map(total), ["724 h 50 m", "1 h", "2 m", "20 s", "0 h"]);
        let chosen = Formats {
            duration: DurationFormat::Decimal,
            number: NumberFormat::PointComma,
            ..Formats::default()
        };
        assert_eq!(chosen.apply(|| [total(2_609_400), duration(4_444_200)]), ["724,83", "1.234,50"]);
    }

    #[test]
    fn each_choice_is_labelled_with_what_it_gives() {
        use crate::options::Options;
        let at = NaiveDate::from_ymd_opt(2026, 3, 27).unwrap().and_hms_opt(14, 30, 0).unwrap();
        for (choice, _, label) in DateFormat::ALL {
            assert_eq!(Formats { date: *choice, ..Formats::default() }.apply(|| date(at.date())), *label);
        }
        for (choice, _, label) in TimeFormat::ALL {
            assert_eq!(
                Formats { time: *choice, ..Formats::default() }.apply(|| time_of_day(at.time())),
                *label
            );
        }
        for (choice, _, label) in NumberFormat::ALL {
            let written = Formats { number: *choice, ..Formats::default() }.apply(|| hours(4_444_200));
            assert_eq!(written.replace('\u{a0}', " "), *label);
        }
    }

    #[test]
    fn decimal_hours_round_half_up_and_group_thousands() {
        assert_eq!([hours(17), hours(18), hours(5_400)], ["0.00", "0.01", "1.50"]);
        assert_eq!(hours(4_444_200), "1,234.50");
    }
}
