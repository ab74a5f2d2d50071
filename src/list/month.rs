//! The month that a calendar or a report is about.

use chrono::{Datelike, Days, Months, NaiveDate};
use leptos::prelude::*;

use crate::{
    input::{Field, Reader, parse},
    ui::{Here, PeriodSteps},
};

pub const MONTH: Field = Field::new("month", "Month");

#[derive(Clone, Copy, PartialEq)]
pub struct Month {
    pub first: NaiveDate,
}

impl Month {
    pub fn of(day: NaiveDate) -> Self {
        Self { first: day - Days::new(day.day0().into()) }
    }

    pub fn read(f: &mut Reader, today: NaiveDate) -> Self {
        Self::of(f.optional(MONTH, Self::parse).unwrap_or(today))
    }

    /// Gives its first day.
    pub fn parse(typed: &str) -> parse::Parsed<NaiveDate> {
        parse::date(&format!("{typed}-01"))
            .map_err(|_| "Type a month from 1970 to 2100, like 2026-03.".to_owned())
    }

    pub fn last(self) -> NaiveDate {
        self.first + Months::new(1) - Days::new(1)
    }

    /// The months before and after, where an address can name them.
    fn neighbours(self) -> [Option<Self>; 2] {
        [self.first - Months::new(1), self.first + Months::new(1)]
            .map(|first| parse::date(&first.to_string()).ok().map(Self::of))
    }

    pub fn key(self) -> String {
        self.first.format("%Y-%m").to_string()
    }

    pub fn name(self) -> String {
        self.first.format("%B %Y").to_string()
    }

    /// Its heading, which starts with `whose` if there is one, and the links to other months of this page.
    pub fn steps(self, today: NaiveDate, whose: Option<String>) -> AnyView {
        let Here { path, query } = Here::get();
        let url = |month: Self| query.clone().without("after").with(MONTH.name, month.key()).url(&path);
        let title = whose.map_or(self.name(), |name| format!("{name}, {}", self.name()));
        let neighbours = self.neighbours().map(|month| month.map(url));
        let current = (self != Self::of(today)).then(|| (url(Self::of(today)), "This month"));
        view! { <PeriodSteps unit="Month" title neighbours current /> }.into_any()
    }
}
