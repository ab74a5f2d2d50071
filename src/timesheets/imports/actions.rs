use leptos::prelude::*;

use super::{
    model::{DATE_ORDER, FILE},
    reader::{DateOrder, MAX_BYTES, ReadOptions},
    roster::match_people,
    scan,
    store::{self, guard_import},
};
use crate::{
    access::Permission,
    error::AppError,
    format,
    http::{Done, FormPost, Post},
    input::parse,
    timesheets::teams::{self, model::TEAM, store::guard_open_team},
};

#[server(endpoint = "imports/upload", protocol = FormPost, input_derive = ())]
pub async fn upload_import(post: Post) -> Result<Done, AppError> {
    let mut form = post.require(Permission::ImportsManage)?;
    let upload = form.receive_file(FILE, MAX_BYTES).await?;
    let orders = [("dmy", DateOrder::DayFirst), ("mdy", DateOrder::MonthFirst)];
    let options = ReadOptions { date_order: form.read(|f| f.optional(DATE_ORDER, parse::one_of(&orders)))? };
    let mut tx = form.begin().await?;
    let team = guard_open_team(&mut tx, form.id(TEAM.name)?).await?;

    let summary = scan::summarize(upload.file.try_clone()?, options.clone()).await?;
    if summary.bad_rows > 0 {
        let problems: Vec<String> = summary.problems.iter().map(ToString::to_string).collect();
        let bad_rows = format::count(summary.bad_rows, "row", "rows");
        return Err(AppError::invalid(
            FILE.name,
            format!("Nothing was imported, because {bad_rows} can't be read. {}", problems.join(" ")),
        ));
    }
    store::wait_for_turn(&mut tx).await?;
    let matching = match_people(&summary.people, &teams::store::roster(&mut tx, &team).await?);
    if let Some(person) = matching.unclear.first() {
        let message = format!(
            "Line {}: several people on the roster are called “{}”. Rename one, or add e-mail addresses.",
            person.first_line, person.name
        );
        return Err(AppError::invalid(FILE.name, message));
    }
    teams::store::add_members(&mut tx, &team, &matching.newcomers).await?;
    let batch = store::create(&mut tx, &team, &upload.name, &summary).await?;
    let (mut chunks, reading) = scan::rows(upload.file, options);
    while let Some(rows) = chunks.recv().await {
        store::add_entries(&mut tx, &batch, &matching.members, &rows).await?;
    }
    reading.await??;
    tx.commit().await?;
    Ok(Done::at("/import").saying(format!(
        "Imported {} ({} hours).",
        format::entries(summary.rows),
        format::hours(summary.seconds)
    )))
}

#[server(endpoint = "imports/delete", protocol = FormPost, input_derive = ())]
pub async fn delete_import(post: Post) -> Result<Done, AppError> {
    let form = post.require(Permission::ImportsManage)?;
    let mut tx = form.begin().await?;
    let batch = guard_import(&mut tx, form.id("id")?).await?;
    form.check_version(batch.version())?;
    store::delete(&mut tx, batch).await?;
    tx.commit().await?;
    Ok(Done::at("/import").saying("Batch deleted, with its entries."))
}
