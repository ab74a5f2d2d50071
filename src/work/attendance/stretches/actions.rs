use leptos::prelude::*;

use super::{
    model::{Edit, stretch_url},
    store::{self, EDITABLE_PEOPLE, guard_person, guard_stretch},
};
use crate::{
    access::Permission,
    error::AppError,
    http::{Done, FormPost, Post},
    work::attendance::times::Times,
};

#[server(endpoint = "attendance/create", protocol = FormPost, input_derive = ())]
pub async fn add_stretch(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::AttendanceEdit)?;
    let mut tx = form.begin().await?;
    let person = EDITABLE_PEOPLE.resolve(&mut tx, &form, None).await?;
    let (person, times) = form.read(|f| (person.required(f), Times::read(f, tx.user.time_zone(), None)))?;
    let person = guard_person(&mut tx, person).await?;
    let id = store::add(&mut tx, person, times).await?;
    tx.commit().await?;
    Ok(Done::at(stretch_url(id)).saying("Stretch added."))
}

#[server(endpoint = "attendance/update", protocol = FormPost, input_derive = ())]
pub async fn update_stretch(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::AttendanceEdit)?;
    let mut tx = form.begin().await?;
    let stretch = guard_stretch::<Edit>(&mut tx, form.id("id")?).await?;
    form.check_version(stretch.version)?;
    let times = form.read(|f| Times::read(f, tx.user.time_zone(), Some(stretch.times)))?;
    store::update(&mut tx, &stretch, times).await?;
    tx.commit().await?;
    Ok(Done::at(stretch_url(stretch.id)).saying("Stretch saved."))
}

#[server(endpoint = "attendance/delete", protocol = FormPost, input_derive = ())]
pub async fn delete_stretch(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::AttendanceEdit)?;
    let mut tx = form.begin().await?;
    let stretch = guard_stretch::<Edit>(&mut tx, form.id("id")?).await?;
    form.check_version(stretch.version)?;
    store::delete(&mut tx, &stretch).await?;
    tx.commit().await?;
    Ok(Done::at("/attendance/stretches").saying("Stretch deleted."))
}
