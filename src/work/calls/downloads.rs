use axum::response::Response;

use super::{
    filter::Criteria,
    model::Call,
    store::{self, FOR_VIEWING},
};
use crate::{
    access::EffectiveUser,
    error::Result,
    export::{Cell, Download, Exportable},
    http::Visit,
    input::Options,
};

const HEADINGS: &[&str] = &[
    "Date",
    "Time",
    "Contact",
    "Phone number",
    "Assignee",
    "Purpose",
    "Status",
    "Outcome",
    "Notes",
    "Assignee id",
];

impl Exportable for Call {
    const SUBJECT: &'static str = "calls";
    const ID: Option<fn(&Self) -> uuid::Uuid> = Some(|row| row.id);

    fn into_cells(self, user: &EffectiveUser) -> Vec<Cell> {
        let state = self.details.state();
        let call = self.details;
        let local = call.scheduled_at.with_timezone(&user.time_zone());
        vec![
            local.date_naive().into(),
            local.time().into(),
            call.contact.into(),
            Cell::Digits(call.phone),
            self.assignee.into(),
            call.purpose.into(),
            state.to_owned().into(),
            call.outcome.map(|outcome| outcome.label().to_owned()).into(),
            call.notes.into(),
            self.assignee_id.into(),
        ]
    }
}

/// The same filter as the list, with no paging.
pub async fn export(visit: Visit) -> Result<Response> {
    let download = Download::start(&visit).await?;
    let mut tx = visit.begin().await?;
    let assignee = FOR_VIEWING.resolve(&mut tx, &visit.query, None).await?;
    let criteria = visit.query.read(|f| Criteria::read(f, assignee))?;
    let query = store::list(&tx.user, &criteria)?;
    query.export::<Call>(download.named("calls"), tx, HEADINGS).await?.respond().await
}
