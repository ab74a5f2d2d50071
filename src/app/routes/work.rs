//! Projects and tasks.

use leptos::prelude::*;
use leptos_router::{
    any_nested_route::{AnyNestedRoute, IntoAnyNestedRoute},
    components::Route,
    path,
};

use super::DataRoute;
use crate::{
    http::page,
    work::{projects, tasks},
};

#[component(transparent)]
pub fn Pages() -> AnyNestedRoute {
    view! {
        <Route path=path!("/projects") view=page(projects::pages::list) />
        <Route path=path!("/projects/new") view=page(projects::pages::new) />
        <Route path=path!("/projects/:id") view=page(projects::pages::detail) />
        <Route path=path!("/projects/:id/edit") view=page(projects::pages::edit) />
        <Route path=path!("/tasks") view=page(tasks::pages::list) />
        <Route path=path!("/tasks/board") view=page(tasks::pages::board) />
        <Route path=path!("/tasks/new") view=page(tasks::pages::new) />
        <Route path=path!("/tasks/:id") view=page(tasks::pages::detail) />
        <Route path=path!("/tasks/:id/edit") view=page(tasks::pages::edit) />
    }
    .into_inner()
    .into_any_nested_route()
}

pub fn data() -> Vec<DataRoute> {
    vec![
        DataRoute::get("/projects/export", projects::downloads::export),
        DataRoute::get("/tasks/export", tasks::downloads::export),
        DataRoute::get("/api/v1/tasks", tasks::api::list),
        DataRoute::post("/api/v1/tasks", tasks::api::create),
    ]
}
