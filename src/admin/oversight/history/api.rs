use axum::Json;
use chrono::{DateTime, Utc};
use futures_util::TryStreamExt;
use schemars::JsonSchema;
use serde::Serialize;
use uuid::Uuid;

use super::{
    model::{AT, Holding, PERMISSION, Period},
    store,
};
use crate::{
    access::Permission,
    api::Operation,
    error::Result,
    http::Visit,
    list::{FROM, TO},
};

#[derive(Serialize, JsonSchema)]
pub struct Holders {
    items: Vec<Holder>,
    /// Always null: this list has one page.
    next: Option<String>,
    /// False if the question reaches back before `exact_since`. Nothing is known of that time.
    is_exact: bool,
    exact_since: DateTime<Utc>,
}

/// For a period, someone has one item for each stretch.
#[derive(Serialize, JsonSchema)]
struct Holder {
    id: Uuid,
    name: String,
    email: String,
    scope: &'static str,
    why: String,
    since: Option<DateTime<Utc>>,
    until: Option<DateTime<Utc>>,
}

pub fn describe_holders() -> Operation {
    Operation::new("listHolders", "Access", "Who held a permission: now, at a moment, or during a period")
        .requiring(PERMISSION, "revenue.view")
        .filtered_by(&[AT, FROM, TO])
        .answering::<Holders>(200)
}

pub async fn holders(visit: Visit) -> Result<Json<Holders>> {
    visit.user()?.require_permission(Permission::AccessView)?;
    let mut tx = visit.begin().await?;
    let (permission, period) = visit
        .query
        .read(|f| (f.required(PERMISSION, Permission::parse), Period::read(f, tx.user.time_zone())))?;
    // The database cuts a moment in the future down to its own present.
    let far_ahead = Utc::now() + chrono::TimeDelta::days(1);
    let period = period.unwrap_or(Period { first: far_ahead, last: far_ahead });
    let exact_since = store::start(&mut tx).await?;
    let holder = |Holding { id, name, email, scope, why, since, until, .. }| Holder {
        id,
        name,
        email,
        scope: scope.key(),
        why,
        since,
        until,
    };
    let items = store::holdings(&mut tx, Some(permission), period).map_ok(holder).try_collect().await?;
    Ok(Json(Holders { items, next: None, is_exact: period.first >= exact_since, exact_since }))
}
