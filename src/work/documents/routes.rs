use leptos::prelude::*;
use leptos_router::{
    any_nested_route::{AnyNestedRoute, IntoAnyNestedRoute},
    components::Route,
    path,
};

use super::{downloads, pages};
use crate::{
    feature::{DataRoute, Routes},
    http::page,
};

pub const ROUTES: Routes = Routes { pages, data };

fn pages() -> AnyNestedRoute {
    view! {
        <Route path=path!("/projects/documents/:id") view=page(pages::detail) />
        <Route path=path!("/projects/:id/documents") view=page(pages::list) />
    }
    .into_inner()
    .into_any_nested_route()
}

fn data() -> Vec<DataRoute> {
    vec![
        DataRoute::get("/projects/{id}/documents/export", downloads::export),
        DataRoute::get("/projects/documents/{id}/download", downloads::download),
    ]
}
