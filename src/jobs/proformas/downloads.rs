use axum::response::Response;

use super::{
    model::{Proforma, proforma_name},
    store,
};
use crate::{
    access::EffectiveUser,
    error::Result,
    export::{Cell, Exportable},
    http::Visit,
    input::Options,
    jobs::summary,
};

const HEADINGS: &[&str] = &[
    "Number",
    "Status",
    "Customer",
    "Project",
    "Description",
    "Starts",
    "Ends",
    "Currency",
    "Estimated cost",
];

impl Exportable for Proforma {
    const SUBJECT: &'static str = "proformas";

    fn into_cells(self, user: &EffectiveUser) -> Vec<Cell> {
        let mut cells = vec![proforma_name(self.brief.number).into(), self.status.label().to_owned().into()];
        cells.extend(self.brief.cells());
        cells.push(self.brief.currency.round(self.cost).into());
        cells.extend(self.brief.earnings_cells(user, self.cost));
        cells
    }
}

pub async fn export(visit: Visit) -> Result<Response> {
    summary::export::<Proforma>(&visit, store::list, HEADINGS).await
}
