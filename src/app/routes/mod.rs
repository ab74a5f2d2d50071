//! Every address. Server functions register themselves, and `access::sections` guards the pages.

mod access;
mod attendance;
mod calls;
mod customers;
mod documents;
mod glossary;
mod invoices;
mod jobs;
mod newcomers;
mod organization;
mod review;
mod sign_on;
mod time;
mod work;

use std::net::SocketAddr;

use axum::{
    Json, Router,
    handler::Handler,
    http::{Method, header},
    response::IntoResponse,
    routing::{MethodRouter, get, post},
};
use leptos::{prelude::*, server_fn::axum::server_fn_paths};
use leptos_router::{
    components::{FlatRoutes, Route, Router as PageRouter},
    path,
};

use super::{AREAS, dashboard, search};
use crate::{
    access::view_as,
    admin::organization::switcher,
    auth::{profile, sessions, setup, sign_in},
    db::Db,
    error::Result,
    http::{self, Samples, Settings, Site, Visit, not_found, page, public_page},
    inbox,
    islands::permissions::Permissions,
};

/// The first match wins, so `/settings/users/invitations` must come before `/settings/users/:id`.
fn pages() -> AnyView {
    view! {
        <PageRouter>
            <FlatRoutes fallback=not_found>
                <Route path=path!("/") view=page(dashboard::dashboard) />
                <Route path=path!("/dashboard") view=page(dashboard::alias) />
                <Route path=path!("/sign-in") view=public_page(sign_in::pages::sign_in) />
                <Route path=path!("/setup") view=public_page(setup::page) />
                <Route path=path!("/profile") view=page(profile::pages::profile) />
                <Route path=path!("/view-as") view=page(view_as::pages::choose) />
                <Route path=path!("/inbox") view=page(inbox::pages::inbox) />
                <Route path=path!("/search") view=page(search::page) />
                <time::Pages />
                <documents::Pages />
                <work::Pages />
                <calls::Pages />
                <attendance::Pages />
                <customers::Pages />
                <invoices::Pages />
                <jobs::Pages />
                <glossary::Pages />
                <review::Pages />
                <newcomers::Pages />
                <sign_on::Pages />
                <access::Pages />
                <organization::Pages />
            </FlatRoutes>
        </PageRouter>
    }
    .into_any()
}

/// What is neither a page nor a server function: a download, or a JSON route.
struct DataRoute(Method, &'static str, MethodRouter);

impl DataRoute {
    fn get<T: 'static>(path: &'static str, handler: impl Handler<T, ()>) -> Self {
        Self(Method::GET, path, get(handler))
    }

    fn post<T: 'static>(path: &'static str, handler: impl Handler<T, ()>) -> Self {
        Self(Method::POST, path, post(handler))
    }
}

fn data_routes() -> impl Iterator<Item = DataRoute> {
    let me = vec![DataRoute::get("/api/v1/me", me), DataRoute::get("/api/v1/openapi.json", openapi)];
    [
        me,
        time::data(),
        documents::data(),
        work::data(),
        calls::data(),
        attendance::data(),
        customers::data(),
        invoices::data(),
        jobs::data(),
        glossary::data(),
        review::data(),
        newcomers::data(),
        sign_on::data(),
        access::data(),
        organization::data(),
    ]
    .into_iter()
    .flatten()
}

async fn me(visit: Visit) -> Result<Json<Permissions>> {
    Ok(Json(visit.user()?.permissions()))
}

async fn openapi(visit: Visit) -> Result<impl IntoResponse> {
    visit.user()?;
    Ok(([(header::CONTENT_TYPE, "application/json")], include_str!("../../../docs/openapi.json")))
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
        areas: AREAS,
        sample_accounts,
        pages,
        organization_menu: switcher::menu,
    };
    http::router(
        site,
        sessions::Store(db),
        data_routes().map(|DataRoute(_, path, route)| (path, route)).collect(),
    )
}

/// Everything behind the identity layer, so that a test can demand a refused-access case for each.
pub fn endpoints() -> Vec<(Method, String)> {
    let pages = leptos_axum::generate_route_list(pages)
        .into_iter()
        .map(|route| (Method::GET, route.path().to_owned()));
    let data = data_routes().map(|DataRoute(method, path, _)| (method, path.to_owned()));
    let actions = server_fn_paths().map(|(path, method)| (method, path.to_owned()));
    pages.chain(data).chain(actions).collect()
}
