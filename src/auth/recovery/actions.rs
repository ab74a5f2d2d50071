use leptos::prelude::*;

use super::store::{self, guard_account, guard_link};
use crate::{
    access::Permission,
    auth::{
        model::{EMAIL, NEW_PASSWORD, read_new_password},
        password,
        sessions::{self, Entrance},
    },
    error::AppError,
    http::{Done, FormPost, Post},
    input::parse,
    mail::{Purpose, ShownLinks},
};

pub(super) const NO_MAIL: &str =
    "Vantage can't send e-mail here. Ask an administrator of your organization for a reset link.";

#[server(endpoint = "password/forgot", protocol = FormPost, input_derive = ())]
pub async fn forgot_password(post: Post) -> Result<Done, AppError> {
    let form = post.unguarded()?;
    if !form.visit.site.settings.mail.is_on() {
        return Err(AppError::conflict(NO_MAIL));
    }
    let email = form.read(|f| f.required(EMAIL, parse::email))?;
    store::request_link(&form.visit, &email).await?;
    Ok(Done::at("/sign-in")
        .saying("If that address has an account, a reset link is on its way. It works for one hour."))
}

#[server(endpoint = "password/reset", protocol = FormPost, input_derive = ())]
pub async fn reset_password(post: Post) -> Result<Done, AppError> {
    let form = post.unguarded()?;
    let token = form.get("token").unwrap_or_default();
    guard_link(&form.visit, token).await?.ok_or(AppError::NotFound)?;
    let typed = form.read(|f| read_new_password(f, NEW_PASSWORD))?;
    let hash = password::hash_new(&form.visit.site.settings, NEW_PASSWORD, &typed).await?;
    let person = store::set_password(form.visit.db(), token, &hash).await?;
    let next = sessions::start_or_ask(&form.visit, person, Entrance::default(), "/").await?;
    Ok(Done::at(next).saying("Password set. Your other sign-ins have ended."))
}

#[server(endpoint = "password/send_link", protocol = FormPost, input_derive = ())]
pub async fn send_reset_link(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::PeopleManage)?;
    let mut tx = form.begin().await?;
    let person = guard_account(&mut tx, form.id("id")?).await?;
    tx.user.require_proof_if_asked()?;
    let site = &form.visit.site;
    let issued = store::send_link(&mut tx, &person, site.settings.mail.is_on()).await?;
    tx.commit().await?;
    let mailed = format!("A reset link is on its way to {}.", issued.email);
    Ok(ShownLinks::or_saying(mailed, Done::back_or("/settings/users"), site, Purpose::Reset, &[issued]))
}
