use leptos::prelude::*;
use leptos_router::{
    any_nested_route::{AnyNestedRoute, IntoAnyNestedRoute},
    components::Route,
    path,
};

use super::{entries, imports, project_hours, teams, transfers};
use crate::{
    feature::{DataRoute, Routes},
    http::page,
};

pub const ROUTES: Routes = Routes { pages, data };

fn pages() -> AnyNestedRoute {
    view! {
        <Route path=path!("/entries") view=page(entries::pages::list) />
        <Route path=path!("/entries/new") view=page(entries::pages::new) />
        <Route path=path!("/entries/summary") view=page(entries::pages::summary) />
        <Route path=path!("/entries/bulk") view=page(entries::pages::bulk) />
        <Route path=path!("/entries/report") view=page(project_hours::report::page) />
        <Route path=path!("/entries/links") view=page(project_hours::links::page) />
        <Route path=path!("/entries/:id") view=page(entries::pages::detail) />
        <Route path=path!("/import") view=page(imports::pages::import) />
        <Route path=path!("/import/:id") view=page(imports::uploads::pages::upload) />
        <Route path=path!("/team") view=page(teams::pages::list) />
        <Route path=path!("/team/members/:id") view=page(teams::pages::member) />
        <Route path=path!("/transfer") view=page(transfers::pages::transfer) />
        <Route path=path!("/transfer/:id") view=page(transfers::changes::page) />
    }
    .into_inner()
    .into_any_nested_route()
}

fn data() -> Vec<DataRoute> {
    vec![
        DataRoute::get("/entries/export", entries::downloads::export),
        DataRoute::get("/entries/report/export", project_hours::report::export),
        DataRoute::get(entries::suggestions::PATH, entries::suggestions::names),
        DataRoute::get("/import/{id}/bad-rows", imports::uploads::downloads::bad_rows),
        DataRoute::get("/transfer/download", transfers::downloads::waiting),
        DataRoute::get("/transfer/{id}/download", transfers::downloads::batch),
    ]
}
