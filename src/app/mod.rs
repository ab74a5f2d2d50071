//! Where the features meet: their list, the router, the dashboard and the search.

mod dashboard;
mod home;
mod reference;
mod registry;
mod router;
mod search;
mod suggestions;

pub use router::{endpoints, router};

use crate::{
    admin, auth, customers, feature::Feature, inbox, jobs, leave, month_end, review, saved_views, time_logs,
    timesheets, view_as, work,
};

/// Rules are applied and demo rows are made in this order, so a feature comes after those that it uses.
/// The inbox is last, since its demo dates the notices that the others have left.
pub const FEATURES: &[&Feature] = &[
    &home::FEATURE,
    &auth::FEATURE,
    &view_as::FEATURE,
    &timesheets::FEATURE,
    &admin::FEATURE,
    &work::projects::FEATURE,
    &work::documents::FEATURE,
    &work::tasks::FEATURE,
    &work::calls::FEATURE,
    &work::attendance::FEATURE,
    &leave::FEATURE,
    &customers::FEATURE,
    &timesheets::project_hours::FEATURE,
    &time_logs::FEATURE,
    &jobs::FEATURE,
    &jobs::billing::FEATURE,
    &month_end::FEATURE,
    &review::FEATURE,
    &admin::oversight::FEATURE,
    &saved_views::FEATURE,
    &inbox::FEATURE,
];
