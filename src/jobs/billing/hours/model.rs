use chrono::NaiveDate;
use uuid::Uuid;

use crate::{
    access::EffectiveUser,
    customers::guard::CUSTOMER,
    export::{Cell, Exportable},
    input::{Field, Fields, Options, Reader, parse},
    jobs::{billing::rates::model::Source, summary::PROJECT},
    list::{Dates, VIEW},
    money::{Currency, Decimal},
};

pub const INVOICE: Field = Field::new("invoice_id", "Invoice");
pub const STATE: Field = Field::new("state", "These hours are");
pub const NOTE: Field = Field::new("note", "Note").up_to(500);

#[derive(Clone, Copy, Default, PartialEq, sqlx::Type)]
#[sqlx(type_name = "hour_state", rename_all = "snake_case")]
pub enum State {
    #[default]
    Unbilled,
    Invoiced,
    WrittenOff,
    Elsewhere,
}

/// The states that a person can choose.
impl Options for State {
    const ALL: &[(Self, &str, &str)] = &[
        (Self::WrittenOff, "written_off", "Written off"),
        (Self::Elsewhere, "elsewhere", "Billed elsewhere"),
        (Self::Unbilled, "unbilled", "Still to bill"),
    ];
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum View {
    #[default]
    Unbilled,
    Blocked,
    NotHourly,
    Billed,
    WrittenOff,
    Elsewhere,
}

impl Options for View {
    const ALL: &[(Self, &str, &str)] = &[
        (Self::Unbilled, "unbilled", "Unbilled"),
        (Self::Blocked, "blocked", "Can't be priced"),
        (Self::NotHourly, "not_hourly", "Not by the hour"),
        (Self::Billed, "billed", "Billed"),
        (Self::WrittenOff, "written_off", "Written off"),
        (Self::Elsewhere, "elsewhere", "Billed elsewhere"),
    ];
}

impl View {
    pub fn state(self) -> State {
        match self {
            Self::Unbilled | Self::Blocked | Self::NotHourly => State::Unbilled,
            Self::Billed => State::Invoiced,
            Self::WrittenOff => State::WrittenOff,
            Self::Elsewhere => State::Elsewhere,
        }
    }
}

#[derive(Clone, Copy, Default)]
pub struct Filter {
    pub view: View,
    pub dates: Dates,
    pub customer: Option<Uuid>,
    pub project: Option<Uuid>,
    pub invoice: Option<Uuid>,
}

impl Filter {
    pub fn read(f: &mut Reader) -> Self {
        Self {
            view: f.optional(VIEW, View::parse).unwrap_or_default(),
            dates: Dates::read(f),
            customer: f.optional(CUSTOMER, parse::id),
            project: f.optional(PROJECT, parse::id),
            invoice: f.optional(INVOICE, parse::id),
        }
    }

    pub fn url(self) -> String {
        let mut query = self.dates.into_query(Fields::default()).with(VIEW.name, self.view.key());
        for (field, id) in [(CUSTOMER, self.customer), (PROJECT, self.project), (INVOICE, self.invoice)] {
            id.into_iter().for_each(|id| query.push(field.name, id));
        }
        query.url("/billing/hours")
    }
}

/// The hours of these dates that can't be priced.
pub fn hours_url(dates: Dates) -> String {
    Filter { view: View::Blocked, dates, ..Filter::default() }.url()
}

/// One entry, as billing sees it.
#[derive(sqlx::FromRow)]
pub struct Hour {
    pub id: Uuid,
    pub date: NaiveDate,
    pub seconds: i32,
    pub person: String,
    pub project: Option<String>,
    pub customer: Option<String>,
    pub task: Option<String>,
    pub description: Option<String>,
    pub standing: String,
    pub note: Option<String>,
    pub invoice_id: Option<Uuid>,
    /// Its number, or that it is a draft.
    pub invoice: Option<String>,
    pub rate: Option<Decimal>,
    pub rate_source: Option<String>,
    /// It means nothing without a rate.
    #[sqlx(flatten)]
    pub currency: Currency,
    pub value: Option<Decimal>,
}

impl Hour {
    pub const HEADINGS: &[&str] = &[
        "Date",
        "Person",
        "Customer",
        "Project",
        "Task",
        "Description",
        "Hours",
        "Standing",
        "Invoice",
        "Currency",
        "Rate",
        "Rate taken",
        "Value",
        "Note",
    ];

    /// Which kind of rate it took.
    pub fn source(&self) -> Option<&'static str> {
        Source::parse(self.rate_source.as_deref()?).ok().map(Source::label)
    }

    /// Why it has no rate.
    pub fn obstacle(&self) -> Option<&'static str> {
        match self.standing.as_str() {
            "no_project" => Some("No project"),
            "no_customer" => Some("Project has no customer"),
            "no_rate" => Some("No rate"),
            _ => None,
        }
    }

    fn standing(&self) -> &'static str {
        self.obstacle().unwrap_or(match self.standing.as_str() {
            "invoiced" => "Billed",
            "written_off" => "Written off",
            "elsewhere" => "Billed elsewhere",
            "not_hourly" => "Not by the hour",
            _ => "Unbilled",
        })
    }
}

impl Exportable for Hour {
    const SUBJECT: &'static str = "billable_hours";
    const ID: Option<fn(&Self) -> Uuid> = Some(|row| row.id);

    fn into_cells(self, _: &EffectiveUser) -> Vec<Cell> {
        let (standing, source) = (self.standing(), self.source());
        vec![
            self.date.into(),
            self.person.into(),
            self.customer.into(),
            self.project.into(),
            self.task.into(),
            self.description.into(),
            Cell::Hours(self.seconds.into()),
            standing.to_owned().into(),
            self.invoice.into(),
            self.rate.map(|_| self.currency.code().to_owned()).into(),
            self.rate.into(),
            source.map(str::to_owned).into(),
            self.value.map(|value| self.currency.round(value)).into(),
            self.note.into(),
        ]
    }
}

/// One customer's hours that are ready to bill in one currency.
#[derive(Clone)]
pub struct Ready {
    pub customer_id: Uuid,
    pub customer: String,
    pub currency: Currency,
    pub seconds: i64,
    pub value: Decimal,
    pub first_day: NaiveDate,
    pub last_day: NaiveDate,
}

/// All that is unbilled in some dates.
#[derive(Default)]
pub struct Backlog {
    /// By the customer's name.
    pub ready: Vec<Ready>,
    /// In seconds: what has no project, no customer or no rate.
    pub blocked: i64,
    pub blocked_entries: i64,
}
