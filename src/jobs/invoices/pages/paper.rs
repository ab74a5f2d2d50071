use leptos::prelude::*;
use uuid::Uuid;

use crate::{
    jobs::{invoices::printed::Printed, lines::LineTable},
    ui::Fact,
};

/// The invoice itself, and all that the browser prints of its page.
#[component]
pub fn PaperView(printed: Printed, logo_id: Option<Uuid>) -> impl IntoView {
    let Printed { title, warning, from, to, facts, currency, lines, remarks, sums, note, .. } = printed;
    let party = |label: &'static str, text: String| {
        let lines = text.lines().map(|line| view! { <p><bdi>{line.to_owned()}</bdi></p> }).collect_view();
        view! { <div><h3>{label}</h3> {lines}</div> }
    };
    let sum = |(label, value): (String, String)| view! { <dt>{label}</dt> <dd>{value}</dd> };
    view! {
        <article class="card paper">
            {logo_id.map(|id| view! { <img class="logo" src=format!("/invoices/logos/{id}") alt="" /> })}
            <h2>{title}</h2>
            {warning.map(|warning| view! { <p class="warning prose">{warning}</p> })}
            <dl class="facts">
                {facts.into_iter().map(|(label, value)| view! { <Fact label value /> }).collect_view()}
            </dl>
            <div class="parties">{party("From", from)} {party("To", to)}</div>
            <LineTable lines currency remarks />
            <dl class="sums">{sums.into_iter().map(sum).collect_view()}</dl>
            {note.map(|note| view! { <p class="prose" dir="auto">{note}</p> })}
        </article>
    }
    .into_any()
}
