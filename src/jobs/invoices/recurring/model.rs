use chrono::NaiveDate;

use crate::{
    access::{Action, EffectiveUser},
    input::{Field, Options, Reader, parse},
    jobs::invoices::model::{Invoice, NEEDS_AN_AMOUNT, Status, unless_managing},
    money::Decimal,
};

pub const PERIOD: Field = Field::new("period", "Repeats");
pub const STARTS_ON: Field = Field::new("starts_on", "Next draft on");
pub const ENDS_ON: Field = Field::new("ends_on", "No drafts after");

// Refusals that the SQL rules give too.
pub const ONLY_WITHOUT_A_JOB: &str = "Only an invoice that has no job can repeat.";
pub const STARTS_AFTER_TODAY: &str = "Choose a day after today.";

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Frequency {
    Weekly,
    #[default]
    Monthly,
    Quarterly,
    Yearly,
}

impl Options for Frequency {
    const ALL: &[(Self, &str, &str)] = &[
        (Self::Weekly, "week", "Every week"),
        (Self::Monthly, "month", "Every month"),
        (Self::Quarterly, "quarter", "Every quarter"),
        (Self::Yearly, "year", "Every year"),
    ];
}

pub struct Schedule {
    pub frequency: Frequency,
    /// `None` once it has ended.
    pub next_on: Option<NaiveDate>,
    pub ends_on: Option<NaiveDate>,
}

impl Schedule {
    pub fn read(f: &mut Reader, today: NaiveDate) -> Self {
        let ahead = |typed: &str| match parse::date(typed)? {
            day if day <= today => Err(STARTS_AFTER_TODAY.to_owned()),
            day => Ok(day),
        };
        let (first, ends_on) = (f.required(STARTS_ON, ahead), f.optional(ENDS_ON, parse::date));
        if ends_on.is_some_and(|last| last < first) {
            f.reject(ENDS_ON, "The end is before the next draft.");
        }
        Self { frequency: f.required(PERIOD, Frequency::parse), next_on: Some(first), ends_on }
    }
}

/// Setting, changing or stopping an invoice's schedule.
pub struct Repeat;

impl Action for Repeat {
    type Row = Invoice;

    fn refusal(user: &EffectiveUser, invoice: &Invoice) -> Option<&'static str> {
        unless_managing(user)
            .or((invoice.job_id.is_some() || invoice.is_credit_note()).then_some(ONLY_WITHOUT_A_JOB))
            .or((invoice.status == Status::Void).then_some("A void invoice can't repeat."))
            .or((invoice.total <= Decimal::ZERO).then_some(NEEDS_AN_AMOUNT))
    }
}
