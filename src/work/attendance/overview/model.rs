use chrono::{DateTime, NaiveDate, Utc};
use uuid::Uuid;

use crate::{
    access::EffectiveUser,
    export::{Cell, Exportable},
    input::Options,
};

/// One person's day. A stretch across midnight gives each day its share.
#[derive(sqlx::FromRow)]
pub struct Day {
    user_id: Uuid,
    person: String,
    pub day: NaiveDate,
    pub seconds: i64,
    stretches: i64,
    pub forgotten: i64,
    pub is_open: bool,
}

impl Day {
    pub const HEADINGS: [&str; 7] =
        ["Person", "Date", "Duration", "Hours", "Stretches", "Forgotten check-outs", "Person id"];
}

impl Exportable for Day {
    const SUBJECT: &'static str = "attendance";

    fn into_cells(self, _: &EffectiveUser) -> Vec<Cell> {
        let Self { user_id, person, day, seconds, stretches, forgotten, .. } = self;
        vec![
            person.into(),
            day.into(),
            Cell::Duration(seconds),
            Cell::Hours(seconds),
            Cell::Count(stretches),
            Cell::Count(forgotten),
            user_id.into(),
        ]
    }
}

/// One person's month, with the figures that stand above their calendar.
#[derive(sqlx::FromRow)]
pub struct MonthTotal {
    user_id: Uuid,
    person: String,
    seconds: i64,
    days: i64,
    forgotten: i64,
}

impl MonthTotal {
    pub const HEADINGS: [&str; 6] =
        ["Person", "Duration", "Hours", "Days", "Forgotten check-outs", "Person id"];
}

impl Exportable for MonthTotal {
    const SUBJECT: &'static str = "attendance";

    fn into_cells(self, _: &EffectiveUser) -> Vec<Cell> {
        let Self { user_id, person, seconds, days, forgotten } = self;
        let [days, forgotten] = [days, forgotten].map(Cell::Count);
        vec![person.into(), Cell::Duration(seconds), Cell::Hours(seconds), days, forgotten, user_id.into()]
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum InOrOut {
    In,
    Out,
}

impl Options for InOrOut {
    const ALL: &[(Self, &str, &str)] = &[(Self::In, "in", "In"), (Self::Out, "out", "Out")];
}

/// One person's row on the "Who is in" page.
#[derive(sqlx::FromRow)]
pub struct Presence {
    pub id: Uuid,
    pub person: String,
    pub in_since: Option<DateTime<Utc>>,
    pub last_out: Option<DateTime<Utc>>,
    pub seconds_today: i64,
    pub seconds_this_month: i64,
    /// This month.
    pub forgotten: i64,
}

impl Presence {
    pub const HEADINGS: &[&str] =
        &["Person", "In", "Today", "This month", "Forgotten check-outs this month", "Person id"];
}

impl Exportable for Presence {
    const SUBJECT: &'static str = "attendance";

    fn into_cells(self, _: &EffectiveUser) -> Vec<Cell> {
        let [today, month] = [self.seconds_today, self.seconds_this_month].map(Cell::Duration);
        let is_in = self.in_since.is_some();
        vec![self.person.into(), is_in.into(), today, month, Cell::Count(self.forgotten), self.id.into()]
    }
}
