//! Where everyone lands: the cards of their layout, and then those at full width.

mod first_steps;
mod layout;

use leptos::prelude::*;

use crate::{
    access::Acting,
    error::Result,
    feature::CardPlace,
    http::Visit,
    ui::{Page, PageHeader},
};

pub async fn dashboard(visit: Visit) -> Result<Page> {
    let mut tx = visit.begin().await?;
    let own = layout::of(&tx.user);
    let first_steps = first_steps::load(&mut tx).await?;
    let mut cards = load(&mut tx, |place| layout::has(own, place)).await?;
    let below = load(&mut tx, |place| place == CardPlace::Below).await?;
    if cards.is_empty() && below.is_empty() {
        // These are never all empty: whoever does not get the card of people gets the one of whom to ask.
        cards = load(&mut tx, |place| matches!(place, CardPlace::Layouts(_))).await?;
    }
    let today = tx.user.today().format("%A, %-d %B %Y").to_string();
    Ok(Page::new("Dashboard", move || {
        let cards = (!cards.is_empty()).then(|| cards.into_iter().map(|card| card()).collect_view());
        view! {
            <PageHeader title="Dashboard" lead=today />
            {first_steps.map(|card| card())}
            {cards.map(|cards| view! { <div class="packed">{cards}</div> })}
            {below.into_iter().map(|card| card()).collect_view()}
        }
        .into_any()
    }))
}

/// `/dashboard`.
pub async fn alias(_: Visit) -> Result<Page> {
    Ok(Page::redirect("/"))
}

async fn load(tx: &mut Acting, is_wanted: impl Fn(CardPlace) -> bool) -> Result<Vec<Children>> {
    let mut loaded = Vec::new();
    for card in layout::cards(is_wanted) {
        loaded.extend((card.load)(tx).await?);
    }
    Ok(loaded)
}
