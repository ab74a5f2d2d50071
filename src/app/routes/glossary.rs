use leptos::prelude::*;
use leptos_router::{
    any_nested_route::{AnyNestedRoute, IntoAnyNestedRoute},
    components::Route,
    path,
};

use super::DataRoute;
use crate::http::page;

#[component(transparent)]
pub fn Pages() -> AnyNestedRoute {
    view! { <Route path=path!("/glossary") view=page(crate::app::dashboard::dashboard) /> }
        .into_inner()
        .into_any_nested_route()
}

pub fn data() -> Vec<DataRoute> {
    vec![]
}
