use chrono::{DateTime, Utc};

use crate::{
    access::{Action, EffectiveUser},
    input::{
        Field,
        parse::{self, Parsed},
    },
    jobs::invoices::model::{Invoice, Status, unless_managing},
};

pub const TO: Field = Field::new("to", "To").up_to(1000);
pub const MESSAGE: Field = Field::new("message", "Message").up_to(2000);
pub const NOTE: Field = Field::new("message", "Note").up_to(2000);
const MAX_RECIPIENTS: usize = 5;

// The values of `invoice_follow_ups.kind`.
pub const MAIL: &str = "mail";
pub const REMINDER: &str = "reminder";
pub const CHASING_NOTE: &str = "note";

pub struct FollowUp {
    pub kind: String,
    pub message: Option<String>,
    pub recipient: Option<String>,
    pub state: Option<String>,
    pub failure: Option<String>,
    /// When it was sent, or else when it was written.
    pub at: DateTime<Utc>,
    /// `None` for a scheduled reminder.
    pub author: Option<String>,
}

pub fn recipients(typed: &str) -> Parsed<Vec<String>> {
    let parts = typed.split([',', ';']).map(str::trim).filter(|part| !part.is_empty());
    let mut addresses: Vec<String> = parts.map(parse::email).collect::<Parsed<_>>()?;
    addresses.sort();
    addresses.dedup();
    if !(1..=MAX_RECIPIENTS).contains(&addresses.len()) {
        return Err(format!("Type from 1 to {MAX_RECIPIENTS} addresses, with commas between them."));
    }
    Ok(addresses)
}

/// Mailing it, or adding a note to it.
pub struct Chase;
pub struct Remind;

impl Action for Chase {
    type Row = Invoice;

    fn refusal(user: &EffectiveUser, invoice: &Invoice) -> Option<&'static str> {
        unless_managing(user)
            .or((!invoice.is_in_force()).then_some("This can't be done to a draft or a void invoice."))
    }
}

impl Action for Remind {
    type Row = Invoice;

    fn refusal(user: &EffectiveUser, invoice: &Invoice) -> Option<&'static str> {
        unless_managing(user)
            .or((invoice.status != Status::Sent).then_some("Nothing is owed on this invoice."))
    }
}
