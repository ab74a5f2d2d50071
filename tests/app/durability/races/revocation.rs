//! A write that its guards and policies have let through waits for a row, and its author loses a grant.

use crate::{
    durability::until,
    support::{Answer, TestApp, fixture},
};

/// The answer to `write`, which waits for the rows of `held` until Rian's `change` has been confirmed.
async fn overtaken(app: &TestApp, held: &str, change: &str, write: impl Future<Output = Answer>) -> Answer {
    let (rian, mut holder) = (app.sign_in("rian").await, app.owner().await);
    let hold = app.fill(&format!("begin; select from {held} for no key update"));
    sqlx::raw_sql(sqlx::AssertSqlSafe(hold)).execute(holder.connection()).await.unwrap();
    let revoke = async {
        app.until_blocked().await;
        rian.send(change).await.ok();
        holder.close().await;
    };
    tokio::join!(write, revoke).0
}

#[tokio::test]
async fn a_waiting_edit_is_refused_however_its_grant_was_lost_and_stands_if_one_was_gained() {
    let app = TestApp::start().await;
    for (change, status) in [
        ("POST /api/users/roles id={adi}&roles=viewer", 409),
        ("POST /api/users/override id={adi}&permission=entries.edit&scope=own", 409),
        ("POST /api/users/deactivate id={adi}", 409),
        ("POST /api/users/override id={adi}&permission=entries.view&scope=all", 200),
    ] {
        app.sql(
            "update membership_roles set role_id = '{manager_role}' where user_id = '{adi}';
             update memberships set is_active = true where user_id = '{adi}';
             delete from overrides where user_id = '{adi}'",
        )
        .await;
        let adi = app.sign_in("adi").await;
        let edit = adi.post("/api/entries/bulk_update", "id={mei_entry}&task=Late");
        overtaken(&app, "entries where id = '{mei_entry}'", change, edit).await.is(status);
        let saved = app.sql("select count(*) from entries where task = 'Late'").await;
        assert_eq!(saved == "1", status == 200, "{change}");
    }
}

#[tokio::test]
async fn a_waiting_transfer_marks_nothing_for_someone_who_is_no_longer_an_owner() {
    let app = TestApp::start().await;
    let owner = app.sign_in("owner").await;
    let page = owner.get("/transfer").await;
    let mark = owner.submit(&page, "/api/transfers/mark", "");
    overtaken(&app, "entries where id = '{mei_entry}'", "POST /api/users/roles id={owner}&roles=admin", mark)
        .await
        .is(409)
        .says("Your access changed");
    assert_eq!(app.sql("select transfer_id from entries where id = '{mei_entry}'").await, "");
}

#[tokio::test]
async fn an_import_in_the_background_is_undone_at_its_last_step_and_says_why() {
    let app = TestApp::start().await;
    let adi = app.sign_in("adi").await;
    let preview = adi.preview("studio", fixture("imports/basic-toggl.csv")).await;
    let (rian, mut holder) = (app.sign_in("rian").await, app.owner().await);
    let hold = "begin; select from uploads for no key update";
    sqlx::raw_sql(hold).execute(holder.connection()).await.unwrap();
    let address = adi.submit(&preview, "/api/imports/confirm", "").await.is(303).header("location");
    app.until_blocked().await;
    rian.post("/api/users/override", "id={adi}&permission=entries.edit&scope=none").await.ok();
    holder.close().await;

    until("the import says why", async || adi.get(&address).await.body.contains("Your access changed")).await;
    assert_eq!(app.sql("select count(*) from entries where source_key is not null").await, "0");
}
