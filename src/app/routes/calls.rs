use leptos::prelude::*;
use leptos_router::{
    any_nested_route::{AnyNestedRoute, IntoAnyNestedRoute},
    components::Route,
    path,
};

use super::DataRoute;
use crate::{
    http::page,
    work::calls::{downloads, pages},
};

#[component(transparent)]
pub fn Pages() -> AnyNestedRoute {
    view! {
        <Route path=path!("/calls") view=page(pages::list) />
        <Route path=path!("/calls/new") view=page(pages::new) />
        <Route path=path!("/calls/:id") view=page(pages::detail) />
    }
    .into_inner()
    .into_any_nested_route()
}

pub fn data() -> Vec<DataRoute> {
    vec![DataRoute::get("/calls/export", downloads::export)]
}
