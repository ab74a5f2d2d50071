use leptos::prelude::*;
use leptos_router::{
    any_nested_route::{AnyNestedRoute, IntoAnyNestedRoute},
    components::Route,
    path,
};

use super::{logs, sheet, weeks};
use crate::{
    feature::{DataRoute, Routes},
    http::page,
};

pub const ROUTES: Routes = Routes { pages, data };

fn pages() -> AnyNestedRoute {
    view! {
        <Route path=path!("/timesheet") view=page(sheet::page::page) />
        <Route path=path!("/timesheet/day") view=page(logs::day::page) />
        <Route path=path!("/timesheet/approvals") view=page(weeks::queue::page) />
        <Route path=path!("/timesheet/weeks/:id") view=page(weeks::detail::page) />
    }
    .into_inner()
    .into_any_nested_route()
}

fn data() -> Vec<DataRoute> {
    vec![DataRoute::post(sheet::actions::TOTALS_PATH, sheet::actions::totals)]
}
