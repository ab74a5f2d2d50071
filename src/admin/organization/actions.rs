use leptos::prelude::*;

use super::{
    model::NAME,
    store::{self, Saved},
};
use crate::{
    access::{Permission, SwitchableArea},
    error::AppError,
    http::{Done, FormPost, Post},
    input::parse,
};

#[server(endpoint = "organizations/update", protocol = FormPost, input_derive = ())]
pub async fn update_organization(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::OrganizationManage)?;
    let mut tx = form.begin().await?;
    let Saved { version, settings, .. } = store::current(&mut tx).await?;
    form.check_version(version)?;
    let settings = form.read(|f| settings.read(f))?;
    store::save(&mut tx, version, &settings).await?;
    tx.commit().await?;
    Ok(Done::at("/settings").saying("Settings saved."))
}

#[server(endpoint = "organizations/areas", protocol = FormPost, input_derive = ())]
pub async fn choose_areas(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::OrganizationManage)?;
    let mut tx = form.begin().await?;
    let Saved { version, .. } = store::current(&mut tx).await?;
    form.check_version(version)?;
    store::set_areas_off(&mut tx, version, &SwitchableArea::read_off(&form)?).await?;
    tx.commit().await?;
    Ok(Done::at("/settings").saying("Areas saved."))
}

#[server(endpoint = "organizations/switch", protocol = FormPost, input_derive = ())]
pub async fn switch_organization(post: Post) -> Result<Done, AppError> {
    let form = post.require(store::guard_switch)?;
    let user = form.user()?;
    user.require_no_token()?;
    let id = form.id("id")?;
    let chosen =
        user.organizations.iter().find(|organization| organization.id == id).ok_or(AppError::NotFound)?;
    if user.organizations.len() < 2 && !user.is_super_admin {
        return Err(AppError::conflict("This is your only organization, and you are working in it."));
    }
    let mut tx = form.begin().await?;
    store::switch(&mut tx, chosen.id).await?;
    tx.commit().await?;
    Ok(Done::at("/").saying(format!("You are now working in {}.", chosen.name)))
}

#[server(endpoint = "organizations/create", protocol = FormPost, input_derive = ())]
pub async fn create_organization(post: Post) -> Result<Done, AppError> {
    let form = post.require(store::guard_create)?;
    let name = form.read(|f| f.required(NAME, parse::line))?;
    let mut tx = form.begin().await?;
    store::create(&mut tx, &name).await?;
    tx.commit().await?;
    Ok(Done::at("/settings").saying("Organization created. You are its owner, and are working in it now."))
}

#[server(endpoint = "organizations/hide_first_steps", protocol = FormPost, input_derive = ())]
pub async fn hide_first_steps(post: Post) -> Result<Done, AppError> {
    let mut tx = post.require(Permission::OrganizationManage)?.begin().await?;
    store::hide_first_steps(&mut tx).await?;
    tx.commit().await?;
    Ok(Done::at("/").saying("The first steps are hidden."))
}
