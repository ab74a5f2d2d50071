//! The access rules as pure functions, written from their description. Nothing here comes from the product.

pub mod catalogue;
pub mod holdings;
pub mod managing;
pub mod person;
pub mod rows;
pub mod tokens;
pub mod visibility;
