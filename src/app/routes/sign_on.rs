//! Single sign-on.

use leptos::prelude::*;
use leptos_router::{
    any_nested_route::{AnyNestedRoute, IntoAnyNestedRoute},
    components::Route,
    path,
};

use super::DataRoute;
use crate::{
    auth::sso,
    http::{page, public_page},
};

#[component(transparent)]
pub fn Pages() -> AnyNestedRoute {
    view! {
        <Route path=path!("/sso/start") view=public_page(sso::flow::start) />
        <Route path=path!("/sso/callback") view=public_page(sso::flow::callback) />
        <Route path=path!("/sso/connect") view=page(sso::pages::connect) />
        <Route path=path!("/settings/access/sign-on") view=page(sso::rules::pages::rules) />
    }
    .into_inner()
    .into_any_nested_route()
}

pub fn data() -> Vec<DataRoute> {
    vec![]
}
