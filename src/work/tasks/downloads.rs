use axum::response::Response;

use super::{model::Task, store::Filter};
use crate::{
    access::EffectiveUser,
    error::Result,
    export::{Cell, Download, Exportable},
    http::Visit,
    input::Options,
};

const HEADINGS: &[&str] =
    &["Title", "Description", "Project", "Assignee", "Priority", "Status", "Due", "Assignee id"];

impl Exportable for Task {
    const SUBJECT: &'static str = "tasks";
    const ID: Option<fn(&Self) -> uuid::Uuid> = Some(|row| row.id);

    fn into_cells(self, _: &EffectiveUser) -> Vec<Cell> {
        let name = self.name();
        let Self { details, project, assignee, assignee_id, .. } = self;
        vec![
            name.into(),
            details.description.into(),
            project.into(),
            assignee.into(),
            details.priority.label().to_owned().into(),
            details.status.label().to_owned().into(),
            details.due_date.into(),
            assignee_id.into(),
        ]
    }
}

pub async fn export(visit: Visit) -> Result<Response> {
    let download = Download::start(&visit).await?;
    let mut tx = visit.begin().await?;
    let query = visit.query.read(Filter::reader(&mut tx, &visit.query).await?)?.query(&tx.user);
    query.export::<Task>(download.named("tasks"), tx, HEADINGS).await?.respond().await
}
