use axum::response::Response;

use super::{
    filter::{Dates, Filter},
    store,
};
use crate::{error::Result, export::Download, http::Visit};

/// The same filter as the list, with no paging.
pub async fn export(visit: Visit) -> Result<Response> {
    let download = Download::start(&visit).await?;
    let mut tx = visit.begin().await?;
    let mut filter = store::pickers::with_ids(&mut tx, visit.query.clone()).await?.read(Filter::read)?;
    if Filter::wants_latest_month(&visit.query) {
        filter.dates = Dates::month_of(store::latest_date(&mut tx).await?.unwrap_or(tx.user.today()));
    }
    let name = match (filter.dates.from, filter.dates.to) {
        (Some(from), Some(to)) => format!("entries-{from}-to-{to}"),
        _ => "entries".to_owned(),
    };
    store::export(download.named(name), tx, &filter).await?.respond().await
}
