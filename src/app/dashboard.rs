use leptos::prelude::*;

use crate::{
    error::Result,
    http::Visit,
    timesheets::dashboard::{Overview, TimeOverview},
    ui::{Empty, Page, PageHeader},
};

pub async fn dashboard(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let time = Overview::load(&mut tx).await?;
    let today = tx.user.today().format("%A, %-d %B %Y").to_string();
    Ok(Page::new("Dashboard", move || {
        view! {
            <PageHeader title="Dashboard" lead=today />
            {match time {
                Some(overview) => view! { <TimeOverview overview /> }.into_any(),
                None => view! {
                    <div class="card">
                        <Empty title="Nothing to show yet">"Your role doesn't include time entries. If you need them, ask an administrator."</Empty>
                    </div>
                }
                .into_any(),
            }}
        }
    }))
}
