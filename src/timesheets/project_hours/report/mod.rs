//! Hours by person, project or customer, for a whole period or by week or month, with utilization.

mod model;
mod page;
mod store;

pub use page::{export, page};
