use axum::response::Response;

use super::{model::Payment, store};
use crate::{
    access::EffectiveUser,
    error::Result,
    export::{Cell, Exportable},
    http::Visit,
    input::Options,
    list,
};

const HEADINGS: &[&str] = &[
    "Date",
    "Type",
    "Invoice",
    "Customer",
    "Currency",
    "Amount",
    "Reversed amount",
    "Reference",
    "Recorded by",
    "Reversed because",
];

impl Exportable for Payment {
    const SUBJECT: &'static str = "payments";
    const ID: Option<fn(&Self) -> uuid::Uuid> = Some(|row| row.id);

    /// A reversed amount has a column of its own, so that "Amount" adds up to what stands.
    fn into_cells(self, _: &EffectiveUser) -> Vec<Cell> {
        let (amount, is_reversed) = (self.currency.round(self.amount), self.reversal_reason.is_some());
        vec![
            self.paid_on.into(),
            self.kind.label().to_owned().into(),
            self.number.into(),
            self.customer.into(),
            self.currency.code().to_owned().into(),
            (!is_reversed).then_some(amount).into(),
            is_reversed.then_some(amount).into(),
            self.reference.into(),
            self.recorder.into(),
            self.reversal_reason.into(),
        ]
    }
}

pub async fn export(visit: Visit) -> Result<Response> {
    list::export::<Payment>(&visit, store::list, HEADINGS).await
}
