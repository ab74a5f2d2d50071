use axum::{Json, http::StatusCode};
use leptos::prelude::*;
use serde_json::{Value, json};

use super::{
    list,
    model::{Invitee, LIST_PATH, NO_ADDRESSES, PEOPLE, Step},
    store::{self, guard_invitation, guard_roles},
};
use crate::{
    access::Permission,
    api::Operation,
    auth::{
        model::{EMAIL, NAME, PASSWORD, read_new_password},
        password,
        pickers::{ROLES, guard_newcomers, read_roles},
        sessions,
    },
    error::{AppError, Result},
    format,
    http::{Done, FormPost, Post, Site},
    input::parse,
    mail::{IssuedLink, Purpose, ShownLinks},
};

#[server(endpoint = "invitations/create", protocol = FormPost, input_derive = ())]
pub async fn invite_people(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::PeopleManage)?;
    let mut tx = form.begin().await?;
    let roles = read_roles(&mut tx, &form).await?;
    guard_roles(&mut tx, &roles).await?;
    let people = form.read(|f| {
        f.optional(PEOPLE, list::people).unwrap_or_else(|| {
            f.reject(PEOPLE, NO_ADDRESSES);
            Vec::new()
        })
    })?;
    let members = store::members_among(&mut tx, &people).await?;
    if !members.is_empty() {
        let message =
            format!("Already a member here, active or not: {}. Nobody was invited.", list::quoted(&members));
        return Err(AppError::invalid(PEOPLE.name, message));
    }
    let site = &form.visit.site;
    let mut issued = Vec::new();
    for person in &people {
        issued.push(store::invite(&mut tx, person, &roles, site.settings.mail.is_on()).await?);
    }
    tx.commit().await?;
    Ok(report_links(site, Done::at(LIST_PATH), &issued))
}

pub fn describe_invite() -> Operation {
    let link = json!({ "type": ["string", "null"], "description": "Null where it has been sent by mail." });
    let properties =
        json!({ "id": { "type": "string", "format": "uuid" }, "email": { "type": "string" }, "link": link });
    Operation::new("invite", "Users", "Invite someone")
        .taking(&[EMAIL, NAME, ROLES], r#"{"email": "ben@example.com", "roles": ["member"]}"#)
        .answering_with(
            201,
            json!({ "type": "object", "required": ["id", "email", "link"], "properties": properties }),
        )
}

/// `POST /api/v1/invites`
pub async fn invite_one(post: Post) -> Result<(StatusCode, Json<Value>)> {
    let form = post.require(guard_newcomers)?;
    let mut tx = form.begin().await?;
    let roles = read_roles(&mut tx, &form).await?;
    guard_roles(&mut tx, &roles).await?;
    let person = form
        .read(|f| Invitee { email: f.required(EMAIL, list::address), name: f.optional(NAME, parse::line) })?;
    let site = &form.visit.site;
    let issued = store::invite(&mut tx, &person, &roles, site.settings.mail.is_on()).await?;
    tx.commit().await?;
    let link = issued.url(site, Purpose::Invitation);
    Ok((StatusCode::CREATED, Json(json!({ "id": issued.id, "email": issued.email, "link": link }))))
}

#[server(endpoint = "invitations/resend", protocol = FormPost, input_derive = ())]
pub async fn resend_invitation(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::PeopleManage)?;
    let mut tx = form.begin().await?;
    let invitation = guard_invitation(&mut tx, form.id("id")?).await?;
    guard_roles(&mut tx, &invitation.role_ids).await?;
    let issued = store::resend(&mut tx, &invitation, form.visit.site.settings.mail.is_on()).await?;
    tx.commit().await?;
    Ok(report_links(&form.visit.site, Done::back_or(LIST_PATH), &[issued]))
}

#[server(endpoint = "invitations/withdraw", protocol = FormPost, input_derive = ())]
pub async fn withdraw_invitation(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::PeopleManage)?;
    let mut tx = form.begin().await?;
    let invitation = guard_invitation(&mut tx, form.id("id")?).await?;
    store::withdraw(&mut tx, &invitation).await?;
    tx.commit().await?;
    Ok(Done::back_or(LIST_PATH).saying("Invitation withdrawn. Its link no longer works."))
}

/// It needs no sign-in: holding the link's token is what authorizes it.
#[server(endpoint = "invitations/accept", protocol = FormPost, input_derive = ())]
pub async fn accept_invitation(post: Post) -> Result<Done, AppError> {
    let form = post.unguarded()?;
    let token = form.get("token").unwrap_or_default();
    let invitation = store::open_invitation(form.visit.db(), token).await?.ok_or(AppError::NotFound)?;
    match invitation.step_for(form.user().ok().as_deref()) {
        Step::CreateAccount => {
            let (name, typed) =
                form.read(|f| (f.required(NAME, parse::line), read_new_password(f, PASSWORD)))?;
            let hash = password::hash_new(&form.visit.site.settings, PASSWORD, &typed).await?;
            let person = store::accept_as_newcomer(form.visit.db(), token, &name, &hash).await?;
            sessions::start(&form.visit, person).await?;
        }
        Step::Join => {
            form.user()?.require_no_token()?;
            let mut tx = form.begin().await?;
            store::accept_as_myself(&mut tx, token).await?;
            tx.commit().await?;
        }
        Step::SignIn => return Err(AppError::SignedOut),
        Step::SignOut(reason) => return Err(AppError::forbidden(reason)),
        Step::Refused(reason) => return Err(AppError::forbidden(reason)),
    }
    Ok(Done::at("/").saying(format!("Welcome to {}.", invitation.organization)))
}

/// Says that the invitations are on their way or, where there is no mail server, shows their links.
pub(super) fn report_links(site: &Site, done: Done, issued: &[IssuedLink]) -> Done {
    let mailed = match issued {
        [one] => format!("An invitation is on its way to {}.", one.email),
        _ => format!("{} are on their way.", format::count(issued.len(), "invitation", "invitations")),
    };
    ShownLinks::or_saying(mailed, done, site, Purpose::Invitation, issued)
}
