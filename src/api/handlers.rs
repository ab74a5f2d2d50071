//! The routes of every [`Resource`].

use axum::{Json, http::StatusCode};
use serde_json::{Value, json};
use uuid::Uuid;

use super::{
    Resource, Writes,
    changes::{self, UPDATED_SINCE},
    resource::Action,
};
use crate::{
    access::Acting,
    db::Paged,
    error::{AppError, Result},
    http::{Post, Visit},
    input::{Field, Fields, parse},
    list::VIEW,
};

pub(super) const LIMIT: Field = Field::new("limit", "Rows a page: 50, or up to 500").up_to(10);
const USUAL_LIMIT: i32 = 50;
const MOST_ROWS: i32 = 500;

async fn begin(resource: &Resource, visit: &Visit) -> Result<Acting> {
    resource.admit(&*visit.user()?)?;
    visit.begin().await
}

fn with_defaults(resource: &Resource, mut fields: Fields) -> Fields {
    let view = resource.views.first().map(|view| (VIEW.name, *view));
    for (name, value) in resource.defaults.iter().copied().chain(view) {
        if fields.get(name).is_none_or(|sent| sent.trim().is_empty()) {
            fields = fields.with(name, value);
        }
    }
    fields
}

pub async fn list(resource: &Resource, visit: Visit) -> Result<Json<Value>> {
    let mut tx = begin(resource, &visit).await?;
    let fields = with_defaults(resource, visit.query.clone());
    let limit = |typed: &str| {
        let rows = parse::number(typed).ok().filter(|rows| (1..=MOST_ROWS).contains(rows));
        rows.ok_or_else(|| format!("A page has 1 to {MOST_ROWS} rows."))
    };
    let (limit, since) = fields.read(|f| {
        (f.optional(LIMIT, limit), f.optional(UPDATED_SINCE, parse::moment(tx.user.time_zone())))
    })?;
    let mut query = (resource.query)(&mut tx, &fields).await?;
    let mut answer = json!({});
    if let Some(since) = since {
        let tracked = resource.tracked.ok_or_else(changes::untracked)?;
        query = changes::changed_since(query, tracked.0, since);
        if fields.get("after").is_none() {
            let whole = (resource.query)(&mut tx, &fields).await?;
            answer["deleted"] = json!(changes::gone_from(&mut tx, whole, tracked, since).await?);
            answer["next_updated_since"] = json!(changes::next_since(&mut tx).await?);
        }
    }
    let Paged { items, next } = query.rows(limit.unwrap_or(USUAL_LIMIT), &mut tx).await?;
    answer["items"] = items.iter().map(|row| (resource.read)(row, &tx.user)).collect::<Result<_>>()?;
    answer["next"] = next.into();
    Ok(Json(answer))
}

async fn find(resource: &Resource, visit: &Visit, id: Uuid) -> Result<Option<Value>> {
    let mut tx = begin(resource, visit).await?;
    for view in if resource.views.is_empty() { &[""] } else { resource.views } {
        let fields = with_defaults(resource, Fields::default().with(VIEW.name, view));
        let query = (resource.query)(&mut tx, &fields).await?.and_some("id = ?", Some(id));
        if let Some(row) = query.rows(1, &mut tx).await?.items.first() {
            return (resource.read)(row, &tx.user).map(Some);
        }
    }
    Ok(None)
}

pub async fn one(resource: &Resource, visit: Visit) -> Result<Json<Value>> {
    resource.admit(&*visit.user()?)?;
    find(resource, &visit, visit.id()?).await?.map(Json).ok_or(AppError::NotFound)
}

/// The write is done, so a row that can't be read back is no failure.
async fn written(resource: &Resource, visit: &Visit, id: Uuid, warnings: Vec<String>) -> Json<Value> {
    let mut row = find(resource, visit, id).await.ok().flatten().unwrap_or_else(|| json!({ "id": id }));
    if !warnings.is_empty() {
        row["warnings"] = json!(warnings);
    }
    Json(row)
}

pub async fn create(
    resource: &Resource,
    writes: Writes,
    visit: Visit,
    post: Post,
) -> Result<(StatusCode, Json<Value>)> {
    let done = (writes.create)(post.rewritten(writes.translate)).await?;
    let id =
        done.new_row().ok_or_else(|| AppError::internal("an action did not name the row that it made"))?;
    Ok((StatusCode::CREATED, written(resource, &visit, id, done.into_warnings()).await))
}

/// Without a `version`, it sends the one that it read, so that it never resends a value that is out of date.
pub async fn update(
    resource: &Resource,
    (writes, action): (Writes, Action),
    visit: Visit,
    post: Post,
) -> Result<Json<Value>> {
    let Json(saved) = one(resource, visit.clone()).await?;
    let id = visit.id()?;
    // A misspelt name would otherwise change nothing, and say nothing. A row's own members may be sent back.
    let is_known = |name: &str| {
        saved.get(name).is_some()
            || name == "warnings"
            || writes.fields.iter().any(|field| field.name == name)
    };
    if let Some((unknown, _)) = post.fields().iter().find(|(name, _)| !is_known(name)) {
        return Err(AppError::invalid("", format!("There is no “{unknown}” in this {}.", resource.noun)));
    }
    let resend = |fields: Fields| {
        let mut fields = (writes.translate)(fields).with("id", id);
        for name in writes.resent.iter().map(|field| field.name).chain(["version"]) {
            match &saved[name] {
                _ if fields.get(name).is_some() => {}
                Value::Null => {}
                Value::String(text) => fields.push(name, text),
                other => fields.push(name, other),
            }
        }
        fields
    };
    let done = action(post.rewritten(resend)).await?;
    Ok(written(resource, &visit, id, done.into_warnings()).await)
}

pub async fn delete(action: Action, visit: Visit, post: Post) -> Result<StatusCode> {
    let id = visit.id().unwrap_or_default();
    action(post.rewritten(|_| Fields::default().with("id", id))).await?;
    Ok(StatusCode::NO_CONTENT)
}
