//! Profit and loss. A job counts on the day it was completed or cancelled, and an invoice with no job on the
//! day it was issued.

pub mod cards;
pub mod downloads;
mod model;
pub mod pages;
mod store;
