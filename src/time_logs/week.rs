//! Seven days from the organization's first weekday.

use chrono::{Days, NaiveDate};
use leptos::prelude::*;

use crate::{
    access::EffectiveUser,
    format,
    input::{Field, parse},
    ui::PeriodSteps,
};

/// Any date in it.
pub const WEEK: Field = Field::new("week", "Week");

#[derive(Clone, Copy, PartialEq)]
pub struct Week {
    pub first: NaiveDate,
}

impl Week {
    pub fn of(user: &EffectiveUser, day: NaiveDate) -> Self {
        Self { first: day.week(user.first_weekday()).first_day() }
    }

    pub fn last(self) -> NaiveDate {
        self.first + Days::new(6)
    }

    pub fn days(self) -> impl Iterator<Item = NaiveDate> {
        self.first.iter_days().take(7)
    }

    pub fn before(self) -> Self {
        Self { first: self.first - Days::new(7) }
    }

    /// Its name in an address. The first week of 1970 starts on a day that can't be typed.
    pub fn key(self) -> NaiveDate {
        self.first.max(NaiveDate::default())
    }

    pub fn url(self) -> String {
        format!("/timesheet?week={}", self.key())
    }

    /// Its heading on the page at `path`, whose own week is `usual`.
    pub fn steps(self, path: &'static str, usual: (Self, &'static str)) -> AnyView {
        let url = |day: NaiveDate| parse::date(&day.to_string()).ok().map(|day| format!("{path}?week={day}"));
        let neighbours = [self.before().first, self.first + Days::new(7)].map(url);
        let title = format::date_range(self.first, self.last());
        let current = (self != usual.0).then(|| (path.to_owned(), usual.1));
        view! { <PeriodSteps unit="Week" title neighbours current /> }.into_any()
    }
}

pub fn day_url(day: NaiveDate) -> String {
    format!("/timesheet/day?date={day}")
}

/// Such as "Mon 28 Dec".
pub fn day_name(day: NaiveDate) -> String {
    format!("{} {}", day.format("%a"), format::day_and_month(day))
}
