use axum::{extract::Path, response::Response};

use super::{model::waiting_in, store::guard_transfer};
use crate::{
    error::{AppError, Result},
    http::Visit,
    timesheets::entries::{
        self,
        filter::{Dates, Filter},
    },
};

/// Locks nothing.
pub async fn waiting(visit: Visit) -> Result<Response> {
    let tx = visit.begin().await?;
    let name = format!("waiting-{}", tx.user.today());
    let filter = waiting_in(visit.query.read(Dates::read)?);
    entries::store::export(tx, &filter).await?.send(&visit, &name).await
}

pub async fn batch(visit: Visit, Path(id): Path<String>) -> Result<Response> {
    let mut tx = visit.begin().await?;
    let transfer = guard_transfer(&mut tx, id.parse().map_err(|_| AppError::NotFound)?).await?;
    if transfer.undone_at.is_some() {
        return Err(AppError::conflict("This transfer has been undone, so it holds no entries."));
    }
    let name = format!("transfer-{}-to-{}", transfer.first_date, transfer.last_date);
    let filter = Filter { transfer_id: Some(transfer.id), ..Filter::default() };
    entries::store::export(tx, &filter).await?.send(&visit, &name).await
}
