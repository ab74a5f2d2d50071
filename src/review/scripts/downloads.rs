use axum::response::Response;

use super::{
    guard::{guard_script, version},
    model::Script,
    store,
};
use crate::{
    access::{EffectiveUser, See},
    error::Result,
    export::{Cell, Exportable},
    files,
    http::Visit,
    input::Options,
    list,
};

/// The file as it was uploaded.
pub async fn original(visit: Visit) -> Result<Response> {
    visit.admitted_user()?;
    let _permit = files::turn().await?;
    let mut tx = visit.begin().await?;
    let script = guard_script::<See<Script>>(&mut tx, visit.id()?).await?;
    let version = version(&mut tx, &script, &visit.query).await?;
    store::original(tx, &version).await?.send(&visit, Script::SUBJECT, &version.file_name).await
}

impl Exportable for Script {
    const SUBJECT: &'static str = "scripts";
    const ID: Option<fn(&Self) -> uuid::Uuid> = Some(|row| row.id);

    fn into_cells(self, user: &EffectiveUser) -> Vec<Cell> {
        vec![
            self.title.into(),
            self.customer.into(),
            self.assignee.into(),
            self.status.label().to_owned().into(),
            Cell::Count(self.latest.into()),
            self.created_at.with_timezone(&user.time_zone()).date_naive().into(),
            self.assignee_id.into(),
        ]
    }
}

pub async fn export(visit: Visit) -> Result<Response> {
    list::export::<Script>(
        &visit,
        store::list,
        &["Title", "Customer", "Assignee", "Status", "Version", "First uploaded", "Assignee id"],
    )
    .await
}
