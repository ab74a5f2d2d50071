use leptos::prelude::*;

use super::{
    guard::customer_url,
    model::{Details, Manage},
    store::{self, guard_customer},
};
use crate::{
    access::Permission,
    error::AppError,
    http::{Done, FormPost, Post},
};

#[server(endpoint = "customers/create", protocol = FormPost, input_derive = ())]
pub async fn create_customer(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::CustomersManage)?;
    let details = form.read(Details::read)?;
    let mut tx = form.begin().await?;
    let id = store::create(&mut tx, &details).await?;
    tx.commit().await?;
    Ok(Done::at(customer_url(id)).saying("Customer created."))
}

#[server(endpoint = "customers/update", protocol = FormPost, input_derive = ())]
pub async fn update_customer(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::CustomersManage)?;
    let mut tx = form.begin().await?;
    let customer = guard_customer::<Manage>(&mut tx, form.id("id")?).await?;
    form.check_version(customer.version)?;
    let details = form.read(|f| customer.details.clone().edited(f))?;
    store::update(&mut tx, &customer, &details).await?;
    tx.commit().await?;
    Ok(Done::at(customer_url(customer.id)).saying("Customer saved."))
}

#[server(endpoint = "customers/archive", protocol = FormPost, input_derive = ())]
pub async fn archive_customer(post: Post) -> Result<Done, AppError> {
    Ok(set_archived(post, true).await?.saying("Customer archived."))
}

#[server(endpoint = "customers/restore", protocol = FormPost, input_derive = ())]
pub async fn restore_customer(post: Post) -> Result<Done, AppError> {
    Ok(set_archived(post, false).await?.saying("Customer restored."))
}

async fn set_archived(post: Post, is_archived: bool) -> Result<Done, AppError> {
    let form = post.require(Permission::CustomersManage)?;
    let mut tx = form.begin().await?;
    let customer = guard_customer::<Manage>(&mut tx, form.id("id")?).await?;
    form.check_version(customer.version)?;
    store::set_archived(&mut tx, &customer, is_archived).await?;
    tx.commit().await?;
    Ok(Done::at(customer_url(customer.id)))
}
