//! Where the features meet: the routes and the dashboard.

mod dashboard;
mod routes;

pub use routes::{endpoints, router};

use crate::{access::areas::Area, admin, jobs, review, timesheets, work};

const AREAS: &[Area] = &[
    timesheets::area::AREA,
    work::projects::area::AREA,
    work::tasks::area::AREA,
    work::calls::area::AREA,
    work::attendance::area::AREA,
    jobs::area::AREA,
    review::area::AREA,
    admin::area::AREA,
];
