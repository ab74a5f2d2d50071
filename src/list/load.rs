//! Loads or exports a list in one call, where its query depends only on the address and the user.

use axum::response::Response;
use sqlx::{FromRow, postgres::PgRow};

use super::ListQuery;
use crate::{
    access::{Acting, EffectiveUser},
    db::Paged,
    error::{AppError, Result},
    export::{Download, Exportable},
    http::Visit,
    input::Reader,
};

/// Builds a feature's query from the fields of an address.
pub type List = fn(&EffectiveUser, &mut Reader) -> ListQuery;

/// One page, and what is wrong with the address.
pub async fn page<Row>(tx: &mut Acting, visit: &Visit, list: List) -> Result<(Paged<Row>, Option<AppError>)>
where
    Row: for<'r> FromRow<'r, PgRow>,
{
    let (query, error) = visit.query.read_partly(|f| list(&tx.user, f));
    Ok((query.page(tx).await?, error))
}

pub async fn export<Row>(visit: &Visit, list: List, headings: &[&str]) -> Result<Response>
where
    Row: Exportable + Unpin + for<'r> FromRow<'r, PgRow>,
{
    let download = Download::start(visit).await?;
    let tx = visit.begin().await?;
    let query = visit.query.read(|f| list(&tx.user, f))?;
    query.export::<Row>(download.named(Row::SUBJECT.replace('_', "-")), tx, headings).await?.respond().await
}
