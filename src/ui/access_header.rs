use leptos::prelude::*;

use super::{Here, PageHeader, Tabs};

const TABS: [(&str, &str); 7] = [
    ("/settings/access", "Roles"),
    ("/settings/access/why", "Why?"),
    ("/settings/access/who", "Who can?"),
    ("/settings/access/history", "History"),
    ("/settings/access/reviews", "Reviews"),
    ("/settings/access/findings", "Findings"),
    ("/settings/access/sign-on", "Sign-on rules"),
];

/// The top of each page under `/settings/access`.
#[component]
pub fn AccessHeader(#[prop(optional)] children: Option<Children>) -> impl IntoView {
    let path = Here::get().path;
    let tabs = TABS.map(|(href, label)| (href.to_owned(), label, path == href)).into();
    view! {
        <PageHeader title="Access" lead="Who may do what, and why.">
            {children.map(|children| children())}
        </PageHeader>
        <Tabs tabs />
    }
}
