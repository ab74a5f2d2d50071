use leptos::prelude::*;
use leptos_router::{
    any_nested_route::{AnyNestedRoute, IntoAnyNestedRoute},
    components::Route,
    path,
};

use super::{
    invoices::{self, books, credits, payments, settings},
    orders, proformas, results,
};
use crate::{
    feature::{DataRoute, Routes},
    http::page,
};

pub const ROUTES: Routes = Routes { pages, data };

fn pages() -> AnyNestedRoute {
    view! {
        <Route path=path!("/proforma-jo") view=page(proformas::pages::list) />
        <Route path=path!("/proforma-jo/new") view=page(proformas::pages::new) />
        <Route path=path!("/proforma-jo/:id") view=page(proformas::pages::detail) />
        <Route path=path!("/proforma-jo/:id/edit") view=page(proformas::pages::edit) />
        <Route path=path!("/job-orders") view=page(orders::pages::list) />
        <Route path=path!("/job-orders/:id") view=page(orders::pages::detail) />
        <Route path=path!("/reports/pnl") view=page(results::pages::report) />
        <Route path=path!("/invoices") view=page(invoices::pages::list) />
        <Route path=path!("/invoices/new") view=page(invoices::pages::new) />
        <Route path=path!("/invoices/receivables") view=page(invoices::pages::receivables) />
        <Route path=path!("/invoices/payments") view=page(payments::pages::list) />
        <Route path=path!("/invoices/books") view=page(books::journal::page) />
        <Route path=path!("/invoices/settings") view=page(settings::pages::settings) />
        <Route path=path!("/invoices/statements/:id") view=page(books::statement::page) />
        <Route path=path!("/invoices/statements/:id/pay") view=page(payments::pages::new) />
        <Route path=path!("/invoices/:id") view=page(invoices::pages::detail) />
        <Route path=path!("/invoices/:id/edit") view=page(invoices::pages::edit) />
        <Route path=path!("/invoices/:id/credit") view=page(credits::pages::new) />
    }
    .into_inner()
    .into_any_nested_route()
}

fn data() -> Vec<DataRoute> {
    vec![
        DataRoute::get("/proforma-jo/export", proformas::downloads::export),
        DataRoute::get("/proforma-jo/{id}/pdf", proformas::downloads::pdf),
        DataRoute::post("/api/proformas/totals", proformas::actions::totals),
        DataRoute::get("/job-orders/export", orders::downloads::export),
        DataRoute::get("/reports/pnl/export", results::downloads::export),
        DataRoute::get("/invoices/export", invoices::downloads::export),
        DataRoute::get("/invoices/{id}/pdf", invoices::downloads::pdf),
        DataRoute::get("/invoices/logos/{id}", invoices::downloads::logo),
        DataRoute::get("/invoices/payments/export", payments::downloads::export),
        DataRoute::get("/invoices/receivables/export", books::receivables::export),
        DataRoute::get("/invoices/books/export", books::journal::export),
        DataRoute::get("/invoices/statements/{id}/pdf", books::statement::pdf),
        DataRoute::get("/api/v1/invoices/{id}", invoices::api::one).described(invoices::api::describe_one),
        DataRoute::post("/api/invoices/totals", invoices::actions::totals),
    ]
}
