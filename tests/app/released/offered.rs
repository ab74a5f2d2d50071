use super::{released_json, texts};
use crate::support::{TestApp, binary, node::printed};

#[test]
fn every_command_keeps_its_flags_and_variables() {
    for (command, flags) in released_json("offered.json")["flags"].as_object().unwrap() {
        let help = printed(binary().args([command, "--help"]));
        let words: Vec<&str> = help.split(|c: char| !c.is_alphanumeric() && !"-_".contains(c)).collect();
        for flag in texts(flags) {
            assert!(words.contains(&flag), "{command} has lost {flag}");
        }
    }
}

#[test]
fn every_action_keeps_its_address() {
    let endpoints = vantage::app::endpoints();
    for action in texts(&released_json("offered.json")["actions"]) {
        assert!(endpoints.contains(&(reqwest::Method::POST, format!("/api/{action}"))), "{action} is gone");
    }
}

#[tokio::test]
async fn pages_json_fields_and_export_columns_stay() {
    let app = TestApp::start().await;
    let owner = app.sign_in("owner").await;
    let offered = released_json("offered.json");
    for page in texts(&offered["pages"]) {
        owner.get(page).await.ok();
    }
    for (path, fields) in offered["json_fields"].as_object().unwrap() {
        let answer = owner.get(path).await.ok().json();
        let item = answer.get("items").map_or(&answer, |items| &items[0]);
        for field in texts(fields) {
            assert!(item.get(field).is_some(), "{path} has lost {field}");
        }
    }
    for (list, columns) in offered["export_columns"].as_object().unwrap() {
        let export = owner.get(&format!("/{list}/export")).await.ok();
        let header = export.body.trim_start_matches('\u{feff}').lines().next().unwrap();
        // New columns go at the end.
        assert!(
            format!("{header},").starts_with(&format!("{},", columns.as_str().unwrap())),
            "{list}: {header}"
        );
    }
}
