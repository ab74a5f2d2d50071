use leptos::prelude::*;
use leptos_router::{
    any_nested_route::{AnyNestedRoute, IntoAnyNestedRoute},
    components::Route,
    path,
};

use super::{factors, invitations, policy, profile, recovery, setup, sign_in, sso, tokens};
use crate::{
    feature::{DataRoute, Routes},
    http::{page, public_page},
};

pub const ROUTES: Routes = Routes { pages, data };

fn pages() -> AnyNestedRoute {
    view! {
        <Route path=path!("/sign-in") view=public_page(sign_in::pages::sign_in) />
        <Route path=path!("/sign-in/code") view=public_page(sign_in::pages::second_step) />
        <Route path=path!("/setup") view=public_page(setup::page) />
        <Route path=path!("/profile") view=page(profile::pages::profile) />
        <Route path=path!("/profile/security") view=page(factors::pages::security) />
        <Route path=path!("/profile/security/app") view=page(factors::pages::new_app) />
        <Route path=path!("/profile/tokens") view=page(tokens::pages::mine) />
        <Route path=path!("/settings/users/tokens") view=page(tokens::pages::of_members) />
        <Route path=path!("/settings/sign-in") view=page(policy::page) />
        <Route path=path!("/forgot-password") view=public_page(recovery::pages::forgot) />
        <Route path=path!("/reset-password") view=public_page(recovery::pages::reset) />
        <Route path=path!("/invitation") view=public_page(invitations::pages::accept) />
        <Route path=path!("/settings/users/invitations") view=page(invitations::pages::pending) />
        <Route path=path!("/sso/start") view=public_page(sso::flow::start) />
        <Route path=path!("/sso/callback") view=public_page(sso::flow::callback) />
        <Route path=path!("/sso/connect") view=page(sso::pages::connect) />
        <Route path=path!("/settings/access/sign-on") view=page(sso::rules::pages::rules) />
    }
    .into_inner()
    .into_any_nested_route()
}

fn data() -> Vec<DataRoute> {
    vec![
        DataRoute::post("/api/v1/invites", invitations::actions::invite_one)
            .described(invitations::actions::describe_invite),
        DataRoute::post("/api/passkeys/challenge", factors::passkeys::challenge),
        DataRoute::get("/pictures/{id}", profile::downloads::picture),
    ]
}
