use leptos::prelude::*;
use leptos_router::{
    any_nested_route::{AnyNestedRoute, IntoAnyNestedRoute},
    components::Route,
    path,
};

use super::{bulk, downloads, import, pages};
use crate::{
    feature::{DataRoute, Routes},
    http::page,
};

pub const ROUTES: Routes = Routes { pages, data };

fn pages() -> AnyNestedRoute {
    view! {
        <Route path=path!("/tasks") view=page(pages::list) />
        <Route path=path!("/tasks/board") view=page(pages::board) />
        <Route path=path!("/tasks/new") view=page(pages::new) />
        <Route path=path!("/tasks/bulk") view=page(bulk::page::change) />
        <Route path=path!("/tasks/import") view=page(import::page) />
        <Route path=path!("/tasks/:id") view=page(pages::detail) />
        <Route path=path!("/tasks/:id/edit") view=page(pages::edit) />
    }
    .into_inner()
    .into_any_nested_route()
}

fn data() -> Vec<DataRoute> {
    vec![DataRoute::get("/tasks/export", downloads::export)]
}
