use leptos::prelude::*;
use uuid::Uuid;

use super::{
    hand_over::hand_over,
    model::{
        DASHBOARD, KEEPS_THE_FLAG, LAST_DAY, PERMISSION, REASON, REPORTS_TO, SCOPE, does_nothing,
        lasts_longer, user_url,
    },
    store::{self, Changeable, guard_member},
};
use crate::{
    access::{Acting, Dashboard, Permission, Scope},
    admin::review::Review,
    auth::{
        model::{EMAIL, NAME, PASSWORD, read_new_password},
        password, pickers,
    },
    error::AppError,
    format,
    http::{Done, FormPost, Post, Submitted},
    input::{Options, parse},
};

/// How each change to one member starts: it checks the permission, the member and the form's version.
async fn begin_change(post: Post) -> Result<(Submitted, Acting, Changeable), AppError> {
    let form = post.require(Permission::PeopleManage)?;
    let mut tx = form.begin().await?;
    let id = match form.get("id").map(str::trim).filter(|typed| typed.contains('@')) {
        Some(address) => pickers::find_person(&mut tx, address).await?.ok_or(AppError::NotFound)?,
        None => form.id("id")?,
    };
    let member = guard_member(&mut tx, id).await?;
    form.check_version(member.version)?;
    Ok((form, tx, member))
}

#[server(endpoint = "users/create", protocol = FormPost, input_derive = ())]
pub async fn create_user(post: Post) -> Result<Done, AppError> {
    let id = create(&post.require(Permission::PeopleManage)?).await?;
    Ok(Done::at(user_url(id)).saying("Account created."))
}

pub(super) async fn create(form: &Submitted) -> Result<Uuid, AppError> {
    let has_password = form.get(PASSWORD.name).is_some_and(|typed| !typed.is_empty());
    let (name, email, password) = form.read(|f| {
        (
            f.required(NAME, parse::line),
            f.required(EMAIL, parse::email),
            has_password.then(|| read_new_password(f, PASSWORD)),
        )
    })?;
    let hash = match password {
        Some(password) => {
            form.user()?.require_no_token()?;
            Some(password::hash_new(&form.visit.site.settings, PASSWORD, &password).await?)
        }
        None => None,
    };
    let mut tx = form.begin().await?;
    let roles = pickers::read_roles(&mut tx, form).await?;
    let id = store::create(&mut tx, &name, &email, hash, &roles).await?;
    tx.commit().await?;
    Ok(id)
}

#[server(endpoint = "users/account", protocol = FormPost, input_derive = ())]
pub async fn update_account(post: Post) -> Result<Done, AppError> {
    let (form, mut tx, member) = begin_change(post).await?;
    if let Some(reason) = &member.account_refusal {
        return Err(AppError::forbidden(reason));
    }
    let (name, email) = form.read(|f| (f.required(NAME, parse::line), f.required(EMAIL, parse::email)))?;
    if email != member.email {
        tx.user.require_proof_if_asked()?;
    }
    store::update_account(&mut tx, &member, &name, &email, form.visit.site.settings.mail.is_on()).await?;
    tx.commit().await?;
    Ok(Done::at(user_url(member.id)).saying("Account saved."))
}

#[server(endpoint = "users/roles", protocol = FormPost, input_derive = ())]
pub async fn set_roles(post: Post) -> Result<Done, AppError> {
    let (form, mut tx, member) = begin_change(post).await?;
    let roles = pickers::read_roles(&mut tx, &form).await?;
    let review = Review::start(&form, &mut tx, Some(member.id)).await?;
    let effects = store::set_roles(&mut tx, &member, &roles).await?;
    review.finish(tx, effects).await?;
    Ok(Done::at(user_url(member.id)).saying("Roles saved."))
}

#[server(endpoint = "users/reports_to", protocol = FormPost, input_derive = ())]
pub async fn set_reports_to(post: Post) -> Result<Done, AppError> {
    let (form, mut tx, member) = begin_change(post).await?;
    let manager = pickers::read_person(&mut tx, &form, REPORTS_TO).await?;
    store::set_reports_to(&mut tx, &member, manager).await?;
    tx.commit().await?;
    Ok(Done::at(user_url(member.id)).saying("Reporting line saved."))
}

#[server(endpoint = "users/dashboard", protocol = FormPost, input_derive = ())]
pub async fn set_dashboard(post: Post) -> Result<Done, AppError> {
    let (form, mut tx, member) = begin_change(post).await?;
    let layout = form.read(|f| f.required(DASHBOARD, Dashboard::parse))?;
    store::set_dashboard(&mut tx, &member, layout).await?;
    tx.commit().await?;
    Ok(Done::at(user_url(member.id)).saying("Dashboard saved."))
}

