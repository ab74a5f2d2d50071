//! The margin on the dashboard.

use leptos::prelude::*;

use super::{model::Question, store};
use crate::{
    access::{Acting, Permission},
    error::Result,
    jobs::brief,
    ui::{Card, Fact},
};

pub async fn margin(tx: &mut Acting) -> Result<Vec<Children>> {
    if !tx.user.has(Permission::ProfitView) {
        return Ok(Vec::new());
    }
    let question = Question::last_year(&tx.user);
    let (revenue, cost) = store::totals(tx, question).await?;
    let figures = brief::figures(&tx.user, question.currency, Some(revenue), ("Cost", cost));
    Ok(vec![Box::new(move || {
        view! {
            <Card title="Margin over twelve months" aside=|| view! { <a href="/reports/pnl">"Full report"</a> }>
                <dl class="facts">{figures.into_iter().map(|(_, label, value)| view! { <Fact label value /> }).collect_view()}</dl>
            </Card>
        }
        .into_any()
    })])
}
