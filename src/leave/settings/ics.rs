//! Reads public holidays from an iCalendar file (RFC 5545).

use std::collections::BTreeMap;

use chrono::{Datelike, Days, NaiveDate};
use icalendar::parser::{Component, read_components, unfold};

use super::model::{HOLIDAY_NAME, Holiday};
use crate::format;

pub const MAX_BYTES: u64 = 1 << 20;
const MAX_HOLIDAYS: usize = 2000;
/// Anything longer is a season or a school's vacation.
const MAX_DAYS_OF_ONE: i64 = 14;
/// An event that repeats every year is taken for the current one and this many more.
const YEARS_AHEAD: i32 = 2;
/// The parser calls itself for each level, so a file could otherwise overflow the stack.
const MAX_DEPTH: i32 = 8;

#[derive(Debug, Default)]
pub struct Calendar {
    pub holidays: Vec<Holiday>,
    /// The name of each event that is not taken, with the reason.
    pub left_out: Vec<String>,
}

pub fn read(bytes: &[u8], this_year: i32) -> Result<Calendar, String> {
    let (text, _, has_bad_bytes) = encoding_rs::UTF_8.decode(bytes);
    let text = unfold(&text.replace("\r\n", "\n").replace('\r', "\n"));
    let lines: Vec<&str> = text.lines().map(str::trim_end).filter(|line| !line.is_empty()).collect();
    if !lines.first().is_some_and(|line| line.eq_ignore_ascii_case("BEGIN:VCALENDAR")) {
        return Err("This is not an .ics calendar: it does not start with BEGIN:VCALENDAR.".into());
    } else if has_bad_bytes {
        return Err("This calendar is not in UTF-8, so its names can't be read. Save it as UTF-8.".into());
    }
    let damaged = || "This calendar is damaged or cut short. Download it again.".to_owned();
    let text = lines.join("\n") + "\n";
    let roots = is_well_nested(&lines).then(|| read_components(&text).ok()).flatten().ok_or_else(damaged)?;

    let mut calendar = Calendar::default();
    let mut days = BTreeMap::new();
    let events = roots.iter().flat_map(|root| &root.components);
    for event in events.filter(|part| part.name.as_str().eq_ignore_ascii_case("VEVENT")) {
        let name = name_of(event);
        match dates_of(event, this_year) {
            Ok(dates) => {
                dates.into_iter().for_each(|date| _ = days.entry(date).or_insert_with(|| name.clone()))
            }
            Err(reason) => calendar.left_out.push(format!("“{name}” {reason}")),
        }
        if days.len() > MAX_HOLIDAYS {
            return Err(format!(
                "A calendar can have up to {} holidays.",
                format::number(MAX_HOLIDAYS as i64)
            ));
        }
    }
    calendar.holidays = days.into_iter().map(|(date, name)| Holiday { date, name }).collect();
    Ok(calendar)
}

fn is_well_nested(lines: &[&str]) -> bool {
    let step = |depth: i32, line: &&str| {
        let line = line.trim_start().to_ascii_uppercase();
        let depth = depth + line.matches("BEGIN:").count() as i32 - i32::from(line.starts_with("END:"));
        (0..=MAX_DEPTH).contains(&depth).then_some(depth)
    };
    // A description may say "begin:" too.
    let is_structure = |line: &&&str| {
        let line = line.trim_start().to_ascii_uppercase();
        line.starts_with("BEGIN:") || line.starts_with("END:")
    };
    lines.iter().filter(is_structure).try_fold(0, step) == Some(0)
}

fn value<'a>(event: &'a Component, name: &str) -> Option<&'a str> {
    let found = event.properties.iter().find(|property| property.name.as_str().eq_ignore_ascii_case(name));
    found.map(|property| property.val.as_str().trim())
}

fn name_of(event: &Component) -> String {
    let summary = value(event, "SUMMARY").unwrap_or_default().replace(char::is_control, " ");
    let name: String = summary.trim().chars().take(HOLIDAY_NAME.max_length).collect();
    if name.is_empty() { "Holiday".to_owned() } else { name }
}

/// Some calendars write a whole day as midnight to midnight.
fn day_of(value: &str) -> Option<NaiveDate> {
    NaiveDate::parse_from_str(value.get(..8)?, "%Y%m%d")
        .ok()
        .filter(|day| (1900..=2100).contains(&day.year()))
}

