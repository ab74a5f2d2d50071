//! Draws pages. A page loads its data first and is then drawn in one go, so its status is always right
//! and nothing flickers.

use std::{future::ready, pin::Pin};

use axum::{
    body::Body,
    http::{HeaderValue, Request, StatusCode, header},
    response::{IntoResponse, Response},
};
use futures_util::{Stream, StreamExt, stream};
use leptos::prelude::*;
use leptos_axum::ResponseOptions;
use leptos_router::hooks::use_params_map;

use super::{Visit, answer, cookies, local_path};
use crate::{
    error::{AppError, Result},
    islands::FOLDED_NAV,
    ui::{Document, Here, NavState, ORIGIN_PAGE, Page, Redraw, ViewedBy},
};

/// The view of a route, for people who are signed in and may open the route's section.
pub fn page<Loading>(load: fn(Visit) -> Loading) -> impl Fn() -> AnyView + Clone + Send
where
    Loading: Future<Output = Result<Page>> + Send + 'static,
{
    move || {
        suspend(move |visit| async move {
            visit.admitted_user()?;
            load(visit).await
        })
    }
}

/// The view of a route that needs no sign-in.
pub fn public_page<Loading>(load: fn(Visit) -> Loading) -> impl Fn() -> AnyView + Clone + Send
where
    Loading: Future<Output = Result<Page>> + Send + 'static,
{
    move || suspend(load)
}

pub fn not_found() -> AnyView {
    draw_later(Box::new(|_| Box::pin(ready(Err(AppError::NotFound)))), None)
}

type Loader = Box<dyn FnOnce(Visit) -> Pin<Box<dyn Future<Output = Result<Page>> + Send>> + Send>;

fn suspend<Loading>(load: impl FnOnce(Visit) -> Loading + Send + 'static) -> AnyView
where
    Loading: Future<Output = Result<Page>> + Send + 'static,
{
    draw_later(Box::new(|visit| Box::pin(load(visit))), use_params_map().read_untracked().get("id"))
}

fn draw_later(load: Loader, route_id: Option<String>) -> AnyView {
    // The context is missing only while the routes are being listed.
    let (Some(visit), Some(response)) = (use_context::<Visit>(), use_context::<ResponseOptions>()) else {
        return ().into_any();
    };
    let visit = Visit { route_id, ..visit };
    let redraw = use_context::<Redraw>();
    Suspend::new(async move {
        let page = match visit.db.unless_frozen(load(visit.clone())).await.flatten() {
            Ok(page) => page,
            Err(AppError::SignedOut) => Page::redirect(answer::sign_in_url(&visit.url())),
            Err(error) => {
                if matches!(error, AppError::Forbidden(_)) && redraw.is_none() {
                    answer::record_refusal(&visit, &error).await;
                }
                Page::failure(error)
            }
        };
        let page = match (&redraw, page.location.as_deref().and_then(|to| HeaderValue::from_str(to).ok())) {
            // A redirect would lose what was typed.
            (Some(redraw), Some(_)) => Page::failure(redraw.error().clone()),
            (None, Some(location)) => {
                response.insert_header(header::LOCATION, location);
                page
            }
            (_, None) => page,
        };
        let status = redraw.map_or(page.status, |redraw| redraw.error().status());
        response.set_status(status);
        document(visit, page, status).await
    })
    .into_any()
}

async fn document(visit: Visit, page: Page, status: StatusCode) -> AnyView {
    visit.take_opened();
    let switcher = match visit.user.clone().filter(|_| page.location.is_none()) {
        Some(user) => {
            visit.db.unless_frozen((visit.site.view_as_switcher)(visit.db(), user)).await.ok().flatten()
        }
        None => None,
    };
    let notice = if page.location.is_none() { cookies::take_notice(&visit) } else { None };
    let permissions = visit.user.as_ref().map(|user| user.permissions());
    let organizations = visit.user.clone().and_then(visit.site.organization_menu);
    let timer = visit.user.clone().and_then(visit.site.timer);
    let picture_of = visit.user.as_ref().filter(|user| user.has_picture).map(|user| user.id());
    let waiting_notices = visit.user.as_ref().map_or(0, |user| user.waiting_notices);
    let sign_in = visit.user.as_ref().map(|user| user.session_id);
    let request_id = status.is_server_error().then_some(visit.request_id);
    provide_context(NavState {
        waiting_work: visit.user.as_ref().map(|user| user.waiting_work.clone()).unwrap_or_default(),
        folded: visit.cookies.get(FOLDED_NAV).map(|cookie| cookie.value().to_owned()).unwrap_or_default(),
    });
    provide_context(ViewedBy(visit.user.as_ref().and_then(|user| user.viewed_by.clone())));
    provide_context(Here { path: visit.path, query: visit.query });
    view! {
        <Document
            page permissions notice switcher organizations timer picture_of waiting_notices request_id sign_in
        />
    }
    .into_any()
}

pub(super) async fn route(visit: Visit) -> Response {
    let routes = visit.site.pages;
    respond(visit, None, routes).await
}

/// Draws the page that a refused form was on, with the typed values and the reason.
pub(super) async fn redraw(visit: &Visit, redraw: Redraw) -> Response {
    let origin = redraw.typed().get(ORIGIN_PAGE).and_then(local_path).map(str::to_owned);
    let error = redraw.error().clone();
    match origin {
        _ if error == AppError::SignedOut => {
            let sign_in = answer::sign_in_url(origin.as_deref().unwrap_or("/"));
            respond(visit.at(&sign_in), Some(redraw), visit.site.pages).await
        }
        Some(origin) => respond(visit.at(&origin), Some(redraw), visit.site.pages).await,
        None => failure(visit.at("/"), error, Some(redraw)).await,
    }
}

pub(super) async fn failure(visit: Visit, error: AppError, redraw: Option<Redraw>) -> Response {
    respond(visit, redraw, || draw_later(Box::new(|_| Box::pin(ready(Ok(Page::failure(error))))), None)).await
}

/// Draws `page` as the answer to a post that succeeded.
pub(super) async fn in_answer(visit: Visit, mut page: Page) -> Response {
    page.answers_post = true;
    respond(visit, None, || draw_later(Box::new(|_| Box::pin(ready(Ok(page)))), None)).await
}

async fn respond(
    visit: Visit,
    redraw: Option<Redraw>,
    app: impl FnOnce() -> AnyView + Send + 'static,
) -> Response {
    // The router gets the path alone, so nothing in a page can come from the Host header.
    let Ok(request) = Request::get(&visit.path).body(Body::empty()) else {
        return StatusCode::BAD_REQUEST.into_response();
    };
    let formats = visit.formats();
    let provide = move || {
        provide_context(visit.clone());
        if let Some(redraw) = redraw.clone() {
            provide_context(redraw);
        }
    };
    formats
        .apply_to(async { leptos_axum::handle_response_inner(provide, app, request, whole_page).await })
        .await
}

type Html = Pin<Box<dyn Stream<Item = String> + Send>>;

/// Leptos's async mode, without its inline script of resources: islands get their data as props, and the
/// Content-Security-Policy allows no inline script.
fn whole_page(
    app: AnyView,
    _: Box<dyn FnOnce() -> Html + Send>,
    _: bool,
) -> Pin<Box<dyn Future<Output = Html> + Send>> {
    Box::pin(async move {
        let html: String = app.to_html_stream_in_order().collect().await;
        Box::pin(stream::once(ready(html))) as Html
    })
}
