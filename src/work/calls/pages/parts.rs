use leptos::prelude::*;

use crate::{
    input::phone,
    ui::{Badge, Tone},
    work::calls::model::{Details, Status},
};

pub(super) fn badge(details: &Details) -> AnyView {
    let tone = match details.status {
        Status::Scheduled if details.is_missed() => Tone::Bad,
        Status::Scheduled => Tone::Accent,
        Status::Done => Tone::Good,
        Status::Cancelled => Tone::Plain,
    };
    view! { <Badge text=details.state() tone /> }.into_any()
}

#[component]
pub(super) fn Phone(number: String) -> impl IntoView {
    let href = phone::link(&number);
    view! { <a class="nowrap" href=href dir="ltr">{number}</a> }.into_any()
}
