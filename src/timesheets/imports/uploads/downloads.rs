use axum::response::Response;

use super::{
    model::StagedProblem,
    store::{self, guard_upload},
};
use crate::{
    access::EffectiveUser,
    error::Result,
    export::{Cell, Download, Exportable},
    http::Visit,
};

impl Exportable for StagedProblem {
    const SUBJECT: &'static str = "uploads";

    fn into_cells(self, _: &EffectiveUser) -> Vec<Cell> {
        let cells = self.cells.map(|cells| cells.0).unwrap_or_default();
        [Cell::Count(self.line.into()), self.messages.into()]
            .into_iter()
            .chain(cells.into_iter().map(Cell::from))
            .collect()
    }
}

/// The rows that can't be read, under the file's own header, so that they can be corrected and uploaded.
pub async fn bad_rows(visit: Visit) -> Result<Response> {
    let download = Download::start(&visit).await?;
    let mut tx = visit.begin().await?;
    let upload = guard_upload(&mut tx, visit.id()?).await?;
    let header = store::state(&mut tx, &upload).await?.reading.0.description.header;
    let columns = ["Line".to_owned(), "Problem".to_owned()].into_iter().chain(header);
    let export = download.named("rows-left-out").write(columns, store::bad_rows(&mut tx, &upload)).await?;
    drop(tx);
    export.respond().await
}
