use leptos::prelude::*;
use leptos_router::{
    any_nested_route::{AnyNestedRoute, IntoAnyNestedRoute},
    components::Route,
    path,
};

use super::{audit, directory, explain, organization, roles, scim, users};
use crate::{
    feature::{DataRoute, Routes},
    http::page,
};

pub const ROUTES: Routes = Routes { pages, data };

fn pages() -> AnyNestedRoute {
    view! {
        <Route path=path!("/settings/users") view=page(users::pages::list) />
        <Route path=path!("/settings/users/:id") view=page(users::pages::detail) />
        <Route path=path!("/settings/access") view=page(roles::pages::grid) />
        <Route path=path!("/settings/access/roles/:id") view=page(roles::pages::edit) />
        <Route path=path!("/settings/access/why") view=page(explain::why::page) />
        <Route path=path!("/settings/access/who") view=page(explain::who::page) />
        <Route path=path!("/people") view=page(directory::pages::people) />
        <Route path=path!("/settings") view=page(organization::pages::settings) />
        <Route path=path!("/organizations/new") view=page(organization::pages::new) />
        <Route path=path!("/audit") view=page(audit::pages::log) />
    }
    .into_inner()
    .into_any_nested_route()
}

fn data() -> Vec<DataRoute> {
    let mut routes = vec![
        DataRoute::get("/settings/access/who/export", explain::who::export),
        DataRoute::get("/api/v1/users", users::api::list).described(users::api::describe_list),
        DataRoute::get("/api/v1/users/{id}", users::api::one).described(users::api::describe_one),
        DataRoute::post("/api/v1/users", users::api::create).described(users::api::describe_create),
        DataRoute::get("/audit/export", audit::downloads::export),
    ];
    routes.extend(scim::routes());
    routes
}
