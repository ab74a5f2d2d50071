use leptos::prelude::*;

use super::{
    model::{COPY_OF, EXAMPLE, GRANT, Grants, NAME, read_name, role_url},
    store::{self, Editable, guard_role},
};
use crate::{
    access::{Acting, Permission, Scope},
    admin::review::Review,
    auth::pickers,
    error::AppError,
    http::{Done, FormPost, Post, Submitted},
    input::parse,
};

async fn begin_change(post: Post) -> Result<(Submitted, Acting, Editable), AppError> {
    let form = post.require(Permission::AccessManage)?;
    let mut tx = form.begin().await?;
    let role = guard_role(&mut tx, form.id("id")?).await?;
    form.check_version(role.version)?;
    Ok((form, tx, role))
}

async fn save(
    form: &Submitted,
    mut tx: Acting,
    role: &Editable,
    name: &str,
    grants: &Grants,
) -> Result<Done, AppError> {
    let example = match pickers::read_person(&mut tx, form, EXAMPLE).await? {
        Some(chosen) => Some(chosen),
        None => store::any_holder(&mut tx, role).await?,
    };
    let review = Review::start(form, &mut tx, example).await?;
    let effects = store::set(&mut tx, role, name, grants).await?;
    review.finish(tx, effects).await?;
    Ok(Done::at(role_url(role.id)))
}

#[server(endpoint = "roles/create", protocol = FormPost, input_derive = ())]
pub async fn create_role(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::AccessManage)?;
    let (name, copy_of) = form.read(|f| (read_name(f), f.optional(COPY_OF, parse::id)))?;
    let mut tx = form.begin().await?;
    let original = match copy_of {
        Some(id) => Some(store::role(&mut tx, id).await?),
        None => None,
    };
    let id = store::create(&mut tx, &name, original).await?;
    tx.commit().await?;
    Ok(Done::at(role_url(id)).saying("Role created."))
}

/// A grant that is left out stays as it is, and an empty one is taken away.
#[server(endpoint = "roles/update", protocol = FormPost, input_derive = ())]
pub async fn update_role(post: Post) -> Result<Done, AppError> {
    let (form, tx, role) = begin_change(post).await?;
    let name = if form.get(NAME.name).is_some() { form.read(read_name)? } else { role.name.clone() };
    let mut grants = role.grants.0.clone();
    for (place, permission) in Permission::ALL.iter().enumerate() {
        let field = GRANT.numbered(place);
        match form.get(&field).or(form.get(permission.key())) {
            None => None,
            Some("") => grants.remove(permission.key()),
            Some(typed) => grants.insert(
                permission.key().to_owned(),
                Scope::parse(typed).map_err(|message| AppError::invalid(field, message))?,
            ),
        };
    }
    Ok(save(&form, tx, &role, &name, &grants).await?.saying("Role saved."))
}

#[server(endpoint = "roles/reset", protocol = FormPost, input_derive = ())]
pub async fn reset_role(post: Post) -> Result<Done, AppError> {
    let (form, tx, role) = begin_change(post).await?;
    let original =
        role.original.as_ref().ok_or_else(|| AppError::forbidden("Only a built-in role can be reset."))?;
    Ok(save(&form, tx, &role, &role.name, original).await?.saying("Role reset."))
}

#[server(endpoint = "roles/delete", protocol = FormPost, input_derive = ())]
pub async fn delete_role(post: Post) -> Result<Done, AppError> {
    let (_, mut tx, role) = begin_change(post).await?;
    store::delete(&mut tx, role).await?;
    tx.commit().await?;
    Ok(Done::at("/settings/access").saying("Role deleted."))
}
