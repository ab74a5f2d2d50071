use leptos::prelude::*;
use leptos_router::{
    any_nested_route::{AnyNestedRoute, IntoAnyNestedRoute},
    components::Route,
    path,
};

use super::{hours, labour, overview, rates};
use crate::{
    feature::{DataRoute, Routes},
    http::page,
};

pub const ROUTES: Routes = Routes { pages, data };

fn pages() -> AnyNestedRoute {
    view! {
        <Route path=path!("/billing") view=page(overview::page) />
        <Route path=path!("/billing/hours") view=page(hours::pages::list) />
        <Route path=path!("/billing/hours/change") view=page(hours::pages::change) />
        <Route path=path!("/billing/rates") view=page(rates::pages::billing_rates) />
        <Route path=path!("/billing/costs") view=page(rates::pages::cost_rates) />
        <Route path=path!("/reports/pnl/labour") view=page(labour::page) />
    }
    .into_inner()
    .into_any_nested_route()
}

fn data() -> Vec<DataRoute> {
    vec![DataRoute::get("/billing/hours/export", hours::pages::export)]
}
