use chrono::{Datelike, Months, NaiveDate};
use uuid::Uuid;

use crate::{
    access::EffectiveUser,
    customers::guard::CUSTOMER,
    input::{Field, Fields, Options, Reader, parse},
    jobs::summary::{BEFORE_LABOUR, PROJECT},
    list::{Dates, FROM, TO, VIEW},
    money::{self, Currency, Decimal},
};

pub const CURRENCY: Field = Field::new("currency", "Currency").up_to(3);

/// The ends of what a date field takes.
const FIRST_DAY: NaiveDate = chrono::DateTime::UNIX_EPOCH.naive_utc().date();
const LAST_DAY: NaiveDate = NaiveDate::from_ymd_opt(2100, 12, 31).expect("this is a date");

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
    /// For both, the nil id stands for none.
    pub customer: Option<Uuid>,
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

    pub fn all_time(user: &EffectiveUser) -> Self {
        Self { from: FIRST_DAY, to: LAST_DAY, ..Self::last_year(user) }
    }

    /// Open at an end that leaves nothing out.
    pub fn dates(self) -> Dates {
        Dates {
            from: (self.from > FIRST_DAY).then_some(self.from),
            to: (self.to < LAST_DAY).then_some(self.to),
        }
    }

    /// The report for these dates.
    pub fn url(self) -> String {
        format!("/reports/pnl?from={}&to={}", self.from, self.to)
    }

    /// The report with all of this filter.
    pub fn full_url(self) -> String {
        self.query().url("/reports/pnl")
    }

    pub fn labour_url(self) -> String {
        self.query().url("/reports/pnl/labour")
    }

    fn query(self) -> Fields {
        let mut query = Dates::between(self.from, self.to).into_query(Fields::default());
        query.push(CURRENCY.name, self.currency.code());
        query.push(VIEW.name, self.by.key());
        self.customer.into_iter().for_each(|id| query.push(CUSTOMER.name, id));
        self.project.into_iter().for_each(|id| query.push(PROJECT.name, id));
        query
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
            Grouping::Customer => Self { customer: Some(group.id.unwrap_or_default()), ..jobs },
            Grouping::Project => Self { project: Some(group.id.unwrap_or_default()), ..jobs },
            Grouping::Job if group.labour.is_some() => return Some(self.labour_url()),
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
    /// The part of the revenue that was billed by the hour.
    pub from_hours: Decimal,
    pub cost: Decimal,
    /// `None` for someone who may not know it, and where no hour has a cost rate.
    pub labour: Option<Decimal>,
}

impl Group {
    pub fn total(groups: &[Self]) -> Self {
        Self {
            label: "Total".to_owned(),
            jobs: groups.iter().map(|group| group.jobs).sum(),
            revenue: groups.iter().map(|group| group.revenue).sum(),
            from_hours: groups.iter().map(|group| group.from_hours).sum(),
            cost: groups.iter().map(|group| group.cost).sum(),
            labour: groups.iter().filter_map(|group| group.labour).reduce(|sum, labour| sum + labour),
            ..Self::default()
        }
    }

    pub fn before_labour(&self) -> Decimal {
        self.revenue - self.cost
    }

    pub fn profit(&self) -> Decimal {
        self.before_labour() - self.labour.unwrap_or_default()
    }

    /// Each with its label, and the address of the rows behind it.
    pub fn figures(&self, filter: ReportFilter) -> Vec<(&'static str, String, Option<String>)> {
        let money = |amount: Decimal| filter.currency.money(amount);
        let rows = || Some(ReportFilter { by: Grouping::Job, ..filter }.full_url());
        let has_hours = !self.from_hours.is_zero();
        let figures = [
            Some(("Revenue", money(self.revenue), rows())),
            has_hours.then(|| ("From jobs and other", money(self.revenue - self.from_hours), rows())),
            has_hours.then(|| ("From hours", money(self.from_hours), rows())),
            Some(("Cost", money(self.cost), rows())),
            self.labour.map(|labour| ("Labour", money(labour), Some(filter.labour_url()))),
            Some((self.labour.map_or(BEFORE_LABOUR, |_| "Profit"), money(self.profit()), rows())),
            Some(("Margin", money::percent_text(self.profit(), self.revenue), rows())),
        ];
        figures.into_iter().flatten().collect()
    }
}
