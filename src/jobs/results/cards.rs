//! Revenue, profit and the margin on the dashboard.

use chrono::{Days, Months};
use leptos::prelude::*;

use super::{
    model::{Group, ReportFilter},
    store,
};
use crate::{
    access::{Acting, Permission},
    error::Result,
    jobs::summary,
    ui::{Bar, BarChart, Card, Fact, Figure},
};

/// Each visit to a manager's dashboard adds these days up, so a whole year is left to the report.
const DAYS: u64 = 90;
const FIGURE_DAYS: u64 = 30;
const CHARTED_MONTHS: u32 = 6;

pub async fn margin(tx: &mut Acting) -> Result<Vec<Children>> {
    if !tx.user.has_permission(Permission::ProfitView) {
        return Ok(Vec::new());
    }
    let year = ReportFilter::last_year(&tx.user);
    let filter = ReportFilter { from: year.to - Days::new(DAYS - 1), ..year };
    let Group { revenue, cost, .. } = Group::total(&store::groups_before_labour(tx, filter).await?);
    let figures = summary::figures(&tx.user, filter.currency, Some(revenue), ("Cost", cost));
    let href = filter.url();
    Ok(vec![Box::new(move || {
        view! {
            <Card
                title=format!("Margin over {DAYS} days")
                aside=|| view! { <a href=href>"Full report"</a> }
            >
                <dl class="facts">
                    {figures.into_iter().map(|(_, label, value)| view! {
                        <Fact label value />
                    }).collect_view()}
                </dl>
            </Card>
        }
        .into_any()
    })])
}

pub async fn figures(tx: &mut Acting) -> Result<Vec<Children>> {
    if !tx.user.has_permission(Permission::ProfitView) {
        return Ok(Vec::new());
    }
    let year = ReportFilter::last_year(&tx.user);
    let days_to = |to| ReportFilter { from: to - Days::new(FIGURE_DAYS - 1), to, ..year };
    let latest = days_to(year.to);
    let now = Group::total(&store::groups_before_labour(tx, latest).await?);
    let before =
        Group::total(&store::groups_before_labour(tx, days_to(year.to - Days::new(FIGURE_DAYS))).await?);
    let figure = |label| Figure::new(label, FIGURE_DAYS, latest.url());
    let money = |amount| year.currency.money(amount);
    Ok(vec![
        figure("Revenue").card(now.revenue, before.revenue, money),
        figure(summary::BEFORE_LABOUR).card(now.profit(), before.profit(), money),
    ])
}

/// Nothing until a job has been completed, so that another chart takes its place.
pub async fn chart(tx: &mut Acting) -> Result<Vec<Children>> {
    if !tx.user.has_permission(Permission::ProfitView) {
        return Ok(Vec::new());
    }
    let year = ReportFilter::last_year(&tx.user);
    let filter = ReportFilter { from: year.from + Months::new(12 - CHARTED_MONTHS), ..year };
    let months = store::groups_before_labour(tx, filter).await?;
    let bars: Vec<Bar> = months.into_iter().map(|month| Bar::amount(month.label, month.revenue)).collect();
    if bars.is_empty() {
        return Ok(Vec::new());
    }
    let (title, href) = (format!("Revenue by month, in {}", filter.currency.code()), filter.url());
    Ok(vec![Box::new(move || {
        let aside = || view! { <a href=href>"Full report"</a> };
        view! { <Card title aside><BarChart title="Revenue by month" bars /></Card> }.into_any()
    })])
}
