use axum::{Json, http::StatusCode};
use serde_json::{Value, json};

use super::{
    actions,
    model::Task,
    store::{Filter, guard_task},
};
use crate::{
    access::{Permission, See},
    db::Paged,
    error::Result,
    http::{Post, Visit},
};

/// Unlike the page, it has done tasks too, unless a status is asked for.
pub async fn list(visit: Visit) -> Result<Json<Paged<Task>>> {
    visit.user()?.require_permission(Permission::TasksView)?;
    let mut tx = visit.begin().await?;
    let mut filter = visit.query.read(Filter::reader(&mut tx, &visit.query).await?)?;
    filter.status.get_or_insert(None);
    Ok(Json(filter.query(&tx.user).page(&mut tx).await?))
}

pub async fn create(post: Post) -> Result<(StatusCode, Json<Value>)> {
    let form = post.require(Permission::TasksCreate)?;
    let mut tx = form.begin().await?;
    let (id, doubt) = actions::create(&mut tx, &form).await?;
    let task = guard_task::<See<Task>>(&mut tx, id).await?.into_row();
    tx.commit().await?;
    let mut answer = json!(task);
    if let Some(doubt) = doubt {
        answer["warnings"] = json!([doubt]);
    }
    Ok((StatusCode::CREATED, Json(answer)))
}
