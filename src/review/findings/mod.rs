//! Analyzing a version, reading its findings, and overriding them.

pub mod actions;
mod highlight;
pub mod model;
pub mod pages;
mod store;
