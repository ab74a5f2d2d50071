//! Where everyone lands: what needs them now, beside a few figures, a chart and the cards of their layout.

mod first_steps;
mod layout;

use leptos::prelude::*;

use crate::{
    access::Acting,
    auth::factors,
    error::Result,
    feature::{CardPlace, DashboardCard},
    format,
    http::Visit,
    ui::{Card, Page, PageHeader},
};

pub async fn dashboard(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let own = layout::of(&tx.user);
    let first_steps = first_steps::load(&mut tx).await?;
    let in_layout = |place| layout::has(own, place);
    let queues = load(&mut tx, layout::cards(|feature| feature.queues, in_layout)).await?;
    let figures = load(&mut tx, layout::cards(|feature| feature.figures, in_layout)).await?;
    let chart = load_first(&mut tx, layout::cards(|feature| feature.charts, in_layout)).await?;
    let mut cards = load(&mut tx, layout::cards(|feature| feature.dashboard, in_layout)).await?;
    cards.extend(
        load(&mut tx, layout::cards(|feature| feature.dashboard, |place| place == CardPlace::Below)).await?,
    );
    if queues.is_empty() && cards.is_empty() {
        // These are never all empty: whoever does not get the card of people gets the one of whom to ask.
        let of_any_layout = |place| matches!(place, CardPlace::Layouts(_));
        cards = load(&mut tx, layout::cards(|feature| feature.dashboard, of_any_layout)).await?;
    }
    let user = tx.user.clone();
    let today = user.today();
    Ok(Page::new("Dashboard", move || {
        let draw = |cards: Vec<Children>| cards.into_iter().map(|card| card()).collect_view();
        let needs = (!queues.is_empty()).then(|| {
            view! { <Card title="Needs you now"><div class="queues">{draw(queues)}</div></Card> }
        });
        let figures = (!figures.is_empty()).then(|| view! { <div class="figures">{draw(figures)}</div> });
        view! {
            <PageHeader title="Dashboard" lead=format!("{}, {}", today.format("%A"), format::date(today)) />
            {factors::reminder(&user)}
            {first_steps.map(|card| card())}
            <div class="dashboard">{needs} <div class="stacked">{figures} {draw(chart)} {draw(cards)}</div></div>
        }
        .into_any()
    }))
}

/// `/dashboard`.
pub async fn alias(_: Visit) -> Result<Page> {
    Ok(Page::redirect("/"))
}

async fn load(tx: &mut Acting, cards: Vec<&DashboardCard>) -> Result<Vec<Children>> {
    let mut loaded = Vec::new();
    for card in cards {
        loaded.extend((card.load)(tx).await?);
    }
    Ok(loaded)
}

/// The first of them that the person may see.
async fn load_first(tx: &mut Acting, cards: Vec<&DashboardCard>) -> Result<Vec<Children>> {
    for card in cards {
        let loaded = (card.load)(tx).await?;
        if !loaded.is_empty() {
            return Ok(loaded);
        }
    }
    Ok(Vec::new())
}
