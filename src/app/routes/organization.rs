//! The directory, the settings and the audit log.

use leptos::prelude::*;
use leptos_router::{
    any_nested_route::{AnyNestedRoute, IntoAnyNestedRoute},
    components::Route,
    path,
};

use super::DataRoute;
use crate::{
    admin::{audit, directory, organization},
    auth::profile,
    http::page,
};

#[component(transparent)]
pub fn Pages() -> AnyNestedRoute {
    view! {
        <Route path=path!("/people") view=page(directory::pages::people) />
        <Route path=path!("/settings") view=page(organization::pages::settings) />
        <Route path=path!("/organizations/new") view=page(organization::pages::new) />
        <Route path=path!("/audit") view=page(audit::pages::log) />
    }
    .into_inner()
    .into_any_nested_route()
}

pub fn data() -> Vec<DataRoute> {
    vec![
        DataRoute::get("/audit/export", audit::downloads::export),
        DataRoute::get("/pictures/{id}", profile::downloads::picture),
    ]
}
