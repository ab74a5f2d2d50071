use leptos::prelude::*;
use leptos_router::{
    any_nested_route::{AnyNestedRoute, IntoAnyNestedRoute},
    components::Route,
    path,
};

use super::{calendar, payroll, requests, settings};
use crate::{
    feature::{DataRoute, Routes},
    http::page,
};

pub const ROUTES: Routes = Routes { pages, data };

fn pages() -> AnyNestedRoute {
    view! {
        <Route path=path!("/leave") view=page(requests::pages::mine) />
        <Route path=path!("/leave/requests") view=page(requests::pages::list) />
        <Route path=path!("/leave/requests/:id") view=page(requests::pages::detail) />
        <Route path=path!("/leave/calendar") view=page(calendar::page) />
        <Route path=path!("/leave/payroll") view=page(payroll::page) />
        <Route path=path!("/leave/settings") view=page(settings::pages::page) />
    }
    .into_inner()
    .into_any_nested_route()
}

fn data() -> Vec<DataRoute> {
    vec![
        DataRoute::post(requests::actions::COST_PATH, requests::actions::cost),
        DataRoute::get("/leave/requests/export", requests::pages::export),
        DataRoute::get("/leave/payroll/export", payroll::export),
    ]
}
