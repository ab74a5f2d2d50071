//! Profit and loss. A job counts on the day it was completed, with its agreed revenue and its actual costs.

pub mod cards;
pub mod downloads;
mod model;
pub mod pages;
mod store;
