use std::collections::BTreeMap;

use axum::response::Response;
use chrono::NaiveDate;
use futures_util::TryStreamExt;
use leptos::prelude::*;

use super::{
    model::{BY, By, PER, Per, Report, ReportRow, utilization},
    store,
};
use crate::{
    error::Result,
    export::Download,
    format,
    http::Visit,
    input::Options,
    list::{Dates, Filter, Filters, Period},
    ui::{Bar, BarChart, Card, Choice, Empty, Here, Page, PageHeader, RankChart, Stat, Table, Tabs},
};

const MOST_SHOWN: usize = 500;
const MOST_BARS: usize = 14;

pub async fn export(visit: Visit) -> Result<Response> {
    let download = Download::start(&visit).await?;
    let mut tx = visit.begin().await?;
    let report = visit.query.read(|f| Report::read(f, tx.user.today()))?;
    let export = download
        .named(format!("hours-by-{}-{}-to-{}", report.by.key(), report.first, report.last))
        .write(ReportRow::HEADINGS, store::rows(&mut tx, report))
        .await?;
    drop(tx);
    export.respond().await
}

pub async fn page(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let (report, error) = visit.query.read_partly(|f| Report::read(f, tx.user.today()));
    let rows: Vec<ReportRow> = store::rows(&mut tx, report).try_collect().await?;
    let period = Period::new(&tx.user, Dates::between(report.first, report.last)).bounded();
    let refusal = error.clone();
    let page = Page::new("Report of hours", move || {
        let Here { path, query } = Here::get();
        let tab = |(by, key, _): &(By, &str, &str)| {
            (query.clone().with(BY.name, key).url(&path), format!("By {key}"), *by == report.by)
        };
        let tabs: Vec<(String, String, bool)> = By::ALL.iter().map(tab).collect();
        let choices = Choice::all::<Per>();
        view! {
            <PageHeader title="Report of hours" parent=("/entries".to_owned(), "Entries") />
            <Tabs tabs />
            <Filters error period export="/entries/report/export" tabs=BY>
                <Filter field=PER choices none="Not split" />
            </Filters>
            {body(rows, report)}
        }
        .into_any()
    });
    Ok(page.with_status_of(refusal))
}

fn percent(share: Option<i64>) -> String {
    share.map_or("–".to_owned(), |share| format!("{share}%"))
}

fn body(rows: Vec<ReportRow>, report: Report) -> AnyView {
    if rows.is_empty() {
        return view! {
            <div class="card">
                <Empty title="No hours in these dates">"Hours count once they are approved or imported."</Empty>
            </div>
        }
        .into_any();
    }
    let (figures, chart) = (figures(&rows), chart(&rows, report));
    let rest =
        (rows.len() > MOST_SHOWN).then(|| view! { <p class="muted">"The export has the other rows."</p> });
    let rows: Vec<AnyView> = rows.into_iter().take(MOST_SHOWN).map(|line| row(line, report)).collect();
    let columns: &[&str] = &[".Name", ">Hours", ">Billable", ">Due", ">Utilization"];
    let columns = if report.by == By::Person { columns } else { &columns[..3] };
    view! {
        {figures}
        <Card title=format!("Hours by {}", report.by.key())>{chart} <Table columns>{rows}</Table> {rest}</Card>
    }
    .into_any()
}

fn figures(rows: &[ReportRow]) -> AnyView {
    let [seconds, billable] = [|row: &ReportRow| row.seconds, |row: &ReportRow| row.billable]
        .map(|field| rows.iter().map(field).sum::<i64>());
    let with_due = || rows.iter().filter(|row| row.due.is_some());
    let due: i64 = with_due().filter_map(|row| row.due).sum();
    let share = utilization(with_due().map(|row| row.billable).sum(), due).map(|share| {
        let note = format!("Billable, of {} due up to today", format::total(due));
        view! { <Stat label="Utilization" value=percent(Some(share)) note /> }
    });
    let note = format!("{} of all hours", percent(utilization(billable, seconds)));
    view! {
        <div class="stats">
            <Stat label="Hours" value=format::total(seconds) note="Approved or imported" />
            <Stat label="Billable" value=format::total(billable) note />
            {share}
        </div>
    }
    .into_any()
}

fn name(row: &ReportRow, by: By) -> String {
    row.name.clone().unwrap_or_else(|| format!("No {}", by.key()))
}

fn chart(rows: &[ReportRow], report: Report) -> AnyView {
    let Some(per) = report.per else {
        let mut largest: Vec<&ReportRow> = rows.iter().collect();
        largest.sort_by_key(|row| -row.seconds);
        let bars = largest.iter().take(8).map(|row| Bar::hours(name(row, report.by), row.seconds)).collect();
        return view! { <RankChart title="Most hours" bars /> }.into_any();
    };
    let mut periods: BTreeMap<NaiveDate, i64> = BTreeMap::new();
    rows.iter().for_each(|row| *periods.entry(row.period.unwrap_or_default()).or_default() += row.seconds);
    let label = |first: &NaiveDate| match per {
        Per::Week => format::day_and_month(*first),
        Per::Month => first.format("%b %y").to_string(),
    };
    let latest = periods.iter().skip(periods.len().saturating_sub(MOST_BARS));
    let bars = latest.map(|(first, seconds)| Bar::hours(label(first), *seconds)).collect();
    view! { <BarChart title="Hours over time" bars /> }.into_any()
}

fn row(row: ReportRow, report: Report) -> AnyView {
    let period = report.per.zip(row.period).map(|(per, first)| per.name(first));
    let is_unlinked = report.by == By::Project && row.name.is_some() && row.project_id.is_none();
    let details: Vec<String> = [period, row.detail.clone(), is_unlinked.then(|| "not linked".to_owned())]
        .into_iter()
        .flatten()
        .collect();
    let name = view! { <bdi>{name(&row, report.by)}</bdi> };
    let name = match row.project_id {
        Some(id) => {
            let href = format!("/entries?project_id={id}&from={}&to={}", report.first, report.last);
            view! { <a href=href>{name}</a> }.into_any()
        }
        None => name.into_any(),
    };
    let due = (report.by == By::Person).then(|| {
        view! {
            <td class="number" data-label="Due">{row.due.map_or("–".to_owned(), format::hours)}</td>
            <td class="number" data-label="Utilization">{percent(row.utilization())}</td>
        }
    });
    view! {
        <tr>
            <td class="lead">{name} <small><bdi>{details.join(" · ")}</bdi></small></td>
            <td class="number" data-label="Hours">{format::hours(row.seconds)}</td>
            <td class="number" data-label="Billable">{format::hours(row.billable)}</td>
            {due}
        </tr>
    }
    .into_any()
}
