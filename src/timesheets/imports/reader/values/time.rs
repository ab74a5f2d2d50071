//! Times of day.

use chrono::NaiveTime;

use super::duration::{self, DAY};
use super::text::{digits, folded};

/// Reads 14:30, 14:30:05, 2:30 PM, 2 p.m., 14h30, 14.30.05 and a spreadsheet's fraction of a day. Other
/// plain numbers need a `Notation`.
pub fn parse(text: &str) -> Option<NaiveTime> {
    let text = folded(text);
    let (clock, afternoon) = split_meridiem(text.trim_end_matches("uhr").trim());
    if afternoon.is_none()
        && let Some(fraction) = duration::number(clock)
    {
        // 8.30 and 0.30 could be a time or a decimal; only a long fraction is surely part of a day.
        let places = clock.split_once(['.', ',']).map_or(0, |(_, decimals)| decimals.len());
        let is_clear = fraction < 1.0 && (places > 2 || fraction == 0.0);
        return NaiveTime::from_num_seconds_from_midnight_opt((fraction * DAY).round() as u32, 0)
            .filter(|_| is_clear);
    }
    let clock = match clock.split_once(['.', ',']) {
        Some((whole, fraction)) if whole.matches(':').count() == 2 => digits(fraction).map(|_| whole)?,
        _ => clock,
    };
    let mut parts = clock.split([':', '.', 'h']);
    let hour = digits(parts.next()?)?;
    let minute = parts.next().map_or(Some(0), sixtieths)?;
    let second = parts.next().map_or(Some(0), sixtieths)?;
    let hour = match (afternoon, hour) {
        (None, 24) if minute == 0 && second == 0 => 0,
        (None, _) | (Some(false), 0..=11) | (Some(true), 12) => hour,
        (Some(false), 12) => 0,
        (Some(true), 1..=11) => hour.saturating_add(12),
        _ => return None,
    };
    NaiveTime::from_hms_opt(hour, minute, second).filter(|_| parts.next().is_none())
}

/// Minutes or seconds. One digit is refused: it is as likely a cut-off 30 as a short 03.
pub fn sixtieths(text: &str) -> Option<u32> {
    digits(text).filter(|number| text.len() == 2 && *number < 60)
}

/// Splits off a lower-case AM or PM, and says whether it was PM.
pub fn split_meridiem(text: &str) -> (&str, Option<bool>) {
    // Arabic writes them as one letter each.
    if let Some(clock) = text.strip_suffix(['ص', 'م']) {
        return (clock.trim_end(), Some(text.ends_with('م')));
    }
    let Some(rest) = text.trim_end_matches('.').strip_suffix('m') else { return (text, None) };
    let rest = rest.trim_end_matches(['.', ' ']);
    match rest.strip_suffix(['a', 'p']) {
        Some(clock) => (clock.trim_end(), Some(rest.ends_with('p'))),
        None => (text, None),
    }
}
