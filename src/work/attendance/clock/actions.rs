use leptos::prelude::*;

use super::store;
use crate::{
    access::Permission,
    error::AppError,
    format,
    http::{Done, FormPost, Post},
    input::{Field, parse},
    work::attendance::reach::guard_attendee,
};

/// Names a stretch still open from an earlier day, when the person says that they forgot to check out.
pub const FORGOTTEN: Field = Field::new("forgotten_id", "Forgotten stretch");

#[server(endpoint = "attendance/check_in", protocol = FormPost, input_derive = ())]
pub async fn check_in(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::AttendanceRecord)?;
    let mut tx = form.begin().await?;
    let me = guard_attendee(&mut tx).await?;
    store::check_in(&mut tx, &me, form.read(|f| f.optional(FORGOTTEN, parse::id))?).await?;
    tx.commit().await?;
    Ok(Done::back_or("/attendance").saying("You are checked in."))
}

#[server(endpoint = "attendance/check_out", protocol = FormPost, input_derive = ())]
pub async fn check_out(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::AttendanceRecord)?;
    let mut tx = form.begin().await?;
    let me = guard_attendee(&mut tx).await?;
    let seconds = store::check_out(&mut tx, &me).await?;
    tx.commit().await?;
    Ok(Done::back_or("/attendance")
        .saying(format!("You are checked out, after {}.", format::duration(seconds))))
}
