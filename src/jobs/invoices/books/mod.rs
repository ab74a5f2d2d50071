//! The books as others read them: receivables, a customer's statement, and a period for the accountant.

pub mod journal;
pub mod receivables;
pub mod statement;
mod store;

pub use statement::statement_url;
pub use store::guard_account;

use crate::{
    access::EffectiveUser,
    input::Reader,
    list::{Dates, TO},
};
use chrono::NaiveDate;

/// The first and the last day that an address names. Where it names none, they are those of `usual`.
fn read_days(f: &mut Reader, user: &EffectiveUser, usual: Dates) -> (NaiveDate, NaiveDate) {
    let typed = Dates::read(f);
    let to = typed.to.or(usual.to).unwrap_or(user.today());
    let from = typed.from.or(usual.from.map(|from| from.min(to))).unwrap_or(to);
    if to < from {
        f.reject(TO, "The end is before the start.");
    }
    (from, to)
}

/// For the `kind` of a row of `ledger` or `journal`.
fn kind_label(kind: &str) -> &'static str {
    match kind {
        "invoice" => "Invoice",
        "credit_note" => "Credit note",
        "payment" => "Payment",
        "refund" => "Refund",
        "write_off" => "Write-off",
        _ => "Void",
    }
}
