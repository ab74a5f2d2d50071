//! Seeing a script is not enough for working on it.

use crate::support::TestApp;

#[tokio::test]
async fn an_action_held_for_ones_own_scripts_stops_at_another_that_is_in_sight() {
    let app = TestApp::start().await;
    app.disable_row_security().await;
    for seen in ["scripts.view", "findings.view", "reports.view"] {
        app.set_override("regulator", seen, "all").await;
    }
    let regulator = app.sign_in("regulator").await;
    for (permission, action, says) in [
        ("scripts.analyze", "/api/scripts/analyze", "may not analyze this script"),
        ("findings.override", "/api/findings/add", "may not override this script"),
        ("reports.generate", "/api/reports/generate", "may not generate a report"),
    ] {
        app.set_override("regulator", permission, "own").await;
        regulator.post(action, "id={draft_script}").await.is(403).says(says);
    }
}

#[tokio::test]
async fn a_reader_is_offered_no_way_to_change_or_assign_a_script() {
    let app = TestApp::start().await;
    let (admin, regulator) = (app.sign_in("admin").await, app.sign_in("regulator").await);
    app.set_override("regulator", "scripts.upload", "none").await;
    for (client, is_offered) in [(admin, true), (regulator, false)] {
        let page = client.get("/scripts/{uploaded_script}").await.ok();
        for action in ["/api/scripts/update", "/api/scripts/assign"] {
            assert_eq!(page.main().contains(action), is_offered, "{action}");
        }
    }
}
