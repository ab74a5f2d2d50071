//! The addresses that belong to no one feature.

use axum::{Json, http::header, response::IntoResponse};
use leptos::prelude::*;
use leptos_router::{
    any_nested_route::{AnyNestedRoute, IntoAnyNestedRoute},
    components::Route,
    path,
};

use super::{dashboard, search};
use crate::{
    access::sections::{NavGroup, Section},
    error::Result,
    feature::{DataRoute, Feature, Routes},
    http::{Visit, page},
    islands::permissions::Permissions,
};

pub const FEATURE: Feature = Feature {
    sections: &[Section::for_members(NavGroup::Home, "/", "Dashboard")],
    routes: Some(Routes { pages, data }),
    ..Feature::EMPTY
};

fn pages() -> AnyNestedRoute {
    view! {
        <Route path=path!("/") view=page(dashboard::dashboard) />
        <Route path=path!("/dashboard") view=page(dashboard::alias) />
        <Route path=path!("/search") view=page(search::page) />
    }
    .into_inner()
    .into_any_nested_route()
}

fn data() -> Vec<DataRoute> {
    vec![DataRoute::get("/api/v1/me", me), DataRoute::get("/api/v1/openapi.json", openapi)]
}

async fn me(visit: Visit) -> Result<Json<Permissions>> {
    Ok(Json(visit.user()?.permissions()))
}

async fn openapi(visit: Visit) -> Result<impl IntoResponse> {
    visit.user()?;
    Ok(([(header::CONTENT_TYPE, "application/json")], include_str!("../../docs/openapi.json")))
}
