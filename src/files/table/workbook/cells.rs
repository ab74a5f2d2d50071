//! Writes a workbook's typed cells, such as numbers and dates, as text that can be read in only one way.

use chrono::{NaiveDate, TimeDelta};

use super::super::text::format_duration;

pub const DAY: f64 = 86_400.0;
/// A formula that no spreadsheet has worked out yet.
pub const NOT_CALCULATED: &str = "#NOT CALCULATED";
/// Fewer days than this are a length of time, whether shown as a date or a time.
const FIRST_DATE: f64 = 1000.0;

/// What a number format makes of a number.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum NumberFormat {
    #[default]
    Number,
    Percent,
    Date,
    Clock,
}

impl NumberFormat {
    pub fn built_in(id: u32) -> Self {
        match id {
            9 | 10 => Self::Percent,
            14..=17 | 27..=31 | 34..=36 | 50..=58 => Self::Date,
            18..=22 | 32 | 33 | 45..=47 => Self::Clock,
            _ => Self::Number,
        }
    }

    pub fn of_code(code: &str) -> Self {
        let code = code.to_ascii_lowercase().replace("general", "");
        let mut characters = code.chars();
        let mut symbols = String::new();
        while let Some(character) = characters.next() {
            match character {
                '"' => _ = characters.find(|c| *c == '"'),
                '\\' | '_' | '*' => _ = characters.next(),
                '[' => {
                    let inside: String = characters.by_ref().take_while(|c| *c != ']').collect();
                    if !inside.is_empty() && inside.chars().all(|c| matches!(c, 'h' | 'm' | 's')) {
                        return Self::Clock;
                    }
                }
                _ => symbols.push(character),
            }
        }
        // In 0.00 h, the letter is a unit that its writer did not quote.
        let is_number = symbols.trim_start().starts_with(['0', '#']);
        [(&['%'][..], Self::Percent), (&['h', 's'], Self::Clock), (&['d', 'm', 'y'], Self::Date)]
            .into_iter()
            .find(|(marks, format)| symbols.contains(*marks) && (!is_number || *format == Self::Percent))
            .map_or(Self::Number, |(_, format)| format)
    }
}

pub fn format_number(value: f64, format: NumberFormat, counts_from_1904: bool) -> String {
    match format {
        NumberFormat::Number => plain(value),
        NumberFormat::Percent => format!("{}%", plain(value * 100.0)),
        NumberFormat::Date | NumberFormat::Clock if value < FIRST_DATE => format_duration(value * DAY),
        NumberFormat::Date | NumberFormat::Clock => {
            moment(value, format, counts_from_1904).unwrap_or_else(|| format!("{value:e}"))
        }
    }
}

/// Spreadsheets show 15 digits, and the rest is noise.
fn plain(value: f64) -> String {
    format!("{value:.14e}").parse().unwrap_or(value).to_string()
}

fn moment(days: f64, format: NumberFormat, counts_from_1904: bool) -> Option<String> {
    let epoch = if counts_from_1904 {
        NaiveDate::from_ymd_opt(1904, 1, 1)
    } else {
        NaiveDate::from_ymd_opt(1899, 12, 30)
    };
    let since = TimeDelta::try_seconds((days * DAY).round() as i64)?;
    let moment = epoch?.and_hms_opt(0, 0, 0)?.checked_add_signed(since)?;
    let is_plain_date = format == NumberFormat::Date && since.num_seconds() % DAY as i64 == 0;
    Some(if is_plain_date { moment.date().to_string() } else { moment.to_string() })
}
