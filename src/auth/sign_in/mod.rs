//! Signing in with a password, and signing out.

pub mod actions;
pub mod pages;
