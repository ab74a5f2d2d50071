use sqlx::types::Json;
use uuid::Uuid;

use super::contacts::model::Contact;
use crate::{
    access::{Action, EffectiveUser, Permission},
    country, format,
    input::{
        Field, Reader,
        parse::{self, Parsed},
    },
    money,
    ui::Stamps,
};

pub const NAME: Field = Field::new("name", "Name");
pub const ADDRESS: Field = Field::new("address", "Address").up_to(500);
pub const TAX_NUMBER: Field = Field::new("tax_number", "Tax number").up_to(60);
pub const TERMS: Field = Field::new("payment_terms_days", "Payment terms");
pub const COUNTRY: Field = Field::new("country", "Country").up_to(60);
pub const CURRENCY: Field = Field::new("currency", "Currency").up_to(3);
pub const INVOICE_EMAIL: Field = Field::new("invoice_email", "E-mail address for invoices").up_to(254);

/// What a customer's form holds.
#[derive(Clone, sqlx::FromRow)]
pub struct Details {
    pub name: String,
    pub address: Option<String>,
    pub tax_number: Option<String>,
    pub payment_terms_days: i32,
    pub country: Option<String>,
    /// `None` for the organization's.
    pub currency: Option<String>,
    pub invoice_email: Option<String>,
}

impl Default for Details {
    fn default() -> Self {
        Self {
            name: String::new(),
            address: None,
            tax_number: None,
            payment_terms_days: 30,
            country: None,
            currency: None,
            invoice_email: None,
        }
    }
}

impl Details {
    pub fn read(f: &mut Reader) -> Self {
        Self { name: f.required(NAME, parse::line), ..Self::default() }.edited(f)
    }

    /// A field that was not sent stays as it is.
    pub fn edited(self, f: &mut Reader) -> Self {
        Self {
            name: f.or_saved(NAME, self.name, |f, field| f.required(field, parse::line)),
            address: f.or_saved(ADDRESS, self.address, |f, field| f.optional(field, parse::text)),
            tax_number: f.or_saved(TAX_NUMBER, self.tax_number, |f, field| f.optional(field, parse::line)),
            payment_terms_days: f.or_saved(TERMS, self.payment_terms_days, |f, field| {
                f.optional(field, days).unwrap_or_else(|| {
                    f.reject(field, DAYS);
                    0
                })
            }),
            country: f.or_saved(COUNTRY, self.country, |f, field| f.optional(field, country::parse)),
            currency: f.or_saved(CURRENCY, self.currency, |f, field| f.optional(field, money::parse_code)),
            invoice_email: f
                .or_saved(INVOICE_EMAIL, self.invoice_email, |f, field| f.optional(field, parse::email)),
        }
    }

    pub fn terms(&self) -> String {
        match self.payment_terms_days {
            0 => "On receipt".to_owned(),
            days => format::count(days, "day", "days"),
        }
    }
}

const DAYS: &str = "Type a whole number of days, from 0 to 365.";

fn days(typed: &str) -> Parsed<i32> {
    parse::number(typed).ok().filter(|days| *days <= 365).ok_or_else(|| DAYS.to_owned())
}

#[derive(sqlx::FromRow)]
pub struct Customer {
    pub id: Uuid,
    #[sqlx(flatten)]
    pub details: Details,
    /// In the order in which they were added.
    pub contacts: Json<Vec<Contact>>,
    pub is_archived: bool,
    pub version: i32,
    #[sqlx(flatten)]
    pub stamps: Stamps,
}

/// Editing, archiving, and changing the contacts.
pub struct Manage;

impl Action for Manage {
    type Row = Customer;

    fn refusal(user: &EffectiveUser, _: &Customer) -> Option<&'static str> {
        (!user.has_permission(Permission::CustomersManage))
            .then_some("You may see this customer, but not change them.")
    }
}
