//! Invoices: from a job, or from nothing, to cash.

pub mod actions;
pub(super) mod api;
pub(super) mod books;
pub mod cards;
pub(super) mod credits;
pub mod downloads;
mod factur_x;
pub(super) mod follow_ups;
mod iban;
pub(super) mod line;
pub(super) mod model;
pub mod pages;
mod paper;
pub(super) mod parties;
pub(super) mod payments;
pub mod printed;
mod receivables;
pub(super) mod recurring;
pub(super) mod settings;
mod store;

pub use store::FINDER;
pub(super) use store::guard_billable_job;
pub(super) use store::left_to_invoice;

pub(crate) const ACTIONS: crate::access::RowActions = crate::row_actions!(
    "invoices",
    "Edit, issue or delete it" => store::guard_invoice::<model::Edit>,
    "Send it" => store::guard_invoice::<follow_ups::model::Chase>,
    "Send a reminder" => store::guard_invoice::<follow_ups::model::Remind>,
    "Record a payment" => store::guard_invoice::<model::Pay>,
    "Write it off" => store::guard_invoice::<payments::model::WriteOff>,
    "Record a refund" => store::guard_invoice::<payments::model::Refund>,
    "Credit it" => store::guard_invoice::<credits::model::Credit>,
    "Void it" => store::guard_invoice::<model::Void>,
    "Repeat it" => store::guard_invoice::<recurring::model::Repeat>,
);
