//! An upload is guarded twice: before its file is taken in, if its row is named by then, and again after,
//! since a role may have ended meanwhile.

use leptos::prelude::*;

use super::{
    model::{Add, FILE, MAX_MEGABYTES, Manage, NAME, document_url, list_url},
    store::{self, guard_document},
};
use crate::{
    error::AppError,
    files,
    http::{Done, FormPost, Post, Submitted, Upload},
    input::parse,
    work::projects::guard::{guard_project, has_projects},
};

#[server(endpoint = "documents/upload", protocol = FormPost, input_derive = ())]
pub async fn upload_document(post: Post) -> Result<Done, AppError> {
    let mut form = post.require(has_projects)?;
    if let Ok(id) = form.id("project_id") {
        guard_project::<Add>(&mut form.begin().await?, id).await?;
    }
    let upload = receive(&mut form).await?;
    let _turn = files::turn().await?;
    let mut tx = form.begin().await?;
    let project = guard_project::<Add>(&mut tx, form.id("project_id")?).await?;
    let id = store::create(&mut tx, &project, &upload).await?;
    tx.commit().await?;
    Ok(Done::at(document_url(id)).saying("Document uploaded."))
}

#[server(endpoint = "documents/add_version", protocol = FormPost, input_derive = ())]
pub async fn add_document_version(post: Post) -> Result<Done, AppError> {
    let mut form = post.require(has_projects)?;
    if let Ok(id) = form.id("id") {
        guard_document::<Manage>(&mut form.begin().await?, id).await?;
    }
    let upload = receive(&mut form).await?;
    let _turn = files::turn().await?;
    let mut tx = form.begin().await?;
    let filed = guard_document::<Manage>(&mut tx, form.id("id")?).await?;
    let number = store::add_version(&mut tx, &filed, &upload).await?;
    tx.commit().await?;
    Ok(Done::at(document_url(filed.document.id)).saying(format!("Version {number} uploaded.")))
}

async fn receive(form: &mut Submitted) -> Result<Upload, AppError> {
    let upload = form.receive_file(FILE, u64::from(MAX_MEGABYTES) << 20).await?;
    if upload.file.metadata()?.len() == 0 {
        return Err(AppError::invalid(FILE.name, "This file is empty."));
    }
    Ok(upload)
}

#[server(endpoint = "documents/rename", protocol = FormPost, input_derive = ())]
pub async fn rename_document(post: Post) -> Result<Done, AppError> {
    let form = post.require(has_projects)?;
    let mut tx = form.begin().await?;
    let filed = guard_document::<Manage>(&mut tx, form.id("id")?).await?;
    form.check_version(filed.document.version)?;
    let name = form.read(|f| f.required(NAME, parse::line))?;
    store::rename(&mut tx, &filed, &name).await?;
    tx.commit().await?;
    Ok(Done::at(document_url(filed.document.id)).saying("Document renamed."))
}

#[server(endpoint = "documents/delete", protocol = FormPost, input_derive = ())]
pub async fn delete_document(post: Post) -> Result<Done, AppError> {
    let form = post.require(has_projects)?;
    let mut tx = form.begin().await?;
    let filed = guard_document::<Manage>(&mut tx, form.id("id")?).await?;
    form.check_version(filed.document.version)?;
    store::delete(&mut tx, &filed).await?;
    tx.commit().await?;
    Ok(Done::at(list_url(filed.project.id)).saying("Document deleted."))
}
