use leptos::prelude::*;

use crate::{
    error::Result,
    http::Visit,
    timesheets::dashboard::{Overview, TimeOverview},
    ui::{Empty, Page, PageHeader},
    work::{attendance, calls, tasks},
};

pub async fn dashboard(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let mut cards: Vec<Children> = Vec::new();
    cards.extend(tasks::cards::mine(&mut tx).await?);
    cards.extend(calls::dashboard::cards(&mut tx).await?);
    cards.extend(attendance::dashboard::cards(&mut tx).await?);
    let time = Overview::load(&mut tx).await?;
    let today = tx.user.today().format("%A, %-d %B %Y").to_string();
    Ok(Page::new("Dashboard", move || {
        let is_empty = cards.is_empty() && time.is_none();
        view! {
            <PageHeader title="Dashboard" lead=today />
            {is_empty.then(|| view! {
                <div class="card"><Empty title="Nothing to show yet">"If you need more than your role gives, ask an administrator."</Empty></div>
            })}
            <div class="columns">{cards.into_iter().map(|card| card()).collect_view()}</div>
            {time.map(|overview| view! { <TimeOverview overview /> })}
        }
    }))
}
