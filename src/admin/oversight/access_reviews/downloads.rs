//! A review's report, as a sheet and as a PDF.

use axum::response::Response;
use futures_util::stream;

use super::{
    model::{AccessReview, Item},
    pages::facts,
    store::{self, guard_review},
};
use crate::{
    access::{Acting, EffectiveUser},
    admin::oversight::history::downloads::moment,
    error::{AppError, Result},
    export::{self, Cell, Download, Exportable},
    http::Visit,
    limits::spawn_blocking,
    pdf::{self, BODY, MUTED, STRONG, Sheet, TITLE, WIDTH},
    zone::Zone,
};

pub const COLUMNS: [&str; 11] = [
    "Person",
    "Has",
    "Outcome",
    "Decided by",
    "Reason",
    "Decided",
    "Last sign-in",
    "Last change with it",
    "Review started",
    "Review closed",
    "Closed by",
];

pub struct ReportRow {
    item: Item,
    started_at: chrono::DateTime<chrono::Utc>,
    closed_at: Option<chrono::DateTime<chrono::Utc>>,
    closed_by: Option<String>,
}

impl Exportable for ReportRow {
    const SUBJECT: &'static str = "access_reviews";
    const ID: Option<fn(&Self) -> uuid::Uuid> = Some(|row| row.item.id);

    fn into_cells(self, user: &EffectiveUser) -> Vec<Cell> {
        let (state, item) = (self.item.state(), self.item);
        let texts = [Some(item.person), Some(item.description), Some(state), item.decider, item.reason]
            .map(Cell::from);
        let times =
            [item.decided_at, item.last_sign_in, item.last_change, Some(self.started_at), self.closed_at];
        texts.into_iter().chain(times.map(|at| moment(at, user))).chain([self.closed_by.into()]).collect()
    }
}

pub async fn report_rows(tx: &mut Acting, review: &AccessReview) -> Result<Vec<sqlx::Result<ReportRow>>> {
    let AccessReview { started_at, closed_at, .. } = *review;
    let row = |item| Ok(ReportRow { item, started_at, closed_at, closed_by: review.closed_by.clone() });
    Ok(store::items(tx, review).await?.into_iter().map(row).collect())
}

pub async fn export(visit: Visit) -> Result<Response> {
    let download = Download::start(&visit).await?;
    let mut tx = visit.begin().await?;
    let review = guard_review(&mut tx, visit.id()?).await?;
    let rows = report_rows(&mut tx, &review).await?;
    drop(tx);
    download.named("review-of-access").write(COLUMNS, stream::iter(rows)).await?.respond().await
}

pub async fn pdf(visit: Visit) -> Result<Response> {
    let user = visit.admitted_user()?;
    let mut tx = visit.begin().await?;
    let review = guard_review(&mut tx, visit.id()?).await?;
    if review.closed_at.is_none() {
        return Err(AppError::conflict("The report is made when the review is closed."));
    }
    let items = store::items(&mut tx, &review).await?;
    drop(tx);
    let organization = user.organization.as_ref().map(|here| here.name.clone()).unwrap_or_default();
    let bytes = spawn_blocking(move || draw(&organization, &review, items, user.time_zone())).await??;
    export::send_pdf(&visit, ReportRow::SUBJECT, "review-of-access", bytes).await
}

fn draw(organization: &str, review: &AccessReview, items: Vec<Item>, zone: Zone) -> Result<Vec<u8>> {
    const SPANS: [(f32, f32); 4] = [(0.0, 105.0), (112.0, 225.0), (232.0, 350.0), (357.0, WIDTH)];
    let cells = |texts: [String; 4], style| -> Vec<pdf::Cell> {
        texts.into_iter().zip(SPANS).map(|(text, span)| pdf::Cell::left(text, style, span)).collect()
    };
    let title = format!("{organization}: review of access");
    let mut sheet = Sheet::new(&title)?;
    sheet.row(&[pdf::Cell::left(title, TITLE, (0.0, WIDTH))]);
    sheet.gap(10.0);
    for (label, value) in facts(review, zone) {
        sheet.row(&[
            pdf::Cell::left(label, MUTED, SPANS[0]),
            pdf::Cell::left(value, BODY, (SPANS[1].0, WIDTH)),
        ]);
    }
    sheet.gap(14.0);
    sheet.heading(cells(["Person", "Has", "Last seen", "Outcome"].map(str::to_owned), STRONG));
    for item in items {
        let ([sign_in, change], state) = (item.last_seen(zone), item.state());
        let seen = format!("Sign-in: {sign_in}\nChange: {change}");
        let outcome =
            [Some(state), item.decider, item.reason].into_iter().flatten().collect::<Vec<_>>().join(" · ");
        sheet.row(&cells([item.person, item.description, seen, outcome], BODY));
        sheet.gap(4.0);
    }
    sheet.finish()
}
