use leptos::prelude::*;
use leptos_router::{
    any_nested_route::{AnyNestedRoute, IntoAnyNestedRoute},
    components::Route,
    path,
};

use super::{consent, pages};
use crate::{feature::Routes, http::page};

pub const ROUTES: Routes = Routes { pages, data: Vec::new };

fn pages() -> AnyNestedRoute {
    view! {
        <Route path=path!("/view-as") view=page(pages::choose) />
        <Route path=path!("/help") view=page(consent::help) />
    }
    .into_inner()
    .into_any_nested_route()
}
