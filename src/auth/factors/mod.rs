//! Second factors: authenticator apps, passkeys and recovery codes.
//!
//! Checking a factor comes before any identity, so it goes through `Db::call`. Changing one runs as its person.

pub mod actions;
pub(super) mod challenge;
pub(super) mod codes;
pub mod pages;
pub(super) mod passkeys;
mod proof;
mod qr;
mod reset;
mod store;

pub use pages::reminder;
pub use reset::card_of_member;
pub(super) use store::has_any;
