use leptos::prelude::*;

use super::{
    model::{ASKS, LOOK_ONLY, MINUTES, NEEDS_A_REASON, NEEDS_CONSENT, REASON, STAY, Terms},
    store,
};
use crate::{
    access::ViewPolicy,
    error::AppError,
    http::{Done, FormPost, Post, cookies::VIEW_AS, local_path},
    input::parse,
    ui::ORIGIN_PAGE,
};

#[server(endpoint = "view_as/enter", protocol = FormPost, input_derive = ())]
pub async fn enter_view_as(post: Post) -> Result<Done, AppError> {
    let form = post.require(store::guard_view_as)?;
    let (user, target) = (form.user()?, form.id("user_id")?);
    let origin = form.get(ORIGIN_PAGE).and_then(local_path).filter(|page| page.len() <= 2000);
    let terms = form.read(|f| Terms {
        reason: f.optional(REASON, parse::text),
        look_only: form.flag(LOOK_ONLY.name),
        minutes: f.optional(MINUTES, parse::number_within(1..=480)),
        page: origin.filter(|_| form.flag(STAY.name)).map(str::to_owned),
    })?;
    if user.view_policy() == ViewPolicy::Reason && terms.reason.is_none() {
        return Err(AppError::invalid(REASON.name, NEEDS_A_REASON));
    }
    user.require_proof()?;
    let mut tx = form.begin().await?;
    let lacks_consent = user.view_policy() == ViewPolicy::Consent
        && !store::consents(&mut tx)
            .await?
            .iter()
            .any(|consent| consent.user_id == target && consent.is_allowed);
    if lacks_consent && form.flag(ASKS) {
        store::ask_for_consent(&mut tx, target, &terms).await?;
        tx.commit().await?;
        return Ok(Done::at(super::pages::PATH)
            .saying("They have been asked. You can view as them once they allow it."));
    } else if lacks_consent {
        return Err(AppError::forbidden(NEEDS_CONSENT));
    }
    let help_page = store::enter(&mut tx, target, &terms).await?;
    tx.commit().await?;
    VIEW_AS.set(&form.visit, target);
    Ok(Done::at(terms.page.or(help_page).unwrap_or_else(|| "/".to_owned())))
}

/// Works from a stale tab and in a look-only view, so it skips the checks of a signed-in post.
#[server(endpoint = "view_as/exit", protocol = FormPost, input_derive = ())]
pub async fn exit_view_as(post: Post) -> Result<Done, AppError> {
    let visit = post.unguarded()?.visit;
    let back = match visit.user() {
        Ok(user) => store::exit(visit.db(), &user).await?,
        Err(_) => None,
    };
    VIEW_AS.clear(&visit);
    Ok(Done::at(back.unwrap_or_else(|| "/".to_owned())))
}
