//! A duration as a person types it.

use super::{ascii_digits, parse::Parsed};

const MAX_SECONDS: f64 = 999.0 * 3600.0;

/// Whole seconds from `1:30`, `1:30:15`, `1.5`, `1,5`, `90m`, `1h30` or `1h 30m 15s`.
pub fn parse(typed: &str) -> Parsed<i32> {
    let text = ascii_digits(typed).to_lowercase();
    let seconds = match number(&text) {
        Some(hours) if hours > 24.0 => {
            return Err(format!("Is that {typed} hours or minutes? Type {typed}h or {typed}m."));
        }
        Some(hours) => Some(hours * 3600.0),
        None if text.contains(':') => clock(&text),
        None => with_units(&text),
    };
    match seconds {
        Some(seconds) if seconds <= MAX_SECONDS => Ok(seconds.round() as i32),
        Some(_) => Err("A duration can be up to 999 hours.".into()),
        None => Err(format!("“{typed}” is not a duration. Type it like 1:30, 1.5 or 90m.")),
    }
}

/// Time within one day.
pub fn within_a_day(typed: &str) -> Parsed<i32> {
    Some(parse(typed)?).filter(|seconds| *seconds <= 86_400).ok_or_else(|| "A day has 24 hours.".into())
}

fn number(text: &str) -> Option<f64> {
    text.chars().all(is_numeric).then(|| text.replace(',', ".").parse().ok())?
}

fn is_numeric(c: char) -> bool {
    c.is_ascii_digit() || c == '.' || c == ','
}

fn clock(text: &str) -> Option<f64> {
    let whole = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit()).then(|| number(part))?;
    let sixtieths = |part: &str| whole(part).filter(|value| part.len() == 2 && *value < 60.0);
    match text.split(':').collect::<Vec<_>>()[..] {
        [hours, minutes] => Some(whole(hours)? * 3600.0 + sixtieths(minutes)? * 60.0),
        [hours, minutes, seconds] => {
            Some(whole(hours)? * 3600.0 + sixtieths(minutes)? * 60.0 + sixtieths(seconds)?)
        }
        _ => None,
    }
}

fn with_units(mut rest: &str) -> Option<f64> {
    let mut total = 0.0;
    let mut last_unit = f64::INFINITY;
    while !rest.is_empty() {
        let (amount, after) = rest.split_at(rest.find(|c| !is_numeric(c)).unwrap_or(rest.len()));
        let (unit, after) = after.split_at(after.find(is_numeric).unwrap_or(after.len()));
        let unit = match unit.trim() {
            "h" | "hr" | "hrs" | "hour" | "hours" => 3600.0,
            "m" | "min" | "mins" | "minute" | "minutes" => 60.0,
            "s" | "sec" | "secs" | "second" | "seconds" => 1.0,
            "" if last_unit == 3600.0 && after.is_empty() => 60.0,
            _ => return None,
        };
        if unit >= last_unit {
            return None;
        }
        total += number(amount)? * unit;
        last_unit = unit;
        rest = after;
    }
    Some(total)
}

pub const SECONDS: super::Field = super::Field::new("seconds", "In place of a duration");

/// The API gives `seconds`, so it takes them too. What is not a number is passed on, to be refused as a duration.
pub fn seconds_as_duration(fields: super::Fields) -> super::Fields {
    let Some(typed) = fields.get(SECONDS.name).filter(|_| fields.get("duration").is_none()) else {
        return fields;
    };
    let duration = typed.parse::<u32>().map_or_else(
        |_| format!("{typed} seconds"),
        |all| format!("{}:{:02}:{:02}", all / 3600, all / 60 % 60, all % 60),
    );
    fields.with("duration", duration)
}

#[cfg(test)]
mod tests {
    use super::parse;

    #[test]
    fn the_digits_of_any_script_are_read() {
        assert_eq!(["١:٣٠", "١٫٥", "۹۰m", "１．５"].map(parse), [const { Ok(5400) }; 4]);
    }

    #[test]
    fn every_spelling_of_an_hour_and_a_half_agrees() {
        for typed in ["1:30", "01:30:00", "1.5", "1,5", "90m", "90 min", "1h30", "1H 30M", "1.5h", "5400s"] {
            assert_eq!(parse(typed), Ok(5400), "{typed}");
        }
    }

    #[test]
    fn decimal_hours_round_to_whole_seconds() {
        assert_eq!([parse("0.333"), parse("1.15"), parse("26:00:11")], [Ok(1199), Ok(4140), Ok(93_611)]);
    }

    #[test]
    fn a_bare_number_past_a_day_gets_a_question() {
        assert_eq!(parse("90"), Err("Is that 90 hours or minutes? Type 90h or 90m.".into()));
    }

    #[test]
    fn nonsense_is_refused() {
        for typed in [
            "soon", "-1", "1:60", "1:5", "1:30:", "1.5:30", "30m1h", "1e2", "inf", "1,2,3", "1 30", "h",
            "1000h",
        ] {
            assert!(parse(typed).is_err(), "{typed}");
        }
    }
}
