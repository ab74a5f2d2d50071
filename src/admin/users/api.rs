use axum::{Json, http::StatusCode};

use super::{
    actions,
    model::{Filter, ListedUser, ROLE, SEARCH, STATUS},
    store,
};
use crate::{
    api::{Operation, refuse_updated_since},
    auth::{
        model::{EMAIL, NAME, PASSWORD},
        pickers::{ROLES, guard_newcomers},
    },
    db::Paged,
    error::{AppError, Result},
    http::{Post, Visit},
};

pub fn describe_list() -> Operation {
    Operation::new("listUsers", "Users", "List the members")
        .filtered_by(&[SEARCH, ROLE, STATUS])
        .listing::<ListedUser>()
}

pub fn describe_one() -> Operation {
    Operation::new("getUser", "Users", "Get member").answering::<ListedUser>(200)
}

pub fn describe_create() -> Operation {
    Operation::new("createUser", "Users", "Create an account")
        .taking(
            &[NAME, EMAIL, PASSWORD, ROLES],
            r#"{"name": "Ann Lee", "email": "ann@example.com", "roles": ["member"]}"#,
        )
        .answering::<ListedUser>(201)
}

pub async fn list(visit: Visit) -> Result<Json<Paged<ListedUser>>> {
    guard_newcomers(&*visit.user()?)?;
    refuse_updated_since(&visit.query)?;
    let filter = visit.query.read(Filter::read)?;
    let after = visit.after()?;
    Ok(Json(store::page(&mut visit.begin().await?, &filter, after).await?))
}

pub async fn create(post: Post) -> Result<(StatusCode, Json<ListedUser>)> {
    let form = post.require(guard_newcomers)?;
    let id = actions::create(&form).await?;
    Ok((StatusCode::CREATED, find(&form.visit, id).await?))
}

pub async fn one(visit: Visit) -> Result<Json<ListedUser>> {
    guard_newcomers(&*visit.user()?)?;
    find(&visit, visit.id()?).await
}

async fn find(visit: &Visit, id: uuid::Uuid) -> Result<Json<ListedUser>> {
    let mut tx = visit.begin().await?;
    let filter = Filter { search: Some(store::member(&mut tx, id).await?.email), ..Filter::default() };
    let found = store::page(&mut tx, &filter, None).await?.items.into_iter().find(|person| person.id == id);
    found.map(Json).ok_or(AppError::NotFound)
}
