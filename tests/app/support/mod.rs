mod app;
mod authenticator;
mod client;
mod cluster;
mod dice;
pub mod effort;
mod forms;
pub mod node;
mod rows;
pub mod schema;
mod smtp;
pub mod source;
mod walls;
mod zips;

pub use app::TestApp;
pub use authenticator::Authenticator;
pub use client::{Answer, Client, unescape};
pub use cluster::Database;
pub use dice::Dice;
pub use forms::{Control, HtmlForm};
pub use node::Node;
pub use smtp::{Smtp, token_in};
pub use walls::gets_through;
pub use zips::{unzipped, zipped};

pub const PASSWORD: &str = vantage::demo::SAMPLES.password;

pub fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/fixtures/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// The built binary, deaf to the variables of whoever runs the tests.
pub fn binary() -> std::process::Command {
    without_settings(std::process::Command::new(env!("CARGO_BIN_EXE_vantage")))
}

fn without_settings(mut command: std::process::Command) -> std::process::Command {
    for (name, _) in
        std::env::vars().filter(|(name, _)| name.starts_with("VANTAGE_") || name == "DATABASE_URL")
    {
        command.env_remove(name);
    }
    command.env("VANTAGE_LOG", "error,vantage=warn");
    command
}
