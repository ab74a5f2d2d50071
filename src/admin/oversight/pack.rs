//! One download with a period's holders, changes, reviews and views, and the seal.

use std::{
    fs::File,
    io::{self, Write},
};

use axum::response::Response;
use futures_util::{Stream, stream};
use zip::{ZipWriter, write::SimpleFileOptions};

use super::evidence::period_or_usual;
use crate::{
    access::Permission,
    admin::oversight::{
        access_reviews::{self, downloads::report_rows},
        history::{
            self,
            downloads::{CHANGE_COLUMNS, HOLDING_COLUMNS, VIEW_COLUMNS},
            model::Period,
        },
        seals,
    },
    error::Result,
    export::{Download, Exportable},
    files::Attachment,
    http::Visit,
    limits::{ConcurrencyLimit, spawn_blocking},
};

async fn part<Row: Exportable>(
    visit: &Visit,
    name: &str,
    columns: &[&str],
    rows: impl Stream<Item = sqlx::Result<Row>> + Send,
) -> Result<(String, File)> {
    let columns: Vec<String> = columns.iter().map(|column| (*column).to_owned()).collect();
    let (file, extension) = Download::start(visit).await?.write(columns, rows).await?.into_file();
    Ok((format!("{name}.{extension}"), file))
}

pub async fn download(visit: Visit) -> Result<Response> {
    // Each holds its connection while it waits to write a part.
    static LIMIT: ConcurrencyLimit = ConcurrencyLimit::new(1);
    let user = visit.admitted_user()?;
    user.require_permission(Permission::AccessView)?;
    let zone = user.time_zone();
    let period = visit.query.read(|f| period_or_usual(Period::read(f, zone), zone))?;
    let _permit = LIMIT.acquire().await?;
    let mut tx = visit.begin().await?;
    let mut reviewed = Vec::new();
    for review in access_reviews::reviews(&mut tx, Some(period)).await? {
        reviewed.extend(report_rows(&mut tx, &review).await?);
    }
    let holders = part(&visit, "holders", &HOLDING_COLUMNS, history::holdings(&mut tx, None, period)).await?;
    let changes = part(&visit, "changes", &CHANGE_COLUMNS, history::changes(&mut tx, None, period)).await?;
    let reviews =
        part(&visit, "reviews", &access_reviews::downloads::COLUMNS, stream::iter(reviewed)).await?;
    let views = part(&visit, "views", &VIEW_COLUMNS, history::views(&mut tx, period)).await?;
    let seal = seals::latest(&mut tx).await?.unwrap_or_else(|| "Nothing has been sealed yet.".to_owned());
    let [first, last, start] = [period.first, period.last, history::start(&mut tx).await?]
        .map(|at| at.with_timezone(&zone).format("%Y-%m-%d %H:%M").to_string());
    drop(tx);
    let about = format!(
        "Access at {organization}, from {first} to {last} ({zone}).\n\n\
         holders: who held each permission, and through what. An empty From or Until means the period's own.\n\
         changes: what each person gained or lost, and who did that.\n\
         reviews: each decision in the reviews that were open in this period.\n\
         views: who viewed as whom, and whether that person had allowed it.\n\
         seal.txt: the audit log's latest seal. Keep it, and check it later at /audit/evidence.\n\n\
         Holders and changes are exact from {start} on. Nothing is known of the time before.\n",
        organization = user.organization.as_ref().map_or("", |here| &here.name),
        zone = zone.name(),
    );
    let texts = [("README.txt", about), ("seal.txt", seal + "\n")];
    let pack = spawn_blocking(move || zipped(texts, [holders, changes, reviews, views])).await??;
    Attachment::of(pack)?.send(&visit, "audit_log", "access-pack.zip").await
}

fn zipped(texts: [(&str, String); 2], files: [(String, File); 4]) -> io::Result<File> {
    let mut archive = ZipWriter::new(tempfile::tempfile()?);
    for (name, text) in texts {
        archive.start_file(name, SimpleFileOptions::default())?;
        archive.write_all(text.as_bytes())?;
    }
    for (name, mut file) in files {
        archive.start_file(name, SimpleFileOptions::default())?;
        io::copy(&mut file, &mut archive)?;
    }
    Ok(archive.finish()?)
}
