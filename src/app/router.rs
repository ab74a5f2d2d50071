//! Every address. Server functions register themselves, and `access::sections` guards the pages.

use std::{net::SocketAddr, sync::LazyLock};

use axum::{Router, http::Method};
use leptos::{
    children::ToChildren, prelude::*, server_fn::axum::server_fn_paths, tachys::view::iterators::StaticVec,
};
use leptos_router::{
    any_nested_route::AnyNestedRoute,
    components::{FlatRoutes, RouteChildren, Router as PageRouter},
};
use serde_json::Value;

use super::FEATURES;
use crate::{
    access::areas,
    admin::organization::switcher,
    api,
    auth::sessions,
    db::Db,
    feature::{DataRoute, Routes, registered},
    http::{self, Samples, Site, not_found},
    settings::Settings,
    view_as,
};

fn routes() -> impl Iterator<Item = &'static Routes> {
    FEATURES.iter().filter_map(|feature| feature.routes.as_ref())
}

fn page_routes() -> StaticVec<AnyNestedRoute> {
    routes().map(|routes| (routes.pages)()).collect::<Vec<_>>().into()
}

fn data_routes() -> impl Iterator<Item = DataRoute> {
    let resources = registered(|feature| feature.resources).flat_map(DataRoute::of_resource);
    routes().flat_map(|routes| (routes.data)()).chain(resources)
}

pub(super) fn api_description() -> &'static Value {
    static DESCRIPTION: LazyLock<Value> = LazyLock::new(|| {
        api::description(data_routes().filter_map(|route| Some((route.method, route.path, route.operation?))))
    });
    &DESCRIPTION
}

fn pages() -> AnyView {
    view! {
        <PageRouter>
            <FlatRoutes fallback=not_found children=RouteChildren::to_children(page_routes) />
        </PageRouter>
    }
    .into_any()
}

pub fn router(
    db: Db,
    settings: Settings,
    address: SocketAddr,
    sample_accounts: Option<&'static Samples>,
) -> Router {
    let base_url = settings.public_url.clone().unwrap_or_else(|| format!("http://{address}"));
    let site = Site {
        db: db.clone(),
        settings,
        base_url,
        areas: areas::all(),
        sample_accounts,
        pages,
        organization_menu: switcher::menu,
        timer: crate::time_logs::timer::top_bar::load,
        view_as_switcher: |db, user| Box::pin(view_as::pages::switcher(db, user)),
    };
    http::router(site, sessions::Store(db), data_routes().map(|route| (route.path, route.router)).collect())
}

/// Everything behind the identity layer, so that a test can demand a refused-access case for each.
pub fn endpoints() -> Vec<(Method, String)> {
    let pages = leptos_axum::generate_route_list(pages)
        .into_iter()
        .map(|route| (Method::GET, route.path().to_owned()));
    let data = data_routes().map(|route| (route.method, route.path.to_owned()));
    let actions = server_fn_paths().map(|(path, method)| (method, path.to_owned()));
    pages.chain(data).chain(actions).collect()
}
