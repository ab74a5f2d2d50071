//! Where everyone lands: the widgets of their layout, and then the time overview.

mod first_steps;
mod layout;
mod widget;

use leptos::prelude::*;

use self::widget::Widget;
use crate::{
    access::{Acting, areas::Area},
    error::Result,
    http::Visit,
    timesheets::dashboard::{Overview, TimeOverview},
    ui::{Page, PageHeader},
};

pub async fn dashboard(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let (own, areas) = (layout::of(&tx.user), visit.site.areas);
    let first_steps = first_steps::load(&mut tx).await?;
    let mut cards = load(&mut tx, areas, &layout::with_daily(own)).await?;
    let time = Overview::load(&mut tx).await?;
    if cards.is_empty() && time.is_none() {
        cards = load(&mut tx, areas, layout::EVERYTHING).await?;
    }
    let today = tx.user.today().format("%A, %-d %B %Y").to_string();
    Ok(Page::new("Dashboard", move || {
        let cards = (!cards.is_empty()).then(|| cards.into_iter().map(|card| card()).collect_view());
        view! {
            <PageHeader title="Dashboard" lead=today />
            {first_steps.map(|card| card())}
            {cards.map(|cards| view! { <div class="packed">{cards}</div> })}
            {time.map(|overview| view! { <TimeOverview overview /> })}
        }
        .into_any()
    }))
}

/// `/dashboard`.
pub async fn alias(_: Visit) -> Result<Page> {
    Ok(Page::redirect("/"))
}

async fn load(tx: &mut Acting, areas: &[Area], widgets: &[Widget]) -> Result<Vec<Children>> {
    let mut cards = Vec::new();
    for widget in widgets {
        cards.extend(widget.cards(tx, areas).await?);
    }
    Ok(cards)
}
