//! Invitations and forgotten passwords.

use leptos::prelude::*;
use leptos_router::{
    any_nested_route::{AnyNestedRoute, IntoAnyNestedRoute},
    components::Route,
    path,
};

use super::DataRoute;
use crate::{
    auth::{invitations, recovery},
    http::{page, public_page},
};

#[component(transparent)]
pub fn Pages() -> AnyNestedRoute {
    view! {
        <Route path=path!("/forgot-password") view=public_page(recovery::pages::forgot) />
        <Route path=path!("/reset-password") view=public_page(recovery::pages::reset) />
        <Route path=path!("/invitation") view=public_page(invitations::pages::accept) />
        <Route path=path!("/settings/users/invitations") view=page(invitations::pages::pending) />
    }
    .into_inner()
    .into_any_nested_route()
}

pub fn data() -> Vec<DataRoute> {
    vec![DataRoute::post("/api/v1/invites", invitations::actions::invite_one)]
}
