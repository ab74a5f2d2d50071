use axum::response::Response;
use chrono::SecondsFormat;
use futures_util::{
    TryStreamExt,
    stream::{self, BoxStream},
};

use super::{
    filter::Filter,
    model::{Change, Line},
    store,
};
use crate::{
    access::{Acting, EffectiveUser, areas::Area},
    error::Result,
    export::{Cell, Download, Exportable},
    http::Visit,
};

const COLUMNS: [&str; 9] = ["When", "Who", "As", "What", "Row", "Row id", "Before", "After", "Note"];
const AT_ONCE: i32 = 2000;

impl Exportable for Line {
    const SUBJECT: &'static str = "audit_log";

    fn into_cells(self, _: &EffectiveUser) -> Vec<Cell> {
        let side = |pick: fn(&Change) -> &Option<String>| {
            let value =
                |change: &Change| pick(change).as_ref().map(|value| format!("{}: {value}", change.field));
            self.changes.iter().filter_map(value).collect::<Vec<_>>().join("; ")
        };
        let (before, after) = (side(|change| &change.before), side(|change| &change.after));
        vec![
            self.at.to_rfc3339_opts(SecondsFormat::Secs, false).into(),
            self.who.name.into(),
            self.as_whom.map(|person| person.name).into(),
            self.what.into(),
            self.row_name.into(),
            self.row_id.map(|id| id.to_string()).into(),
            before.into(),
            after.into(),
            self.withheld.into(),
        ]
    }
}

pub async fn export(visit: Visit) -> Result<Response> {
    let download = Download::start(&visit).await?;
    let mut tx = visit.begin().await?;
    let filter = store::filter(&mut tx, &visit).await?;
    download.write(COLUMNS, every_line(tx, visit.site.areas, &filter)).await?.send("audit-log").await
}

/// The page's own query, one page after another, so the two can't differ in what they withhold.
fn every_line<'a>(tx: Acting, areas: &'a [Area], filter: &'a Filter) -> BoxStream<'a, sqlx::Result<Line>> {
    let pages = stream::try_unfold((tx, None), move |(mut tx, after)| async move {
        let lines = store::lines(&mut tx, areas, filter, after, AT_ONCE).await?;
        let last = lines.last().map(|line| line.id);
        let rows: Vec<sqlx::Result<Line>> = lines.into_iter().map(Ok).collect();
        Ok::<_, sqlx::Error>(last.map(|last| (stream::iter(rows), (tx, Some(last)))))
    });
    Box::pin(pages.try_flatten())
}
