use axum::response::Response;

use super::{filter::Filter, store};
use crate::{error::Result, export::Download, http::Visit};

/// The same filter as the list, with no paging.
pub async fn export(visit: Visit) -> Result<Response> {
    let download = Download::start(&visit).await?;
    let mut tx = visit.begin().await?;
    let filter = store::with_default_dates(&mut tx, visit.query.clone()).await?.read(Filter::read)?;
    let name = match (filter.dates.from, filter.dates.to) {
        (Some(from), Some(to)) => format!("entries-{from}-to-{to}"),
        _ => "entries".to_owned(),
    };
    store::export(download, tx, &filter).await?.send(&name).await
}
