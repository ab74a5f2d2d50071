use leptos::prelude::*;

#[derive(Clone, Default, clap::Args)]
#[group(id = "sso")]
pub struct Settings {}

#[component]
pub fn SignOnButton(settings: Settings, next: String) -> impl IntoView {
    _ = (settings, next);
}
