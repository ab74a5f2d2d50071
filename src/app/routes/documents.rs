use leptos::prelude::*;
use leptos_router::{
    any_nested_route::{AnyNestedRoute, IntoAnyNestedRoute},
    components::Route,
    path,
};

use super::DataRoute;
use crate::{
    http::page,
    work::documents::{downloads, pages},
};

#[component(transparent)]
pub fn Pages() -> AnyNestedRoute {
    view! {
        <Route path=path!("/projects/documents/:id") view=page(pages::detail) />
        <Route path=path!("/projects/:id/documents") view=page(pages::list) />
    }
    .into_inner()
    .into_any_nested_route()
}

pub fn data() -> Vec<DataRoute> {
    vec![
        DataRoute::get("/projects/{id}/documents/export", downloads::export),
        DataRoute::get("/projects/documents/{id}/download", downloads::download),
    ]
}
