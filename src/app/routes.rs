//! Every address. Server functions register themselves, and `access::sections` guards the pages.

use axum::{
    Json, Router,
    http::Method,
    routing::{MethodRouter, get},
};
use leptos::{prelude::*, server_fn::axum::server_fn_paths};
use leptos_router::{
    components::{FlatRoutes, Route, Router as PageRouter},
    path,
};

use super::dashboard::dashboard;
use crate::{
    access::view_as,
    auth::{profile, sessions, setup, sign_in},
    db::Db,
    error::Result,
    http::{self, Samples, Settings, Site, Visit, not_found, page, public_page},
    islands::permissions::Permissions,
    timesheets::{entries, imports, teams, transfers},
};

fn pages() -> AnyView {
    view! {
        <PageRouter>
            <FlatRoutes fallback=not_found>
                <Route path=path!("/") view=page(dashboard) />
                <Route path=path!("/sign-in") view=public_page(sign_in::pages::sign_in) />
                <Route path=path!("/setup") view=public_page(setup::page) />
                <Route path=path!("/profile") view=page(profile::pages::profile) />
                <Route path=path!("/view-as") view=page(view_as::pages::choose) />
                <Route path=path!("/entries") view=page(entries::pages::list) />
                <Route path=path!("/entries/new") view=page(entries::pages::new) />
                <Route path=path!("/entries/summary") view=page(entries::pages::summary) />
                <Route path=path!("/entries/bulk") view=page(entries::pages::bulk) />
                <Route path=path!("/entries/:id") view=page(entries::pages::detail) />
                <Route path=path!("/import") view=page(imports::pages::import) />
                <Route path=path!("/import/:id") view=page(imports::uploads::pages::upload) />
                <Route path=path!("/team") view=page(teams::pages::list) />
                <Route path=path!("/team/members/:id") view=page(teams::pages::member) />
                <Route path=path!("/transfer") view=page(transfers::pages::transfer) />
            </FlatRoutes>
        </PageRouter>
    }
    .into_any()
}

/// What is read with GET and is not a page.
fn data_routes() -> Vec<(&'static str, MethodRouter)> {
    vec![
        ("/api/v1/me", get(me)),
        ("/entries/export", get(entries::downloads::export)),
        ("/import/{id}/bad-rows", get(imports::uploads::downloads::bad_rows)),
        ("/transfer/download", get(transfers::downloads::waiting)),
        ("/transfer/{id}/download", get(transfers::downloads::batch)),
    ]
}

async fn me(visit: Visit) -> Result<Json<Permissions>> {
    Ok(Json(visit.user()?.permissions()))
}

pub fn router(db: Db, settings: Settings, sample_accounts: Option<&'static Samples>) -> Router {
    http::router(
        Site { db: db.clone(), settings, sample_accounts, pages },
        sessions::Store(db),
        data_routes(),
    )
}

/// Everything behind the identity layer, so that a test can demand a refused-access case for each.
pub fn endpoints() -> Vec<(Method, String)> {
    let pages = leptos_axum::generate_route_list(pages)
        .into_iter()
        .map(|route| (Method::GET, route.path().to_owned()));
    let data = data_routes().into_iter().map(|(path, _)| (Method::GET, path.to_owned()));
    let actions = server_fn_paths().map(|(path, method)| (method, path.to_owned()));
    pages.chain(data).chain(actions).collect()
}
