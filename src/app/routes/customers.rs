use leptos::prelude::*;
use leptos_router::{
    any_nested_route::{AnyNestedRoute, IntoAnyNestedRoute},
    components::Route,
    path,
};

use super::DataRoute;
use crate::{http::page, jobs::customers};

#[component(transparent)]
pub fn Pages() -> AnyNestedRoute {
    view! {
        <Route path=path!("/customers") view=page(customers::pages::list) />
        <Route path=path!("/customers/new") view=page(customers::pages::new) />
        <Route path=path!("/customers/:id") view=page(customers::pages::detail) />
        <Route path=path!("/customers/:id/edit") view=page(customers::pages::edit) />
    }
    .into_inner()
    .into_any_nested_route()
}

pub fn data() -> Vec<DataRoute> {
    vec![DataRoute::get("/customers/export", customers::downloads::export)]
}
