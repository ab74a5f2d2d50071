//! Profit and loss. A job counts on the day it was completed or cancelled, and an invoice with no job on the
//! day it was issued. Labour counts on the day that it was worked.

pub mod cards;
pub mod downloads;
mod model;
pub mod pages;
mod store;

pub(super) use model::ReportFilter;
pub(super) use store::totals;
