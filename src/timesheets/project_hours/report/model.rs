use chrono::{Days, NaiveDate};

use crate::{
    access::EffectiveUser,
    export::{Cell, Exportable},
    format,
    input::{Field, Options, Reader},
    list::{Dates, Month, TO},
};

pub const BY: Field = Field::new("by", "Rows");
pub const PER: Field = Field::new("per", "Split by");

const MAX_DAYS: i64 = 731;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum By {
    #[default]
    Person,
    Project,
    Customer,
}

impl Options for By {
    const ALL: &[(Self, &str, &str)] = &[
        (Self::Person, "person", "Person"),
        (Self::Project, "project", "Project"),
        (Self::Customer, "customer", "Customer"),
    ];
}

#[derive(Clone, Copy, PartialEq)]
pub enum Per {
    Week,
    Month,
}

impl Options for Per {
    const ALL: &[(Self, &str, &str)] = &[(Self::Week, "week", "Week"), (Self::Month, "month", "Month")];
}

impl Per {
    pub fn name(self, first_day: NaiveDate) -> String {
        match self {
            Self::Week => format::date_range(first_day, first_day + Days::new(6)),
            Self::Month => Month::of(first_day).name(),
        }
    }
}

#[derive(Clone, Copy)]
pub struct Report {
    pub first: NaiveDate,
    pub last: NaiveDate,
    pub by: By,
    pub per: Option<Per>,
}

impl Report {
    /// With no dates, it is this month.
    pub fn read(f: &mut Reader, today: NaiveDate) -> Self {
        let dates = Dates::read(f);
        let month = Month::of(dates.from.or(dates.to).unwrap_or(today));
        let (first, mut last) = (dates.from.unwrap_or(month.first), dates.to.unwrap_or(month.last()));
        if !(0..MAX_DAYS).contains(&(last - first).num_days()) {
            f.reject(TO, "A report can span up to two years.");
            last = first;
        }
        Self {
            first,
            last,
            by: f.optional(BY, By::parse).unwrap_or_default(),
            per: f.optional(PER, Per::parse),
        }
    }
}

#[derive(sqlx::FromRow)]
pub struct ReportRow {
    pub name: Option<String>,
    /// A project's customer, or the team of someone who has no account.
    pub detail: Option<String>,
    /// Of a project that is linked.
    pub project_id: Option<uuid::Uuid>,
    /// The first day of its week or month.
    pub period: Option<NaiveDate>,
    pub seconds: i64,
    pub billable: i64,
    /// Up to today. Only for a person whose hours due the reader may know.
    pub due: Option<i64>,
}

impl ReportRow {
    pub const HEADINGS: [&str; 7] =
        ["Name", "Customer or team", "From", "Hours", "Billable hours", "Hours due", "Utilization (%)"];

    pub fn utilization(&self) -> Option<i64> {
        utilization(self.billable, self.due?)
    }
}

/// Billable hours as a whole percentage of those due.
pub fn utilization(billable: i64, due: i64) -> Option<i64> {
    (due > 0).then(|| (billable * 100 + due / 2) / due)
}

impl Exportable for ReportRow {
    const SUBJECT: &'static str = "entries";

    fn into_cells(self, _: &EffectiveUser) -> Vec<Cell> {
        let utilization = self.utilization().map(Cell::Count);
        vec![
            self.name.into(),
            self.detail.into(),
            self.period.into(),
            Cell::Hours(self.seconds),
            Cell::Hours(self.billable),
            self.due.map(Cell::Hours).into(),
            utilization.into(),
        ]
    }
}
