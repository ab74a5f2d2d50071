use axum::response::Response;
use chrono::SecondsFormat;
use futures_util::{
    TryStreamExt,
    stream::{self, BoxStream},
};

use super::{
    filter::Filter,
    model::{Change, DescribedRecord},
    store,
};
use crate::{
    access::{Acting, EffectiveUser, areas::Area},
    error::Result,
    export::{Cell, Download, Exportable},
    http::Visit,
};

const COLUMNS: [&str; 13] = [
    "When", "Who", "As", "What", "Row", "Row id", "Before", "After", "Note", "Who id", "As id", "Token", "Id",
];
const BATCH_SIZE: i32 = 2000;

impl Exportable for DescribedRecord {
    const SUBJECT: &'static str = "audit_log";

    fn into_cells(self, _: &EffectiveUser) -> Vec<Cell> {
        let side = |pick: fn(&Change) -> &Option<String>| {
            let value =
                |change: &Change| pick(change).as_ref().map(|value| format!("{}: {value}", change.field));
            self.changes.iter().filter_map(value).collect::<Vec<_>>().join("; ")
        };
        let before = side(|change| &change.before);
        let after = side(|change| &change.after);
        let as_id = self.as_whom.as_ref().and_then(|person| person.id);
        vec![
            self.at.to_rfc3339_opts(SecondsFormat::Secs, false).into(),
            self.who.name.into(),
            self.as_whom.map(|person| person.name).into(),
            self.what.into(),
            self.row_name.into(),
            self.row_id.into(),
            before.into(),
            after.into(),
            self.withheld.into(),
            self.who.id.into(),
            as_id.into(),
            self.token.into(),
            Cell::Count(self.id),
        ]
    }
}

pub async fn export(visit: Visit) -> Result<Response> {
    let download = Download::start(&visit).await?;
    let mut tx = visit.begin().await?;
    let filter = store::filter(&mut tx, &visit).await?;
    download
        .named("audit-log")
        .write(COLUMNS, all_records(tx, visit.site.areas, &filter))
        .await?
        .respond()
        .await
}

/// The page's own query, one page after another, so the two can't differ in what they withhold.
fn all_records<'a>(
    tx: Acting,
    areas: &'a [Area],
    filter: &'a Filter,
) -> BoxStream<'a, sqlx::Result<DescribedRecord>> {
    let pages = stream::try_unfold((tx, None), move |(mut tx, after)| async move {
        let records = store::described_records(&mut tx, areas, filter, after, BATCH_SIZE).await?;
        let last = records.last().map(|record| record.id);
        let rows: Vec<sqlx::Result<DescribedRecord>> = records.into_iter().map(Ok).collect();
        Ok::<_, sqlx::Error>(last.map(|last| (stream::iter(rows), (tx, Some(last)))))
    });
    Box::pin(pages.try_flatten())
}
