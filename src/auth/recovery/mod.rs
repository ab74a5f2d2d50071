use leptos::prelude::*;

#[component]
pub fn ResetLinkButton(person: uuid::Uuid) -> impl IntoView {
    _ = person;
}
