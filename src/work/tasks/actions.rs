use leptos::prelude::*;
use uuid::Uuid;

use super::{
    model::{ASSIGNEE, Assign, BODY, Delete, Details, Edit, PROJECT, STATUS, Status, task_url},
    store::{self, guard_assignee, guard_details, guard_task},
};
use crate::{
    access::{Acting, Permission, openers},
    error::AppError,
    http::{Done, FormPost, Post, Submitted},
    input::{Options, parse},
    ui::Choice,
    work::projects::guard::open_projects,
};

#[server(endpoint = "tasks/create", protocol = FormPost, input_derive = ())]
pub async fn create_task(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::TasksCreate)?;
    let mut tx = form.begin().await?;
    let (id, doubt) = create(&mut tx, &form).await?;
    let doubts = form.ask_about(doubt)?;
    tx.commit().await?;
    Ok(Done::at(task_url(id)).saying("Task created.").warnings(doubts))
}

/// With no assignee, it is one's own. Beside its id comes any doubt that the assignee can open it.
pub(super) async fn create(tx: &mut Acting, form: &Submitted) -> Result<(Uuid, Option<String>), AppError> {
    let project = open_projects(PROJECT, &tx.user).resolve(tx, form, None).await?;
    let assignee = store::assignees(true).resolve(tx, form, None).await?;
    let me = tx.user.id();
    let (details, assignee) = form.read(|f| {
        (Details::read(f, project, Details::default()), f.or_saved(ASSIGNEE, me, |f, _| assignee.required(f)))
    })?;
    let checked_assignee = guard_assignee(tx, assignee, true).await?;
    let details = guard_details(tx, details, None).await?;
    Ok((store::create(tx, details, checked_assignee).await?, doubt_about(tx, assignee).await?))
}

async fn doubt_about(tx: &mut Acting, assignee: Uuid) -> Result<Option<String>, AppError> {
    openers::doubt(tx, Permission::TasksView, assignee, "this task").await
}

#[server(endpoint = "tasks/update", protocol = FormPost, input_derive = ())]
pub async fn update_task(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::TasksEdit)?;
    let mut tx = form.begin().await?;
    let task = guard_task::<Edit>(&mut tx, form.id("id")?).await?;
    form.check_version(task.version)?;
    // Refused and not ignored, or the sender would think that the task had been reassigned.
    if form.get(ASSIGNEE.name).is_some_and(|sent| sent != task.assignee_id.to_string()) {
        return Err(AppError::forbidden(
            "An edit can't change the assignee. That takes assigning the task, at /api/tasks/assign.",
        ));
    }
    let current = task.details.project_id.zip(task.project.clone()).map(|(id, name)| Choice::new(id, name));
    let project = open_projects(PROJECT, &tx.user).resolve(&mut tx, &form, current).await?;
    let details = form.read(|f| Details::read(f, project, task.details.clone()))?;
    let details = guard_details(&mut tx, details, Some(&task)).await?;
    store::update(&mut tx, &task, details).await?;
    tx.commit().await?;
    Ok(Done::at(task_url(task.id)).saying("Task saved."))
}

#[server(endpoint = "tasks/move", protocol = FormPost, input_derive = ())]
pub async fn move_task(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::TasksEdit)?;
    let mut tx = form.begin().await?;
    let task = guard_task::<Edit>(&mut tx, form.id("id")?).await?;
    form.check_version(task.version)?;
    let status = form.read(|f| f.required(STATUS, Status::parse))?;
    let details = guard_details(&mut tx, Details { status, ..task.details.clone() }, Some(&task)).await?;
    store::update(&mut tx, &task, details).await?;
    tx.commit().await?;
    Ok(Done::back_or(task_url(task.id)).focusing(task.id).saying(format!("Moved to {}.", status.label())))
}

#[server(endpoint = "tasks/assign", protocol = FormPost, input_derive = ())]
pub async fn assign_task(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::TasksAssign)?;
    let mut tx = form.begin().await?;
    let task = guard_task::<Assign>(&mut tx, form.id("id")?).await?;
    form.check_version(task.version)?;
    let current = Choice::new(task.assignee_id, &task.assignee);
    let assignee = store::assignees(false).resolve(&mut tx, &form, Some(current)).await?;
    let assignee = form.read(|f| assignee.required(f))?;
    let mut doubts = Vec::new();
    if assignee != task.assignee_id {
        let checked_assignee = guard_assignee(&mut tx, assignee, false).await?;
        doubts = form.ask_about(doubt_about(&mut tx, assignee).await?)?;
        store::assign(&mut tx, &task, checked_assignee).await?;
    }
    tx.commit().await?;
    Ok(Done::at(task_url(task.id)).saying("Task assigned.").warnings(doubts))
}

#[server(endpoint = "tasks/delete", protocol = FormPost, input_derive = ())]
pub async fn delete_task(post: Post) -> Result<Done, AppError> {
    set_deleted(post, true).await?;
    Ok(Done::at("/tasks").saying("Task deleted. You can restore it from “Deleted”."))
}

#[server(endpoint = "tasks/restore", protocol = FormPost, input_derive = ())]
pub async fn restore_task(post: Post) -> Result<Done, AppError> {
    Ok(Done::at(task_url(set_deleted(post, false).await?)).saying("Task restored."))
}

async fn set_deleted(post: Post, is_deleted: bool) -> Result<Uuid, AppError> {
    let form = post.require(Permission::TasksDelete)?;
    let mut tx = form.begin().await?;
    let task = guard_task::<Delete>(&mut tx, form.id("id")?).await?;
    form.check_version(task.version)?;
    store::set_deleted(&mut tx, &task, is_deleted).await?;
    tx.commit().await?;
    Ok(task.id)
}

#[server(endpoint = "tasks/comment", protocol = FormPost, input_derive = ())]
pub async fn comment_on_task(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::TasksEdit)?;
    let mut tx = form.begin().await?;
    let task = guard_task::<Edit>(&mut tx, form.id("id")?).await?;
    store::add_comment(&mut tx, &task, &form.read(|f| f.required(BODY, parse::text))?).await?;
    tx.commit().await?;
    Ok(Done::at(task_url(task.id)).saying("Comment added."))
}
