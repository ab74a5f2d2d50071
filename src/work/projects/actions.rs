use leptos::prelude::*;

use super::{
    customer,
    guard::{guard_project, has_projects},
    members::owner::give_role,
    model::{Delete, Details, Edit, TimeBudget, project_url},
    store::{self, guard_owner},
};
use crate::{
    access::Permission,
    error::AppError,
    http::{Done, FormPost, Post},
    ui::Choice,
    work::documents,
};

/// A hidden field: how many documents the confirmation said would be deleted. The project's version can't
/// show that this is out of date, since an upload does not change it.
pub(super) const DOCUMENTS_NAMED: &str = "_documents";

#[server(endpoint = "projects/create", protocol = FormPost, input_derive = ())]
pub async fn create_project(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::ProjectsCreate)?;
    let mut tx = form.begin().await?;
    let owner = store::owners(None).resolve(&mut tx, &form, None).await?;
    let picked = customer::resolve(&mut tx, &form, None).await?;
    let (details, budget, owner, chosen) = form.read(|f| {
        (
            Details::read(f),
            TimeBudget::default().read(f),
            owner.optional(f),
            picked.and_then(|picked| picked.optional(f)),
        )
    })?;
    let customer = customer::guard(&mut tx, chosen, None).await?;
    let owner = owner.unwrap_or(tx.user.id());
    let checked_owner = guard_owner(&mut tx, None, owner).await?;
    let id = store::create(&mut tx, &details, budget, checked_owner, customer).await?;
    give_role(&mut tx, &form, id, owner).await?;
    let doubts = form.ask_about(store::doubt_about_owner(&mut tx, id, owner).await?)?;
    tx.commit().await?;
    Ok(Done::at(project_url(id)).saying("Project created. You are its admin.").warnings(doubts))
}

#[server(endpoint = "projects/update", protocol = FormPost, input_derive = ())]
pub async fn update_project(post: Post) -> Result<Done, AppError> {
    let form = post.require(has_projects)?;
    let mut tx = form.begin().await?;
    let project = guard_project::<Edit>(&mut tx, form.id("id")?).await?;
    form.check_version(project.version)?;
    let picked = customer::resolve(&mut tx, &form, Some(&project)).await?;
    let saved = project.customer_id;
    let (details, budget, chosen) = form.read(|f| {
        (Details::read(f), project.budget.read(f), picked.map_or(saved, |picked| picked.optional(f)))
    })?;
    let customer = customer::guard(&mut tx, chosen, saved).await?;
    store::update(&mut tx, &project, &details, budget, customer).await?;
    tx.commit().await?;
    Ok(Done::at(project_url(project.id)).saying("Project saved."))
}

#[server(endpoint = "projects/hand_over", protocol = FormPost, input_derive = ())]
pub async fn hand_over_project(post: Post) -> Result<Done, AppError> {
    let form = post.require(has_projects)?;
    let mut tx = form.begin().await?;
    let project = guard_project::<Edit>(&mut tx, form.id("id")?).await?;
    form.check_version(project.version)?;
    let current = Choice::new(project.owner_id, &project.owner);
    let owner = store::owners(Some(project.id)).resolve(&mut tx, &form, Some(current)).await?;
    let owner = form.read(|f| owner.required(f))?;
    if owner == project.owner_id {
        return Err(AppError::invalid(
            "owner_id",
            format!("{} owns it already. Choose someone else.", project.owner),
        ));
    }
    let checked_owner = guard_owner(&mut tx, Some(&project), owner).await?;
    give_role(&mut tx, &form, project.id, owner).await?;
    let doubts = form.ask_about(store::doubt_about_owner(&mut tx, project.id, owner).await?)?;
    store::hand_over(&mut tx, &project, checked_owner).await?;
    tx.commit().await?;
    Ok(Done::at(project_url(project.id)).saying("Project handed over.").warnings(doubts))
}

#[server(endpoint = "projects/archive", protocol = FormPost, input_derive = ())]
pub async fn archive_project(post: Post) -> Result<Done, AppError> {
    Ok(set_archived(post, true).await?.saying("Project archived."))
}

#[server(endpoint = "projects/restore", protocol = FormPost, input_derive = ())]
pub async fn restore_project(post: Post) -> Result<Done, AppError> {
    Ok(set_archived(post, false).await?.saying("Project restored."))
}

async fn set_archived(post: Post, is_archived: bool) -> Result<Done, AppError> {
    let form = post.require(has_projects)?;
    let mut tx = form.begin().await?;
    let project = guard_project::<Edit>(&mut tx, form.id("id")?).await?;
    store::set_archived(&mut tx, &project, is_archived).await?;
    tx.commit().await?;
    Ok(Done::at(project_url(project.id)))
}

#[server(endpoint = "projects/delete", protocol = FormPost, input_derive = ())]
pub async fn delete_project(post: Post) -> Result<Done, AppError> {
    let form = post.require(has_projects)?;
    let mut tx = form.begin().await?;
    let project = guard_project::<Delete>(&mut tx, form.id("id")?).await?;
    form.check_version(project.version)?;
    if store::has_frozen_hours(&mut tx, &project).await? {
        return Err(AppError::forbidden(
            "Some of its hours are billed or in a locked month. Archive it instead.",
        ));
    }
    let documents = documents::count(&mut tx, &project).await?;
    if form.get(DOCUMENTS_NAMED).is_some_and(|named| named != documents.to_string()) {
        return Err(AppError::conflict(
            "Its documents changed while you had it open, so nothing was deleted. Check what would go now.",
        ));
    }
    store::delete(&mut tx, &project).await?;
    let next = super::guard::list_or_dashboard(&mut tx).await?;
    tx.commit().await?;
    Ok(Done::at(next).saying("Project deleted."))
}
