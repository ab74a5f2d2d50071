//! Where the features meet: the routes and the dashboard.

mod dashboard;
mod routes;

pub use routes::{endpoints, router};
