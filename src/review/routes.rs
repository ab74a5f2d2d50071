use leptos::prelude::*;
use leptos_router::{
    any_nested_route::{AnyNestedRoute, IntoAnyNestedRoute},
    components::Route,
    path,
};

use super::{decisions, findings, glossary, reports, scripts};
use crate::{
    feature::{DataRoute, Routes},
    http::page,
};

pub const ROUTES: Routes = Routes { pages, data };

fn pages() -> AnyNestedRoute {
    view! {
        <Route path=path!("/glossary") view=page(glossary::pages::list) />
        <Route path=path!("/glossary/new") view=page(glossary::pages::new) />
        <Route path=path!("/glossary/twins") view=page(glossary::pages::twins) />
        <Route path=path!("/glossary/:id") view=page(glossary::pages::edit) />
        <Route path=path!("/scripts") view=page(scripts::pages::list) />
        <Route path=path!("/scripts/new") view=page(scripts::pages::new) />
        <Route path=path!("/scripts/findings/:id") view=page(findings::pages::finding) />
        <Route path=path!("/scripts/:id") view=page(scripts::pages::detail) />
        <Route path=path!("/reports") view=page(reports::pages::list) />
        <Route path=path!("/reports/:id") view=page(reports::pages::detail) />
    }
    .into_inner()
    .into_any_nested_route()
}

fn data() -> Vec<DataRoute> {
    vec![
        DataRoute::get("/glossary/export", glossary::table::export),
        DataRoute::get("/scripts/export", scripts::downloads::export),
        DataRoute::get("/scripts/{id}/original", scripts::downloads::original),
        DataRoute::get("/reports/export", reports::downloads::export),
        DataRoute::get("/reports/{id}/download", reports::downloads::download),
        DataRoute::post("/api/v1/scripts", scripts::api::create).described(scripts::api::describe_create),
        DataRoute::get("/api/v1/scripts/{id}", scripts::api::one).described(scripts::api::describe_one),
        DataRoute::get("/api/v1/scripts/{id}/decision/can", decisions::api::can)
            .described(decisions::api::describe_can),
        DataRoute::post("/api/v1/scripts/{id}/decision", decisions::api::decide)
            .described(decisions::api::describe_decide),
    ]
}
