use axum::response::Response;

use super::{
    model::{Browse, Criteria, Document, Filed, NUMBER, download_name},
    store::{self, guard_document},
};
use crate::{
    access::{EffectiveUser, See},
    error::Result,
    export::{Cell, Download, Exportable},
    files,
    http::Visit,
    input::parse,
    work::projects::guard::guard_project,
};

/// The latest version, or the one that the address names.
pub async fn download(visit: Visit) -> Result<Response> {
    visit.admitted_user()?;
    let _turn = files::turn().await?;
    let mut tx = visit.begin().await?;
    let filed = guard_document::<See<Filed>>(&mut tx, visit.id()?).await?;
    let number = visit.query.read(|f| f.optional(NUMBER, parse::number))?.unwrap_or(filed.document.number);
    let version = store::version(&mut tx, &filed, number).await?;
    let first = store::version(&mut tx, &filed, 1).await?;
    let name = download_name(&filed.document.name, &version.file_name, &first.file_name);
    store::load(tx, &version).await?.send(&visit, Document::SUBJECT, &name).await
}

/// The list, with its filter and no paging.
pub async fn export(visit: Visit) -> Result<Response> {
    let download = Download::start(&visit).await?;
    let mut tx = visit.begin().await?;
    let project = guard_project::<Browse>(&mut tx, visit.id()?).await?;
    let criteria = visit.query.read(Criteria::read)?;
    let headings = ["Name", "Version", "Bytes", "Uploaded by", "Uploaded at", "Uploaded by id"];
    store::list(&project, &criteria)
        .export::<Document>(download.named("documents"), tx, &headings)
        .await?
        .respond()
        .await
}

impl Exportable for Document {
    const SUBJECT: &'static str = "documents";
    const ID: Option<fn(&Self) -> uuid::Uuid> = Some(|row| row.id);

    fn into_cells(self, user: &EffectiveUser) -> Vec<Cell> {
        vec![
            self.name.into(),
            Cell::Count(self.number.into()),
            Cell::Count(self.size),
            self.uploader.into(),
            self.uploaded_at.with_timezone(&user.time_zone()).format("%Y-%m-%d %H:%M").to_string().into(),
            self.uploaded_by.into(),
        ]
    }
}
