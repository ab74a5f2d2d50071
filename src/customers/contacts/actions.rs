use leptos::prelude::*;

use super::{
    model::Details,
    store::{self, guard_contact},
};
use crate::{
    access::Permission,
    customers::{
        guard::{CUSTOMER, customer_url},
        model::Manage,
        store::guard_customer,
    },
    error::AppError,
    http::{Done, FormPost, Post},
};

#[server(endpoint = "customer_contacts/create", protocol = FormPost, input_derive = ())]
pub async fn add_contact(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::CustomersManage)?;
    let mut tx = form.begin().await?;
    let customer = guard_customer::<Manage>(&mut tx, form.id(CUSTOMER.name)?).await?;
    store::add(&mut tx, &customer, &form.read(Details::read)?).await?;
    tx.commit().await?;
    Ok(Done::at(customer_url(customer.id)).saying("Contact added."))
}

#[server(endpoint = "customer_contacts/update", protocol = FormPost, input_derive = ())]
pub async fn update_contact(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::CustomersManage)?;
    let mut tx = form.begin().await?;
    let contact = guard_contact(&mut tx, form.id("id")?).await?;
    form.check_version(contact.version)?;
    let details = form.read(|f| contact.details.clone().edited(f))?;
    store::update(&mut tx, &contact, &details).await?;
    tx.commit().await?;
    Ok(Done::at(customer_url(contact.customer_id)).saying("Contact saved."))
}

#[server(endpoint = "customer_contacts/delete", protocol = FormPost, input_derive = ())]
pub async fn remove_contact(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::CustomersManage)?;
    let mut tx = form.begin().await?;
    let contact = guard_contact(&mut tx, form.id("id")?).await?;
    form.check_version(contact.version)?;
    store::delete(&mut tx, &contact).await?;
    tx.commit().await?;
    Ok(Done::at(customer_url(contact.customer_id)).saying("Contact removed."))
}
