//! Times of day that are written as plain numbers. 8.50 could be ten to nine or half past eight, and 0.50
//! could also be noon, so only the whole sheet can settle them.

use chrono::NaiveTime;

use super::duration::{self, DAY, HOUR};
use super::text::folded;
use super::time;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Notation {
    Unclear,
    /// Hours and minutes, as 08.37 shows. A spreadsheet makes 8.3 of 8.30, and 9 of 9.00.
    Dotted,
    /// The same, though every one of them would also make sense as decimal hours.
    LikelyDotted,
    DecimalHours,
    DayFraction,
}

struct Number {
    value: f64,
    places: usize,
    hundredths: u32,
    /// As in 08.50. Nobody writes a decimal so.
    is_padded: bool,
}

impl Number {
    fn parse(text: &str) -> Option<Self> {
        if text.contains(':') {
            return None;
        }
        let text = folded(text);
        let text = text.trim_end_matches("uhr").trim();
        let value = duration::number(text).filter(|value| *value <= 24.0)?;
        let (whole, decimals) = text.split_once(['.', ',']).unwrap_or((text, ""));
        Some(Self {
            value,
            places: decimals.len(),
            hundredths: (value.fract() * 100.0).round() as u32,
            is_padded: whole.len() == 2 && whole.starts_with('0'),
        })
    }

    fn may_be_dotted(&self) -> bool {
        self.places <= 2 && self.hundredths < 60
    }

    /// 8.5 is more often half past than ten to.
    fn looks_dotted(&self) -> bool {
        self.may_be_dotted() && (self.places == 2 || self.hundredths == 30)
    }
}

/// The seconds in 1.30, read as hours and minutes.
pub fn dotted_seconds(number: f64) -> f64 {
    number.trunc() * HOUR + (number.fract() * 100.0).round() * 60.0
}

impl Notation {
    /// Any time that `time::parse` reads, and numbers in this notation.
    pub fn time(self, text: &str) -> Option<NaiveTime> {
        time::parse(text).or_else(|| {
            let number = Number::parse(text)?;
            let seconds = match self {
                Self::Dotted if number.may_be_dotted() => dotted_seconds(number.value),
                Self::LikelyDotted if number.looks_dotted() || number.places == 0 => {
                    dotted_seconds(number.value)
                }
                Self::DecimalHours => number.value * HOUR,
                Self::DayFraction => number.value * DAY,
                _ => return None,
            };
            NaiveTime::from_num_seconds_from_midnight_opt((seconds.round() % DAY) as u32, 0)
        })
    }

    pub fn is_dotted(self) -> bool {
        matches!(self, Self::Dotted | Self::LikelyDotted)
    }
}

#[derive(Default)]
pub struct NotationEvidence {
    numbers: u64,
    not_dotted: u64,
    has_long_fraction: bool,
    has_more_than_one: bool,
    has_more_than_quarters: bool,
    looks_dotted: bool,
    is_surely_dotted: bool,
    /// The first line with a time whose minutes depend on the notation.
    pub first_line: Option<u64>,
}

impl NotationEvidence {
    pub fn note(&mut self, line: u64, text: &str) {
        let Some(number) = Number::parse(text) else { return };
        if number.places > 2 && number.value < 1.0 {
            self.has_long_fraction = true;
            return;
        }
        let is_quarter = number.hundredths.is_multiple_of(25);
        self.numbers += 1;
        self.not_dotted += u64::from(!number.may_be_dotted());
        self.has_more_than_one |= number.value > 1.0;
        self.has_more_than_quarters |= !is_quarter;
        self.looks_dotted |= number.looks_dotted();
        self.is_surely_dotted |=
            number.may_be_dotted() && number.places == 2 && (!is_quarter || number.is_padded);
        self.first_line = self.first_line.or((number.hundredths > 0).then_some(line));
    }

    pub fn settle(&self) -> Notation {
        if self.has_long_fraction && !self.has_more_than_one {
            Notation::DayFraction
        } else if self.not_dotted * 10 > self.numbers {
            // Too many to be slips of the hand.
            if self.has_more_than_one && !self.has_more_than_quarters {
                Notation::DecimalHours
            } else {
                Notation::Unclear
            }
        } else if self.is_surely_dotted {
            Notation::Dotted
        } else if self.looks_dotted && self.has_more_than_one {
            Notation::LikelyDotted
        } else {
            Notation::Unclear
        }
    }
}
