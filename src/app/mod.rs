//! Where the features meet: the routes and the dashboard.

mod dashboard;
mod routes;

pub use routes::{endpoints, router};

use crate::{access::areas::Area, admin, timesheets};

const AREAS: &[Area] = &[timesheets::area::AREA, admin::area::AREA];
