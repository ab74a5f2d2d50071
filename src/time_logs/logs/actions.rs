use leptos::prelude::*;

use super::{
    model::{BILLABLE, DATE, DESCRIPTION, DURATION, Log, parse_duration},
    store::{self, WORK, guard_log, guard_recorder, guard_work},
};
use crate::{
    access::Permission,
    error::AppError,
    format,
    http::{Done, FormPost, Post},
    input::parse,
    time_logs::week::day_url,
    timesheets::entries::doubt_about_date,
};

#[server(endpoint = "time/log", protocol = FormPost, input_derive = ())]
pub async fn log_time(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::TimeRecord)?;
    let mut tx = form.begin().await?;
    let me = guard_recorder(&mut tx).await?;
    let picked = WORK.resolve(&mut tx, &form, None).await?;
    let (work, date, seconds, description, billable) = form.read(|f| {
        (
            picked.optional(f),
            f.required(DATE, parse::date),
            f.required(DURATION, parse_duration),
            f.optional(DESCRIPTION, parse::text),
            f.optional(BILLABLE, parse::yes_or_no),
        )
    })?;
    let work = guard_work(&mut tx, work).await?;
    let id = store::create(&mut tx, &me, work, (date, seconds), description.as_deref(), billable).await?;
    let doubts = [store::doubt_about_day(&mut tx, date).await?, doubt_about_date(date, tx.user.today())];
    let doubts = form.ask_about(doubts.into_iter().flatten())?;
    tx.commit().await?;
    Ok(Done::at(day_url(date))
        .having_made(id)
        .saying(format!("{} logged.", format::clock_duration(seconds)))
        .warnings(doubts))
}

#[server(endpoint = "time/update", protocol = FormPost, input_derive = ())]
pub async fn update_time(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::TimeRecord)?;
    let mut tx = form.begin().await?;
    let me = guard_recorder(&mut tx).await?;
    let saved = guard_log(&mut tx, &me, form.id("id")?).await?;
    form.check_version(saved.version)?;
    let picked = WORK.resolve(&mut tx, &form, saved.choice()).await?;
    let (work, changed) = form.read(|f| {
        let changed = Log {
            date: f.or_saved(DATE, saved.date, |f, field| f.required(field, parse::date)),
            seconds: f.or_saved(DURATION, saved.seconds, |f, field| f.required(field, parse_duration)),
            description: f
                .or_saved(DESCRIPTION, saved.description.clone(), |f, field| f.optional(field, parse::text)),
            billable: f.optional(BILLABLE, parse::yes_or_no).unwrap_or(saved.billable),
            ..saved.clone()
        };
        (picked.or_saved(f, saved.line.id()), changed)
    })?;
    let work = if work == saved.line.id() { None } else { Some(guard_work(&mut tx, work).await?) };
    store::update(&mut tx, &me, &saved, &changed, work).await?;
    let adds_to_day = changed.date != saved.date || changed.seconds > saved.seconds;
    let doubts =
        form.ask_about(store::doubt_about_day(&mut tx, changed.date).await?.filter(|_| adds_to_day))?;
    tx.commit().await?;
    Ok(Done::at(day_url(changed.date)).saying("Time saved.").warnings(doubts))
}

#[server(endpoint = "time/delete", protocol = FormPost, input_derive = ())]
pub async fn delete_time(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::TimeRecord)?;
    let mut tx = form.begin().await?;
    let me = guard_recorder(&mut tx).await?;
    let log = guard_log(&mut tx, &me, form.id("id")?).await?;
    form.check_version(log.version)?;
    store::delete(&mut tx, &me, &log).await?;
    tx.commit().await?;
    Ok(Done::at(day_url(log.date)).saying("Time deleted."))
}
