//! Setting a password through a one-time link, which its holder or an administrator asked for.

pub mod actions;
pub mod pages;
mod store;

pub use pages::ResetLinkButton;
pub(super) use pages::dead_link;
pub(super) use store::guard_account;