/// The error completes a sentence that starts with the event's name.
fn dates_of(event: &Component, this_year: i32) -> Result<Vec<NaiveDate>, &'static str> {
    let start = value(event, "DTSTART").unwrap_or_default();
    let first = day_of(start).ok_or("has no date")?;
    if value(event, "STATUS").is_some_and(|status| status.eq_ignore_ascii_case("CANCELLED")) {
        return Err("is cancelled");
    } else if !matches!(start.get(8..), Some("" | "T000000" | "T000000Z")) {
        return Err("is not a whole day");
    } else if value(event, "DESCRIPTION").is_some_and(|text| text.starts_with("Observance")) {
        // Google's calendars mark Valentine's Day and the like in this way.
        return Err("is an observance");
    }
    // The end is the day after the last.
    let until_end = value(event, "DTEND").and_then(day_of).map(|end| (end - first).num_days());
    let stated = value(event, "DURATION").and_then(|length| {
        let count = |unit: char| length.strip_prefix('P')?.strip_suffix(unit)?.parse::<i64>().ok();
        count('D').or(count('W').map(|weeks| weeks.saturating_mul(7)))
    });
    let length = until_end.or(stated).unwrap_or(1).max(1);
    if length > MAX_DAYS_OF_ONE {
        return Err("is longer than two weeks");
    }
    let starts = match value(event, "RRULE") {
        None => vec![first],
        Some(rule) => yearly(first, &rule.to_ascii_uppercase(), this_year)
            .filter(|_| value(event, "EXDATE").is_none())
            .ok_or("repeats by a rule that is not the same date each year")?,
    };
    let days =
        starts.into_iter().flat_map(|start| (0..length as u64).map(move |later| start + Days::new(later)));
    Ok(days.filter(|day| (1970..=2100).contains(&day.year())).collect())
}

/// `None` for any rule but "on this date every year".
fn yearly(first: NaiveDate, rule: &str, this_year: i32) -> Option<Vec<NaiveDate>> {
    let (mut last_year, mut until) = (this_year + YEARS_AHEAD, NaiveDate::MAX);
    for part in rule.split(';').filter(|part| !part.is_empty()) {
        match part.split_once('=')? {
            ("FREQ", "YEARLY") | ("INTERVAL", "1") | ("WKST", _) => {}
            ("BYMONTH", month) if month.parse() == Ok(first.month()) => {}
            ("BYMONTHDAY", day) if day.parse() == Ok(first.day()) => {}
            ("COUNT", count) => {
                last_year = last_year.min(first.year() + i32::from(count.parse::<u16>().ok()?) - 1)
            }
            ("UNTIL", end) => until = day_of(end)?,
            _ => return None,
        }
    }
    let dates = (first.year().max(this_year)..=last_year).filter_map(|year| first.with_year(year));
    Some(dates.filter(|date| *date <= until).collect())
}

#[cfg(test)]
mod tests {
    use super::read;

    fn calendar(events: &[&str]) -> String {
        let events: String =
            events.iter().map(|event| format!("BEGIN:VEVENT\n{event}\nEND:VEVENT\n")).collect();
        format!("BEGIN:VCALENDAR\nVERSION:2.0\n{events}END:VCALENDAR\n")
    }

    fn days(text: &str) -> Vec<String> {
        let holidays = read(text.as_bytes(), 2026).unwrap().holidays;
        holidays.iter().map(|holiday| format!("{} {}", holiday.date, holiday.name)).collect()
    }

    #[test]
    fn the_end_is_the_day_after_and_folded_escaped_names_are_read_however_the_file_was_saved() {
        let text = calendar(&[
            "DTSTART;VALUE=DATE:20261225\nDTEND;VALUE=DATE:20261227\nSUMMARY;LANGUAGE=de:Weih\n nachten\\, für alle",
        ]);
        for text in [text.clone(), text.replace('\n', "\r\n"), format!("\u{feff}\n{}", text.trim_end())] {
            assert_eq!(days(&text), ["2026-12-25 Weihnachten, für alle", "2026-12-26 Weihnachten, für alle"]);
        }
    }

    #[test]
    fn a_yearly_date_is_taken_for_three_years_and_other_rules_are_named() {
        let text = calendar(&[
            "DTSTART;VALUE=DATE:19700501\nRRULE:FREQ=YEARLY\nSUMMARY:May",
            "DTSTART;VALUE=DATE:20201126\nRRULE:FREQ=YEARLY;BYMONTH=11;BYDAY=4TH\nSUMMARY:Thanks",
            "DTSTART:20260303T140000\nSUMMARY:Dentist",
        ]);
        assert_eq!(days(&text), ["2026-05-01 May", "2027-05-01 May", "2028-05-01 May"]);
        assert_eq!(
            read(text.as_bytes(), 2026).unwrap().left_out,
            [
                "“Thanks” repeats by a rule that is not the same date each year",
                "“Dentist” is not a whole day"
            ]
        );
    }

    #[test]
    fn other_files_and_damaged_ones_are_refused_by_their_cause() {
        let refusal = |text: &str| read(text.as_bytes(), 2026).unwrap_err();
        assert!(refusal("date,name").contains("not an .ics"));
        assert!(refusal("BEGIN:VCALENDAR\nBEGIN:VEVENT\nDTSTART:20260101").contains("cut short"));
        assert!(refusal(&"BEGIN:VCALENDAR\n".repeat(50_000)).contains("damaged"));
    }
}
