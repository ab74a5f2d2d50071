use axum::response::Response;

use super::{model::waiting_in, store::guard_transfer};
use crate::{
    error::{AppError, Result},
    export::Download,
    http::Visit,
    timesheets::entries::{
        self,
        filter::{Dates, Filter},
    },
};

/// The entries that wait for transfer. Downloading them marks and locks nothing.
pub async fn waiting(visit: Visit) -> Result<Response> {
    let download = Download::start(&visit).await?;
    let tx = visit.begin().await?;
    let name = format!("waiting-{}", tx.user.today());
    let filter = waiting_in(visit.query.read(Dates::read)?);
    entries::export(download, tx, &filter).await?.send(&name).await
}

pub async fn batch(visit: Visit) -> Result<Response> {
    let download = Download::start(&visit).await?;
    let mut tx = visit.begin().await?;
    let transfer = guard_transfer(&mut tx, visit.id()?).await?;
    if transfer.undone_at.is_some() {
        return Err(AppError::conflict("This transfer has been undone, so it holds no entries."));
    }
    let name = format!("transfer-{}-to-{}", transfer.first_date, transfer.last_date);
    let filter = Filter { transfer_id: Some(transfer.id), ..Filter::default() };
    entries::export(download, tx, &filter).await?.send(&name).await
}
