//! Managing and explaining access.

use leptos::prelude::*;
use leptos_router::{
    any_nested_route::{AnyNestedRoute, IntoAnyNestedRoute},
    components::Route,
    path,
};

use super::DataRoute;
use crate::{
    admin::{explain, roles, users},
    http::page,
};

#[component(transparent)]
pub fn Pages() -> AnyNestedRoute {
    view! {
        <Route path=path!("/settings/users") view=page(users::pages::list) />
        <Route path=path!("/settings/users/:id") view=page(users::pages::detail) />
        <Route path=path!("/settings/access") view=page(roles::pages::grid) />
        <Route path=path!("/settings/access/roles/:id") view=page(roles::pages::edit) />
        <Route path=path!("/settings/access/why") view=page(explain::why::page) />
        <Route path=path!("/settings/access/who") view=page(explain::who::page) />
    }
    .into_inner()
    .into_any_nested_route()
}

pub fn data() -> Vec<DataRoute> {
    vec![
        DataRoute::get("/settings/access/who/export", explain::who::export),
        DataRoute::get("/api/v1/users", users::api::list),
        DataRoute::post("/api/v1/users", users::api::create),
    ]
}
