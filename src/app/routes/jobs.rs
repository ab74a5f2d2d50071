//! Proformas, job orders, and profit and loss.

use leptos::prelude::*;
use leptos_router::{
    any_nested_route::{AnyNestedRoute, IntoAnyNestedRoute},
    components::Route,
    path,
};

use super::DataRoute;
use crate::{
    http::page,
    jobs::{orders, proformas, results},
};

#[component(transparent)]
pub fn Pages() -> AnyNestedRoute {
    view! {
        <Route path=path!("/proforma-jo") view=page(proformas::pages::list) />
        <Route path=path!("/proforma-jo/new") view=page(proformas::pages::new) />
        <Route path=path!("/proforma-jo/:id") view=page(proformas::pages::detail) />
        <Route path=path!("/proforma-jo/:id/edit") view=page(proformas::pages::edit) />
        <Route path=path!("/job-orders") view=page(orders::pages::list) />
        <Route path=path!("/job-orders/:id") view=page(orders::pages::detail) />
        <Route path=path!("/reports/pnl") view=page(results::pages::report) />
    }
    .into_inner()
    .into_any_nested_route()
}

pub fn data() -> Vec<DataRoute> {
    vec![
        DataRoute::get("/proforma-jo/export", proformas::downloads::export),
        DataRoute::post("/api/proformas/totals", proformas::actions::totals),
        DataRoute::get("/job-orders/export", orders::downloads::export),
        DataRoute::get("/reports/pnl/export", results::downloads::export),
    ]
}
