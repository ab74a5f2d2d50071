use crate::{
    input::{
        Field, Reader,
        parse::{self, Parsed},
    },
    money,
    zone::Zone,
};

pub const NAME: Field = Field::new("name", "Name");
pub const TIME_ZONE: Field = Field::new("time_zone", "Time zone").up_to(60);
pub const CURRENCY: Field = Field::new("currency", "Currency");
pub const FIRST_WEEKDAY: Field = Field::new("first_weekday", "First day of the week");
pub const INVOICE_DETAILS: Field =
    Field::new("invoice_details", "Other details printed on invoices").up_to(1000);

pub const ANALYZES_UPLOADS: Field = Field::new("analyzes_uploads", "Analyze each script when it is uploaded");

pub const ONLY_SUPER_ADMIN_CREATES: &str = "Only a super admin can create an organization.";

/// Numbered from 1.
pub const WEEKDAYS: [&str; 7] =
    ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];

pub struct Settings {
    pub name: String,
    pub time_zone: String,
    pub currency: String,
    pub first_weekday: i16,
    pub invoice_details: Option<String>,
    pub analyzes_uploads: bool,
}

impl Settings {
    pub fn read(self, f: &mut Reader) -> Self {
        Self {
            name: f.required(NAME, parse::line),
            time_zone: f.required(TIME_ZONE, time_zone),
            currency: f.required(CURRENCY, money::parse_code),
            first_weekday: f.required(FIRST_WEEKDAY, weekday),
            invoice_details: f
                .or_saved(INVOICE_DETAILS, self.invoice_details, |f, field| f.optional(field, parse::text)),
            analyzes_uploads: f
                .optional(ANALYZES_UPLOADS, parse::one_of(&[("yes", true), ("no", false)]))
                .unwrap_or(self.analyzes_uploads),
        }
    }
}

fn time_zone(typed: &str) -> Parsed<String> {
    let zone = typed.parse::<Zone>().ok().filter(|zone| zone.is_offered());
    zone.map(|zone| zone.name().to_owned())
        .ok_or_else(|| format!("“{typed}” is not a time zone. Choose one from the list."))
}

/// By its number or its name.
fn weekday(typed: &str) -> Parsed<i16> {
    let day = (1..=7)
        .zip(WEEKDAYS)
        .find(|(number, name)| typed == format!("{number}") || typed.eq_ignore_ascii_case(name));
    day.map(|(number, _)| number).ok_or_else(|| "Choose one from the list.".into())
}
