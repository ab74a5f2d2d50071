//! Signing in with a password, a code or a passkey, and signing out.

pub mod actions;
pub mod pages;
