mod detail;
mod form;
mod list;
mod new;
mod paper;
mod payments;
mod receivables;

pub use detail::detail;
pub use form::edit;
use leptos::prelude::*;
pub use list::list;
pub(super) use new::DraftButton;
pub use new::new;
pub use receivables::receivables;

use super::model::{Invoice, Status};
use crate::ui::{Badge, Tone};

fn badge(invoice: &Invoice) -> AnyView {
    let tone = match invoice.status {
        Status::Sent if invoice.days_overdue > 0 => Tone::Bad,
        Status::Sent => Tone::Accent,
        Status::Paid => Tone::Good,
        Status::Draft | Status::Void => Tone::Plain,
    };
    view! { <span class="nowrap"><Badge text=invoice.status_label() tone /></span> }.into_any()
}

fn parent() -> (String, &'static str) {
    ("/invoices".to_owned(), "Invoices")
}
