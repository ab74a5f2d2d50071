use std::collections::BTreeMap;

use axum::Json;
use leptos::prelude::*;

use super::{
    cells,
    model::{HOURS, NEW_LINES, cell_number, cell_text, row_number},
};
use crate::{
    access::Permission,
    error::AppError,
    format,
    http::{Done, FormPost, Post},
    input::{duration, parse},
    time_logs::{
        logs::{self, guard_recorder},
        week::{WEEK, Week},
        weeks,
    },
};

pub const TOTALS_PATH: &str = "/api/timesheets/totals";
/// What follows the saving: `copy` or `submit`. They are part of the grid's form, so nothing typed is left behind.
pub const THEN: &str = "then";

#[server(endpoint = "timesheets/save", protocol = FormPost, input_derive = ())]
pub async fn save_week(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::TimeRecord)?;
    let mut tx = form.begin().await?;
    let me = guard_recorder(&mut tx).await?;
    let week = Week::of(&tx.user, form.read(|f| f.required(WEEK, parse::date))?);
    let mut doubts = Vec::new();
    for day in cells::save(&mut tx, &me, &form, week).await? {
        doubts.extend(logs::doubt_about_day(&mut tx, day).await?);
    }
    let message = match form.get(THEN) {
        Some("copy") => match cells::copy_last_week(&mut tx, &me, week).await? {
            0 => "Last week has nothing to copy into this one's empty cells.".to_owned(),
            copied => format!("Copied {} from last week.", format::count(copied, "cell", "cells")),
        },
        Some("submit") => weeks::actions::submit(&mut tx, &me, week, &mut doubts).await?.1,
        _ => "Week saved.".to_owned(),
    };
    let doubts = form.ask_about(doubts)?;
    tx.commit().await?;
    Ok(Done::at(week.url()).saying(message).warnings(doubts))
}

/// Adds up what is typed, by row, by day and in all. What can't be read yet counts as nothing.
pub async fn totals(post: Post) -> Result<Json<BTreeMap<String, String>>, AppError> {
    let form = post.require(Permission::TimeRecord)?;
    let mut sums: BTreeMap<String, i64> = BTreeMap::new();
    for row in cells::saved_lines(&form).map(row_number).chain(1..=NEW_LINES.len()) {
        for day in 0..7 {
            let (seconds, _) =
                form.read_partly(|f| f.in_row(cell_number(row, day), |f| f.optional(HOURS, duration::parse)));
            for key in [format!("row-{row}"), format!("day-{day}"), "week".to_owned()] {
                *sums.entry(key).or_default() += i64::from(seconds.unwrap_or(0));
            }
        }
    }
    let text = |key: &str, seconds: i64| {
        if key.starts_with("row") { cell_text(seconds) } else { format::clock_duration(seconds) }
    };
    Ok(Json(sums.iter().map(|(key, seconds)| (key.clone(), text(key, *seconds))).collect()))
}
