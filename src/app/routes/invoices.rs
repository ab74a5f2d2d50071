use leptos::prelude::*;
use leptos_router::{
    any_nested_route::{AnyNestedRoute, IntoAnyNestedRoute},
    components::Route,
    path,
};

use super::DataRoute;
use crate::{
    http::page,
    jobs::invoices::{actions, downloads, pages},
};

#[component(transparent)]
pub fn Pages() -> AnyNestedRoute {
    view! {
        <Route path=path!("/invoices") view=page(pages::list) />
        <Route path=path!("/invoices/new") view=page(pages::new) />
        <Route path=path!("/invoices/receivables") view=page(pages::receivables) />
        <Route path=path!("/invoices/:id") view=page(pages::detail) />
        <Route path=path!("/invoices/:id/edit") view=page(pages::edit) />
    }
    .into_inner()
    .into_any_nested_route()
}

pub fn data() -> Vec<DataRoute> {
    vec![
        DataRoute::get("/invoices/export", downloads::export),
        DataRoute::get("/invoices/{id}/pdf", downloads::pdf),
        DataRoute::post("/api/invoices/totals", actions::totals),
    ]
}
