use axum::response::Response;

use super::{model::waiting_in, store::guard_transfer};
use crate::{
    error::{AppError, Result},
    export::Download,
    http::Visit,
    timesheets::entries::{self, filter::Dates},
};

/// The entries that wait for transfer. Downloading them marks and locks nothing.
pub async fn waiting(visit: Visit) -> Result<Response> {
    let download = Download::start(&visit).await?;
    let tx = visit.begin().await?;
    let name = format!("waiting-{}", tx.user.today());
    let filter = waiting_in(visit.query.read(Dates::read)?);
    entries::export(download.named(name), tx, &filter).await?.respond().await
}

pub async fn batch(visit: Visit) -> Result<Response> {
    let download = Download::start(&visit).await?;
    let mut tx = visit.begin().await?;
    let transfer = guard_transfer(&mut tx, visit.id()?).await?;
    if !transfer.has_rows {
        return Err(AppError::conflict("This transfer has been undone, and its rows were not kept."));
    }
    let state = if transfer.undone_at.is_some() { "undone-" } else { "" };
    let name = format!("{state}transfer-{}-to-{}", transfer.first_date, transfer.last_date);
    entries::export_transferred(download.named(name), tx, transfer.id).await?.respond().await
}
