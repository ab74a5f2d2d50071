use std::io::Read;

use chrono::Datelike;
use leptos::prelude::*;

use super::{
    ics,
    model::{
        ARCHIVED, DATE, DAYS, FILE, HOLIDAY_NAME, Holiday, Kind, START, parse_days, parse_year, read_weekdays,
    },
    store::{self, PEOPLE, guard_member},
};
use crate::{
    access::Permission,
    error::AppError,
    format,
    http::{Done, FormPost, Post},
    input::parse,
    leave::requests::model::{KIND, YEAR},
    limits::spawn_blocking,
};

const PAGE: &str = "/leave/settings";
const MAX_KINDS: usize = 30;
const MOST_NAMED: usize = 3;

#[server(endpoint = "leave_kinds/create", protocol = FormPost, input_derive = ())]
pub async fn create_leave_kind(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::LeaveManage)?;
    let mut tx = form.begin().await?;
    let kind = form.read(|f| Kind::default().read(f))?;
    if store::kinds(&mut tx).await?.len() >= MAX_KINDS {
        return Err(AppError::invalid("", format!("There can be up to {MAX_KINDS} kinds of leave.")));
    }
    store::create_kind(&mut tx, &kind).await?;
    tx.commit().await?;
    Ok(Done::back_or(PAGE).saying("Kind of leave added."))
}

#[server(endpoint = "leave_kinds/update", protocol = FormPost, input_derive = ())]
pub async fn update_leave_kind(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::LeaveManage)?;
    let mut tx = form.begin().await?;
    let saved = store::kind(&mut tx, form.id("id")?).await?;
    form.check_version(saved.version)?;
    let kind = Kind { is_archived: form.flag(ARCHIVED.name), ..form.read(|f| saved.read(f))? };
    store::update_kind(&mut tx, &kind).await?;
    tx.commit().await?;
    Ok(Done::back_or(PAGE).saying("Kind of leave saved."))
}

#[server(endpoint = "leave_allowances/set", protocol = FormPost, input_derive = ())]
pub async fn set_allowance(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::LeaveManage)?;
    let mut tx = form.begin().await?;
    let person = PEOPLE.resolve(&mut tx, &form, None).await?;
    let (person, kind, year, days) = form.read(|f| {
        (
            person.required(f),
            f.required(KIND, parse::id),
            f.required(YEAR, parse_year),
            f.required(DAYS, parse_days),
        )
    })?;
    let (person, kind) = (guard_member(&mut tx, person).await?, store::kind(&mut tx, kind).await?);
    store::set_allowance(&mut tx, person, &kind, year, days).await?;
    tx.commit().await?;
    Ok(Done::at(format!("{PAGE}?year={year}")).saying("Allowance saved."))
}

#[server(endpoint = "leave_allowances/delete", protocol = FormPost, input_derive = ())]
pub async fn delete_allowance(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::LeaveManage)?;
    let mut tx = form.begin().await?;
    store::delete_allowance(&mut tx, form.id("id")?).await?;
    tx.commit().await?;
    Ok(Done::back_or(PAGE).saying("Allowance removed."))
}

#[server(endpoint = "working_hours/set", protocol = FormPost, input_derive = ())]
pub async fn set_working_hours(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::LeaveManage)?;
    let mut tx = form.begin().await?;
    let person = PEOPLE.resolve(&mut tx, &form, None).await?;
    let (person, start, seconds) =
        form.read(|f| (person.required(f), f.required(START, parse::date), read_weekdays(f)))?;
    let person = guard_member(&mut tx, person).await?;
    store::set_working_hours(&mut tx, person, start, seconds).await?;
    tx.commit().await?;
    let week = format::clock_duration(seconds.iter().sum::<i32>());
    Ok(Done::back_or(PAGE)
        .saying(format!("Working hours saved: {week} a week from {}.", format::date(start))))
}

#[server(endpoint = "working_hours/delete", protocol = FormPost, input_derive = ())]
pub async fn delete_working_hours(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::LeaveManage)?;
    let mut tx = form.begin().await?;
    store::delete_working_hours(&mut tx, form.id("id")?).await?;
    tx.commit().await?;
    Ok(Done::back_or(PAGE).saying("Working hours removed."))
}

#[server(endpoint = "holidays/create", protocol = FormPost, input_derive = ())]
pub async fn create_holiday(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::LeaveManage)?;
    let mut tx = form.begin().await?;
    let holiday = form.read(|f| Holiday {
        date: f.required(DATE, parse::date),
        name: f.required(HOLIDAY_NAME, parse::line),
    })?;
    let year = holiday.date.year();
    if store::add_holidays(&mut tx, &[holiday]).await? == 0 {
        return Err(AppError::invalid(DATE.name, "This day is a holiday already."));
    }
    tx.commit().await?;
    Ok(Done::at(format!("{PAGE}?year={year}")).saying("Holiday added."))
}

#[server(endpoint = "holidays/delete", protocol = FormPost, input_derive = ())]
pub async fn delete_holiday(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::LeaveManage)?;
    let mut tx = form.begin().await?;
    store::delete_holiday(&mut tx, form.id("id")?).await?;
    tx.commit().await?;
    Ok(Done::back_or(PAGE).saying("Holiday removed."))
}

#[server(endpoint = "holidays/import", protocol = FormPost, input_derive = ())]
pub async fn import_holidays(post: Post) -> Result<Done, AppError> {
    let mut form = post.require(Permission::LeaveManage)?;
    let mut upload = form.receive_file(FILE, ics::MAX_BYTES).await?;
    let this_year = form.user()?.today().year();
    let calendar = spawn_blocking(move || {
        let mut bytes = Vec::new();
        upload.file.read_to_end(&mut bytes)?;
        ics::read(&bytes, this_year).map_err(|message| AppError::invalid(FILE.name, message))
    });
    let ics::Calendar { holidays, left_out } = calendar.await??;
    let left_out = (!left_out.is_empty()).then(|| {
        let named: Vec<String> = left_out.iter().take(MOST_NAMED).cloned().collect();
        format!("Left out {}: {}.", format::count(left_out.len(), "event", "events"), named.join("; "))
    });
    let Some((first, last)) = holidays.first().zip(holidays.last()) else {
        let message = format!("This calendar has no whole days. {}", left_out.unwrap_or_default());
        return Err(AppError::invalid(FILE.name, message.trim_end()));
    };
    let mut tx = form.begin().await?;
    let added = store::add_holidays(&mut tx, &holidays).await?;
    tx.commit().await?;
    let message = format!(
        "The calendar has {} in {}, of which {added} were new.",
        format::count(holidays.len(), "holiday", "holidays"),
        format::date_range(first.date, last.date)
    );
    let year = this_year.clamp(first.date.year(), last.date.year());
    Ok(Done::at(format!("{PAGE}?year={year}")).saying(message).warnings(left_out))
}
