use axum::response::Response;

use super::{model::Customer, store};
use crate::{
    access::EffectiveUser,
    error::Result,
    export::{Cell, Exportable},
    http::Visit,
    list,
};

impl Exportable for Customer {
    const SUBJECT: &'static str = "customers";
    const ID: Option<fn(&Self) -> uuid::Uuid> = Some(|row| row.id);

    fn into_cells(self, _: &EffectiveUser) -> Vec<Cell> {
        let Self { details, contacts, is_archived, .. } = self;
        let contacts: Vec<String> = contacts.iter().map(|contact| contact.details.in_one_line()).collect();
        vec![
            details.name.into(),
            details.address.into(),
            details.tax_number.into(),
            Cell::Count(details.payment_terms_days.into()),
            contacts.join("\n").into(),
            is_archived.into(),
            details.country.into(),
            details.currency.into(),
            details.invoice_email.into(),
        ]
    }
}

pub async fn export(visit: Visit) -> Result<Response> {
    let headings = [
        "Name",
        "Address",
        "Tax number",
        "Payment terms in days",
        "Contacts",
        "Archived",
        "Country",
        "Currency",
        "E-mail address for invoices",
    ];
    list::export::<Customer>(&visit, store::list, &headings).await
}
