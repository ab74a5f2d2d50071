use axum::{Json, http::StatusCode};
use serde_json::{Value, json};

use super::{
    actions,
    model::{ASSIGNEE, DESCRIPTION, DUE, PRIORITY, PROJECT, STATUS, TITLE, Task},
    store::{Filter, guard_task},
};
use crate::{
    access::{Permission, See},
    api::{JsonRow, Members, Resource, Writes},
    db::Paged,
    error::Result,
    http::{Post, Visit},
    list::VIEW,
};

/// Unlike the page, it has done tasks too, unless a status is asked for.
pub const TASKS: Resource = Resource {
    filters: &[VIEW, STATUS, PRIORITY, ASSIGNEE, PROJECT],
    defaults: &[("status", "any")],
    tracked: Some(("tasks", Some(Permission::TasksView))),
    writes: Some(Writes {
        update: Some(|post| Box::pin(actions::update_task(post))),
        delete: Some(|post| Box::pin(actions::delete_task(post))),
        ..Writes::new(
            &[TITLE, DESCRIPTION, PROJECT, ASSIGNEE, PRIORITY, STATUS, DUE],
            r#"{"title": "Print the boards", "priority": "high", "due_date": "2030-01-31"}"#,
            |post| Box::pin(actions::create_task(post)),
        )
    }),
    ..Resource::of::<Task>("tasks", "task", "/tasks", |tx, fields| {
        Box::pin(async move { Ok(fields.read(Filter::reader(tx, fields).await?)?.query(&tx.user)) })
    })
};

impl JsonRow for Task {
    fn members(members: Members<'_, Self>) -> Members<'_, Self> {
        members.flatten(|row| row)
    }
}

// Handlers that an earlier release offered.

#[doc(hidden)]
pub async fn list(visit: Visit) -> Result<Json<Paged<Task>>> {
    visit.user()?.require_permission(Permission::TasksView)?;
    let mut tx = visit.begin().await?;
    let mut filter = visit.query.read(Filter::reader(&mut tx, &visit.query).await?)?;
    filter.status.get_or_insert(None);
    Ok(Json(filter.query(&tx.user).page(&mut tx).await?))
}

#[doc(hidden)]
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
