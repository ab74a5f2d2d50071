//! The directory, the settings and the audit log.

use leptos::prelude::*;
use leptos_router::{
    any_nested_route::{AnyNestedRoute, IntoAnyNestedRoute},
    components::Route,
    path,
};

use super::DataRoute;
use crate::http::not_found;

#[component(transparent)]
pub fn Pages() -> AnyNestedRoute {
    view! {
        <Route path=path!("/people") view=not_found />
        <Route path=path!("/audit") view=not_found />
    }
    .into_inner()
    .into_any_nested_route()
}

pub fn data() -> Vec<DataRoute> {
    vec![]
}
