use chrono::NaiveDate;
use rust_decimal::Decimal;
use uuid::Uuid;

use crate::input::{
    Field, Reader, ascii_digits, duration,
    parse::{self, Parsed},
};

pub const PERSON: Field = Field::new("user_id", "Person");
pub const KIND_NAME: Field = Field::new("name", "Name").up_to(100);
pub const YEARLY_DAYS: Field = Field::new("yearly_days", "Days a year").up_to(10);
pub const CARRY_OVER: Field = Field::new("carry_over_days", "Most days carried over").up_to(10);
pub const ARCHIVED: Field = Field::new("is_archived", "No longer offered");
pub const DAYS: Field = Field::new("days", "Days").up_to(10);
pub const DATE: Field = Field::new("date", "Date");
pub const HOLIDAY_NAME: Field = Field::new("name", "Name");
pub const FILE: Field = Field::new("file", "Calendar file");
pub const START: Field = Field::new("from", "From");
pub const WEEKDAYS: [Field; 7] = [
    Field::new("monday", "Mon").up_to(40),
    Field::new("tuesday", "Tue").up_to(40),
    Field::new("wednesday", "Wed").up_to(40),
    Field::new("thursday", "Thu").up_to(40),
    Field::new("friday", "Fri").up_to(40),
    Field::new("saturday", "Sat").up_to(40),
    Field::new("sunday", "Sun").up_to(40),
];

#[derive(Clone, Default)]
pub struct Kind {
    pub id: Uuid,
    pub name: String,
    /// `None` for no limit.
    pub yearly_days: Option<Decimal>,
    pub carry_over_days: Decimal,
    pub is_archived: bool,
    pub version: i32,
}

impl Kind {
    /// A number that is not sent keeps its value.
    pub fn read(self, f: &mut Reader) -> Self {
        let days = |f: &mut Reader, field: Field| f.optional(field, parse_days);
        Self {
            name: f.required(KIND_NAME, parse::line),
            yearly_days: f.or_saved(YEARLY_DAYS, self.yearly_days, days),
            carry_over_days: f.or_saved(CARRY_OVER, Some(self.carry_over_days), days).unwrap_or_default(),
            ..self
        }
    }
}

#[derive(Debug, PartialEq)]
pub struct Holiday {
    pub date: NaiveDate,
    pub name: String,
}

pub struct Allowance {
    pub id: Uuid,
    pub person: String,
    pub kind: String,
    pub days: Decimal,
}

pub struct WorkingHours {
    pub id: Uuid,
    pub person: String,
    pub start_date: NaiveDate,
    /// From Monday to Sunday.
    pub seconds: Vec<i32>,
}

/// An empty day has no hours.
pub fn read_weekdays(f: &mut Reader) -> [i32; 7] {
    WEEKDAYS.map(|field| f.optional(field, duration::within_a_day).unwrap_or_default())
}

pub fn parse_days(typed: &str) -> Parsed<Decimal> {
    let days: Option<Decimal> = ascii_digits(typed).replace(',', ".").parse().ok();
    days.filter(|days| (Decimal::ZERO..=Decimal::from(366)).contains(days) && (days + days).is_integer())
        .ok_or_else(|| "Type whole or half days from 0 to 366, like 25 or 12.5.".into())
}

pub fn parse_year(typed: &str) -> Parsed<i32> {
    let year = parse::number(typed).ok().filter(|year| (1970..=2100).contains(year));
    year.ok_or_else(|| "Type a year from 1970 to 2100.".into())
}
