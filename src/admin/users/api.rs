use axum::{Json, http::StatusCode};

use super::{
    actions,
    model::{Filter, ListedUser},
    store,
};
use crate::{
    auth::pickers::guard_newcomers,
    db::Paged,
    error::{AppError, Result},
    http::{Post, Visit},
};

pub async fn list(visit: Visit) -> Result<Json<Paged<ListedUser>>> {
    guard_newcomers(&*visit.user()?)?;
    let filter = visit.query.read(Filter::read)?;
    let after = visit.after()?;
    Ok(Json(store::page(&mut visit.begin().await?, &filter, after).await?))
}

pub async fn create(post: Post) -> Result<(StatusCode, Json<ListedUser>)> {
    let form = post.require(guard_newcomers)?;
    let id = actions::create(&form).await?;
    let mut tx = form.visit.begin().await?;
    let filter = Filter { search: Some(store::member(&mut tx, id).await?.email), ..Filter::default() };
    let created = store::page(&mut tx, &filter, None).await?.items.into_iter().find(|person| person.id == id);
    Ok((StatusCode::CREATED, Json(created.ok_or(AppError::NotFound)?)))
}
