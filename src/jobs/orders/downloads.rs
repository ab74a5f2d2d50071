use axum::response::Response;

use super::{
    model::{Job, job_name},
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
    "Completed",
    "Customer",
    "Project",
    "Description",
    "Starts",
    "Ends",
    "Currency",
    "Estimated cost",
    "Actual cost",
];

impl Exportable for Job {
    const SUBJECT: &'static str = "job_orders";
    const ID: Option<fn(&Self) -> uuid::Uuid> = Some(|row| row.id);

    fn into_cells(self, user: &EffectiveUser) -> Vec<Cell> {
        let mut cells = vec![
            job_name(self.brief.number).into(),
            self.status.label().to_owned().into(),
            self.completed_on.into(),
        ];
        cells.extend(self.brief.cells());
        cells.extend([self.estimate, self.actual].map(|cost| self.brief.currency.round(cost).into()));
        cells.extend(self.brief.earnings_cells(user, self.expected_cost));
        cells
    }
}

pub async fn export(visit: Visit) -> Result<Response> {
    summary::export::<Job>(&visit, store::list, HEADINGS).await
}
