//! Single sign-on by OpenID Connect, and the rules that say who may join by it.

mod failure;
pub mod flow;
pub mod pages;
mod provider;
pub mod rules;
mod settings;

pub use pages::SignOnButton;
pub use settings::Settings;
