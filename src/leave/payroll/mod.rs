//! One line a person for a month: the hours due, worked and over, and leave by kind.

use axum::response::Response;
use futures_util::{Stream, TryStreamExt};
use leptos::prelude::*;
use rust_decimal::Decimal;
use uuid::Uuid;

use super::{header::Header, requests::model::days, settings};
use crate::{
    access::{Acting, EffectiveUser, Permission},
    db::column,
    error::Result,
    export::{Cell, Download, Exportable},
    format,
    http::Visit,
    input::Fields,
    list::{MONTH, Month},
    ui::{DownloadLinks, Empty, Page, Table},
};

const MOST_SHOWN: usize = 200;

#[derive(sqlx::FromRow)]
struct PayrollLine {
    id: Uuid,
    person: String,
    due: i64,
    worked: i64,
    waiting: i64,
    leave_days: Vec<Decimal>,
    leave_seconds: Vec<i64>,
}

impl Exportable for PayrollLine {
    const SUBJECT: &'static str = "payroll";

    fn into_cells(self, _: &EffectiveUser) -> Vec<Cell> {
        // A decimal, since the hours over can be negative.
        let hours = |seconds: i64| {
            let mut hours = Decimal::from(seconds) / Decimal::from(3600);
            hours.rescale(2);
            Cell::Decimal(hours)
        };
        let mut cells = vec![self.person.into(), self.id.into()];
        cells.extend([self.due, self.worked, self.worked - self.due, self.waiting].map(hours));
        for (days, seconds) in self.leave_days.into_iter().zip(self.leave_seconds) {
            cells.extend([days.normalize().into(), hours(seconds)]);
        }
        cells
    }
}

fn lines(
    tx: &mut Acting,
    month: Month,
    kinds: Vec<Uuid>,
) -> impl Stream<Item = sqlx::Result<PayrollLine>> + use<'_> {
    let query = sqlx::query_as("select * from payroll($1, $2, $3) order by lower(person), id");
    query.bind(month.first).bind(month.last()).bind(kinds).fetch(tx.conn())
}

async fn begin(visit: &Visit) -> Result<(Acting, Month)> {
    let tx = visit.begin().await?;
    tx.user.require_permission(Permission::LeaveManage)?;
    let month = visit.query.read(|f| Month::read(f, tx.user.today()))?;
    Ok((tx, month))
}

pub async fn export(visit: Visit) -> Result<Response> {
    let download = Download::start(&visit).await?;
    let (mut tx, month) = begin(&visit).await?;
    let kinds = settings::kinds(&mut tx).await?;
    let fixed =
        ["Person", "Person id", "Hours due", "Hours worked", "Hours over", "Hours waiting for approval"];
    let of_kinds =
        kinds.iter().flat_map(|kind| ["days", "hours"].map(|unit| format!("{} ({unit})", kind.name)));
    let headings: Vec<String> = fixed.map(str::to_owned).into_iter().chain(of_kinds).collect();
    let export = download
        .named(format!("payroll-{}", month.key()))
        .write(headings, lines(&mut tx, month, column(&kinds, |kind| kind.id)))
        .await?;
    drop(tx);
    export.respond().await
}

pub async fn page(visit: Visit) -> Result<Page> {
    let (mut tx, month) = begin(&visit).await?;
    let today = tx.user.today();
    let kinds = settings::kinds(&mut tx).await?;
    let lines: Vec<PayrollLine> = lines(&mut tx, month, column(&kinds, |kind| kind.id)).try_collect().await?;
    Ok(Page::new("Payroll", move || {
        let row = |line: PayrollLine| {
            let leave: Vec<String> = (kinds.iter().zip(line.leave_days))
                .filter(|(_, taken)| !taken.is_zero())
                .map(|(kind, taken)| format!("{}: {}", kind.name, days(taken)))
                .collect();
            let waiting =
                (line.waiting > 0).then(|| format!("{} waiting", format::clock_duration(line.waiting)));
            view! {
                <tr>
                    <td class="lead"><bdi>{line.person}</bdi></td>
                    <td><bdi>{leave.join(", ")}</bdi></td>
                    <td class="number" data-label="Due">{format::clock_duration(line.due)}</td>
                    <td class="number" data-label="Worked">
                        {format::clock_duration(line.worked)} <small>{waiting}</small>
                    </td>
                    <td class="number" data-label="Over">{format::clock_duration(line.worked - line.due)}</td>
                </tr>
            }
            .into_any()
        };
        let rest =
            (lines.len() > MOST_SHOWN).then_some(" The export has everyone, and this page the first 200.");
        let table = if lines.is_empty() {
            view! { <Empty title="Nobody in this month">"Nobody was due hours, or had any."</Empty> }
                .into_any()
        } else {
            let rows: Vec<AnyView> = lines.into_iter().take(MOST_SHOWN).map(row).collect();
            view! { <Table columns=&["Person", "Leave", ">Due", ">Worked", ">Over"]>{rows}</Table> }
                .into_any()
        };
        let query = Fields::default().with(MONTH.name, month.key());
        view! {
            <Header>
                <a class="button" href=query.url("/month-end")>"Month's end"</a>
                <DownloadLinks path="/leave/payroll/export" query />
            </Header>
            {month.steps(today, None)}
            <div class="card">
                {table}
                <p class="hint">
                    "Due is for the whole month, less holidays and approved leave. \
                     Worked is approved and imported time."
                    {rest}
                </p>
            </div>
        }
        .into_any()
    }))
}
