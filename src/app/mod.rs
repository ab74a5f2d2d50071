//! Where the features meet: the routes, the dashboard and the search.

mod dashboard;
mod routes;
mod search;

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
