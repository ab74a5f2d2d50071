//! The margin on the dashboard.

use chrono::Days;
use leptos::prelude::*;

use super::{
    model::{Group, ReportFilter},
    store,
};
use crate::{
    access::{Acting, Permission},
    error::Result,
    jobs::summary,
    ui::{Card, Fact},
};

/// Each visit to a manager's dashboard adds these days up, so a whole year is left to the report.
const DAYS: u64 = 90;

pub async fn margin(tx: &mut Acting) -> Result<Vec<Children>> {
    if !tx.user.has_permission(Permission::ProfitView) {
        return Ok(Vec::new());
    }
    let year = ReportFilter::last_year(&tx.user);
    let filter = ReportFilter { from: year.to - Days::new(DAYS - 1), ..year };
    let Group { revenue, cost, .. } = Group::total(&store::groups(tx, filter).await?);
    let figures = summary::figures(&tx.user, filter.currency, Some(revenue), ("Cost", cost));
    Ok(vec![Box::new(move || {
        view! {
            <Card
                title=format!("Margin over {DAYS} days")
                aside=|| view! { <a href="/reports/pnl">"Full report"</a> }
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
