mod orders;
mod proformas;
mod results;
pub mod revenue;
mod statuses;
