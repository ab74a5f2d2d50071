use chrono::{Datelike, Months, NaiveDate};
use uuid::Uuid;

use crate::{
    access::EffectiveUser,
    customers::guard::CUSTOMER,
    input::{Field, Fields, Options, Reader, parse},
    jobs::summary::PROJECT,
    list::{Dates, FROM, TO, VIEW},
    money::{Currency, Decimal},
};

pub const CURRENCY: Field = Field::new("currency", "Currency").up_to(3);

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Grouping {
    #[default]
    Month,
    Customer,
    Project,
    Job,
}

impl Options for Grouping {
    const ALL: &[(Self, &str, &str)] = &[
        (Self::Month, "month", "By month"),
        (Self::Customer, "customer", "By customer"),
        (Self::Project, "project", "By project"),
        (Self::Job, "job", "By job"),
    ];
}

impl Grouping {
    pub fn heading(self) -> &'static str {
        match self {
            Self::Month => "Month",
            Self::Customer => "Customer",
            Self::Project => "Project",
            Self::Job => "Job or invoice",
        }
    }
}

/// What the report covers. It has one currency, since amounts in different ones are never added up.
#[derive(Clone, Copy)]
pub struct ReportFilter {
    pub from: NaiveDate,
    pub to: NaiveDate,
    pub currency: Currency,
    pub by: Grouping,
    pub customer: Option<Uuid>,
    /// The nil id stands for no project.
    pub project: Option<Uuid>,
}

impl ReportFilter {
    /// This month and the eleven before it.
    pub fn last_year(user: &EffectiveUser) -> Self {
        let today = user.today();
        let from =
            today.with_day(1).and_then(|first| first.checked_sub_months(Months::new(11))).unwrap_or(today);
        Self {
            from,
            to: today,
            currency: user.currency(),
            by: Grouping::Month,
            customer: None,
            project: None,
        }
    }

    /// The report for these dates.
    pub fn url(self) -> String {
        format!("/reports/pnl?from={}&to={}", self.from, self.to)
    }

    /// The report with all of this filter.
    pub fn full_url(self) -> String {
        let mut query = Dates::between(self.from, self.to).into_query(Fields::default());
        query.push(CURRENCY.name, self.currency.code());
        query.push(VIEW.name, self.by.key());
        self.customer.into_iter().for_each(|id| query.push(CUSTOMER.name, id));
        self.project.into_iter().for_each(|id| query.push(PROJECT.name, id));
        query.url("/reports/pnl")
    }

    /// Where one of its rows leads: to its jobs and invoices, or to the one that it is.
    pub fn link(self, group: &Group) -> Option<String> {
        let jobs = Self { by: Grouping::Job, ..self };
        let narrowed = match self.by {
            _ if group.results == 0 => return None,
            Grouping::Month => {
                let month = Dates::month_of(group.month?);
                Self { from: month.from?.max(self.from), to: month.to?.min(self.to), ..jobs }
            }
            Grouping::Customer => Self { customer: group.id, ..jobs },
            Grouping::Project => Self { project: Some(group.id.unwrap_or_default()), ..jobs },
            Grouping::Job if group.jobs > 0 => return group.id.map(|id| format!("/job-orders/{id}")),
            Grouping::Job => return group.id.map(|id| format!("/invoices/{id}")),
        };
        Some(narrowed.full_url())
    }

    pub fn read(f: &mut Reader, user: &EffectiveUser) -> Self {
        let default = Self::last_year(user);
        let filter = Self {
            from: f.optional(FROM, parse::date).unwrap_or(default.from),
            to: f.optional(TO, parse::date).unwrap_or(default.to),
            currency: f.optional(CURRENCY, parse::line).map_or(default.currency, |code| Currency::of(&code)),
            by: f.optional(VIEW, Grouping::parse).unwrap_or_default(),
            customer: f.optional(CUSTOMER, parse::id),
            project: f.optional(PROJECT, parse::id),
        };
        if filter.to < filter.from {
            f.reject(TO, "The end is before the start.");
        }
        filter
    }
}

#[derive(Clone, Default, sqlx::FromRow)]
pub struct Group {
    pub label: String,
    /// Of its customer, project, job or invoice.
    #[sqlx(default)]
    pub id: Option<Uuid>,
    #[sqlx(default)]
    pub month: Option<NaiveDate>,
    pub jobs: i64,
    /// Its jobs, and its invoices, credit notes and write-offs that have no job.
    pub results: i64,
    pub revenue: Decimal,
    pub cost: Decimal,
}

impl Group {
    pub fn total(groups: &[Self]) -> Self {
        Self {
            label: "Total".to_owned(),
            jobs: groups.iter().map(|group| group.jobs).sum(),
            revenue: groups.iter().map(|group| group.revenue).sum(),
            cost: groups.iter().map(|group| group.cost).sum(),
            ..Self::default()
        }
    }

    pub fn profit(&self) -> Decimal {
        self.revenue - self.cost
    }
}
