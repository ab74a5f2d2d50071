use leptos::prelude::*;
use leptos_router::{
    any_nested_route::{AnyNestedRoute, IntoAnyNestedRoute},
    components::Route,
    path,
};

use super::DataRoute;
use crate::{http::page, review::glossary};

#[component(transparent)]
pub fn Pages() -> AnyNestedRoute {
    view! {
        <Route path=path!("/glossary") view=page(glossary::pages::list) />
        <Route path=path!("/glossary/new") view=page(glossary::pages::new) />
        <Route path=path!("/glossary/:id") view=page(glossary::pages::edit) />
    }
    .into_inner()
    .into_any_nested_route()
}

pub fn data() -> Vec<DataRoute> {
    vec![DataRoute::get("/glossary/export", glossary::table::export)]
}