#[server(endpoint = "users/override", protocol = FormPost, input_derive = ())]
pub async fn set_override(post: Post) -> Result<Done, AppError> {
    let (form, mut tx, member) = begin_change(post).await?;
    let scopes =
        [("none", None), ("own", Some(Scope::Own)), ("team", Some(Scope::Team)), ("all", Some(Scope::All))];
    let (permission, scope, last_day, reason) = form.read(|f| {
        (
            f.required(PERMISSION, Permission::parse),
            f.required(SCOPE, parse::one_of(&scopes)),
            f.optional(LAST_DAY, parse::date),
            f.optional(REASON, parse::text),
        )
    })?;
    let review = Review::start(&form, &mut tx, Some(member.id)).await?;
    let effects = store::set_override(&mut tx, &member, permission, scope, last_day, reason).await?;
    let missing = store::missing_need(&mut tx, &member, permission).await?;
    let mut stack = store::overrides(&mut tx, &member).await?;
    stack.retain(|set| set.permission == permission.key());
    let idle = missing.filter(|_| scope.is_some()).map(does_nothing);
    let note = idle.or_else(|| lasts_longer(&stack, tx.user.time_zone()));
    review.noting(note.clone()).finish(tx, effects).await?;
    Ok(Done::at(user_url(member.id)).saying("Override saved.").warnings(note))
}

#[server(endpoint = "users/remove_override", protocol = FormPost, input_derive = ())]
pub async fn remove_override(post: Post) -> Result<Done, AppError> {
    let (form, mut tx, member) = begin_change(post).await?;
    let permission = form.read(|f| f.required(PERMISSION, Permission::parse))?;
    let review = Review::start(&form, &mut tx, Some(member.id)).await?;
    let effects = store::remove_override(&mut tx, &member, permission).await?;
    review.finish(tx, effects).await?;
    Ok(Done::at(user_url(member.id)).saying("Override removed."))
}

#[server(endpoint = "users/deactivate", protocol = FormPost, input_derive = ())]
pub async fn deactivate_user(post: Post) -> Result<Done, AppError> {
    let (form, mut tx, member) = begin_change(post).await?;
    let handed = hand_over(&mut tx, &form, &member).await?;
    store::set_active(&mut tx, &member, false).await?;
    let what = handed.in_words().unwrap_or_default();
    let message = format!("Deactivated. What they did keeps their name. {what}");
    let doubts = form.ask_about(handed.doubts)?;
    tx.commit().await?;
    let flag = member.is_super_admin.then(|| KEEPS_THE_FLAG.to_owned());
    Ok(Done::at(user_url(member.id)).saying(message.trim_end()).warnings(flag).warnings(doubts))
}

/// Without `last_day`, it takes the last day away.
#[server(endpoint = "users/last_day", protocol = FormPost, input_derive = ())]
pub async fn set_last_day(post: Post) -> Result<Done, AppError> {
    let (form, mut tx, member) = begin_change(post).await?;
    let last_day = form.read(|f| f.optional(LAST_DAY, parse::date))?;
    store::set_last_day(&mut tx, &member, last_day).await?;
    tx.commit().await?;
    let message = match last_day {
        Some(day) => format!("They will be deactivated at the end of {}.", format::date(day)),
        None => "They have no last day.".to_owned(),
    };
    let flag = (member.is_super_admin && last_day.is_some()).then(|| KEEPS_THE_FLAG.to_owned());
    Ok(Done::at(user_url(member.id)).saying(message).warnings(flag))
}

#[server(endpoint = "users/hand_over", protocol = FormPost, input_derive = ())]
pub async fn hand_over_work(post: Post) -> Result<Done, AppError> {
    let (form, mut tx, member) = begin_change(post).await?;
    let handed = hand_over(&mut tx, &form, &member).await?;
    let message = handed.in_words().unwrap_or_else(|| "Nothing was handed over.".to_owned());
    let doubts = form.ask_about(handed.doubts)?;
    tx.commit().await?;
    Ok(Done::at(user_url(member.id)).saying(message).warnings(doubts))
}

#[server(endpoint = "users/reactivate", protocol = FormPost, input_derive = ())]
pub async fn reactivate_user(post: Post) -> Result<Done, AppError> {
    let (_, mut tx, member) = begin_change(post).await?;
    store::set_active(&mut tx, &member, true).await?;
    tx.commit().await?;
    Ok(Done::at(user_url(member.id)).saying(
        "Reactivated, with the roles and overrides that they had. Any roster lines of theirs stay archived \
         until you restore them.",
    ))
}
