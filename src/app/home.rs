//! The addresses that belong to no one feature.

use axum::Json;
use leptos::prelude::*;
use leptos_router::{
    any_nested_route::{AnyNestedRoute, IntoAnyNestedRoute},
    components::Route,
    path,
};
use serde_json::{Value, json};

use super::{dashboard, reference, router::api_description, search, suggestions};
use crate::{
    access::sections::{NavGroup, Section},
    api::{Operation, REFERENCE_PATH},
    error::Result,
    feature::{DataRoute, Feature, Routes, Shortcut},
    http::{Visit, page},
    islands::permissions::Permissions,
    list::SUGGESTIONS_PATH,
};

pub const FEATURE: Feature = Feature {
    sections: &[
        Section::for_members(NavGroup::Home, "/", "Dashboard").with_icon(icondata_lu::LuLayoutDashboard)
    ],
    routes: Some(Routes { pages, data }),
    shortcuts: &[Shortcut { path: REFERENCE_PATH, label: "API reference", permission: None }],
    sweeps: &["sweep_answers"],
    ..Feature::EMPTY
};

fn pages() -> AnyNestedRoute {
    view! {
        <Route path=path!("/") view=page(dashboard::dashboard) />
        <Route path=path!("/dashboard") view=page(dashboard::alias) />
        <Route path=path!("/search") view=page(search::page) />
        <Route path=path!("/api-reference") view=page(reference::page) />
    }
    .into_inner()
    .into_any_nested_route()
}

fn data() -> Vec<DataRoute> {
    vec![
        DataRoute::get("/api/v1/me", me).described(|| {
            Operation::new("me", "About", "Who the request acts as, and what they hold")
                .answering::<Permissions>(200)
        }),
        DataRoute::get("/api/v1/openapi.json", openapi).described(|| {
            Operation::new("describe", "About", "This description")
                .answering_with(200, json!({ "type": "object" }))
        }),
        DataRoute::get(SUGGESTIONS_PATH, suggestions::labels),
    ]
}

async fn me(visit: Visit) -> Result<Json<Permissions>> {
    Ok(Json(visit.user()?.permissions()))
}

async fn openapi(visit: Visit) -> Result<Json<&'static Value>> {
    visit.user()?;
    Ok(Json(api_description()))
}
