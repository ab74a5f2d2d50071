use leptos::prelude::*;

use super::{
    model::{Change, PERSON, ROLE, Remove, highest_role_for},
    store::{self, guard_member, guard_newcomer},
};
use crate::{
    error::AppError,
    http::{Done, FormPost, Post},
    input::Options,
    work::projects::{
        guard::{guard_project, has_projects, list_or_dashboard},
        model::{ManageMembers, Project, Role, can_see, project_url},
    },
};

#[server(endpoint = "project_members/add", protocol = FormPost, input_derive = ())]
pub async fn add_project_member(post: Post) -> Result<Done, AppError> {
    let form = post.require(has_projects)?;
    let mut tx = form.begin().await?;
    let project = guard_project::<ManageMembers>(&mut tx, form.id("project_id")?).await?;
    let person = store::candidates(project.id).resolve(&mut tx, &form, None).await?;
    let (person, role) =
        form.read(|f| (person.required(f), f.optional(ROLE, Role::parse).unwrap_or_default()))?;
    let newcomer = guard_newcomer(&mut tx, &project, person, role).await?;
    store::add(&mut tx, newcomer).await?;
    tx.commit().await?;
    Ok(Done::at(project_url(project.id)).saying("Member added."))
}

#[server(endpoint = "project_members/set_role", protocol = FormPost, input_derive = ())]
pub async fn set_project_role(post: Post) -> Result<Done, AppError> {
    let form = post.require(has_projects)?;
    let mut tx = form.begin().await?;
    let membership = guard_member::<Change>(&mut tx, form.id("project_id")?, form.id(PERSON.name)?).await?;
    form.check_version(membership.member.version)?;
    let role = form.read(|f| f.required(ROLE, Role::parse))?;
    if role > highest_role_for(&tx.user, &membership) {
        return Err(AppError::forbidden("You may not give that role to this person."));
    }
    store::set_role(&mut tx, &membership, role).await?;
    tx.commit().await?;
    Ok(Done::at(project_url(membership.project.id)).saying("Role changed."))
}

#[server(endpoint = "project_members/remove", protocol = FormPost, input_derive = ())]
pub async fn remove_project_member(post: Post) -> Result<Done, AppError> {
    let form = post.require(has_projects)?;
    let mut tx = form.begin().await?;
    let membership = guard_member::<Remove>(&mut tx, form.id("project_id")?, form.id(PERSON.name)?).await?;
    form.check_version(membership.member.version)?;
    store::remove(&mut tx, &membership).await?;
    let done = if membership.member.user_id != tx.user.id() {
        Done::at(project_url(membership.project.id)).saying("Member removed.")
    } else if can_see(&tx.user, &Project { my_role: None, ..membership.project.clone() }) {
        Done::at(project_url(membership.project.id)).saying("You have left the project.")
    } else {
        Done::at(list_or_dashboard(&mut tx).await?).saying("You have left the project.")
    };
    tx.commit().await?;
    Ok(done)
}
