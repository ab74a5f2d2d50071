//! Access that a firm can prove. `model` holds requests and the history against the rules too.

mod history;
mod requests;
mod reviews;
mod seals;
mod views;

use crate::support::Client;

/// The scope at which they hold a permission now, or nothing.
async fn scope(client: &Client<'_>, permission: &str) -> String {
    client.me().await["permissions"][permission].as_str().unwrap_or_default().to_owned()
}
