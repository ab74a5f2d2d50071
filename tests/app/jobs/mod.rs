mod orders;
mod proformas;
mod results;
mod revenue;
mod statuses;
