mod buttons;
mod detail;
mod form;
mod lines;
mod list;
mod new;
mod paper;

pub use detail::detail;
pub use form::edit;
use leptos::prelude::*;
pub(super) use lines::{InvoiceLineEditor, TotalsBar};
pub use list::list;
pub use new::new;
pub(super) use new::{DepositButton, DraftButton};

pub use super::books::receivables::page as receivables;
use super::model::{Invoice, Status};
use crate::{
    money::Decimal,
    ui::{Badge, Tone},
};

fn badge(invoice: &Invoice) -> AnyView {
    let tone = match invoice.status {
        Status::Sent if invoice.days_overdue > 0 => Tone::Bad,
        Status::Sent => Tone::Accent,
        Status::Paid if invoice.balance < Decimal::ZERO => Tone::Bad,
        Status::Paid if !invoice.paid.is_zero() => Tone::Good,
        Status::Draft | Status::Paid | Status::Void => Tone::Plain,
    };
    view! { <span class="nowrap"><Badge text=invoice.state() tone /></span> }.into_any()
}

pub(super) fn parent() -> (String, &'static str) {
    ("/invoices".to_owned(), "Invoices")
}
