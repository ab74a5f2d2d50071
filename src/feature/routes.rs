use axum::{
    handler::Handler,
    http::Method,
    routing::{MethodRouter, get, post},
};
use leptos_router::any_nested_route::AnyNestedRoute;

/// A feature's addresses. Server functions are not among them, since they register themselves.
pub struct Routes {
    /// The first match wins, so `/calls/new` must come before `/calls/:id`.
    pub pages: fn() -> AnyNestedRoute,
    pub data: fn() -> Vec<DataRoute>,
}

/// What is neither a page nor a server function: a download, or a JSON route.
pub struct DataRoute {
    pub method: Method,
    pub path: &'static str,
    pub router: MethodRouter,
}

impl DataRoute {
    pub fn get<T: 'static>(path: &'static str, handler: impl Handler<T, ()>) -> Self {
        Self { method: Method::GET, path, router: get(handler) }
    }

    pub fn post<T: 'static>(path: &'static str, handler: impl Handler<T, ()>) -> Self {
        Self { method: Method::POST, path, router: post(handler) }
    }
}
