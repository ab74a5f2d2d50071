use axum::response::Response;
use chrono::NaiveDateTime;

use super::{
    filter::Criteria,
    model::Details,
    store::{self, FOR_VIEWING},
};
use crate::{
    access::EffectiveUser,
    error::Result,
    export::{Cell, Download, Exportable},
    http::Visit,
    input::Options,
};

const HEADINGS: &[&str] =
    &["Date", "Time", "Contact", "Phone number", "Assignee", "Purpose", "Status", "Outcome", "Notes"];

#[derive(sqlx::FromRow)]
struct Line {
    #[sqlx(flatten)]
    details: Details,
    assignee: String,
    local_time: NaiveDateTime,
}

impl Exportable for Line {
    const SUBJECT: &'static str = "calls";

    fn into_cells(self, _: &EffectiveUser) -> Vec<Cell> {
        let (state, call) = (self.details.state(), self.details);
        vec![
            self.local_time.date().into(),
            self.local_time.time().into(),
            call.contact.into(),
            Cell::Digits(call.phone),
            self.assignee.into(),
            call.purpose.into(),
            state.to_owned().into(),
            call.outcome.map(|outcome| outcome.label().to_owned()).into(),
            call.notes.into(),
        ]
    }
}

/// The same filter as the list, with no paging.
pub async fn export(visit: Visit) -> Result<Response> {
    let download = Download::start(&visit).await?;
    let mut tx = visit.begin().await?;
    let assignee = FOR_VIEWING.resolve(&mut tx, &visit.query, None).await?;
    let criteria = visit.query.read(|f| Criteria::read(f, assignee))?;
    let query = store::for_export(&tx.user, &criteria)?;
    query.export::<Line>(download, tx, HEADINGS).await?.send("calls").await
}
