//! A job from quote to cash: customers, proformas, job orders, invoices, and what they earned.

pub mod area;
mod brief;
pub mod customers;
pub mod invoices;
pub mod lines;
pub mod orders;
pub mod proformas;
pub mod results;
