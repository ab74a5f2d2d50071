use serde_json::{Map, Value};
use uuid::Uuid;

use crate::{
    country,
    input::{
        Field, Options, Reader,
        parse::{self, Parsed},
    },
    jobs::invoices::line::{Tax, TaxKind},
    money::{self, Decimal},
};

pub const SETTINGS_PATH: &str = "/invoices/settings";
pub const NO_MAIL_SERVER: &str =
    "No mail server is set, so Vantage can't send it. Download the PDF, and send that.";

pub const ADDRESS: Field = Field::new("address", "Address").up_to(500);
pub const COUNTRY: Field = Field::new("country", "Country").up_to(60);
pub const TAX_NUMBER: Field = Field::new("tax_number", "Tax number").up_to(60);
pub const BANK_ACCOUNT: Field = Field::new("bank_account", "Bank account");
pub const EMAIL: Field = Field::new("email", "E-mail address").up_to(254);
pub const OTHER_DETAILS: Field = Field::new("invoice_details", "Other details").up_to(1000);
pub const LOGO: Field = Field::new("file", "Logo");

pub const DOCUMENT: Field = Field::new("document", "Document");
pub const PATTERN: Field = Field::new("pattern", "Pattern").up_to(40);
pub const FIRST_NUMBER: Field = Field::new("first_number", "Starting number").up_to(9);
pub const REMINDER_DAYS: Field = Field::new("reminder_days", "Days after the due date").up_to(60);

pub const RATE_NAME: Field = Field::new("name", "Name").up_to(40);
pub const RATE_KIND: Field = Field::new("kind", "Kind");
pub const RATE: Field = Field::new("rate", "Rate in %").up_to(20);
pub const WORDING: Field = Field::new("wording", "Wording on the invoice").up_to(300);
pub const IS_DEFAULT: Field = Field::new("is_default", "Use it for new invoices");

// The SQL rules use these too.
pub const USUAL_INVOICE_PATTERN: &str = "{YYYY}-{NNNN}";
pub const USUAL_CREDIT_PATTERN: &str = "CN-{YYYY}-{NNNN}";
pub const PATTERN_RULE: &str = "A pattern has {NNNN} once, with one N for each digit. It can also have {YYYY} or {YY}, \
                                the letters A to Z, digits, and the signs - / . and _.";

/// Each has its own series of numbers.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Document {
    #[default]
    Invoice,
    Credit,
}

impl Options for Document {
    const ALL: &[(Self, &str, &str)] =
        &[(Self::Invoice, "invoice", "Invoices"), (Self::Credit, "credit", "Credit notes")];
}

pub struct Numbering {
    pub pattern: String,
    pub next_number: String,
}

/// Those of the seller's details that were sent, for `save_seller_details`.
pub fn read_seller(f: &mut Reader) -> Value {
    type Parser = fn(&str) -> Parsed<String>;
    let fields: [(Field, Parser); 6] = [
        (ADDRESS, parse::text),
        (COUNTRY, country::parse),
        (TAX_NUMBER, parse::line),
        (BANK_ACCOUNT, parse::line),
        (EMAIL, parse::email),
        (OTHER_DETAILS, parse::text),
    ];
    let sent = fields.into_iter().filter_map(|(field, parse)| {
        f.or_saved(field, None, |f, field| Some((field.name.to_owned(), f.optional(field, parse).into())))
    });
    sent.collect::<Map<String, Value>>().into()
}

pub fn reminder_days(typed: &str) -> Parsed<Vec<i32>> {
    let parts = typed.split([',', ' ', ';']).filter(|part| !part.is_empty());
    let mut days: Vec<i32> = parts.map(parse::number).collect::<Parsed<_>>()?;
    days.sort_unstable();
    days.dedup();
    if days.len() > 6 || days.iter().any(|day| !(1..=365).contains(day)) {
        return Err("Type up to six numbers from 1 to 365, such as 7, 21, 45.".to_owned());
    }
    Ok(days)
}

#[derive(Clone, Default, sqlx::FromRow)]
pub struct TaxRate {
    pub id: Uuid,
    #[sqlx(flatten)]
    pub tax: Tax,
    pub is_default: bool,
    pub version: i32,
}

/// What a tax rate's form holds. Exempt and reverse charge get the usual wording unless another is typed.
pub fn read_tax(f: &mut Reader) -> Tax {
    let kind = f.optional(RATE_KIND, TaxKind::parse).unwrap_or_default();
    let (rate, usual_wording) = match kind {
        TaxKind::Rate => (f.required(RATE, money::parse_percent), None),
        TaxKind::Exempt => (Decimal::ZERO, Some("Exempt from VAT.")),
        TaxKind::ReverseCharge => (Decimal::ZERO, Some("Reverse charge: the customer accounts for the VAT.")),
    };
    if kind != TaxKind::Rate && f.optional(RATE, money::parse_percent).is_some_and(|rate| !rate.is_zero()) {
        f.reject(RATE, "No tax is charged under this kind, so leave the rate empty.");
    }
    Tax {
        rate: Some(rate),
        kind: Some(kind),
        name: Some(f.required(RATE_NAME, parse::line)),
        wording: f.optional(WORDING, parse::line).or(usual_wording.map(str::to_owned)),
    }
}
