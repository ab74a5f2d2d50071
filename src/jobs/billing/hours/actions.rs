use leptos::prelude::*;
use uuid::Uuid;

use super::{
    model::{NOTE, STATE, State},
    store::{self, guard_ticked},
};
use crate::{
    access::{Acting, Permission},
    db::column,
    error::AppError,
    format,
    http::{Done, FormPost, Post},
    input::{Field, Fields, Options, parse},
    list::{list_url, selected_ids},
};

/// In the place of ticked ids: how many entries the list's own fields were shown to find.
pub const SHOWN: Field = Field::new("_shown", "The list of hours");
pub const MOST_TICKED: usize = 500;
pub const MOST_AT_ONCE: i32 = 20_000;

#[server(endpoint = "billing/mark", protocol = FormPost, input_derive = ())]
pub async fn mark_hours(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::InvoicesManage)?;
    let mut tx = form.begin().await?;
    let (state, note, shown) = form.read(|f| {
        (f.required(STATE, State::parse), f.optional(NOTE, parse::line), f.optional(SHOWN, parse::number))
    })?;
    let hours = match shown {
        Some(_) => listed(&mut tx, &form).await?,
        None => guard_ticked(&mut tx, &selected_ids(&form, "hours", MOST_TICKED)?).await?,
    };
    if shown.is_some_and(|shown| usize::try_from(shown) != Ok(hours.len())) {
        return Err(AppError::conflict(
            "These hours have changed since they were shown, so nothing was marked.",
        ));
    }
    store::set_aside(&mut tx, &column(&hours, |(id, _)| *id), state, note).await?;
    tx.commit().await?;
    let message = format!("{}: {}.", state.label(), in_words(&hours));
    Ok(Done::at(list_url(&form, "/billing/hours")).saying(message))
}

/// The id and the seconds of each hour that the list's fields find.
pub async fn listed(tx: &mut Acting, fields: &Fields) -> Result<Vec<(Uuid, i32)>, AppError> {
    #[derive(sqlx::FromRow)]
    struct Length {
        id: Uuid,
        seconds: i32,
    }
    let (filter, listing) = fields.clone().without("after").read(store::read)?;
    let found = store::list(filter, &listing)?.page_of::<Length>(MOST_AT_ONCE, tx).await?;
    if found.next.is_some() {
        let most = format::entries(MOST_AT_ONCE);
        return Err(AppError::invalid(
            "",
            format!("Up to {most} can be marked at once. Choose fewer dates."),
        ));
    }
    Ok(found.items.into_iter().map(|hour| (hour.id, hour.seconds)).collect())
}

pub fn in_words(hours: &[(Uuid, i32)]) -> String {
    let seconds: i64 = hours.iter().map(|(_, seconds)| i64::from(*seconds)).sum();
    format!("{} hours in {}", format::hours(seconds), format::entries(hours.len()))
}
