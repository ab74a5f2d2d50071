use axum::{
    handler::Handler,
    http::Method,
    routing::{MethodFilter, MethodRouter, on},
};
use leptos_router::any_nested_route::AnyNestedRoute;

use crate::{
    api::{Operation, Resource, handlers},
    http::{Post, Visit},
};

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
    /// Every route of `/api/v1` has one.
    pub operation: Option<Operation>,
}

impl DataRoute {
    pub fn new<T: 'static>(method: Method, path: &'static str, handler: impl Handler<T, ()>) -> Self {
        let filter = MethodFilter::try_from(method.clone()).unwrap_or(MethodFilter::GET);
        Self { method, path, router: on(filter, handler), operation: None }
    }

    pub fn get<T: 'static>(path: &'static str, handler: impl Handler<T, ()>) -> Self {
        Self::new(Method::GET, path, handler)
    }

    pub fn post<T: 'static>(path: &'static str, handler: impl Handler<T, ()>) -> Self {
        Self::new(Method::POST, path, handler)
    }

    pub fn described(self, describe: impl FnOnce() -> Operation) -> Self {
        Self { operation: Some(describe()), ..self }
    }

    /// Its paths are leaked. A process makes its routes only a few times, as it starts.
    pub fn of_resource(resource: &'static Resource) -> Vec<Self> {
        let all: &str = format!("/api/v1/{}", resource.name).leak();
        let one: &str = format!("{all}/{{id}}").leak();
        let mut routes = vec![
            Self::get(all, move |visit: Visit| handlers::list(resource, visit))
                .described(|| resource.describe_list()),
        ];
        if resource.has_row_route {
            routes.push(
                Self::get(one, move |visit: Visit| handlers::one(resource, visit))
                    .described(|| resource.describe_row()),
            );
        }
        let Some(writes) = resource.writes else { return routes };
        let create = move |visit: Visit, post: Post| handlers::create(resource, writes, visit, post);
        routes.push(
            Self::post(all, create).described(|| resource.describe_create(writes.fields, writes.example)),
        );
        routes.extend(writes.update.map(|action| {
            let update =
                move |visit: Visit, post: Post| handlers::update(resource, (writes, action), visit, post);
            Self::new(Method::PATCH, one, update).described(|| resource.describe_update(writes))
        }));
        routes.extend(writes.delete.map(|action| {
            let delete = move |visit: Visit, post: Post| handlers::delete(action, visit, post);
            Self::new(Method::DELETE, one, delete).described(|| resource.describe_delete())
        }));
        routes
    }
}
