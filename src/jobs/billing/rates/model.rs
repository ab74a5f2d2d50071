use chrono::NaiveDate;
use uuid::Uuid;

use crate::{
    format,
    input::{Field, Options, Reader, parse},
    money::{Currency, Decimal},
};

pub const AMOUNT: Field = Field::new("amount", "Amount an hour").up_to(40);
pub const START: Field = Field::new("from", "From");
pub const CURRENCY: Field = Field::new("currency", "Currency").up_to(3);
pub const PERSON: Field = Field::new("user_id", "Person");
pub const METHOD: Field = Field::new("method", "Billed");
pub const BUDGET: Field = Field::new("budget", "Budget in money").up_to(40);

/// The start of a rate that names none. No entry is older.
const ALWAYS: NaiveDate = chrono::DateTime::UNIX_EPOCH.naive_utc().date();

/// What a rate is for. With none of the three, it is the organization's.
#[derive(Clone, Copy, Default, sqlx::FromRow)]
#[sqlx(default)]
pub struct Subject {
    pub customer_id: Option<Uuid>,
    pub project_id: Option<Uuid>,
    pub user_id: Option<Uuid>,
}

/// A billing rate or a cost rate.
#[derive(sqlx::FromRow)]
pub struct Rate {
    pub id: Uuid,
    #[sqlx(flatten)]
    pub subject: Subject,
    /// The names of what it is for.
    pub name: Option<String>,
    pub start_date: NaiveDate,
    /// The start of the rate that follows it.
    pub next_start: Option<NaiveDate>,
    pub amount: Decimal,
    #[sqlx(flatten)]
    pub currency: Currency,
}

impl Rate {
    pub fn source(&self) -> Source {
        match self.subject {
            Subject { project_id: Some(_), user_id: Some(_), .. } => Source::ProjectAndPerson,
            Subject { project_id: Some(_), .. } => Source::Project,
            Subject { customer_id: Some(_), .. } => Source::Customer,
            Subject { user_id: Some(_), .. } => Source::Person,
            _ => Source::Organization,
        }
    }

    pub fn dates(&self) -> String {
        let until = self.next_start.and_then(|next| next.pred_opt());
        match (self.start_date == ALWAYS, until) {
            (true, None) => "Always".to_owned(),
            (true, Some(until)) => format!("Until {}", format::date(until)),
            (false, None) => format!("From {}", format::date(self.start_date)),
            (false, Some(until)) => format::date_range(self.start_date, until),
        }
    }
}

pub fn read_start(f: &mut Reader) -> NaiveDate {
    f.optional(START, parse::date).unwrap_or(ALWAYS)
}

/// Such as `USD 120.00`, with more places where the rate has them.
pub fn hourly(currency: Currency, amount: Decimal) -> String {
    format!("{}\u{a0}{}", currency.code(), currency.price(amount))
}

/// The kinds of billing rate. The first that fits an hour wins.
#[derive(Clone, Copy, PartialEq)]
pub enum Source {
    ProjectAndPerson,
    Project,
    Customer,
    Person,
    Organization,
}

impl Options for Source {
    const ALL: &[(Self, &str, &str)] = &[
        (Self::ProjectAndPerson, "project_and_person", "Person's rate on the project"),
        (Self::Project, "project", "Project's rate"),
        (Self::Customer, "customer", "Customer's rate"),
        (Self::Person, "person", "Person's rate"),
        (Self::Organization, "organization", "Standard rate"),
    ];
}

#[derive(Clone, Copy, Default, PartialEq, sqlx::Type)]
#[sqlx(type_name = "billing_method", rename_all = "snake_case")]
pub enum Method {
    #[default]
    Hourly,
    Fixed,
    None,
}

impl Options for Method {
    const ALL: &[(Self, &str, &str)] = &[
        (Self::Hourly, "hourly", "By the hour"),
        (Self::Fixed, "fixed", "At a fixed price, through its jobs"),
        (Self::None, "none", "Not at all"),
    ];
}

/// How a project is billed.
#[derive(Clone, Copy, sqlx::FromRow)]
pub struct Terms {
    pub method: Method,
    pub budget: Option<Decimal>,
    #[sqlx(flatten)]
    pub currency: Currency,
    /// 0 until they are first saved.
    pub version: i32,
}
